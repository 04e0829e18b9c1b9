//! Selection ranges, which grow along the tree.

use std::ops::Range;

use offside_base::Context;
use offside_markup::{At, Attribute, Kind, Syntax};

use super::hamlet;
use super::locate::{content_range, token_path, touches_offset};

/// The protocol nests each step in the next, and clients reject deeply nested JSON.
const MAX_STEPS: usize = 64;

/// Returns nested ranges around `offset`, outermost first.
pub(super) fn ranges(cx: Context, offset: usize) -> Option<Vec<Range<usize>>> {
    let block = cx.document.block_at(offset)?;
    let path = token_path(block, offset).unwrap_or_else(|| block.root().path_to(offset));
    let mut ranges = vec![block.range.clone()];
    for &at in &path {
        if *at.kind() != Kind::Root {
            ranges.push(at.range());
        }
        if let Some(content) = content_range(at) {
            ranges.push(content);
        }
    }
    let token = *path.last()?;
    add_token_ranges(token, &mut ranges);
    let dialect = block.dialect();
    match dialect.syntax() {
        Syntax::Layout => {}
        Syntax::Hamlet => ranges.extend(hamlet::code_ranges(token, dialect.max_depth)),
    }
    ranges.retain(|range| touches_offset(range, offset) && !range.is_empty());
    ranges.dedup_by(|inner, outer| !is_strictly_inside(inner, outer));
    Some(ranges.split_off(ranges.len().saturating_sub(MAX_STEPS)))
}

fn is_strictly_inside(inner: &Range<usize>, outer: &Range<usize>) -> bool {
    inner != outer && outer.start <= inner.start && inner.end <= outer.end
}

fn add_token_ranges(at: At, ranges: &mut Vec<Range<usize>>) {
    ranges.push(at.token_range());
    match at.kind() {
        Kind::Element(element) => {
            ranges.push(at.locate(element.name_span));
            for attribute in &element.attributes {
                add_attribute_ranges(at, attribute, ranges);
            }
        }
        Kind::EndTag(tag) => ranges.push(at.locate(tag.name_span)),
        Kind::Text(parts) => ranges.extend(parts.iter().map(|part| at.locate(part.span))),
        _ => {}
    }
}

fn add_attribute_ranges(at: At, attribute: &Attribute, ranges: &mut Vec<Range<usize>>) {
    ranges.push(at.locate(attribute.span()));
    ranges.push(at.locate(attribute.name_span));
    let Some(value) = &attribute.value else { return };
    if let (Some(first), Some(last)) = (value.parts.first(), value.parts.last()) {
        ranges.push(at.locate(first.span).start..at.locate(last.span).end);
    }
    ranges.extend(value.parts.iter().map(|part| at.locate(part.span)));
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
