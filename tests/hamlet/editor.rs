//! Hamlet in an editor.

use offside_test_support::{apply_edits, position_of, range_of, sandbox};
use serde_json::{Value, json};

const NAME: &str = "templates/shop.hamlet";
const PAGE: &str = "<ul #shop .a .b>\n  $forall loaf <- loaves\n    $if isFresh loaf\n      <li>#{name loaf}\n    $else\n      <li>Old\n";

/// The value of `key` in each object of `list`.
fn values_of(list: &Value, key: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn an_error_has_a_quick_fix_and_disappears_when_fixed() {
    let sandbox = sandbox!();
    let text = "$foralll a <- b\n  <p>#{a}\n";
    let mut editor = sandbox.editor();
    editor.open_as("untyped", "yesod.hamlet", text);
    assert_eq!(editor.diagnostics("untyped")[0]["range"], range_of(text, "$foralll"));
    assert_eq!(
        editor.actions("untyped", range_of(text, "$foralll"))[0]["title"],
        "Replace with `$forall`"
    );
    editor.edit("untyped", range_of(text, "lll"), "ll");
    assert_eq!(editor.diagnostics("untyped"), Vec::<Value>::new());
}

#[test]
fn variables_are_followed_and_renamed() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open(NAME, PAGE);
    let usage = position_of(PAGE, "loaf}");
    assert_eq!(
        editor.ask_at("definition", NAME, usage.clone())[0]["range"],
        range_of(PAGE, "loaf")
    );
    let params =
        json!({"position": usage, "context": {"includeDeclaration": false}, "newName": "it"});
    assert_eq!(editor.ask("references", NAME, params.clone()).as_array().unwrap().len(), 2);
    let edits = &editor.ask("rename", NAME, params)["changes"][sandbox.uri(NAME)];
    assert_eq!(apply_edits(PAGE, edits), PAGE.replace("loaf", "it"));
    assert!(editor.hover(NAME, usage).contains("line 2 by `$forall loaf <- loaves`"));
    let lenses = editor.ask("codeLens", NAME, json!({}));
    assert_eq!(lenses[0]["command"]["title"], "needs loaves · calls isFresh, name");
}

#[test]
fn the_structure_is_shown() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open(NAME, PAGE);
    let folds = editor.ask("foldingRange", NAME, json!({}));
    assert_eq!(values_of(&folds, "startLine"), [0, 1, 2, 4]);
    assert_eq!(values_of(&folds, "endLine"), [5, 5, 3, 5]);
    let outline = editor.ask("documentSymbol", NAME, json!({})).to_string();
    assert!(outline.contains("ul#shop.a.b"), "{outline}");
    assert!(outline.contains("$if isFresh loaf"), "{outline}");
    let hover = editor.hover(NAME, position_of(PAGE, "ul"));
    assert!(hover.contains("└─ $forall loaf <- loaves"), "{hover}");
    assert!(hover.contains("<ul class=\"a b\" id=\"shop\"><li>#{name loaf}</li>"), "{hover}");
    assert!(editor.hover(NAME, position_of(PAGE, "$else")).contains("<li>Old</li>"));
    let selected =
        editor.ask("selectionRange", NAME, json!({"positions": [position_of(PAGE, "ame loaf")]}));
    assert_eq!(selected[0]["parent"]["range"], range_of(PAGE, "name loaf"));
    let tokens = editor.ask("semanticTokens/full", NAME, json!({}));
    // The protocol encodes a token as five numbers.
    assert_eq!(tokens["data"].as_array().unwrap().len(), 20 * 5);
}

#[test]
fn typing_gets_completions_and_indentation() {
    let sandbox = sandbox!();
    let text = "$forall loaf <- loaves\n\n  #{l}\n  $\n";
    let mut editor = sandbox.editor();
    editor.open(NAME, text);
    for (line, character, label) in [(2, 5, "loaf"), (3, 3, "$maybe")] {
        let items =
            editor.ask_at("completion", NAME, json!({"line": line, "character": character}));
        assert!(values_of(&items, "label").contains(&json!(label)), "{items}");
    }
    let options = json!({"tabSize": 2, "insertSpaces": true});
    let entered = json!({"position": {"line": 1, "character": 0}, "ch": "\n", "options": options});
    assert_eq!(editor.ask("onTypeFormatting", NAME, entered)[0]["newText"], "  ");
}

#[test]
fn lines_are_wrapped_and_unwrapped_but_no_branch_is_split() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open(NAME, PAGE);
    let mut titles =
        |needle| values_of(&editor.actions(NAME, range_of(PAGE, needle)).into(), "title");
    assert_eq!(titles("<li>Old"), ["Wrap in <div>", "Unwrap <li>"]);
    assert_eq!(titles("$else\n      <li>Old"), [""; 0]);
}

#[test]
fn the_preview_takes_data_or_shows_placeholders() {
    let sandbox = sandbox!("templates/other.data.json" => r#"{"loaves": [{"isFresh": false}]}"#);
    let mut editor = sandbox.editor();
    for (name, page) in [
        (NAME, "<ul class=\"a b\" id=\"shop\"><li>#{name loaf}</li>\n</ul>\n"),
        ("templates/other.hamlet", "<ul class=\"a b\" id=\"shop\"><li>Old</li>\n</ul>\n"),
    ] {
        editor.open(name, PAGE);
        let params =
            json!({"textDocument": {"uri": editor.uri(name)}, "position": position_of(PAGE, "ul")});
        assert_eq!(editor.request("offside/preview", params)["page"], page);
    }
}

#[test]
fn a_module_links_to_its_templates_and_is_otherwise_left_alone() {
    let sandbox = sandbox!(NAME => PAGE);
    let module = "a = $(widgetFile \"shop\")\nb = $(hamletFile \"templates/shop.hamlet\")\nc = $(widgetFile \"gone\")\n";
    let mut editor = sandbox.editor();
    editor.open("src/Handler/Shop.hs", module);
    let links = editor.ask("documentLink", "src/Handler/Shop.hs", json!({}));
    assert_eq!(values_of(&links, "target"), [sandbox.uri(NAME), sandbox.uri(NAME)]);
    let found = editor.ask_at("definition", "src/Handler/Shop.hs", position_of(module, "shop"));
    assert_eq!(found[0]["uri"], sandbox.uri(NAME));
    assert_eq!(editor.hover("src/Handler/Shop.hs", position_of(module, "widgetFile")), "");
    assert_eq!(editor.diagnostics("src/Handler/Shop.hs"), Vec::<Value>::new());
}
