//! Previews over the protocol.

use offside_test_support::{apply_edits, position_of, range_of, sandbox};
use serde_json::{Value, json};

use crate::{CONTACTS, CONTENT_MODIFIED, PHONES, lenses};

fn has_any(params: &Value) -> bool {
    params["diagnostics"] != json!([])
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
    assert_eq!(
        (&hints[0]["label"], &hints[0]["position"]),
        (&json!("= \"Voss\""), &position_of(PHONES, "], xml"))
    );
    let nodes = editor.ask_at("definition", "q.curry", position_of(PHONES, "p]]"));
    assert_eq!(
        nodes[1],
        json!({"uri": sandbox.uri("contacts.xml"), "range": range_of(CONTACTS, "555-0102")})
    );
    let names = editor.ask_at("completion", "q.curry", position_of(PHONES, "hone\" ["));
    assert!(names.to_string().contains("\"nickname\""), "{names}");
}

#[test]
fn a_click_on_the_lens_shows_all_results_in_any_editor() {
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    for shows_documents in [true, false] {
        let mut editor = sandbox.editor_with(
            json!({"capabilities": {"window": {"showDocument": {"support": shows_documents}}}}),
        );
        editor.open("q.curry", PHONES);
        let command = editor.ask("codeLens", "q.curry", json!({}))[0]["command"].take();
        let text = editor.request("workspace/executeCommand", command);
        assert!(text.as_str().unwrap().contains("\"Adler: 555-0102\""));
        if !shows_documents {
            assert_eq!(
                editor.wait_for(|it| it["method"] == "window/showMessage")["params"]["message"],
                text
            );
            continue;
        }
        let shown = editor.wait_for(|it| it["method"] == "window/showDocument");
        let path = shown["params"]["uri"].as_str().unwrap().strip_prefix("file://").unwrap();
        assert_eq!(std::fs::read_to_string(path).unwrap(), text);
        editor.request("shutdown", Value::Null);
        assert!(!std::path::Path::new(path).exists());
    }
}

#[test]
fn previews_follow_the_rule_the_disk_and_the_buffer() {
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    let mut editor = sandbox.editor_with(
        json!({"capabilities": {"workspace": {"codeLens": {"refreshSupport": true}}}}),
    );
    let refreshed = |editor: &mut offside_test_support::Client| {
        editor.wait_for(|it| it["method"] == "workspace/codeLens/refresh");
        lenses(editor, "q.curry").remove(0)
    };
    editor.open("q.curry", PHONES);
    editor.edit("q.curry", range_of(PHONES, "\"phone\""), "\"email\"");
    assert_eq!(lenses(&mut editor, "q.curry"), ["1 match in contacts.xml"]);
    sandbox.write("contacts.xml", CONTACTS.replace("nickname", "email"));
    assert_eq!(refreshed(&mut editor), "2 matches in contacts.xml");
    editor.open("contacts.xml", "<contacts/>");
    assert_eq!(refreshed(&mut editor), "no match in contacts.xml");
    editor.close("contacts.xml");
    assert_eq!(refreshed(&mut editor), "2 matches in contacts.xml");
    std::fs::remove_file(sandbox.path("contacts.xml")).unwrap();
    editor.published("q.curry", |params| params["diagnostics"][0]["code"] == "unreadable-sample");
}

#[test]
fn no_match_is_a_hint_with_a_checked_fix() {
    let rule = PHONES.replace("deepXml", "xml");
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    let mut editor = sandbox.editor();
    editor.open("q.curry", &rule);
    let hint = editor.published("q.curry", has_any)["diagnostics"][0].take();
    assert_eq!((&hint["code"], &hint["severity"]), (&json!("no-match"), &json!(4)));
    let near = json!({"uri": sandbox.uri("contacts.xml"), "range": range_of(CONTACTS, "entry")});
    assert_eq!(hint["relatedInformation"][0]["location"], near);
    let fix = editor.actions("q.curry", hint["range"].clone()).remove(0);
    assert_eq!(apply_edits(&rule, &fix["edit"]["changes"][sandbox.uri("q.curry")]), PHONES);
}

#[test]
fn a_sample_has_its_own_diagnostics_while_it_is_one() {
    let broken = "<a>😀<b></a>";
    let sandbox = sandbox!("contacts.xml" => broken);
    let mut editor = sandbox.editor();
    editor.open("q.curry", PHONES);
    let closed = editor.published("contacts.xml", has_any)["diagnostics"][0].take();
    assert_eq!(
        (&closed["range"], &closed["code"]),
        (&range_of(broken, "</a"), &json!("ill-formed-sample"))
    );
    editor.close("q.curry");
    editor.published("contacts.xml", |params| !has_any(params));

    editor.open("contacts.xml", broken);
    assert_eq!(editor.diagnostics("contacts.xml"), [Value::Null; 0]);
    editor.open("q.curry", PHONES);
    assert_eq!(editor.published("contacts.xml", has_any)["diagnostics"][0], closed);
    editor.take_unread();
    editor.close("q.curry");
    editor.published("contacts.xml", |params| !has_any(params));
}

#[test]
fn a_pattern_for_a_node_goes_into_its_user_or_a_new_file() {
    let sandbox = sandbox!("contacts.xml" => CONTACTS);
    let creates = json!({"workspace": {"workspaceEdit": {"resourceOperations": ["create"]}}});
    let mut editor = sandbox.editor_with(json!({"capabilities": creates}));
    editor.open("contacts.xml", CONTACTS);
    let at = range_of(CONTACTS, "nickname");
    assert_eq!(
        editor
            .ask("codeAction", "contacts.xml", json!({"range": at, "context": {"diagnostics": []}}))
            .as_array()
            .map_or(0, Vec::len),
        0
    );
    editor.open("d/q.curry", &PHONES.replace("contacts.xml", "../contacts.xml"));
    let actions = editor.actions("contacts.xml", at);
    assert_eq!(actions[0]["title"], "Write an XCuery pattern for this in q.curry");
    let appended = &actions[0]["edit"]["changes"][sandbox.uri("d/q.curry")][0]["newText"];
    sandbox.write("d/new.curry", appended.as_str().unwrap());
    for (action, name) in actions[1..].iter().zip(["query.xcerpt", "query.clpflex"]) {
        let changes = &action["edit"]["documentChanges"];
        assert_eq!(changes[0], json!({"kind": "create", "uri": sandbox.uri(name)}));
        sandbox.write(name, apply_edits("", &changes[1]["edits"]));
    }
    for name in ["d/new.curry", "query.xcerpt", "query.clpflex"] {
        let found =
            sandbox.run(&["match", name, "--format", "json"]).json()["queries"][0]["matches"]
                .take();
        let values: Vec<_> = found
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|it| it["bindings"].as_object().unwrap().values())
            .collect();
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
    let lens = editor.send_request(
        "textDocument/codeLens",
        json!({"textDocument": {"uri": sandbox.uri("q.curry")}}),
    );
    assert!(editor.hover("q.curry", position_of(&rule, "f (")).contains("no match so far"));
    editor.edit("q.curry", range_of(&rule, "False"), "True");
    assert_eq!(editor.response(lens)["error"]["code"], CONTENT_MODIFIED);
    assert_eq!(lenses(&mut editor, "q.curry"), ["at least 10000 matches in s.xml"]);
}
