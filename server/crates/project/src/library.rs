//! What is known about the libraries that Yesod projects use.

/// The routes of yesod-auth and yesod-static.
const ROUTES: &str = "CheckR LoginR LogoutR PluginR StaticRoute";

/// The handlers of `Yesod.Default.Handlers`.
const HANDLERS: &str = "getFaviconR getRobotsR";

/// The messages of yesod-form.
const MESSAGES: &str = "MsgBoolNo MsgBoolYes MsgCsrfWarning MsgDelete MsgInputNotFound MsgInvalidBool \
    MsgInvalidDatetimeFormat MsgInvalidDay MsgInvalidEmail MsgInvalidEntry MsgInvalidHexColorFormat \
    MsgInvalidHour MsgInvalidInteger MsgInvalidMinute MsgInvalidNumber MsgInvalidSecond \
    MsgInvalidTimeFormat MsgInvalidUrl MsgSelectNone MsgValueRequired";

/// Short or common names from base, text, containers, persistent and Yesod. A project often has a
/// name of its own that is one letter away from them.
const VALUES: &str = "abs all and any append asText break catMaybes ceiling compare concat const cycle \
    def div drop either elem elems empty entityKey entityVal error even filter find first flip floor \
    fmap fold foldl foldr fromJust fromList fromMaybe fst fvErrors fvId fvInput fvLabel fvRequired \
    fvTooltip group head id init intercalate isJust isLeft isNothing isRight keys last lefts length \
    lift lines lookup map mappend max maximum maybe mconcat member mempty min minimum mod negate not \
    notElem nub null odd or otherwise pack pageBody pageDescription pageHead pageTitle pred printf \
    product pure quot read rem repeat replace replicate return reverse rights round second show \
    singleton size snd sort sortBy sortOn span split splitAt splitOn strip succ sum swap tail take \
    text toEnum toHtml toJSON toList toLower toTitle toUpper toWidget truncate tshow union unless \
    unlines unpack until unwords unzip utctDay when words zip zip3 zipWith";

/// The modules below these export no constructor that starts with `Msg`, except for [`MESSAGES`].
const MODULE_TREES_WITHOUT_MESSAGES: &str = "ClassyPrelude Codec Conduit Control Crypto Data Database \
    Debug GHC Language Network Numeric Prelude RIO Relude Safe System Text UnliftIO Web \
    Yesod.AtomFeed Yesod.Auth.Dummy Yesod.Auth.Email Yesod.Auth.Hardcoded Yesod.Auth.Message \
    Yesod.Auth.OAuth2 Yesod.Auth.OpenId Yesod.Core Yesod.Default Yesod.EmbeddedStatic Yesod.Feed \
    Yesod.Form Yesod.Persist Yesod.RssFeed Yesod.Sitemap Yesod.Static Yesod.WebSockets";

fn contains(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

pub fn has_route(name: &str) -> bool {
    contains(ROUTES, name)
}

pub fn has_handler(name: &str) -> bool {
    contains(HANDLERS, name)
}

pub fn has_message(name: &str) -> bool {
    contains(MESSAGES, name)
}

pub fn has_value(name: &str) -> bool {
    contains(VALUES, name)
}

/// Whether importing this module of a library could bring an unknown message into scope.
pub fn may_export_messages(module: &str) -> bool {
    let is_in_known_tree = MODULE_TREES_WITHOUT_MESSAGES.split(' ').any(|tree| {
        module.strip_prefix(tree).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    });
    !is_in_known_tree && !matches!(module, "Yesod" | "Yesod.Auth")
}
