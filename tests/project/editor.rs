//! The server indexes a project, and follows its changes.

use offside_test_support::{Client, Sandbox, range_of};
use serde_json::{Value, json};

use crate::site::{
    FOUNDATION, HOME, NOTHING, ROUTES, TEMPLATE, codes, misspelt, report_changes, site, site_in,
    wait_for_codes,
};

const UNKNOWN_ROUTE: [&str; 1] = ["unknown-route"];

/// Returns [`ROUTES`] with the route of [`misspelt`].
fn more_routes() -> String {
    format!("{ROUTES}/jars/#Int JarsR GET\n")
}

/// This client cannot be asked to pull again, so each pull waits for the project's checks.
fn pulling_editor(sandbox: &Sandbox) -> Client<'_> {
    sandbox.editor_with(json!({"capabilities": {
        "textDocument": {"diagnostic": {}},
        "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}},
    }}))
}

#[track_caller]
fn pull(editor: &mut Client, name: &str) -> Vec<String> {
    let report = editor.ask("diagnostic", name, json!({}));
    codes(&report["items"]).into_iter().map(str::to_owned).collect()
}

#[track_caller]
fn wait_for_request(editor: &mut Client, method: &str) -> Value {
    editor.wait_for(|message| message["method"] == method)
}

#[test]
fn the_workspace_is_indexed_with_progress_before_a_document_is_opened() {
    let sandbox = site();
    let mut editor =
        sandbox.editor_with(json!({"capabilities": {"window": {"workDoneProgress": true}}}));
    let begin = wait_for_request(&mut editor, "$/progress");
    assert!(begin["params"]["value"]["message"].as_str().unwrap().starts_with("indexing "));
    assert_eq!(wait_for_request(&mut editor, "$/progress")["params"]["value"]["kind"], "end");
}

#[test]
fn an_unsaved_route_clears_a_warning_until_its_buffer_is_closed() {
    let sandbox = site();
    let mut editor = sandbox.editor();
    editor.open(TEMPLATE, &misspelt());
    wait_for_codes(&mut editor, TEMPLATE, &UNKNOWN_ROUTE);
    editor.open("config/routes", ROUTES);
    editor.edit("config/routes", Value::Null, &more_routes());
    wait_for_codes(&mut editor, TEMPLATE, &NOTHING);
    editor.close("config/routes");
    wait_for_codes(&mut editor, TEMPLATE, &UNKNOWN_ROUTE);
}

#[test]
fn a_pulling_client_is_asked_to_refresh_after_a_change_to_another_file() {
    let sandbox = site();
    let refresh = json!({"refreshSupport": true});
    let mut editor = sandbox.editor_with(json!({"capabilities": {
        "textDocument": {"diagnostic": {}},
        "workspace": {"diagnostics": refresh, "codeLens": refresh, "inlayHint": refresh},
    }}));
    editor.open(TEMPLATE, &misspelt());
    while pull(&mut editor, TEMPLATE) != UNKNOWN_ROUTE {
        wait_for_request(&mut editor, "workspace/diagnostic/refresh");
    }
    editor.open("config/routes", &more_routes());
    wait_for_request(&mut editor, "workspace/codeLens/refresh");
    wait_for_request(&mut editor, "workspace/inlayHint/refresh");
    wait_for_request(&mut editor, "workspace/diagnostic/refresh");
    while pull(&mut editor, TEMPLATE) != NOTHING {
        wait_for_request(&mut editor, "workspace/diagnostic/refresh");
    }
}

#[test]
fn a_pull_sees_the_edit_to_another_file_that_came_just_before_it() {
    let sandbox = site();
    let mut editor = pulling_editor(&sandbox);
    editor.open(TEMPLATE, &misspelt());
    editor.open("config/routes", ROUTES);
    assert_eq!(pull(&mut editor, TEMPLATE), UNKNOWN_ROUTE);
    editor.edit("config/routes", Value::Null, &more_routes());
    assert_eq!(pull(&mut editor, TEMPLATE), NOTHING);
    editor.close("config/routes");
    assert_eq!(pull(&mut editor, TEMPLATE), UNKNOWN_ROUTE);
}

#[test]
fn changes_on_disk_are_noticed_without_a_watcher() {
    let sandbox = site();
    let mut editor = sandbox.editor();
    editor.open(TEMPLATE, &misspelt());
    wait_for_codes(&mut editor, TEMPLATE, &UNKNOWN_ROUTE);
    sandbox.write("config/routes", more_routes());
    wait_for_codes(&mut editor, TEMPLATE, &NOTHING);
    sandbox.write("config/old", ROUTES);
    sandbox.write("src/Foundation.hs", FOUNDATION.replace("config/routes", "config/old"));
    wait_for_codes(&mut editor, TEMPLATE, &UNKNOWN_ROUTE);
    std::fs::remove_file(sandbox.path("pantry.cabal")).unwrap();
    wait_for_codes(&mut editor, TEMPLATE, &NOTHING);
    sandbox.write("package.yaml", "");
    wait_for_codes(&mut editor, TEMPLATE, &UNKNOWN_ROUTE);
}

