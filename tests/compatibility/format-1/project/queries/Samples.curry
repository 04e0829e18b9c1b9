import XCuery

fromSettings (deepXml "name" [xtxt n]) = n

-- sample: ../data/staff.oxml

restOfFile (deepXml "name" [xtxt n]) = n

-- sample: ../data/contacts.xml
aboveSignature :: XmlExp -> String
aboveSignature (deepXml "name" [xtxt n]) = n
aboveSignature (deepXml' "entry" [e]) = tagOf e

-- sample: "../data/old contacts.xml", ../data/staff.oxml
withCommas (deepXml "name" [xtxt n]) = n

-- sample: ../data/contacts.xml ../data/staff.oxml
withSpaces (deepXml "name" [xtxt n]) = n

-- sample: ../data/staff.oxml
-- sample: ../data/old*.xml
adjacentAndGlob (deepXml "name" [xtxt n]) = n

guests = xml "guests" [xml "name" [xtxt "Bo"]]

-- sample: guests
fromConstant (deepXml "name" [xtxt n]) = n

-- with: wanted = "Ada"
withArgument wanted (deepXml "name" [xtxt n]) | n == wanted = (True, 1, [xml "b" []])

noMatch (xml "name" [xtxt n]) = n
