//! Compares the grammar of Hamlet with the server's parser.

use offside_markup::hamlet::{LineKind, lines};
use offside_markup::{At, FileKind, Kind, PartKind, Source, Verbatim};
use proptest::prelude::*;
use tree_sitter::Tree;

use super::{
    ByteClass, Role, assert_same, count_passing, examples, nodes, parse, parse_if_valid,
    random_text, with_big_stack,
};

const INDENTS: &[&str] = &["\n", "\n", "\n ", "\n  ", "\n  ", "\n    ", "\r\n    ", "\n\n      "];

#[rustfmt::skip]
const LINES: &[&str] = &[
    "<p>", "<p>text", "<.a.b #c>", "<>", "<script>a <b> #{c}", "<style>", "<br>", "<a href=@{R 1}\n title=\"a>\n b\"\n>x", "<p :a > b:c :d :.e *{f}>",
    "<p :a : b:c=d>", "<p .a#{b}.c #{d}>", "text", "é😀 #", "\\", "\\  <b>a", "a <b c='#{d}' #{e}>f</b> &#{g}; &#39;", "#{f \"}\n<p>\"}", "#\\{a} ^\\{b} _{M}",
    "@?{(R, [(\"a\", b)])} ^{c}", "#{(}) a}", "$# note", "$# note", "<!-- a\n<p> --> #{ <!-- b -->", "<!--# a", "<!doctype html>", "!!!", "!!! a", "$doctype 5",
    "$if a", "$if\n a", "$ifa \"\n\"", "$elseif b", "$else", "$maybe (a, B {c = d}) <- e", "$nothing ", "$forall\n x\n <-\n [a, b]", "$case a", "$of [a]",
    "$with a <- (b, c), d <- e", "$with a <- b\n\nc <- d", "$with",
];

#[rustfmt::skip]
pub(super) const FRAGMENTS: &[&str] = &[
    "\n", "\n  ", "\n    ", " ", " ", "a", "B", "é", "<p", "<p ", "<", ">", ">", "</", "/", ".", "#", ":", ":a:", "=", "\"", "'", "#{", "#{a}", "@{a}", "@", "?", "^", "_",
    "*{a}", "{", "}", "(", ")", "[", "]", ",", "\\", "&", ";", "!", "$", "$#", "$if ", "$with ", "$forall ", "$of ", "$else", "$newline never\n", "a <- b", "<-", "<!--", "-->", "\t", "\r", "\0",
];

fn server_classes(root: At, len: usize) -> Vec<ByteClass> {
    let mut classes = vec![ByteClass::default(); len];
    for line in lines(root) {
        let owner = Some(line.first.token_range().start);
        let class = ByteClass { owner, depth: line.depth + 1, role: Role::Text };
        for at in std::iter::once(&line.first).chain(&line.rest) {
            let role = match (at.kind(), line.kind()) {
                (Kind::Verbatim(_), _) => Role::Verbatim,
                (_, LineKind::Tag(_)) if at.start == line.first.start => Role::Tag,
                _ => Role::Text,
            };
            classes[at.token_range()].fill(ByteClass { role, ..class });
            for part in at.node.parts().filter(|part| part.kind != PartKind::Text) {
                let role = Role::Interpolation;
                classes[at.locate(part.span)].fill(ByteClass { role, ..class });
            }
        }
    }
    classes
}

fn grammar_classes(tree: &Tree, len: usize) -> Vec<ByteClass> {
    let mut classes = vec![ByteClass::default(); len];
    let mut path = vec![];
    for (node, depth) in nodes(tree) {
        path.truncate(depth);
        let mut class: ByteClass = path.last().copied().unwrap_or_default();
        match node.kind() {
            "element" | "text_line" | "control" | "doctype" => {
                class.owner = Some(node.start_byte());
                class.depth += 1;
            }
            // These lines belong to no other.
            "comment" | "newline_directive" => class = ByteClass::default(),
            "tag" => class.role = Role::Tag,
            "interpolation" | "condition" | "spread" => class.role = Role::Interpolation,
            "html_comment" | "declaration" => class.role = Role::Verbatim,
            _ => {}
        }
        if node.child_count() == 0 {
            classes[node.byte_range()].fill(class);
        }
        path.push(class);
    }
    classes
}

/// Returns `false` if the server finds an error, so that there is nothing to compare.
fn compare(text: &str) -> bool {
    let Some(source) = parse_if_valid(FileKind::Hamlet, text) else { return false };
    let tree = parse(crate::HAMLET, text);
    let root = source.blocks()[0].root();
    let grammar = grammar_classes(&tree, text.len());
    assert_same(text, &server_classes(root, text.len()), &grammar, &tree);
    true
}

#[test]
fn the_examples_agree() {
    assert!(examples("hamlet").iter().filter(|text| compare(text)).count() > 0);
}

#[test]
fn every_accepted_recorded_case_agrees() {
    for case in offside_cases::hamlet() {
        assert!(compare(case["source"].as_str().unwrap()) || case["accepted"] == false);
    }
}

#[test]
fn random_templates_agree() {
    let line = (prop::sample::select(INDENTS), prop::sample::select(LINES));
    let whole_lines = prop::collection::vec(line, 0..14)
        .prop_map(|lines| lines.into_iter().flat_map(|(indent, line)| [indent, line]).collect());
    let compared =
        count_passing(6000, prop_oneof![whole_lines, random_text(FRAGMENTS, 12)], |it| {
            compare(&it)
        });
    assert!(compared > 2500, "only {compared} templates were compared");
}

#[test]
fn an_outdented_comment_is_where_the_server_puts_it() {
    for text in ["<p>\n  a\n$# b\n  c", "<p>\n  a\n$# b\n$# c\nd", "<p>\n  <i>\n    a\n$# b\n  c"] {
        let source = Source::parse(FileKind::Hamlet, text, 10);
        let path = source.blocks()[0].root().path_to(text.find('b').unwrap());
        assert_eq!(*path.last().unwrap().kind(), Kind::Verbatim(Verbatim::Remark));
        let tree = parse(crate::HAMLET, text);
        let comment =
            nodes(&tree).into_iter().find(|(node, _)| node.kind() == "comment").unwrap().0;
        let ancestors = std::iter::successors(comment.parent(), |node| node.parent());
        assert_eq!(ancestors.filter(|node| node.kind() == "element").count(), path.len() - 2);
    }
}

/// Returns `count` tag lines, each nested in the one before.
fn nested(count: usize) -> String {
    (0..count).map(|depth| format!("{:depth$}<p>\n", "")).collect()
}

#[test]
fn nesting_agrees_up_to_the_limit_and_stops_there() {
    with_big_stack(|| {
        assert!(compare(&(nested(2000) + "   a\nb")));
        let text = nested(2100);
        let classes = grammar_classes(&parse(crate::HAMLET, &text), text.len());
        assert_eq!(classes.iter().map(|class| class.depth).max(), Some(2001));
    });
}

#[test]
fn steps_that_all_differ_stop_nesting_after_a_hundred_or_more() {
    let text: String = (0..150).map(|n| format!("{:1$}a\n", "", n * (n + 1) / 2)).collect();
    let classes = grammar_classes(&parse(crate::HAMLET, &text), text.len());
    assert!((100..150).contains(&classes[text.len() - 2].depth));
}