#[test]
fn watched_folders_are_created_renamed_and_deleted() {
    let sandbox = site();
    sandbox.write(".gitignore", "attic\n");
    let mut editor = pulling_editor(&sandbox);
    editor.wait_for(|message| message.to_string().contains(r#""globPattern":"**/*""#));
    editor.open(TEMPLATE, &misspelt());

    let mut after_changes = |names: &[&str]| {
        report_changes(&mut editor, names);
        pull(&mut editor, TEMPLATE)
    };
    assert_eq!(after_changes(&[]), UNKNOWN_ROUTE);
    let module = "module More where\nmkYesodData \"App\" [parseRoutes|\n/j/#Int JarsR GET\n|]\n";
    sandbox.write("lib/deep/More.hs", module);
    assert_eq!(after_changes(&["lib"]), NOTHING);
    std::fs::rename(sandbox.path("lib"), sandbox.path("attic")).unwrap();
    assert_eq!(after_changes(&["lib", "attic"]), UNKNOWN_ROUTE);
    sandbox.write(".gitignore", "");
    assert_eq!(after_changes(&[".gitignore"]), NOTHING);
    std::fs::remove_dir_all(sandbox.path("attic")).unwrap();
    assert_eq!(after_changes(&["attic"]), UNKNOWN_ROUTE);
}

#[test]
fn a_buffer_that_was_never_saved_belongs_to_the_project() {
    let sandbox = site();
    let mut editor = sandbox.editor();
    editor.open("src/Shop.hs", "module Shop where\npage = $(widgetFile \"shop\")\n");
    wait_for_codes(&mut editor, "src/Shop.hs", &["unknown-template"]);
    editor.open("templates/shop.hamlet", "<p>Shop\n");
    wait_for_codes(&mut editor, "src/Shop.hs", &NOTHING);
    editor.close("templates/shop.hamlet");
    wait_for_codes(&mut editor, "src/Shop.hs", &["unknown-template"]);
}

#[test]
fn findings_move_with_the_text_while_slow_checks_are_pending() {
    let sandbox = site();
    let page = misspelt() + &"<a href=@{HomeR}>_{MsgWelcome}\n".repeat(2000);
    let mut editor = sandbox.editor();
    editor.open(TEMPLATE, &page);
    wait_for_codes(&mut editor, TEMPLATE, &UNKNOWN_ROUTE);

    let start = json!({"line": 0, "character": 0});
    editor.edit(TEMPLATE, json!({"start": start, "end": start}), "<hr>\n");
    let page = format!("<hr>\n{page}");
    assert_eq!(editor.diagnostics(TEMPLATE)[0]["range"], range_of(&page, "JarsR"));

    // The first answer to the correction comes before the checks, and the second after them.
    editor.edit(TEMPLATE, range_of(&page, "sR 1"), "R 1");
    assert_eq!(codes(&editor.diagnostics(TEMPLATE).into()), UNKNOWN_ROUTE);
    assert_eq!(codes(&editor.diagnostics(TEMPLATE).into()), NOTHING);
}

#[test]
fn a_declared_route_file_is_read_as_routes_whatever_its_language() {
    let sandbox = site();
    sandbox.write("src/Foundation.hs", FOUNDATION.replace("config/routes", "urls.txt"));
    sandbox.write("urls.txt", ROUTES);
    let mut editor = sandbox.editor();
    editor.open_as("urls.txt", "plaintext", &format!("{ROUTES}/nameless\n"));
    assert!(editor.ask("documentSymbol", "urls.txt", json!({})).to_string().contains("JarR"));
    wait_for_codes(&mut editor, "urls.txt", &["bad-route"]);
    sandbox.write("src/Foundation.hs", FOUNDATION);
    wait_for_codes(&mut editor, "urls.txt", &NOTHING);
}

#[cfg(unix)]
#[test]
fn the_index_reads_nothing_outside_the_allowed_folders() {
    let sandbox = site_in("web/");
    std::fs::rename(sandbox.path("web/config/routes"), sandbox.path("routes")).unwrap();
    std::os::unix::fs::symlink("../../routes", sandbox.path("web/config/routes")).unwrap();
    let template = "web/templates/home.hamlet";
    let page = HOME.replace("JarR 1", "JarR");
    let pulling = json!({"textDocument": {"diagnostic": {}}});

    for workspace in ["web", "web/templates"] {
        let mut editor = sandbox
            .editor_with(json!({"rootUri": sandbox.uri(workspace), "capabilities": pulling}));
        editor.open(template, &page);
        assert_eq!(pull(&mut editor, template), NOTHING);
        let settings = json!({"sampleFolders": [sandbox.root()]});
        editor.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        assert_eq!(pull(&mut editor, template), ["wrong-argument-count"]);
    }
}
