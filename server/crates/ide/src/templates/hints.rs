//! At the end of a long element, the end tag that its dedent stands for.

use std::ops::Range;

use super::locate::{blocks_in, selector};
use crate::{Context, InlayHint};

/// A shorter element is seen whole.
const LONG_ELEMENT_LINES: usize = 12;

pub(super) fn closing_hints(cx: Context, range: Range<usize>) -> Vec<InlayHint> {
    let mut ends = vec![];
    for block in blocks_in(cx, &range) {
        for at in block
            .root()
            .descendants_in(range.clone())
            .filter(|at| !at.children().is_empty() && at.end_tag().is_none())
            .filter(|at| at.element().is_some_and(|element| !element.is_inline()))
        {
            let (Some(element), whole) = (at.element(), at.range()) else { continue };
            if cx.document.line_of(whole.end) + 1 - cx.document.line_of(whole.start)
                >= LONG_ELEMENT_LINES
            {
                ends.push((whole.end, format!("</{}>", selector(element))));
            }
        }
    }
    ends.sort_by_key(|(offset, _)| *offset);
    let hint = |same: &[(usize, String)]| InlayHint {
        offset: same[0].0,
        label: same.iter().rev().map(|(_, tag)| tag.as_str()).collect(),
    };
    ends.chunk_by(|a, b| a.0 == b.0).map(hint).collect()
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
