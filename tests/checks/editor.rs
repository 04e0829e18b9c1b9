//! Diagnostics, quick fixes and settings in an editor.

use offside_test_support::{apply_edits, range_of, sandbox};
use serde_json::{Value, json};

use crate::values_of;

/// Returns `text` after an action that edits one file.
fn applied(text: &str, action: &Value) -> String {
    let changes = action["edit"]["changes"].as_object().unwrap();
    assert_eq!(changes.len(), 1, "{action}");
    apply_edits(text, changes.values().next().unwrap())
}

#[test]
fn a_quick_fix_removes_its_diagnostic() {
    let sandbox = sandbox!();
    let text = "<p>😀 Hello\r\n  world\r\n";
    let mut editor = sandbox.editor();
    editor.open("a.ohtml", text);
    let diagnostics = editor.diagnostics("a.ohtml");
    assert_eq!(values_of(&diagnostics, "code"), ["misleading-indent"]);
    assert_eq!(diagnostics[0]["range"], range_of(text, "world"));

    let actions = editor.actions("a.ohtml", range_of(text, "world"));
    assert_eq!(actions[0]["kind"], "quickfix");
    assert_eq!(actions[0]["isPreferred"], true);
    assert_eq!(actions[0]["diagnostics"][0]["range"], diagnostics[0]["range"]);
    let fixed = applied(text, &actions[0]);
    assert_eq!(fixed, "<p>😀 Hello\r\n   world\r\n");
    editor.edit("a.ohtml", Value::Null, &fixed);
    assert_eq!(editor.diagnostics("a.ohtml"), [] as [Value; 0]);
}

#[test]
fn fix_all_applies_only_the_safe_fixes() {
    let sandbox = sandbox!();
    let text = "v = ``html\n  <p>a<br>b\n  <dvi><input required/>''\n";
    let mut editor = sandbox.editor();
    editor.open("A.curry", text);
    let request = json!({"range": range_of(text, "v"), "context": {"diagnostics": [], "only": ["source.fixAll"]}});
    let actions = editor.ask("codeAction", "A.curry", request);
    assert_eq!(
        applied(text, &actions[0]),
        "v = ``html\n  <p>a<br/>b\n  <dvi><input required />''\n"
    );
}

#[test]
fn a_repeated_id_follows_the_typing() {
    let rows: String = (0..300).map(|row| format!("  <li id=row{row}>Loaf\n")).collect();
    let sandbox = sandbox!();
    let text = format!("<ul>\n{rows}");
    let mut editor = sandbox.editor();
    editor.open("a.ohtml", &text);
    assert!(editor.diagnostics("a.ohtml").is_empty());
    editor.edit("a.ohtml", range_of(&text, "row100"), "row299");
    let diagnostics = editor.diagnostics("a.ohtml");
    assert_eq!(values_of(&diagnostics, "code"), ["duplicate-id"]);
    assert_eq!(diagnostics[0]["range"], range_of(&text, "row299"));
    assert_eq!(
        diagnostics[0]["relatedInformation"][0]["location"]["range"],
        range_of(&text, "row100")
    );
    editor.edit("a.ohtml", range_of(&text, "row100"), "row100");
    assert!(editor.diagnostics("a.ohtml").is_empty());
}

#[test]
fn settings_are_reloaded_when_their_file_changes() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open("a.ohtml", "<icon>\n<img src=a>");
    assert_eq!(values_of(&editor.diagnostics("a.ohtml"), "severity"), ["2", "4"]);

    sandbox.write(
        "offside.toml",
        "[html]\nelements = ['icon']\n[rules]\nmissing-alt = 'error'\nnesting = 3\n",
    );
    editor.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": [{"uri": sandbox.uri("offside.toml"), "type": 1}]}),
    );
    let published =
        editor.published("a.ohtml", |it| it["diagnostics"].as_array().unwrap().len() == 1);
    assert_eq!(published["diagnostics"][0]["code"], "missing-alt");
    assert_eq!(published["diagnostics"][0]["severity"], 1);
    let bad_setting = &editor.published("offside.toml", |_| true)["diagnostics"][0];
    assert_eq!(bad_setting["message"], "`nesting` belongs under `[limits]`");
    assert_eq!(bad_setting["range"]["start"]["line"], 4);
}

#[test]
fn a_buffer_past_the_size_limit_gets_one_diagnostic_and_no_answers() {
    let sandbox = sandbox!("offside.toml" => "limits.file-size = 10");
    let text = "<dvi>Hello, world";
    let mut editor = sandbox.editor();
    editor.open("a.ohtml", text);
    let diagnostics = editor.diagnostics("a.ohtml");
    assert_eq!(values_of(&diagnostics, "code"), ["file-too-large"]);
    assert!(values_of(&diagnostics, "message")[0].contains("`limits.file-size`"));
    assert_eq!(editor.hover("a.ohtml", range_of(text, "dvi")["start"].clone()), "");
    editor.edit("a.ohtml", range_of(text, "Hello, world"), "");
    assert_eq!(values_of(&editor.diagnostics("a.ohtml"), "code"), ["unknown-element"]);
}

#[test]
fn pasted_html_is_converted() {
    let sandbox = sandbox!();
    let pasted = "<ul><li>a</li><li>{b}</li></ul>";
    let text = format!("<nav>\n  {pasted}\n");
    let mut editor = sandbox.editor();
    editor.open("a.ohtml", &text);
    let actions = editor.actions("a.ohtml", range_of(&text, pasted));
    let convert = actions
        .iter()
        .find(|action| action["title"] == "Convert plain HTML to layout markup")
        .unwrap();
    assert_eq!(applied(&text, convert), "<nav>\n  <ul>\n    <li>a\n    <li>\\{b}\n");
}
