//! Questions about the tree that rules of several families ask.

use std::ops::Range;

use offside_markup::{At, Element, FaultKind, Part, PartKind};

use crate::check::NodeContext;

pub(super) fn has_fault(at: At, kind: &FaultKind) -> bool {
    fault_range(at, kind).is_some()
}

/// Returns the range of the token's first fault of this kind.
pub(super) fn fault_range(at: At, kind: &FaultKind) -> Option<Range<usize>> {
    at.faults().iter().find(|fault| fault.kind == *kind).map(|fault| at.locate(fault.span))
}

/// Whether this is the outermost element that only an end tag can close, such as `pre`.
pub(super) fn opens_strict_content(node: NodeContext, element: &Element) -> bool {
    element.strict && !element.self_closing && !node.ancestors.is_strict
}

/// Returns the elements that were still open at the end of `at`, outermost first. Only the column of
/// the next line closed them.
pub(super) fn open_elements<'a>(at: At<'a>) -> impl Iterator<Item = (At<'a>, &'a Element)> {
    std::iter::successors(Some(at), |at| at.children_back().next()).map_while(|at| {
        let element = at.node.element()?;
        let has_end_tag = at.children().last().is_some_and(|last| last.closes_parent());
        if element.void || element.self_closing || has_end_tag {
            return None;
        }
        Some((at, element))
    })
}

/// Returns the range and the name of each `&name;` in the literal parts.
pub(super) fn references<'a>(
    at: At<'a>,
    parts: &'a [Part],
) -> impl Iterator<Item = (Range<usize>, &'a str)> {
    parts.iter().filter(|part| part.kind == PartKind::Text).flat_map(move |part| {
        let text = at.node.slice(part.span);
        let text_start = at.locate(part.span).start;
        memchr::memchr_iter(b'&', text.as_bytes()).filter_map(move |index| {
            let name = reference_name(&text[index + 1..])?;
            let start = text_start + index;
            Some((start..start + name.len() + "&;".len(), name))
        })
    })
}

/// Returns the name or number that `text` starts with, if a `;` ends it.
fn reference_name(text: &str) -> Option<&str> {
    if !text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '#') {
        return None;
    }
    let len = 1 + text[1..].bytes().take_while(u8::is_ascii_alphanumeric).count();
    text[len..].strip_prefix(';')?;
    Some(&text[..len])
}
