{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}
import HTML.Base
import XCuery
import XML

-- sample: contacts.xml
card :: XmlExp -> [BaseHtml]
card (deepXml "entry" (with [xml "name" [xtxt name], xml "phone" [xtxt phone]])) =
  ``html
    <li><b>{name}</b> {phone}
  ''
