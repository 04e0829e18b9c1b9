-- sample: small.xml

items (deepXml "a" [xtxt n]) = n

steps (xml "r" _) = loop
loop = loop

memory (xml "r" _) = [1 ..]

-- sample: medium.xml
medium (xml "r" _) = 1
