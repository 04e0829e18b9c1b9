module Application where

import Foundation
import Handler.Crossing
import Handler.Timetable
import Yesod

mkYesodDispatch "App" resourcesApp
