//! The standard reading, from text to output.

use serde_json::{Value, json};

use super::{HTML, XML, faults, generated, parse};
use crate::{FileKind, Generated, Piece, Rendered, Source, generate, render};

fn rendered(source: &Source, data: &Value) -> Rendered {
    render(&generated(source, 0), source.blocks()[0].dialect(), &mut |piece: &Piece| {
        data.get(&piece.value).cloned().ok_or("missing".to_string())
    })
}

#[track_caller]
fn check(kind: FileKind, template: &str, page: &str, expected_faults: &[&str]) {
    for line_ending in ["\n", "\r\n", "\r"] {
        let source = parse(kind, &format!("\u{feff}{}", template.replace('\n', line_ending)));
        assert_eq!(rendered(&source, &json!({"who": "<i>\""})).text, page);
        assert_eq!(faults(&source), expected_faults);
    }
}

#[test]
fn columns_decide_the_nesting() {
    check(HTML, "<ul>\n  <li>a\n\n  <li>b\n", "<ul><li>a</li>\n<li>b</li></ul>", &[]);
    check(HTML, "<div>\n<p>a", "<div></div>\n<p>a</p>", &[]);
    check(HTML, "<p>Hello\n  world", "<p>Hello</p>\nworld", &[]);
    check(HTML, "<p>Hello\n   world", "<p>Hello\nworld</p>", &[]);
    check(HTML, "<ul>\n\t<li>a\n        <li>b", "<ul><li>a</li>\n<li>b</li></ul>", &[]);
    check(HTML, "<p>😀<b>a\n       b", "<p>😀<b>a\nb</b></p>", &[]);
    check(HTML, "  <a>x\n<b>\n  y", "<a>x</a>\n<b></b>\ny", &[]);
}

#[test]
fn end_tags_are_exempt_from_columns() {
    check(HTML, "<div>\n  <div>\n    a\n  </div>\n  b\n</div>", "<div><div>a</div>\nb</div>", &[]);
    check(HTML, "<div>\n  <SPAN>\n  </span>\n  x", "<div><SPAN></SPAN>\nx</div>", &[]);
    check(HTML, "<div>\n<p>a</p>\n</div>", "<div></div>\n<p>a</p>", &["StrayEndTag </div>"]);
    check(XML, "<A>x</a>", "<A>x</A>", &["StrayEndTag </a>"]);
}

#[test]
fn whitespace_inside_a_line_is_text() {
    check(HTML, "<p>  <b>a</b> and<br> c  \n", "<p><b>a</b> and<br> c</p>", &[]);
    check(XML, "<a>\n  <b>x &amp; y\n  <c>", "<a><b>x &amp; y</b><c/></a>", &[]);
    check(XML, "<a>\n  x\n  <c/> <c/>\n  <![CDATA[<]]>", "<a>x\n<c/> <c/>\n<![CDATA[<]]></a>", &[]);
}

#[test]
fn attributes_take_every_form() {
    let tag = "<input a=/x/y?q=1 b='\"'\n   c = \"{who}\" d e={who}/>";
    check(
        HTML,
        tag,
        "<input a=\"/x/y?q=1\" b=\"&quot;\" c=\"&lt;i&gt;&quot;\" d e=\"&lt;i&gt;&quot;\">",
        &[],
    );
    check(XML, "<dc:größe a b='&#65;&lt;'>", "<dc:größe a=\"\" b=\"A&lt;\"/>", &[]);
    check(
        HTML,
        "<a x=\"1\"y=2 z=>",
        "<a x=\"1\" y=\"2\" z=\"\"></a>",
        &["UnseparatedAttributes y", "EmptyUnquotedValue z="],
    );
}

#[test]
fn an_overlong_reference_is_not_decoded() {
    check(XML, "&#000000000000065;", "A", &[]);
    check(XML, "&#0000000000000065;", "&amp;#0000000000000065;", &[]);
}

#[test]
fn an_element_has_a_name_range_for_each_written_tag() {
    let source = parse(HTML, "<p><em>a</EM>b");
    let paragraph = source.blocks()[0].root().child(0).unwrap();
    assert_eq!(paragraph.name_ranges(), vec![1..2]);
    assert_eq!(paragraph.child(0).unwrap().name_ranges(), [4..6, 10..12]);
    assert_eq!(paragraph.child(1).unwrap().name_ranges(), []);
}

