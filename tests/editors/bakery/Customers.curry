module Customers where

import HTML.Base
import XCuery
import XML

-- sample: customers.xml
phoneOf :: XmlExp -> (String, String)
phoneOf (deepXml "entry"
          (with [ xml "name" [xtxt name]
                , xml "phone" [xtxt phone] ])) =
  (name, phone)

card :: String -> String -> [BaseHtml]
card name phone = ``html
  <div class="card">
    <h2>{name}
    <p>Call <a href="tel:{phone}">{phone}
  ''
