//! Inlay hints that show the implied end tag of a long element.

use std::ops::Range;

use offside_base::Context;
use offside_markup::{At, Element};

use super::labels::selector;
use super::locate::blocks_in;
use crate::data::InlayHint;

/// A shorter element can be seen at a glance.
const MIN_LINES: usize = 12;

pub(super) fn closing_hints(cx: Context, range: Range<usize>) -> Vec<InlayHint> {
    let mut hints = Vec::new();
    for block in blocks_in(cx, range.clone()) {
        for at in block.root().descendants_in(range.clone()) {
            if let Some(element) = at.element()
                && needs_hint(cx, at, element)
            {
                let label = format!("</{}>", selector(element));
                hints.push(InlayHint { offset: at.range().end, label });
            }
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints.chunk_by(|a, b| a.offset == b.offset).map(merge).collect()
}

fn needs_hint(cx: Context, at: At, element: &Element) -> bool {
    if at.children().is_empty() || at.end_tag().is_some() || element.is_inline() {
        return false;
    }
    let range = at.range();
    cx.document.line_of(range.end) + 1 - cx.document.line_of(range.start) >= MIN_LINES
}

/// Joins the hints at one offset, which are in document order, with the innermost first.
fn merge(hints: &[InlayHint]) -> InlayHint {
    let label = hints.iter().rev().map(|hint| hint.label.as_str()).collect();
    InlayHint { offset: hints[0].offset, label }
}

#[test]
fn long_elements_are_named_innermost_first() {
    let text = format!("<main id=m>\n  <ul>\n{}\n<p>\n  short", "    <li>a\n".repeat(12));
    let fixture = offside_fixture::Fixture::new("a.ohtml", &text);
    let end = text.rfind("a\n").unwrap() + 1;
    assert_eq!(
        closing_hints(fixture.cx(), end - 2..text.len()),
        [InlayHint { offset: end, label: "</ul></main#m>".into() }]
    );
}
