//! Tests of whole imports, and that an imported template renders as the same document.

use expect_test::{Expect, expect};
use offside_base::Diagnostic;
use offside_fixture::{Fixture, seeded, with_shown_spaces};
use offside_markup::{Dialect, Reading, Template, generate, render};
use proptest::prelude::*;
use proptest::sample::select;

use super::dom::{Dom, NodeData, NodeId, ROOT};
use super::*;

fn diagnose(extension: &str, text: &str) -> Vec<Diagnostic> {
    offside_lint::diagnostics(Fixture::unmarked(&format!("a.{extension}"), text).cx())
}

fn imported(text: &str, language: Language, target: Target) -> String {
    import(text, language, target, &Settings::default()).unwrap()
}

fn rendered(template: &str, language: Language) -> String {
    let dialect = Dialect::new(language, Reading::Standard);
    let nodes = generate(Template::parse(template, dialect).root_at(0), dialect, usize::MAX);
    render(&nodes, dialect, &mut |piece| panic!("{piece:?} is interpolated in {template}")).text
}

#[track_caller]
fn check_error(text: &str, language: Language, expected: Expect) {
    let settings = Settings::parse("limits.nesting = 50").0;
    let error = import(text, language, Target::Layout, &settings).unwrap_err();
    expected.assert_eq(&format!("{:.20}: {}", &text[error.range], error.message));
}

/// Returns a text that is equal for two documents exactly if they look the same.
///
/// In HTML, a run of whitespace counts only between two visible things on one line. In XML, all
/// whitespace except indentation counts.
fn canonical(text: &str, language: Language) -> String {
    let limits = Settings::default().limits;
    let dom = match language {
        Language::Html => read_html::read(text, &limits),
        Language::Xml => read_xml::read(text, &limits),
    };
    let mut marked = String::new();
    write_marked(&dom.unwrap(), ROOT, language == Language::Xml, &mut marked);
    with_shown_spaces(&marked)
}

/// Writes the children of `parent` with the marks that [`with_shown_spaces`] expects.
fn write_marked(dom: &Dom, parent: NodeId, is_exact: bool, out: &mut String) {
    const BLOCKS: &[&str] = &[
        "html", "head", "body", "div", "p", "ul", "li", "pre", "hr", "table", "tbody", "tr", "td",
        "g", "path",
    ];
    let mut texts = dom.children(parent).iter().filter_map(|&child| dom.text(child));
    let has_only_indentation = dom.language == Language::Xml
        && texts
            .all(|text| text.trim_ascii().is_empty() && (text.contains('\n') || parent == ROOT));
    for &child in dom.children(parent) {
        match dom.data(child) {
            NodeData::Text(_) if has_only_indentation => {}
            NodeData::Text(text) if is_exact => {
                *out += &text.escape_default().to_string().replace(' ', "_");
            }
            NodeData::Text(text) => *out += text,
            NodeData::Verbatim(text) => *out += &format!("\u{2}{}\u{3}", text.replace('\n', " ")),
            NodeData::Element(element) => {
                let edge = if BLOCKS.contains(&element.name.as_str()) { "\u{1}" } else { "" };
                let mut attributes = element.attributes.clone();
                attributes.sort();
                let glyph = if element.is_void() { "·" } else { "" };
                *out += &format!("{edge}\u{2}{}{attributes:?}\u{3}{glyph}", element.name);
                let keeps_space = element.is_html_named(&["pre", "textarea", "script", "style"]);
                write_marked(dom, child, is_exact || keeps_space, out);
                *out += &format!("\u{2}/\u{3}{edge}");
            }
            NodeData::Root => {}
        }
    }
}

const PAGE: &str = r#"<!doctype html><html lang=en><head><meta charset=utf-8><title>Rye &amp; Sons</title>
<style>
  p { color: red }
</style></head><body class="shop wide"><!-- the menu --><nav id=top><ul><li><a href="/?a=1&amp;b=2">Home</a><li>
<a href=/menu><img src=a.png alt="">
Menu</a></ul></nav><p>From <b>4&nbsp;€</b>, {always} #{fresh}
$5 a loaf of C#<pre>

 a
</pre><div :class="{ on }"><input required></div><svg><path d="M0 0"/></svg>"#;

