//! The editor's features follow names through a project.

use offside_test_support::{Client, Sandbox, apply_edits, position_of, range_of};
use serde_json::{Value, json};

use crate::site::{ENGLISH, HANDLERS, HOME, ROUTES, SWEDISH, TEMPLATE, site};

const MODULE: &str = "src/Home.hs";

fn editor_with_template(sandbox: &Sandbox) -> Client<'_> {
    let mut editor = sandbox.editor();
    editor.open(TEMPLATE, HOME);
    editor
}

fn name_of<'a>(sandbox: &Sandbox, uri: &'a str) -> &'a str {
    uri.strip_prefix(&sandbox.uri("")).unwrap().trim_start_matches('/')
}

/// Returns `path:line` for each location.
#[track_caller]
fn lines(sandbox: &Sandbox, locations: &Value) -> Vec<String> {
    let mut lines = Vec::new();
    for location in locations.as_array().unwrap() {
        let line = location["range"]["start"]["line"].as_u64().unwrap() + 1;
        lines.push(format!("{}:{line}", name_of(sandbox, location["uri"].as_str().unwrap())));
    }
    lines
}

/// Applies the `changes` of a workspace edit to the files on disk.
#[track_caller]
fn apply(sandbox: &Sandbox, edit: &Value) {
    for (uri, edits) in edit["changes"].as_object().unwrap() {
        let name = name_of(sandbox, uri);
        sandbox.write(name, apply_edits(&sandbox.read(name), edits));
    }
}

fn end_of(text: &str, needle: &str) -> Value {
    range_of(text, needle)["end"].take()
}

#[test]
fn a_template_leads_to_declarations_and_describes_them() {
    let sandbox = site();
    let mut editor = editor_with_template(&sandbox);
    for (name, expected, described) in [
        ("JarR", &["config/routes:2", "src/Home.hs:8"][..], "`/jar/#Int` · GET"),
        ("MsgWelcome", &["messages/en.msg:1", "messages/sv.msg:1"], "sv: `Välkommen!`"),
        ("owner", &["src/Home.hs:5"], "let owner = \"Ada\""),
        ("css_base_css", &["static/css/base.css:1"], "`static/css/base.css`"),
    ] {
        let locations = editor.ask_at("definition", TEMPLATE, position_of(HOME, name));
        assert_eq!(lines(&sandbox, &locations), expected);
        let hover = editor.hover(TEMPLATE, position_of(HOME, name));
        assert!(hover.contains(described), "{hover}");
    }
}

#[test]
fn route_and_message_files_lead_to_handlers_and_uses() {
    let sandbox = site();
    let mut editor = sandbox.editor();
    editor.open("config/routes", ROUTES);
    let handlers = editor.ask_at("definition", "config/routes", position_of(ROUTES, "HomeR"));
    assert_eq!(lines(&sandbox, &handlers), ["src/Home.hs:4"]);

    editor.open("messages/sv.msg", SWEDISH);
    for (file, text, name, expected) in [
        ("config/routes", ROUTES, "HomeR", "src/Home.hs:8"),
        ("config/routes", ROUTES, "JarR", "templates/home.hamlet:2"),
        ("messages/sv.msg", SWEDISH, "Stock", "templates/home.hamlet:1"),
    ] {
        let context = json!({"includeDeclaration": false});
        let params = json!({"position": position_of(text, name), "context": context});
        assert_eq!(lines(&sandbox, &editor.ask("references", file, params)), [expected]);
    }
}

#[test]
fn haskell_responds_only_on_the_argument_of_a_splice() {
    let sandbox = site();
    sandbox.write("templates/home.cassius", "");
    let mut editor = sandbox.editor();
    editor.open(MODULE, HANDLERS);
    let files = editor.ask_at("definition", MODULE, position_of(HANDLERS, "home\""));
    assert_eq!(lines(&sandbox, &files), ["templates/home.hamlet:1", "templates/home.cassius:1"]);
    let links = editor.ask("documentLink", MODULE, json!({}));
    assert_eq!(
        links,
        json!([{"range": range_of(HANDLERS, "home"), "target": sandbox.uri(TEMPLATE)}])
    );
    for method in ["definition", "hover", "completion", "signatureHelp", "prepareRename"] {
        assert_eq!(editor.ask_at(method, MODULE, end_of(HANDLERS, "redirect Ho")), Value::Null);
    }
}

#[test]
fn unfinished_text_gets_completions_and_signature_help() {
    let sandbox = site();
    let information = json!({"parameterInformation": {"labelOffsetSupport": true}});
    let mut editor = sandbox.editor_with(json!({"capabilities": {
        "textDocument": {"signatureHelp": {"signatureInformation": information}},
    }}));
    editor.open("config/routes", &format!("{ROUTES}/box/#Int/#Int BoxR GET\n"));
    let text = "<p>😀 @{Bo\n<a href=@{BoxR 1 \n";
    editor.open(TEMPLATE, text);

    let items = editor.ask_at("completion", TEMPLATE, end_of(text, "@{Bo"));
    let item = items.as_array().unwrap().iter().find(|item| item["label"] == "BoxR").unwrap();
    assert_eq!(item["detail"], "/box/#Int/#Int GET");
    assert_eq!(item["textEdit"]["range"], range_of(text, "Bo"));

    let help = editor.ask_at("signatureHelp", TEMPLATE, end_of(text, "BoxR 1 "));
    assert_eq!(help["signatures"][0]["label"], "BoxR :: Int -> Int -> Route App");
    assert_eq!(
        help["signatures"][0]["parameters"],
        json!([{"label": [8, 11]}, {"label": [15, 18]}])
    );
    assert_eq!(help["activeParameter"], 1);
}

