//! Each editing feature, once through the protocol.

use offside_test_support::{Client, apply_edits, position_of, range_of, sandbox};
use serde_json::{Value, json};

const NAME: &str = "page.ohtml";
const PAGE: &str = "\
<main id=\"shop\">
  <!-- two
       lines -->
  <ul>
    <li><a href=\"art/rye.png\">Rye</a> {price}
    <li>Spelt

";

fn with_page(text: &str, test: impl FnOnce(&mut Client)) {
    let sandbox = sandbox!("other/menu.oxml" => "<menu>\n  <dish id=\"shortbread\">");
    let mut editor = sandbox.editor();
    editor.open(NAME, text);
    test(&mut editor);
}

/// Returns the value at `pointer` in each item of `list`.
fn pluck(list: &Value, pointer: &str) -> Vec<Value> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item.pointer(pointer).cloned().unwrap_or_default())
        .collect()
}

/// Returns `text` after the action at `needle` whose title starts with `title`.
#[track_caller]
fn after_action(text: &str, needle: &str, title: &str) -> String {
    let mut result = String::new();
    with_page(text, |editor| {
        let cursor = position_of(text, needle);
        let actions = editor.actions(NAME, json!({"start": cursor, "end": cursor}));
        let action =
            actions.iter().find(|action| action["title"].as_str().unwrap().starts_with(title));
        let action = action.unwrap_or_else(|| panic!("no action `{title}` in {actions:#?}"));
        result = apply_edits(text, &action["edit"]["changes"][editor.uri(NAME)]);
    });
    result
}

#[test]
fn folds() {
    with_page(PAGE, |editor| {
        let expected = json!([{"startLine": 0, "endLine": 5}, {"startLine": 1, "endLine": 2, "kind": "comment"}, {"startLine": 3, "endLine": 5}]);
        assert_eq!(editor.ask("foldingRange", NAME, json!({})), expected);
    });
}

#[test]
fn hovers() {
    with_page(PAGE, |editor| {
        let tag = editor.hover(NAME, position_of(PAGE, "ul>"));
        assert!(tag.starts_with("`main > ul` · content column 5"), "{tag}");
        assert!(tag.contains("└─ li"), "{tag}");
        assert!(tag.contains("<li>Spelt</li></ul>"), "{tag}");
        assert!(editor.hover(NAME, position_of(PAGE, "href")).contains("developer.mozilla.org"));
    });
}

#[test]
fn outline_and_workspace_symbols() {
    with_page(PAGE, |editor| {
        assert_eq!(editor.ask("documentSymbol", NAME, json!({}))[0]["children"][0]["name"], "ul");
        assert_eq!(
            pluck(&editor.request("workspace/symbol", json!({"query": "sho"})), "/name"),
            ["main#shop", "dish#shortbread"]
        );
    });
}

#[test]
fn selection_highlight_and_linked_editing() {
    with_page(PAGE, |editor| {
        let name = position_of(PAGE, "a href");
        let grown = editor.ask("selectionRange", NAME, json!({"positions": [name]}));
        assert_eq!(grown[0]["parent"]["range"], range_of(PAGE, "<a href=\"art/rye.png\">"));
        let starts = [name.clone(), position_of(PAGE, "a> {")];
        assert_eq!(
            pluck(&editor.ask_at("documentHighlight", NAME, name.clone()), "/range/start"),
            starts
        );
        assert_eq!(
            pluck(&editor.ask_at("linkedEditingRange", NAME, name)["ranges"], "/start"),
            starts
        );
    });
}

#[test]
fn rename() {
    with_page(PAGE, |editor| {
        assert_eq!(
            editor.ask_at("prepareRename", NAME, position_of(PAGE, "ul>")),
            range_of(PAGE, "ul")
        );
        let renamed = editor.ask(
            "rename",
            NAME,
            json!({"position": position_of(PAGE, "a href"), "newName": "em"}),
        );
        assert!(
            apply_edits(PAGE, &renamed["changes"][editor.uri(NAME)])
                .contains("<em href=\"art/rye.png\">Rye</em>")
        );
    });
}

