//! Previews over the protocol.

use offside_test_support::{Client, apply_edits, position_of, range_of, sandbox};
use serde_json::{Value, json};

use crate::{CONTACTS, CONTENT_MODIFIED, PHONES, lenses, send_lens_request};

fn has_diagnostics(params: &Value) -> bool {
    params["diagnostics"] != json!([])
}

/// Waits until the server asks for a refresh, and returns the first lens of `q.curry`.
fn refreshed_lens(editor: &mut Client) -> String {
    editor.wait_for(|it| it["method"] == "workspace/codeLens/refresh");
    lenses(editor, "q.curry").remove(0)
}

/// Opens `PHONES`, runs the command of its lens, and returns the results as text.
fn click_lens(editor: &mut Client) -> String {
    editor.open("q.curry", PHONES);
    let command = editor.ask("codeLens", "q.curry", json!({}))[0]["command"].take();
    let text = editor.request("workspace/executeCommand", command).as_str().unwrap().to_owned();
    assert!(text.contains("\"Adler: 555-0102\""), "{text}");
    text
}

#[test]
fn a_rule_has_a_lens_a_hover_hints_and_definitions() {
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    let mut editor = sandbox.editor();
    editor.open("q.curry", PHONES);
    assert_eq!(lenses(&mut editor, "q.curry"), ["2 matches in contacts.xml"]);
    let hover = editor.hover("q.curry", position_of(PHONES, "phones"));
    assert!(
        hover.contains("| `8` | `\"Adler\"` | `\"555-0102\"` | `\"Adler: 555-0102\"` |"),
        "{hover}"
    );
    let hints = editor.ask("inlayHint", "q.curry", json!({"range": range_of(PHONES, PHONES)}));
    assert_eq!(hints[0]["label"], json!("= \"Voss\""));
    assert_eq!(hints[0]["position"], position_of(PHONES, "], xml"));
    let nodes = editor.ask_at("definition", "q.curry", position_of(PHONES, "p]]"));
    assert_eq!(
        nodes[1],
        json!({"uri": sandbox.uri("contacts.xml"), "range": range_of(CONTACTS, "555-0102")})
    );
    let names = editor.ask_at("completion", "q.curry", position_of(PHONES, "hone\" ["));
    assert!(names.to_string().contains("\"nickname\""), "{names}");
}

#[test]
fn a_click_on_the_lens_shows_all_results_in_a_temporary_file() {
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    let capabilities = json!({"window": {"showDocument": {"support": true}}});
    let mut editor = sandbox.editor_with(json!({"capabilities": capabilities}));
    let text = click_lens(&mut editor);
    let shown = editor.wait_for(|it| it["method"] == "window/showDocument");
    let path = shown["params"]["uri"].as_str().unwrap().strip_prefix("file://").unwrap();
    assert_eq!(std::fs::read_to_string(path).unwrap(), text);
    editor.request("shutdown", Value::Null);
    assert!(!std::path::Path::new(path).exists());
}

#[test]
fn an_editor_that_cannot_show_files_gets_the_results_as_a_message() {
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    let capabilities = json!({"window": {"showDocument": {"support": false}}});
    let mut editor = sandbox.editor_with(json!({"capabilities": capabilities}));
    let text = click_lens(&mut editor);
    let shown = editor.wait_for(|it| it["method"] == "window/showMessage");
    assert_eq!(shown["params"]["message"], text);
}

#[test]
fn previews_follow_the_rule_the_disk_and_the_buffer() {
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    let mut editor = sandbox.editor_with(
        json!({"capabilities": {"workspace": {"codeLens": {"refreshSupport": true}}}}),
    );
    editor.open("q.curry", PHONES);
    editor.edit("q.curry", range_of(PHONES, "\"phone\""), "\"email\"");
    assert_eq!(lenses(&mut editor, "q.curry"), ["1 match in contacts.xml"]);
    sandbox.write("contacts.xml", CONTACTS.replace("nickname", "email"));
    assert_eq!(refreshed_lens(&mut editor), "2 matches in contacts.xml");
    editor.open("contacts.xml", "<contacts/>");
    assert_eq!(refreshed_lens(&mut editor), "no match in contacts.xml");
    editor.close("contacts.xml");
    assert_eq!(refreshed_lens(&mut editor), "2 matches in contacts.xml");
    std::fs::remove_file(sandbox.path("contacts.xml")).unwrap();
    editor.published("q.curry", |params| params["diagnostics"][0]["code"] == "unreadable-sample");
}

