module Settings where

import Data.Default.Class (def)
import Language.Haskell.TH (Exp, Q)
import Yesod.Default.Util (widgetFileNoReload)

widgetFile :: FilePath -> Q Exp
widgetFile = widgetFileNoReload def