#[test]
fn a_route_is_renamed_in_open_and_closed_files() {
    let sandbox = site();
    let script = "say('😀');\r\ngo('😀', '@{JarR 2}');\r\n";
    sandbox.write("templates/home.julius", script);
    let mut editor = editor_with_template(&sandbox);
    let position = position_of(HOME, "JarR");
    assert_eq!(editor.ask_at("prepareRename", TEMPLATE, position.clone()), range_of(HOME, "JarR"));
    apply(
        &sandbox,
        &editor.ask("rename", TEMPLATE, json!({"position": position, "newName": "PotR"})),
    );
    for (name, before) in [
        (TEMPLATE, HOME),
        (MODULE, HANDLERS),
        ("config/routes", ROUTES),
        ("templates/home.julius", script),
    ] {
        assert_eq!(sandbox.read(name), before.replace("JarR", "PotR"));
    }
}

#[test]
fn a_message_is_renamed_unless_a_language_cannot_be_read() {
    let sandbox = site();
    let params = json!({
        "textDocument": {"uri": sandbox.uri(TEMPLATE)},
        "position": position_of(HOME, "MsgStock"),
        "newName": "MsgLeft",
    });
    sandbox.write("messages/de.msg", b"Stock count: \xff");
    let mut editor = editor_with_template(&sandbox);
    let id = editor.send_request("textDocument/rename", params.clone());
    let reason = "`messages/de.msg` cannot be read: renaming could miss a use there";
    assert_eq!(editor.response(id)["error"]["message"], reason);

    editor.open("messages/de.msg", "");
    apply(&sandbox, &editor.request("textDocument/rename", params));
    for (name, before) in
        [(TEMPLATE, HOME), ("messages/en.msg", ENGLISH), ("messages/sv.msg", SWEDISH)]
    {
        assert_eq!(sandbox.read(name), before.replace("Stock", "Left"));
    }
}

#[test]
fn a_message_has_a_hint_and_text_becomes_a_message() {
    let sandbox = site();
    let mut editor = editor_with_template(&sandbox);
    let hints = editor.ask("inlayHint", TEMPLATE, json!({"range": range_of(HOME, HOME)}));
    assert_eq!(hints[0]["label"], "Welcome!");
    assert_eq!(hints[0]["position"], end_of(HOME, "_{MsgWelcome}"));

    let actions = editor.actions(TEMPLATE, range_of(HOME, "A jar"));
    let action = actions.iter().find(|it| it["title"] == "Extract this text as a message").unwrap();
    apply(&sandbox, &action["edit"]);
    assert_eq!(sandbox.read(TEMPLATE), HOME.replace("A jar", "_{MsgAJar}"));
    assert_eq!(sandbox.read("messages/en.msg"), format!("{ENGLISH}AJar: A jar\n"));
}

#[test]
fn the_lens_of_a_template_has_its_splices() {
    let sandbox = site();
    let lenses = editor_with_template(&sandbox).ask("codeLens", TEMPLATE, json!({}));
    let splice = json!({"uri": sandbox.uri(MODULE), "range": range_of(HANDLERS, "home")});
    let arguments = json!([sandbox.uri(TEMPLATE), {"line": 0, "character": 0}, [splice]]);
    assert_eq!(
        lenses[0]["command"],
        json!({"title": "Used in getHomeR", "command": "offside.showLocations", "arguments": arguments})
    );
}

#[track_caller]
fn will_rename_template(editor: &mut Client) -> Value {
    let file =
        json!({"oldUri": editor.uri(TEMPLATE), "newUri": editor.uri("templates/a/top.hamlet")});
    editor.request("workspace/willRenameFiles", json!({"files": [file]}))
}

#[test]
fn renaming_a_template_updates_its_splice_and_renames_its_siblings() {
    let sandbox = site();
    sandbox.write("templates/home.julius", "");
    let mut editor = sandbox.editor_with(json!({"capabilities": {
        "workspace": {"workspaceEdit": {"documentChanges": true, "resourceOperations": ["rename"]}},
    }}));
    let expected = json!([
        {
            "textDocument": {"uri": sandbox.uri(MODULE), "version": null},
            "edits": [{"range": range_of(HANDLERS, "home"), "newText": "a/top"}],
        },
        {
            "kind": "rename",
            "oldUri": sandbox.uri("templates/home.julius"),
            "newUri": sandbox.uri("templates/a/top.julius"),
        },
    ]);
    assert_eq!(will_rename_template(&mut editor)["documentChanges"], expected);
}

#[test]
fn a_client_that_cannot_rename_siblings_gets_a_warning() {
    let sandbox = site();
    sandbox.write("templates/home.julius", "");
    let mut editor = sandbox.editor();
    apply(&sandbox, &will_rename_template(&mut editor));
    assert_eq!(sandbox.read(MODULE), HANDLERS.replace("home", "a/top"));
    let warning = editor.wait_for(|message| message["method"] == "window/showMessage");
    assert_eq!(
        warning["params"]["message"],
        "After this rename, the splice in `src/Home.hs` no longer loads `templates/home.julius`"
    );
}
