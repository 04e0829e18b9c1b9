{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}
module Menu where

card :: String -> BaseHtml -> [BaseHtml]
card dish extra = ``html
  <my-card class="dish {dish}" hidden>
    <!-- it's "new" -->
    <p>Crème 1é2 \{ {dish ++ "}"}<br>\ today
    {{extra}}
    <style>p { color: red }</style>'' ++ footer
  where
    footer = ``html <hr>
                    <p>Bon appétit''

feed :: String -> XmlExp -> [XmlExp]
feed title entry = ``xml
  <?xml version="1.0"?>
  <feed>
    <dc:title>{title} &amp; more
    <![CDATA[<b>]]>
    {{entry}}
'' ++ rest
  where rest = []

end :: String
end = "end"
