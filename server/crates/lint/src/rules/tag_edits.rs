//! Edits to a tag that the fixes of several rules share.

use offside_base::BlockContext;
use offside_markup::{
    At, Attribute, Dialect, Element, FaultKind, Kind, PROSE_MASK, Reading, Template, Value,
};
use offside_text::edit::TextEdit;

use crate::check::Fix;

/// Deletes an attribute with the whitespace before it.
pub(super) fn remove_attribute(at: At, attribute: &Attribute) -> TextEdit {
    let before = &at.source()[..attribute.span().start as usize];
    let trimmed = before.trim_ascii_end();
    // A literate file's prose must stay on lines of its own.
    let start = if trimmed.ends_with(PROSE_MASK) { before.len() } else { trimmed.len() };
    TextEdit::delete(at.start + start..at.locate(attribute.span()).end)
}

/// Renames an element in both of its tags.
pub(super) fn rename_element(at: At, name: &str) -> Option<Fix> {
    let edits: Vec<_> =
        at.name_ranges().into_iter().map(|range| TextEdit::replace(range, name)).collect();
    Fix::guess(format!("Rename the element to `{name}`"), edits)
}

/// Rewrites the tag at `at`, as the standard reading parses it, in a form that currypp parses alike.
pub(super) fn rewrite_tag(cx: BlockContext, at: At, title: &str) -> Option<Fix> {
    let start = at.token_range().start;
    let dialect = Dialect { reading: Reading::Standard, ..cx.dialect() };
    let template = Template::parse(&cx.text_near(start), dialect);
    let tag = template.root_at(start).child(0)?;
    // Joining the tag's lines would drop a literate file's prose.
    if tag.text().contains(PROSE_MASK) {
        return None;
    }
    if !tag.faults().iter().all(|fault| is_harmless_after_rewriting(&fault.kind)) {
        return None;
    }
    let written = match tag.kind() {
        Kind::EndTag(end) => format!("</{}>", end.name),
        Kind::Element(element) => write_start_tag(cx, tag, element)?,
        _ => return None,
    };
    Fix::safe(title, [TextEdit::replace(tag.token_range(), written)])
}

fn is_harmless_after_rewriting(fault: &FaultKind) -> bool {
    matches!(
        fault,
        FaultKind::UnseparatedAttributes | FaultKind::EmptyUnquotedValue | FaultKind::StrayEndTag
    )
}

fn write_start_tag(cx: BlockContext, tag: At, element: &Element) -> Option<String> {
    let mut written = format!("<{}", element.name);
    for attribute in &element.attributes {
        written.extend([" ", &attribute.name]);
        if let Some(value) = &attribute.value {
            written.extend(["=", &in_quotes(tag, value)?]);
        }
    }
    let is_empty = element.self_closing || (element.void && cx.is_currypp());
    Some(written + if is_empty { empty_tag_end(element) } else { ">" })
}

/// Returns `/>`, with a space before it where currypp would read the slash as part of a name.
pub(super) fn empty_tag_end(element: &Element) -> &'static str {
    if element.attributes.last().is_some_and(|last| last.value.is_none()) { " />" } else { "/>" }
}

/// Returns the value as written, in a kind of quote that it does not contain.
fn in_quotes(at: At, value: &Value) -> Option<String> {
    let written = at.slice(value.span);
    let inner = match value.quote {
        Some(quote) => written.strip_prefix(quote)?.strip_suffix(quote)?,
        None => written,
    };
    if inner.contains(['\n', '\r']) {
        return None;
    }
    let quote = ['"', '\''].into_iter().find(|&quote| !inner.contains(quote))?;
    Some(format!("{quote}{inner}{quote}"))
}
