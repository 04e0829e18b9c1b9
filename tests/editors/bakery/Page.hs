{-# LANGUAGE QuasiQuotes #-}
module Page where

import Text.Hamlet

page :: [String] -> Html
page loaves = [shamlet|
  <ul .loaves>
    $forall loaf <- loaves
      <li>#{loaf}
|]

total :: [Int] -> Int
total prices = go 0 prices
  where
    go acc [] = acc
    go acc (price : rest) = go (acc + price) rest