#[test]
fn links_and_semantic_tokens() {
    with_page(PAGE, |editor| {
        let link =
            json!([{"range": range_of(PAGE, "art/rye.png"), "target": editor.uri("art/rye.png")}]);
        assert_eq!(editor.ask("documentLink", NAME, json!({})), link);
        let legend = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
        let comment = legend.as_array().unwrap().iter().position(|name| name == "comment").unwrap();
        let tokens =
            editor.ask("semanticTokens/range", NAME, json!({"range": range_of(PAGE, "two")}));
        assert_eq!(tokens["data"], json!([1, 2, 8, comment, 0, 1, 0, 16, comment, 0]));
    });
}

#[test]
fn an_inlay_hint_names_the_element_that_a_dedent_closes() {
    let page = format!("<ul>\n{}  <li>last\n", "  <li>a\n".repeat(20));
    with_page(&page, |editor| {
        let hints = editor.ask("inlayHint", NAME, json!({"range": range_of(&page, &page)}));
        assert_eq!(hints[0]["label"], "</ul>");
        assert_eq!(hints[0]["position"], range_of(&page, "last")["end"]);
    });
}

#[test]
fn completion_uses_snippets_only_if_the_client_supports_them() {
    for (supports_snippets, inserted) in [(true, "href=\"$0\""), (false, "href=\"\"")] {
        let sandbox = sandbox!();
        let completion = json!({"completionItem": {"snippetSupport": supports_snippets}});
        let mut editor = sandbox
            .editor_with(json!({"capabilities": {"textDocument": {"completion": completion}}}));
        editor.open(NAME, "<a hr>x");
        let items = editor.ask_at("completion", NAME, json!({"line": 0, "character": 5}));
        let href = items.as_array().unwrap().iter().find(|item| item["label"] == "href").unwrap();
        assert_eq!(apply_edits("<a hr>x", &json!([href["textEdit"]])), format!("<a {inserted}>x"));
    }
}

#[test]
fn formatting_and_enter() {
    let page = "<ol>\n     <li>a\n<ul>\n     <li>b\n";
    let options = json!({"tabSize": 4, "insertSpaces": true});
    with_page(page, |editor| {
        assert_eq!(
            apply_edits(page, &editor.ask("formatting", NAME, json!({"options": options}))),
            "<ol>\n  <li>a\n<ul>\n  <li>b\n"
        );
        let part = editor.ask(
            "rangeFormatting",
            NAME,
            json!({"options": options, "range": range_of(page, "<li>b")}),
        );
        assert_eq!(apply_edits(page, &part), "<ol>\n     <li>a\n<ul>\n  <li>b\n");
        let enter =
            json!({"options": options, "ch": "\n", "position": {"line": 4, "character": 0}});
        assert_eq!(
            apply_edits(page, &editor.ask("onTypeFormatting", NAME, enter)),
            format!("{page}         ")
        );
    });
}

#[test]
fn rewrites() {
    assert_eq!(after_action("<p>a\n", "p>", "Wrap"), "<div>\n  <p>a\n");
    assert_eq!(after_action("<div>\n  <p>a\n", "div", "Unwrap"), "<p>a\n");
    assert_eq!(
        after_action("<div>\n  <p>a\n", "div", "Add end tags"),
        "<div>\n  <p>a</p>\n</div>\n"
    );
    assert_eq!(
        after_action("<div>\n  <p>a</p>\n</div>\n", "div", "Remove end tags"),
        "<div>\n  <p>a\n"
    );
    assert_eq!(after_action("<p id=x>a\n   b\n", "id", "Realign"), "<p id=x>a\n        b\n");
}

#[test]
fn the_preview_follows_its_data() {
    let sandbox = sandbox!("page.data.json" => r#"{"price": "<2"}"#);
    let mut editor = sandbox.editor();
    editor.open(NAME, PAGE);
    let params =
        json!({"textDocument": {"uri": editor.uri(NAME)}, "position": position_of(PAGE, "ul")});
    let preview = editor.request("offside/preview", params);
    assert!(preview["page"].as_str().unwrap().contains("Rye</a> &lt;2"));
    assert_eq!(
        preview["tree"][0]["children"][0]["range"],
        range_of(PAGE, "<!-- two\n       lines -->")
    );
}
