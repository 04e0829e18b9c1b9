//! Growing the selection along the tree.

use std::ops::Range;

use offside_markup::hamlet::{Expression, code_of};
use offside_markup::{At, Kind, Part};

use super::locate::{token_path, touches};
use crate::Context;

/// The protocol nests each step in the next, and clients refuse deeply nested JSON.
const MAX_STEPS: usize = 64;

pub(super) fn ranges(cx: Context, offset: usize) -> Option<Vec<Range<usize>>> {
    let block = cx.document.block_at(offset)?;
    let path = token_path(block, offset).unwrap_or_else(|| block.root().path_to(offset));
    let mut ranges = vec![block.range.clone()];
    for &at in &path {
        ranges.extend(Some(at.range()).filter(|_| *at.kind() != Kind::Root));
        ranges.extend(content(at));
    }
    let at = *path.last()?;
    let parts = |parts: &[Part]| parts.iter().map(|part| at.locate(part.span)).collect::<Vec<_>>();
    ranges.push(at.token_range());
    match at.kind() {
        Kind::Element(element) => {
            ranges.push(at.locate(element.name_span));
            for attribute in &element.attributes {
                ranges.extend([at.locate(attribute.span()), at.locate(attribute.name_span)]);
                if let Some(value) = &attribute.value {
                    let inner = parts(&value.parts);
                    ranges.extend(
                        inner.first().zip(inner.last()).map(|(first, last)| first.start..last.end),
                    );
                    ranges.extend(inner);
                }
            }
        }
        Kind::EndTag(tag) => ranges.push(at.locate(tag.name_span)),
        Kind::Text(text) => ranges.extend(parts(text)),
        _ => {}
    }
    for code in code_of(at).into_iter().filter(|_| block.dialect().is_hamlet()) {
        ranges.push(code.range());
        let whole = Expression::parse(code.text, block.dialect().max_depth);
        ranges
            .extend(whole.iter().flat_map(Expression::walk).map(|inner| code.locate(&inner.range)));
    }
    ranges.retain(|range| touches(range, offset) && !range.is_empty());
    ranges.dedup_by(|inner, outer| {
        inner == outer || inner.start < outer.start || outer.end < inner.end
    });
    Some(ranges.split_off(ranges.len().saturating_sub(MAX_STEPS)))
}

fn content(at: At) -> Option<Range<usize>> {
    let first = at.child_nodes().find(|child| child.is_content())?;
    let last = at.children_back().find(|child| child.is_content())?;
    Some(first.range().start..last.range().end)
}

#[test]
fn the_selection_grows_from_the_value_to_the_file() {
    let fixture =
        offside_fixture::Fixture::new("a.ohtml", "<ul>\n  <li a=\"b\">x\n         |\n  <li>y\n");
    let steps: Vec<_> = ranges(fixture.cx(), fixture.offset())
        .unwrap()
        .into_iter()
        .rev()
        .map(|range| fixture.document.slice(range))
        .collect();
    assert_eq!(
        steps[..5],
        ["b", "a=\"b\"", "<li a=\"b\">", "<li a=\"b\">x", "<li a=\"b\">x\n  <li>y"]
    );
    assert_eq!(steps.len(), 7);
}
