-- Just enough of Curry's prelude, and of the packages html2 and xml, to check translated blocks.
{-# LANGUAGE NoImplicitPrelude #-}
module Prelude where

infixr 5 ++

external data Char
type String = [Char]
class Data a

(++) :: [a] -> [a] -> [a]
(++) external

data BaseHtml = BaseText String | BaseStruct String [(String, String)] [BaseHtml]

htmlStruct :: String -> [(String, String)] -> [BaseHtml] -> BaseHtml
htmlStruct = BaseStruct

htmlText, htxt :: String -> BaseHtml
htmlText = BaseText
htxt = BaseText

data XmlExp = XText String | XElem String [(String, String)] [XmlExp]

xtxt :: String -> XmlExp
xtxt = XText