#[test]
fn a_page_becomes_layout_markup() {
    let template = imported(PAGE, Language::Html, Target::Layout);
    expect![[r#"
        <!DOCTYPE html>
        <html lang="en">
          <head>
            <meta charset="utf-8">
            <title>Rye &amp; Sons
            <style>
          p { color: red }
        </style>
          <body class="shop wide">
            <!-- the menu -->
            <nav id="top">
              <ul>
                <li><a href="/?a=1&amp;b=2">Home</a>
                <li>
                  <a href="/menu">
                    <img src="a.png" alt="">
                    Menu
            <p>
              From <b>4&nbsp;€</b>, \{always} #\{fresh}
              $5 a loaf of C#
            <pre>

         a
        </pre>
            <div :class="\{ on }"><input required>
            <svg>
              <path d="M0 0"/>
    "#]]
    .assert_eq(&template);
    assert_eq!(diagnose("ohtml", &template), []);
}

#[test]
fn a_page_becomes_hamlet() {
    expect![[r#"
        $doctype 5
        <html lang="en">
          <head>
            <meta charset="utf-8">
            <title>Rye &amp; Sons
            <style>
              \
              \  p { color: red }#
              \
          <body .shop .wide>
            \<!-- the menu -->
            <nav #top>
              <ul>
                <li><a href="/?a=1&amp;b=2">Home</a>
                <li>
                  <a href="/menu">
                    <img src="a.png" alt="">
                    Menu
            <p>
              From <b>4&nbsp;€</b>, {always} #\{fresh}
              \$5 a loaf of C#\
            <pre>
              \
              \
              \ a#
              \
            \<div :class="{ on }"><input required></div>
            <svg>
              <path d="M0 0">
    "#]]
    .assert_eq(&imported(PAGE, Language::Html, Target::Hamlet));
}

#[test]
fn a_fragment_gets_no_wrapper() {
    assert_eq!(imported("<td>a<td>b", Language::Html, Target::Layout), "<td>a\n<td>b\n");
    assert_eq!(imported("", Language::Html, Target::Layout), "");
}

#[test]
fn xml_keeps_its_text_and_resolves_its_entities() {
    let text = "\u{feff}<?xml version='1.0' encoding='latin1'?>\r\n<!DOCTYPE a [<!ENTITY who 'Ada &amp; Bo'>]>\n<a by='&who;'>\n  \
        <b> x </b><!-- c -->\n  <d/>\n  <e>one\ntwo <f><![CDATA[<{3}>]]></f></e>\n</a>";
    expect![[r#"
        <?xml version='1.0' encoding='UTF-8'?>
        <!DOCTYPE a [<!ENTITY who 'Ada &amp; Bo'>]>
        <a by="Ada &amp; Bo">
          <b>&#32;x&#32;
          <!-- c -->
          <d/>
          <e>
            one
            two <f>&lt;\{3}&gt;</f>
    "#]]
    .assert_eq(&imported(text, Language::Xml, Target::Layout));
}

#[test]
fn errors_say_where_and_why() {
    check_error("<a>\n<b></a>", Language::Xml, expect!["</a>: expected `</b>`"]);
    check_error("<a><b/>", Language::Xml, expect!["<a>: missing end tag for `a`"]);
    check_error(
        "<a>&nbsp;</a>",
        Language::Xml,
        expect![
            "&nbsp;: `&nbsp;` is not declared in this document; write the character or a numeric reference"
        ],
    );
    check_error(
        "<a b=1/>",
        Language::Xml,
        expect![[
            r#"<a b=1/>: invalid attribute at the tag's position 4: attribute value must be enclosed in `"` or `'`"#
        ]],
    );
    check_error(
        "<p>\n<a href=x <b>",
        Language::Html,
        expect!["<a href=x <b>: `<b` is not a valid attribute name; is the `>` of `a` missing?"],
    );
    check_error(
        &"<div>\n".repeat(100_000),
        Language::Html,
        expect!["<div>: elements nest deeper than 50 levels (`limits.nesting` in offside.toml)"],
    );
    check_error(
        &"<a>".repeat(51),
        Language::Xml,
        expect!["<a>: elements nest deeper than 50 levels (`limits.nesting` in offside.toml)"],
    );
    let bomb =
        format!("<!DOCTYPE a [<!ENTITY b '{}'>]><a>{}</a>", "b".repeat(2000), "&b;".repeat(2000));
    check_error(
        &bomb,
        Language::Xml,
        expect!["&b;: entities expand past the limit (`limits.entity-expansion` in offside.toml)"],
    );
}

#[test]
fn the_language_is_guessed_from_the_first_tag() {
    let guesses = ["<!-- <a> --><loaves>", "<?xml version='1.0'?><html>", "<!DOCTYPE bib><bib>"]
        .map(guess_language);
    assert_eq!(guesses, [Language::Xml; 3]);
    assert_eq!(
        ["<!DOCTYPE HTML>", "<P>", "<my-card>", "text"].map(guess_language),
        [Language::Html; 4]
    );
}

const WORDS: &[&str] = &[
    "a",
    "bé",
    " ",
    " ",
    "\n",
    "\n  ",
    "\t",
    "{x}",
    "{{",
    "\\{",
    "\\",
    "&amp;",
    "&lt;b&gt;",
    "&#160;",
    "&quot;",
    "'",
    "&#13;",
    "&#10;",
    "&#9;",
    "#{x}",
    "#",
    "#\\",
    "@{",
    "@?{x}",
    "_{x}",
    "^{x}",
    "^\\{",
    "$if",
    "$#",
    "!!!",
];

fn words() -> impl Strategy<Value = String> {
    prop::collection::vec(select(WORDS), 0..5).prop_map(|words| words.concat())
}

fn attributes() -> impl Strategy<Value = String> {
    let names = prop::sample::subsequence(vec!["id", "class", "title", "x:y", ":z"], 0..3);
    (names, words()).prop_map(|(names, value)| {
        names.iter().map(|name| format!(" {name}=\"{value}\"")).collect()
    })
}

fn wrapped(
    names: &'static [&str],
    content: impl Strategy<Value = String>,
) -> impl Strategy<Value = String> {
    (select(names), attributes(), content)
        .prop_map(|(name, attributes, content)| format!("<{name}{attributes}>{content}</{name}>"))
}

fn several(item: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    prop::collection::vec(item, 0..4).prop_map(|items| items.concat())
}

fn html() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        6 => words(),
        2 => select(&["<br>", "<img alt>", "<!--a\n b-->", "<hr>", "<table><td>a</table>"][..]).prop_map(String::from),
        1 => wrapped(&["textarea", "script", "style"], words().prop_map(|text| text.replace("&#13;", ""))),
    ];
    several(leaf.prop_recursive(4, 24, 4, |inner| {
        wrapped(&["div", "div", "span", "span", "pre", "my-card"], several(inner))
    }))
}

fn xml() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![4 => words(), 1 => select(&["<br/>", "<!--a\n b-->", "<![CDATA[ <{ ]]>", "<?p i?>"][..]).prop_map(String::from)];
    let names = &["a", "B", "dc:date", "pre", "link"];
    wrapped(names, several(leaf.prop_recursive(4, 24, 4, |inner| wrapped(names, several(inner)))))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn rendering_produces_the_same_document(
        (language, text) in prop_oneof![html().prop_map(|t| (Language::Html, t)), xml().prop_map(|t| (Language::Xml, t))],
    ) {
        let template = imported(&text, language, Target::Layout);
        prop_assert_eq!(canonical(&rendered(&template, language), language), canonical(&text, language), "\n{}", template);
        let about_the_document = ["invalid-nesting", "duplicate-id"];
        let found = diagnose(if language == Language::Html { "ohtml" } else { "oxml" }, &template);
        prop_assert!(found.iter().all(|it| about_the_document.contains(&it.code)), "{:?}\n{}", found, template);
    }

    #[test]
    fn rendering_the_hamlet_produces_the_same_document(
        (language, text) in prop_oneof![3 => html().prop_map(|t| (Language::Html, t)), 1 => xml().prop_map(|t| (Language::Xml, t))],
    ) {
        let template = imported(&text, language, Target::Hamlet);
        let dialect = Dialect::new(Language::Html, Reading::Hamlet);
        let parsed = Template::parse(&template, dialect);
        let page = offside_markup::hamlet::render(parsed.root_at(0), dialect, &serde_json::Value::Null, usize::MAX).unwrap();
        prop_assert!(parsed.root_at(0).descendants().all(|at| at.faults().is_empty()), "{}", template);
        prop_assert_eq!(canonical(&page.text, language), canonical(&text, language), "\n{}", template);
    }

    #[test]
    fn any_text_is_imported_or_rejected_with_a_range(
        text in r#"(</?(a|b|p|table|td|svg|select|template|pre|body)>|<|>|/|=|"|&|;|<!--|-->|<!\[CDATA\[|<!DOCTYPE|é| |\r|\x00){0,20}"#,
        language in select(&[Language::Html, Language::Xml][..]),
        target in select(&[Target::Layout, Target::Hamlet][..]),
    ) {
        if let Err(error) = import(&text, language, target, &Settings::default()) {
            prop_assert!(text.get(error.range).is_some());
        }
    }
}
