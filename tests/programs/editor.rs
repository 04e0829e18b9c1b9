//! Xcerpt and CLP(Flex) through the language server.

use offside_test_support::{apply_edits, position_of, range_of};
use serde_json::{Value, json};

use crate::examples_of;

/// Returns the string at the JSON `pointer` in each item of an array or a completion list.
fn strings<'v>(list: &'v Value, pointer: &str) -> Vec<&'v str> {
    let items = list.get("items").unwrap_or(list).as_array().unwrap();
    items.iter().map(|item| item.pointer(pointer).unwrap().as_str().unwrap()).collect()
}

fn whole_range(text: &str) -> Value {
    json!({"start": {"line": 0, "character": 0}, "end": {"line": text.lines().count(), "character": 0}})
}

#[test]
fn previews_show_what_a_program_matches_and_write_nothing() {
    for (language, file, lens, variable, value) in [
        ("xcerpt", "prices.xcerpt", "1 match", "B } }} }}", "33.25"),
        ("clpflex", "contacts.clpflex", "2 matches", "T), _", "Gull Rock"),
    ] {
        let sandbox = examples_of(language);
        let text = sandbox.read(file);
        let mut editor = sandbox.editor();
        editor.open(file, &text);
        assert_eq!(editor.diagnostics(file), [] as [Value; 0]);
        let lenses = editor.ask("codeLens", file, json!({}));
        assert!(strings(&lenses, "/command/title")[0].starts_with(lens), "{lenses}");
        assert!(editor.hover(file, position_of(&text, variable)).contains(value));
        let hints = editor.ask("inlayHint", file, json!({"range": whole_range(&text)}));
        assert!(strings(&hints, "/label").iter().any(|label| label.contains(value)), "{hints}");
        assert!(!sandbox.path("public.xml").exists());
    }
}

#[test]
fn a_miss_is_explained_and_fixed() {
    for (language, file, right, wrong) in [
        ("xcerpt", "prices.xcerpt", "offer{{", "ofer{{"),
        ("clpflex", "contacts.clpflex", "town(T), _, email", "town(T), email"),
        (
            "clpflex",
            "contacts.clpflex",
            "contacts(_, person(name(N), town(T), _, email(E)), _)",
            "person(name(N), town(T), _, email(E))",
        ),
    ] {
        let sandbox = examples_of(language);
        let original = sandbox.read(file);
        // Otherwise the wrong pattern would still match the person without a phone.
        let contacts = examples_of("clpflex").read("contacts.xml");
        sandbox.write("contacts.xml", contacts.replace("<email>tomas@example.org</email>", ""));
        let text = original.replace(right, wrong);
        let mut editor = sandbox.editor();
        editor.open(file, &text);
        let published =
            editor.published(file, |params| params["diagnostics"][0]["code"] == "no-match");
        let actions = editor.actions(file, published["diagnostics"][0]["range"].clone());
        let edits = &actions[0]["edit"]["changes"][editor.uri(file)];
        assert_eq!(apply_edits(&text, edits), original, "{actions:?}");
    }
}

#[test]
fn names_are_completed_from_the_sample_in_an_unfinished_rule() {
    for (language, text) in [
        ("xcerpt", "GOAL r FROM in{ resource{ \"corner-shop.xml\" }, desc offer{{ title{{}}, "),
        ("clpflex", "p(D) :- D =*= shop(_, book(_, \n\n?- xml2pro('corner.xml', D), p(D)."),
    ] {
        let sandbox = examples_of(language);
        let file = format!("new.{language}");
        let mut editor = sandbox.editor();
        editor.open(&file, text);
        let position = json!({"line": 0, "character": text.lines().next().unwrap().len()});
        let offered = editor.ask_at("completion", &file, position);
        assert!(strings(&offered, "/label").contains(&"price"), "{offered}");
    }
}

#[test]
fn a_syntax_error_affects_only_its_rule_until_it_is_fixed() {
    let sandbox = examples_of("xcerpt");
    let file = "authors.xcerpt";
    let text = sandbox.read(file);
    let mut editor = sandbox.editor();
    editor.open(file, &text);
    editor.edit(file, range_of(&text, "by var Name"), "§ var Name");
    let found = editor.diagnostics(file);
    assert_eq!(
        (found.len(), &found[0]["message"]),
        (1, &json!("expected `by`, found the character U+00A7"))
    );
    assert_eq!(editor.ask("codeLens", file, json!({})).as_array().unwrap().len(), 1);
    editor.edit(file, range_of(&text.replace("by var Name", "§ var Name"), "§"), "by");
    assert_eq!(editor.diagnostics(file), [] as [Value; 0]);
}

#[test]
fn outline_folding_highlighting_definition_and_rename() {
    for (language, file, outline, used, name) in [
        (
            "xcerpt",
            "ferries.xcerpt",
            &["ferry", "route", "reachable"][..],
            "route[ \"Quay",
            "route[",
        ),
        (
            "clpflex",
            "contacts.clpflex",
            &["publish/0", "public_entry/2", "?- publish"],
            "public_entry(",
            "public_entry(",
        ),
    ] {
        let sandbox = examples_of(language);
        let text = sandbox.read(file);
        let mut editor = sandbox.editor();
        editor.open(file, &text);
        assert_eq!(strings(&editor.ask("documentSymbol", file, json!({})), "/name"), outline);
        assert_ne!(editor.ask("foldingRange", file, json!({}))[0], Value::Null);
        assert_ne!(editor.ask("semanticTokens/full", file, json!({}))["data"][0], Value::Null);

        let position = position_of(&text, used);
        let definition = editor.ask_at("definition", file, position.clone());
        assert_eq!(definition[0]["range"]["start"]["line"], 7);
        let renamed = editor.ask("rename", file, json!({"position": position, "newName": "way"}));
        let expected = text.replace(name, &format!("way{}", &name[name.len() - 1..]));
        assert_eq!(apply_edits(&text, &renamed["changes"][editor.uri(file)]), expected);
    }
}
