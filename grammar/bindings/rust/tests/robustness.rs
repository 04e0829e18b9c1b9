//! Any text parses without an error node, and an edit leaves the tree that a fresh parse produces.

use proptest::prelude::*;
use proptest::sample::Index;
use tree_sitter::{InputEdit, Point, Tree};
use tree_sitter_language::LanguageFn;

use super::{count_passing, curry, hamlet, layout, nodes, parse, parser, random_text, yesod};

fn point(text: &str, offset: usize) -> Point {
    let line_start = text[..offset].rfind('\n').map_or(0, |line_break| line_break + 1);
    Point::new(text[..offset].matches('\n').count(), offset - line_start)
}

fn shape(tree: &Tree) -> Vec<(u16, std::ops::Range<usize>, usize)> {
    nodes(tree).iter().map(|(node, depth)| (node.kind_id(), node.byte_range(), *depth)).collect()
}

fn assert_edits_equal_fresh_parses(grammar: LanguageFn, fragments: &[&'static str]) {
    let edits = prop::collection::vec((any::<Index>(), 0..6usize, random_text(fragments, 3)), 1..5);
    count_passing(400, (random_text(fragments, 50), edits), |(mut text, edits)| {
        let mut tree = parse(grammar, &text);
        for (at, removed, inserted) in edits {
            let start_byte = text.floor_char_boundary(at.index(text.len() + 1));
            let old_end_byte = text.floor_char_boundary(start_byte + removed);
            let old_end_position = point(&text, old_end_byte);
            text.replace_range(start_byte..old_end_byte, &inserted);
            let new_end_byte = start_byte + inserted.len();
            tree.edit(&InputEdit {
                start_byte,
                old_end_byte,
                new_end_byte,
                start_position: point(&text, start_byte),
                old_end_position,
                new_end_position: point(&text, new_end_byte),
            });
            tree = parser(grammar).parse(&text, Some(&tree)).unwrap();
            assert_eq!(shape(&tree), shape(&parse(grammar, &text)), "{text:?}");
        }
        true
    });
}

#[test]
fn layout_markup_survives_edits() {
    assert_edits_equal_fresh_parses(crate::OFFSIDE_HTML, &layout::fragments());
    assert_edits_equal_fresh_parses(crate::OFFSIDE_XML, layout::RISKY);
}

#[test]
fn hamlet_survives_edits() {
    assert_edits_equal_fresh_parses(crate::HAMLET, hamlet::FRAGMENTS);
}

#[test]
fn curry_survives_edits() {
    let fragments = [curry::FRAGMENTS, &["``", "''", "'", "\"", "{-", "\0"]].concat();
    assert_edits_equal_fresh_parses(crate::CURRY_BLOCKS, &fragments);
    assert_edits_equal_fresh_parses(crate::LCURRY_BLOCKS, &[&fragments[..], &["\n> "; 8]].concat());
}

#[test]
fn routes_and_messages_survive_edits() {
    assert_edits_equal_fresh_parses(crate::YESOD_ROUTES, yesod::FRAGMENTS);
    assert_edits_equal_fresh_parses(crate::YESOD_MESSAGES, yesod::FRAGMENTS);
}
