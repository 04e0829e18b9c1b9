module Handler.Crossing where

import Foundation
import Settings
import Yesod

getCrossingR :: Int -> Handler Html
getCrossingR number = do
  let seats = 40 - number
      navigation = $(widgetFile "navigation") :: Widget
  defaultLayout $(widgetFile "crossing")

postCrossingR :: Int -> Handler Html
postCrossingR _ = redirect TimetableR
