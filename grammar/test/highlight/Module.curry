import HTML.Base
-- <- keyword.import
--     ^ constructor
page = if n > 1 then ``html <p>'' else "a"
--     ^ keyword.conditional
--            ^ number
--                   ^ punctuation.special
--                     ^ label
--                                     ^ string