#[test]
fn no_match_is_a_hint_with_a_checked_fix() {
    let rule = PHONES.replace("deepXml", "xml");
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    let mut editor = sandbox.editor();
    editor.open("q.curry", &rule);
    let hint = editor.published("q.curry", has_diagnostics)["diagnostics"][0].take();
    assert_eq!(hint["code"], "no-match");
    assert_eq!(hint["severity"], 4);
    let nearest = json!({"uri": sandbox.uri("contacts.xml"), "range": range_of(CONTACTS, "entry")});
    assert_eq!(hint["relatedInformation"][0]["location"], nearest);
    let fix = editor.actions("q.curry", hint["range"].clone()).remove(0);
    assert_eq!(apply_edits(&rule, &fix["edit"]["changes"][sandbox.uri("q.curry")]), PHONES);
}

#[test]
fn a_sample_has_diagnostics_only_while_a_program_uses_it() {
    let broken = "<a>😀<b></a>";
    let sandbox = sandbox!("contacts.xml" => broken);
    let mut editor = sandbox.editor();
    editor.open("q.curry", PHONES);
    let diagnostic = editor.published("contacts.xml", has_diagnostics)["diagnostics"][0].take();
    assert_eq!(diagnostic["range"], range_of(broken, "</a"));
    assert_eq!(diagnostic["code"], "ill-formed-sample");
    editor.close("q.curry");
    editor.published("contacts.xml", |params| !has_diagnostics(params));

    editor.open("contacts.xml", broken);
    assert_eq!(editor.diagnostics("contacts.xml"), [Value::Null; 0]);
    editor.open("q.curry", PHONES);
    assert_eq!(editor.published("contacts.xml", has_diagnostics)["diagnostics"][0], diagnostic);
    editor.take_unread();
    editor.close("q.curry");
    editor.published("contacts.xml", |params| !has_diagnostics(params));
}

#[test]
fn a_pattern_for_a_node_goes_into_an_open_program_or_a_new_file() {
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    let creates = json!({"workspace": {"workspaceEdit": {"resourceOperations": ["create"]}}});
    let mut editor = sandbox.editor_with(json!({"capabilities": creates}));
    editor.open("contacts.xml", CONTACTS);
    let node = range_of(CONTACTS, "nickname");
    // No open program uses the sample yet.
    assert_eq!(editor.actions("contacts.xml", node.clone()), [Value::Null; 0]);
    editor.open("d/q.curry", &PHONES.replace("contacts.xml", "../contacts.xml"));
    let actions = editor.actions("contacts.xml", node);
    assert_eq!(actions[0]["title"], "Write an XCuery pattern for this in q.curry");
    let appended = &actions[0]["edit"]["changes"][sandbox.uri("d/q.curry")][0]["newText"];
    sandbox.write("d/new.curry", appended.as_str().unwrap());
    for (action, name) in actions[1..].iter().zip(["query.xcerpt", "query.clpflex"]) {
        let changes = &action["edit"]["documentChanges"];
        assert_eq!(changes[0], json!({"kind": "create", "uri": sandbox.uri(name)}));
        sandbox.write(name, apply_edits("", &changes[1]["edits"]));
    }
    for name in ["d/new.curry", "query.xcerpt", "query.clpflex"] {
        let output = sandbox.run(&["match", name, "--format", "json"]).json();
        let matches = output["queries"][0]["matches"].as_array().unwrap();
        let values: Vec<_> =
            matches.iter().flat_map(|it| it["bindings"].as_object().unwrap().values()).collect();
        assert_eq!(values, ["Tobi"], "{name}");
    }
}

#[test]
fn the_tree_hover_fills_interpolations() {
    let module = "page = ``html <p>{reverse \"olleH\"} {unknown}''\n";
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open("p.curry", module);
    let hover = editor.hover("p.curry", position_of(module, "p>"));
    assert!(hover.contains("<p>Hello {unknown}</p>"), "{hover}");
}

#[test]
fn an_endless_preview_delays_no_hover_and_ends_with_the_next_edit() {
    let rule = format!(
        "-- sample: s.xml\nf (xml \"r\" (anyorder [{}])) | False = 1\n",
        ["_"; 12].join(", ")
    );
    let sample = format!("<r>{}</r>", "<a/>".repeat(12));
    let sandbox = sandbox!("s.xml" => sample, "offside.toml" => "[limits]\npreview-time = 3600");
    let mut editor = sandbox.editor();
    editor.open("q.curry", &rule);
    let lens = send_lens_request(&mut editor, "q.curry");
    assert!(editor.hover("q.curry", position_of(&rule, "f (")).contains("no match so far"));
    editor.edit("q.curry", range_of(&rule, "False"), "True");
    assert_eq!(editor.response(lens)["error"]["code"], CONTENT_MODIFIED);
    assert_eq!(lenses(&mut editor, "q.curry"), ["at least 10000 matches in s.xml"]);
}
