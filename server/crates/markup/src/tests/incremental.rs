//! Any text parses without losing a byte, and any edits leave the tree that a fresh parse produces.

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::{HTML, XML, faults, parse};
use crate::{FileKind, Source, expand};

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "\n", "\n", "\n  ", "\n  ", "\n    ", "\n      ", "\n\t", "\r\n  ", "\r", " ", "\t", "word", "é😀", "\u{feff}",
    "<p>", "<div>", "<b>", "</p>", "</div>", "</b>", "<br>", "<x/>", "<pre>", "</pre>", "<script>", "</script>",
    "<a href=\"", "<a b=c", "<", "</", ">", "/", "=", "\"", "'", "{", "}", "{x}", "{{y}}", "\\", "1",
    "<!--", "-->", "<![CDATA[", "]]>", "<!DOCTYPE a", "[", "<?x", "?>",
    "<section class=\"wide and long enough to push the text past a small window\">\n        ",
];

#[rustfmt::skip]
const HOST_FRAGMENTS: &[&str] = &[
    "\nx = ``html\n  ", "\ny = ``xml\n  <a>\n    <b>c''\n", "''", "''\n", "``", "`", "{-", "-}", "--", "'a'", "``sql ",
    "\n> ", "\n>   ", "\n> z = ``html\n>   <p>\n>     a''", "{-# OPTIONS_FRONTEND --pgmF=offside-pp #-}",
];

#[rustfmt::skip]
const HAMLET_FRAGMENTS: &[&str] = &[
    "\n$if a", "\n  $else", "\n$with a <- b", "\n  $with", "\nc <- d", "\n$forall x <- xs", "$newline never", "\n$# c", "\n  $# c",
    "#{", "#{a}", "@{f \"", "(", ")", "]", ",", "#", " .c", " :a:", ":", " *{", "$", "!!!", "<-", "\n  <p", "\n\\", "$of ",
];

#[rustfmt::skip]
const HASKELL_FRAGMENTS: &[&str] = &["\nx = [hamlet|\n  ", "[W.shamlet|", "[q|", "|]", "|]\n", "{-", "-}", "--", "'a'", "\\\n"];

fn text(kind: FileKind, len: usize) -> impl Strategy<Value = String> {
    let fragments = match kind {
        FileKind::Layout(_) => FRAGMENTS.to_vec(),
        FileKind::Curry | FileKind::LiterateCurry => [FRAGMENTS, HOST_FRAGMENTS].concat(),
        FileKind::Hamlet => [FRAGMENTS, HAMLET_FRAGMENTS].concat(),
        FileKind::Haskell => [FRAGMENTS, HAMLET_FRAGMENTS, HASKELL_FRAGMENTS].concat(),
    };
    prop::collection::vec(select(fragments), 0..len).prop_map(|fragments| fragments.concat())
}

/// A nesting limit that random text reaches.
const MAX_DEPTH: usize = 12;

#[derive(Clone, Debug)]
struct RandomEdit {
    position: Index,
    removed_len: usize,
    inserted: String,
}

fn edits(kind: FileKind, max_removed_len: usize) -> impl Strategy<Value = Vec<RandomEdit>> {
    let edit = (any::<Index>(), 0..max_removed_len, text(kind, 3)).prop_map(
        |(position, removed_len, inserted)| RandomEdit { position, removed_len, inserted },
    );
    prop::collection::vec(edit, 1..8)
}

fn text_with_edits(
    kinds: &[FileKind],
) -> impl Strategy<Value = (FileKind, String, Vec<RandomEdit>)> + use<> {
    select(kinds.to_vec()).prop_flat_map(|kind| (Just(kind), text(kind, 300), edits(kind, 12)))
}

fn node_ids(source: &Source) -> HashSet<u64> {
    source.blocks()[0].root().descendants().map(|at| at.id()).collect()
}

fn assert_lossless(source: &Source) {
    for block in source.blocks() {
        let rebuilt: String = block.root().descendants().map(|at| at.node.source()).collect();
        assert_eq!(rebuilt, source.code().byte_slice(block.body.clone()));
    }
    assert_eq!(source.code().len_bytes(), source.text().len_bytes());
}

fn assert_edits_equal_fresh_parses(kind: FileKind, mut text: String, edits: Vec<RandomEdit>) {
    let mut source = Source::parse(kind, &text, MAX_DEPTH);
    for RandomEdit { position, removed_len, inserted } in edits {
        let start = text.floor_char_boundary(position.index(text.len() + 1));
        let range = start..text.floor_char_boundary(start + removed_len);
        text.replace_range(range.clone(), &inserted);
        source.edit(range, &inserted);
        let fresh = Source::parse(kind, &text, MAX_DEPTH);
        assert_eq!(source.code(), fresh.code());
        for (block, fresh) in source.blocks().iter().zip(fresh.blocks()) {
            for (at, fresh) in block.root().descendants().zip(fresh.root().descendants()) {
                assert_eq!(
                    (at.token(), at.content_column()),
                    (fresh.token(), fresh.content_column())
                );
            }
        }
        assert!(source.blocks() == fresh.blocks());
        assert_eq!(source.foreign_blocks(), fresh.foreign_blocks());
        assert_eq!(faults(&source), faults(&fresh));
        assert_lossless(&source);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_parses_and_loses_no_byte(kind in select(vec![HTML, XML, FileKind::Hamlet]), text in "(?s).{0,60}|[<>/={}'\" a\n!-]{0,60}") {
        assert_lossless(&parse(kind, &text));
        let module = parse(FileKind::Curry, &format!("x = ```html\n {}'''", text.replace('\n', "\n ").replace('\r', "\r ")));
        assert_lossless(&module);
        prop_assert_eq!(ropey::Rope::from(expand(&module)).len_lines(), module.text().len_lines());
    }

    #[test]
    fn edits_match_a_fresh_parse((kind, text, edits) in text_with_edits(&[HTML, XML, FileKind::Curry, FileKind::LiterateCurry])) {
        assert_edits_equal_fresh_parses(kind, text, edits);
    }

    #[test]
    fn edits_of_hamlet_match_a_fresh_parse((kind, text, edits) in text_with_edits(&[FileKind::Hamlet, FileKind::Haskell])) {
        assert_edits_equal_fresh_parses(kind, text, edits);
    }

    #[test]
    fn edits_inside_a_block_match_a_fresh_parse(body in text(HTML, 300), edits in edits(HTML, 6)) {
        assert_edits_equal_fresh_parses(FileKind::Curry, format!("x = ````html\n {body}''''\n"), edits);
    }
}

#[test]
fn a_keystroke_rebuilds_only_the_nodes_around_it() {
    let rows = "    <li class=\"row\"><b>Rye</b> and more\n".repeat(2000);
    for (kind, text) in [
        (HTML, format!("  <ul>\n{rows}")),
        (FileKind::Hamlet, format!("  <ul>\n{rows}")),
        (FileKind::Haskell, format!("x = [hamlet|\n  <ul>\n{rows}|]")),
        (FileKind::Curry, format!("x = ``html\n  <ul>\n{rows}''")),
    ] {
        let mut source = parse(kind, &text);
        let before = node_ids(&source);
        let at = text.len() / 2 + text[text.len() / 2..].find("Rye").unwrap();
        source.edit(at..at, "x");
        let rebuilt = node_ids(&source).difference(&before).count();
        assert!((1..=16).contains(&rebuilt), "{rebuilt} nodes were rebuilt");
    }
}