#[test]
fn strict_and_raw_elements_keep_their_text() {
    check(
        HTML,
        "<pre>\n a <b>x\ny</b> \n</pre>\n<p>z",
        "<pre>\n a <b>x\ny</b> \n</pre>\n<p>z</p>",
        &[],
    );
    check(
        HTML,
        "<script>if (a<b) {\n x(\"</p>\") }</SCRIPT>y",
        "<script>if (a<b) {\n x(\"</p>\") }</script>y",
        &[],
    );
    check(XML, "<pre>a\n<br>b", "<pre>a</pre><br>b</br>", &[]);
}

#[test]
fn comments_and_declarations_come_out_as_written() {
    check(
        HTML,
        "<!doctype html>\n<p>1 < 2 <!-- it's\n<b> -->",
        "<!doctype html>\n<p>1 < 2 <!-- it's\n<b> --></p>",
        &[],
    );
    let prolog = "<?xml version=\"1.0\"?><!DOCTYPE a [<!ENTITY e \">\">]>";
    check(XML, &format!("{prolog}\n<a>"), &format!("{prolog}<a/>"), &[]);
}

#[test]
fn an_interpolation_ends_at_its_own_brace() {
    for expression in [
        "show r{a=1}",
        "f \"}\\\"\" x",
        "g '}' '\"'",
        "g 'a''}' x''",
        "f x' y'",
        "if a < b then c else d",
    ] {
        let nodes = generated(&parse(HTML, &format!("{{{expression}}}")), 0);
        assert_eq!(nodes[0].to_json(), json!({"content": [{"string": expression}]}));
    }
    check(HTML, "<p>{who} \\{x}", "<p>&lt;i&gt;\" {x}</p>", &[]);
}

#[test]
fn invalid_markup_keeps_its_text() {
    check(
        HTML,
        "<p>{who\n<p>{ }",
        "<p>{who</p>\n<p>{ }</p>",
        &["UnclosedInterpolation {", "EmptyInterpolation { }"],
    );
    check(HTML, "<a b=\"{{n}}\">", "<a b=\"{{n}}\"></a>", &["NodeInAttribute {{n}}"]);
    check(HTML, "<a b=1\n  x\n<p>y", "<a b=\"1\">x</a>\n<p>y</p>", &["UnclosedTag <a"]);
    check(HTML, "<a b=\"1>\n<p>y", "<a b=\"1>\"></a>\n<p>y</p>", &["UnclosedQuote \""]);
    check(HTML, "<!-- a\n<p>y", "<!-- a\n<p>y</p>", &["UnclosedVerbatim(\"-->\") <!--"]);
}

#[test]
fn nodes_from_data_stay_data() {
    let source = parse(HTML, "<p>{{n}}");
    let link = json!({"n": ["<", {"element": "a", "attributes": {"k": "\""}, "children": [1]}]});
    assert_eq!(rendered(&source, &link).text, "<p>&lt;<a k=\"&quot;\">1</a></p>");
    let smuggled = rendered(&source, &json!({"n": {"element": "a onclick=x"}}));
    assert_eq!(smuggled.text, "<p>{{n}}</p>");
    assert_eq!(smuggled.unfilled[0].reason, "`a onclick=x` is not a valid name");
}

#[test]
fn nesting_stops_at_the_limit() {
    let source = Source::parse(XML, "<a><b><c>x", 2);
    assert_eq!(rendered(&source, &Value::Null).text, "<a><b><c/>x</b></a>");
    assert_eq!(faults(&source), ["NestingTooDeep <c>"]);
}

#[test]
fn a_limit_truncates_the_generated_tree_and_marks_where() {
    let source = parse(XML, "<a/>\n<b/>\n<c/>");
    let block = &source.blocks()[0];
    assert!(matches!(generate(block.root(), block.dialect(), 2)[..], [_, _, Generated::Cut]));
    assert!(!generate(block.root(), block.dialect(), 3).contains(&Generated::Cut));
}
