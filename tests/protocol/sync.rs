//! Keeping documents in sync: edits, positions, URIs and the delivery of diagnostics.

use offside_test_support::{position_of, range_of, sandbox};
use serde_json::{Value, json};

fn empty_range(line: u32, character: u32) -> Value {
    json!({"start": {"line": line, "character": character}, "end": {"line": line, "character": character}})
}

#[test]
fn positions_count_utf16_units_past_emoji_and_crlf() {
    let page = "<div>\r\n  <p>😀é\u{2028}</b>\r\n";
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open("a.ohtml", page);
    let diagnostics = editor.diagnostics("a.ohtml");
    assert_eq!(diagnostics[0]["code"], "stray-end-tag");
    assert_eq!(diagnostics[0]["range"], range_of(page, "</b>"));
    editor.edit("a.ohtml", empty_range(1, 7), "<b>");
    assert_eq!(editor.diagnostics("a.ohtml"), [Value::Null; 0]);
    assert!(editor.hover("a.ohtml", json!({"line": 1, "character": 3})).contains("<p>😀<b>é"));
}

#[test]
fn positions_count_bytes_where_the_client_offers_that() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor_with(
        json!({"capabilities": {"general": {"positionEncodings": ["utf-16", "utf-8"]}}}),
    );
    assert_eq!(editor.capabilities["positionEncoding"], "utf-8");
    editor.open("a.ohtml", "<p>😀</b>");
    assert_eq!(editor.diagnostics("a.ohtml")[0]["range"]["start"]["character"], 7);
}

#[test]
fn a_burst_of_edits_ends_in_the_last_text() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open("a.oxml", "<list>\n");
    for line in 1..=300 {
        for (column, c) in format!("  <n{line}>\n").chars().enumerate() {
            editor.edit("a.oxml", empty_range(line, column as u32), &c.to_string());
        }
    }
    editor.edit("a.oxml", empty_range(301, 0), "</x>");
    let diagnostics = editor.diagnostics("a.oxml");
    assert_eq!(diagnostics.len(), 1);
    assert_eq!(diagnostics[0]["range"]["start"]["line"], 301);
    let versions: Vec<_> = editor
        .take_unread()
        .iter()
        .filter_map(|message| message["params"]["version"].as_u64())
        .collect();
    assert!(versions.is_sorted());
    assert!(editor.hover("a.oxml", json!({"line": 300, "character": 3})).contains("list > n300"));
}

#[test]
fn a_full_text_gets_diagnostics_even_if_it_is_unchanged() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open("a.ohtml", "<p>é</b>");
    for _ in 0..2 {
        editor.edit("a.ohtml", Value::Null, "<p>èè</b>");
        assert_eq!(editor.diagnostics("a.ohtml")[0]["range"]["start"]["character"], 5);
    }
}

#[test]
fn a_uri_is_sent_back_as_the_client_spelled_it() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    let raw = format!("{}my [new] größe.ohtml", sandbox.uri(""));
    let escaped = format!("{}my%20%5Bnew%5D%20gr%c3%b6%c3%9fe.ohtml", sandbox.uri(""));
    editor.open(&raw, "<p>a</p></b>");
    assert_eq!(editor.diagnostics(&raw).len(), 1);
    let renamed = editor.ask(
        "rename",
        &escaped,
        json!({"position": {"line": 0, "character": 1}, "newName": "q"}),
    );
    assert_eq!(renamed["changes"][&raw].as_array().unwrap().len(), 2);
    editor.close(&raw);
    assert!(
        editor.published(&raw, |params| params["diagnostics"] == json!([]))["version"].is_null()
    );
    assert_eq!(editor.hover(&raw, json!({"line": 0, "character": 1})), "");
}

#[test]
fn the_extension_wins_over_the_language_id() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open_as("untitled:Untitled-1", "offside-xml", "<br>a");
    editor.open_as("a.ohtml", "offside-xml", "<br>a");
    let start = json!({"line": 0, "character": 1});
    assert!(editor.hover("untitled:Untitled-1", start.clone()).contains("<br>a</br>"));
    assert!(editor.hover("a.ohtml", start).contains("`br` · empty"));
}

#[test]
fn a_client_that_pulls_is_pushed_nothing() {
    let sandbox = sandbox!();
    let mut editor =
        sandbox.editor_with(json!({"capabilities": {"textDocument": {"diagnostic": {}}}}));
    editor.open("a.ohtml", "</b>");
    let report = editor.ask("diagnostic", "a.ohtml", json!({}));
    assert_eq!(report["kind"], "full");
    assert_eq!(report["items"][0]["code"], "stray-end-tag");
    assert_eq!(editor.take_unread(), [Value::Null; 0]);
}

#[test]
fn host_code_outside_templates_gets_null_responses() {
    let sandbox = sandbox!();
    let module = "main = do\n  print  (a < b)\n  return \"\n";
    let mut editor = sandbox.editor();
    editor.open("A.curry", module);
    assert_eq!(editor.diagnostics("A.curry"), [Value::Null; 0]);
    for method in ["hover", "completion", "documentHighlight", "definition", "prepareRename"] {
        assert_eq!(
            editor.ask_at(method, "A.curry", position_of(module, " b)")),
            Value::Null,
            "{method}"
        );
    }
    for method in ["foldingRange", "documentSymbol", "semanticTokens/full", "documentLink"] {
        assert_eq!(editor.ask(method, "A.curry", json!({})), Value::Null, "{method}");
    }
}
