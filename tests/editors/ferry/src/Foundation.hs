module Foundation where

import Yesod
import Yesod.Static

newtype App = App {appStatic :: Static}

staticFiles "static"

mkMessage "App" "messages" "en"

mkYesodData "App" $(parseRoutesFile "config/routes")

instance Yesod App where
  makeSessionBackend _ = pure Nothing
