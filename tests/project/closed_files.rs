//! Diagnostics and symbols of the files that are not open.

use std::fs::File;

use offside_test_support::{Client, Sandbox};
use serde_json::{Value, json};

use crate::site::{
    FOUNDATION, HOME, ROUTES, TEMPLATE, codes, misspelt, report_changes, site, site_in,
};

/// Returns a pulling client whose server logs to the file `.git/log`.
fn logging_editor(sandbox: &Sandbox) -> Client<'_> {
    let mut command = sandbox.command(&["lsp", "--log-level", "debug"]);
    command.stderr(File::create(sandbox.path(".git/log")).unwrap());
    let mut editor = Client::start(sandbox, command);
    editor.initialize(json!({"capabilities": {"textDocument": {"diagnostic": {}}}}));
    editor
}

fn count_in_log(sandbox: &Sandbox, text: &str) -> usize {
    sandbox.read(".git/log").matches(text).count()
}

/// Asks for the workspace's diagnostics, with the result ids of the `previous` reports.
#[track_caller]
fn pull_workspace(editor: &mut Client, previous: &[Value]) -> Vec<Value> {
    let ids: Vec<Value> =
        previous.iter().map(|it| json!({"uri": it["uri"], "value": it["resultId"]})).collect();
    let mut result = editor.request("workspace/diagnostic", json!({"previousResultIds": ids}));
    serde_json::from_value(result["items"].take()).unwrap()
}

#[test]
fn closed_files_are_checked_again_only_after_a_change() {
    let sandbox = site_in("web/");
    let template = "web/templates/home.hamlet";
    sandbox.write(template, misspelt());
    let mut editor = logging_editor(&sandbox);
    assert_eq!(editor.capabilities["diagnosticProvider"]["workspaceDiagnostics"], true);
    let first = pull_workspace(&mut editor, &[]);
    assert_eq!(first.len(), 1, "{first:?}");
    assert_eq!(first[0]["uri"], editor.uri(template));
    assert_eq!(codes(&first[0]["items"]), ["unknown-route"]);

    let checked = count_in_log(&sandbox, "checking a closed file");
    assert!(checked > 0);
    let second = pull_workspace(&mut editor, &first);
    assert_eq!(second[0]["kind"], "unchanged");
    assert_eq!(count_in_log(&sandbox, "checking a closed file"), checked);

    editor.open("web/config/routes", &format!("{ROUTES}/jars/#Int JarsR GET\n"));
    let third = pull_workspace(&mut editor, &second);
    assert_eq!(
        third,
        [json!({"kind": "full", "uri": editor.uri(template), "version": null, "items": []})]
    );
}

#[test]
fn an_open_file_is_left_out_and_reported_again_when_it_is_closed() {
    let sandbox = site();
    sandbox.write(TEMPLATE, misspelt());
    let mut editor = logging_editor(&sandbox);
    let first = pull_workspace(&mut editor, &[]);
    editor.open(TEMPLATE, HOME);
    assert_eq!(pull_workspace(&mut editor, &first), [Value::Null; 0]);
    editor.close(TEMPLATE);
    assert_eq!(pull_workspace(&mut editor, &first), first);

    // A file outside the index loses the diagnostics that it had while it was open.
    editor.open("a.ohtml", "<p>a</b>\n");
    editor.close("a.ohtml");
    let reports = pull_workspace(&mut editor, &first);
    assert_eq!(reports[1]["uri"], editor.uri("a.ohtml"));
    assert_eq!(reports[1]["items"], json!([]));
}

#[test]
fn closed_files_follow_their_settings() {
    let sandbox = site();
    sandbox.write(TEMPLATE, misspelt());
    let mut editor = logging_editor(&sandbox);
    let first = pull_workspace(&mut editor, &[]);
    sandbox.write("templates/offside.toml", "[rules]\nunknown-route = \"off\"\n");
    report_changes(&mut editor, &["templates/offside.toml"]);
    assert_eq!(pull_workspace(&mut editor, &first)[0]["items"], json!([]));
}

#[test]
fn symbols_are_read_again_only_when_a_file_or_its_settings_change() {
    let sandbox = site();
    sandbox.write("pages/a.ohtml", "<p id=\"lid-one\">\n");
    let mut editor = logging_editor(&sandbox);
    let mut find = |query| editor.request("workspace/symbol", json!({"query": query})).to_string();
    assert!(find("lid").contains("lid-one"));
    let read = count_in_log(&sandbox, "reading symbols");
    assert!(find("LONE").contains("lid-one"));
    assert!(!find("lid-two").contains("lid-one"));
    assert_eq!(count_in_log(&sandbox, "reading symbols"), read);

    sandbox.write("pages/a.ohtml", "<p id=\"lid-three\">\n");
    assert!(find("lid").contains("lid-three"));
    assert_eq!(count_in_log(&sandbox, "reading symbols"), read + 1);
    sandbox.write("pages/offside.toml", "[limits]\nfile-size = 5\n");
    assert!(!find("lid").contains("lid-three"));
}

#[test]
fn symbols_include_a_route_file_with_any_name() {
    let sandbox = site();
    sandbox.write("src/Foundation.hs", FOUNDATION.replace("config/routes", "urls.txt"));
    std::fs::rename(sandbox.path("config/routes"), sandbox.path("urls.txt")).unwrap();
    let mut editor = sandbox.editor();
    editor.open(TEMPLATE, HOME);
    let found = editor.request("workspace/symbol", json!({"query": "JarR"}));
    assert_eq!(found[0]["location"]["uri"], editor.uri("urls.txt"));
}
