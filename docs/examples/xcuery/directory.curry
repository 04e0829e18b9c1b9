import Control.Search.SetFunctions
import System.IO.Unsafe (unsafePerformIO)
import XCuery
import XML

contacts :: XmlExp
contacts = unsafePerformIO (readXmlFile "../contacts.xml")

-- Everyone who has no email address.
offline :: XmlExp -> String
offline (deepXml "entry" (withOthers [xml "name" [xtxt name]] others))
  | "email" `noTagOf` others = name

-- with: wanted = "Adler"
phoneOf :: String -> XmlExp -> String
phoneOf wanted (deepXml "entry" (with [field "name" name, field "phone" phone]))
  | name == wanted = phone

field :: String -> String -> XmlExp
field tag text = xml tag [xtxt text]

person :: XmlExp -> XmlExp
person (deepXml "entry" (withOthers [field "first" first] others)) =
  xml "person" [optXml "nickname" [xtxt first] others]

directory :: XmlExp
directory = xml "directory" (sortValues (set1 person contacts))
