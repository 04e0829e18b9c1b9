{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=foreigncode #-}
import HTML.Base

-- This module compiles, and builds another page than its author meant.
order :: String -> [BaseHtml]
order loaf = ``html
  <form>
    <label><input type="checkbox"> Sliced
    <p>One <b>{loaf}</b> for you,
      baked today''
