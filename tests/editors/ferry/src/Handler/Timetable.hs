module Handler.Timetable where

import Data.Text (Text)
import Foundation
import Settings
import Yesod

getTimetableR :: Handler Html
getTimetableR = do
  let harbour = "Nordvik" :: Text
      crossings = [1, 2, 3] :: [Int]
      navigation = $(widgetFile "navigation") :: Widget
  defaultLayout $(widgetFile "timetable")
