//! The small site that the tests share.

use offside_test_support::{Client, Sandbox, sandbox};
use serde_json::{Value, json};

pub(crate) const TEMPLATE: &str = "templates/home.hamlet";
pub(crate) const NOTHING: [&str; 0] = [];

pub(crate) const ROUTES: &str = "\
/ HomeR GET
/jar/#Int JarR GET
/static StaticR Static appStatic
";

pub(crate) const ENGLISH: &str = "Welcome: Welcome!\nStock count@Int: #{show count} left\n";

pub(crate) const SWEDISH: &str = "Welcome: Välkommen!\nStock count: #{show count} kvar\n";

pub(crate) const FOUNDATION: &str = r#"module Foundation where
import Yesod
data App = App { appStatic :: Static }
staticFiles "static"
mkMessage "App" "messages" "en"
mkYesodData "App" $(parseRoutesFile "config/routes")
"#;

pub(crate) const HANDLERS: &str = r#"module Home where
import Foundation
getHomeR :: Handler Html
getHomeR = do
  let owner = "Ada"
  defaultLayout $(widgetFile "home")
getJarR :: Int -> Handler Html
getJarR _ = redirect HomeR
"#;

pub(crate) const HOME: &str = "\
<p>_{MsgWelcome} #{owner} _{MsgStock 2}
<a href=@{JarR 1}>A jar
<a href=@{StaticR css_base_css}>Styles
";

/// Returns [`HOME`] with a misspelt route.
pub(crate) fn misspelt() -> String {
    HOME.replace("JarR", "JarsR")
}

/// Returns a site without any diagnostic.
pub(crate) fn site() -> Sandbox {
    site_in("")
}

/// Like [`site`], below a folder whose name ends in a slash.
pub(crate) fn site_in(folder: &str) -> Sandbox {
    // The search for a project ends here, wherever the temporary folder is.
    let sandbox = sandbox!(".git/HEAD" => "");
    for (name, text) in [
        ("pantry.cabal", ""),
        ("config/routes", ROUTES),
        ("messages/en.msg", ENGLISH),
        ("messages/sv.msg", SWEDISH),
        ("static/css/base.css", ""),
        ("src/Foundation.hs", FOUNDATION),
        ("src/Home.hs", HANDLERS),
        ("templates/home.hamlet", HOME),
    ] {
        sandbox.write(&format!("{folder}{name}"), text);
    }
    sandbox
}

/// Returns the code of each diagnostic in a JSON array.
pub(crate) fn codes(diagnostics: &Value) -> Vec<&str> {
    let diagnostics = diagnostics.as_array().expect("an array of diagnostics");
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

/// Waits until these codes are pushed for a document, and returns the diagnostics. The project's
/// checks may arrive after the others.
#[track_caller]
pub(crate) fn wait_for_codes(editor: &mut Client, name: &str, expected: &[&str]) -> Value {
    let mut params = editor.published(name, |params| codes(&params["diagnostics"]) == expected);
    editor.take_unread();
    params["diagnostics"].take()
}

/// Reports changes on disk, as a client's file watcher does.
pub(crate) fn report_changes(editor: &mut Client, names: &[&str]) {
    // The server looks at the disk, whatever the type of the event.
    let changes: Vec<Value> =
        names.iter().map(|name| json!({"uri": editor.uri(name), "type": 2})).collect();
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
}
