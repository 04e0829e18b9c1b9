//! Completion inside a start tag: attributes and their values.

use std::collections::BTreeSet;

use offside_html::{self as html, Values};
use offside_markup::{At, Attribute, Element, FaultKind, PartKind, Syntax, Value};

use super::context::CompletionContext;
use crate::data::{Completion, CompletionKind};
use crate::templates::locate::touches_offset;

pub(super) fn completions<'a>(
    cx: &CompletionContext<'a>,
    at: At<'a>,
    element: &'a Element,
) -> Option<Vec<Completion>> {
    if !is_in_attributes(cx, at) {
        return None;
    }
    for attribute in &element.attributes {
        if let Some(value) = &attribute.value
            && is_in_value(at, value, cx.offset)
        {
            return values(cx, at, element, attribute, value);
        }
    }
    if cx.follows_any(&["\"", "'", "/"]) {
        return None;
    }
    Some(attributes(cx, at, element))
}

/// Whether the cursor is in the tag's plain attributes. An unclosed tag extends to the end of its line.
fn is_in_attributes(cx: &CompletionContext, at: At) -> bool {
    let mut is_unclosed = at
        .faults()
        .iter()
        .any(|fault| matches!(fault.kind, FaultKind::UnclosedTag | FaultKind::UnclosedQuote));
    match cx.block.dialect().syntax() {
        Syntax::Layout => {}
        Syntax::Hamlet => {
            let is_in_condition = at
                .parts()
                .any(|part| part.kind == PartKind::Condition && cx.is_inside(at.locate(part.span)));
            // These start a class, an id and an interpolation.
            if is_in_condition || cx.follows_any(&[".", "#", "{"]) {
                return false;
            }
            is_unclosed |= !at.text().ends_with('>');
        }
    }
    let tag_end = at.token_range().end;
    cx.offset < tag_end
        || (is_unclosed && cx.document.line_of(tag_end) == cx.document.line_of(cx.offset))
}

/// Whether `offset` is in the value, and inside its quotes if it has any.
fn is_in_value(at: At, value: &Value, offset: usize) -> bool {
    let mut range = at.locate(value.span);
    if let Some(quote) = value.quote {
        if range.len() > 1 && at.slice(value.span).ends_with(quote) {
            range.end -= 1;
        }
        range.start += 1;
    }
    touches_offset(&range, offset)
}

fn values<'a>(
    cx: &CompletionContext<'a>,
    at: At,
    element: &'a Element,
    attribute: &Attribute,
    value: &Value,
) -> Option<Vec<Completion>> {
    if cx.is_in_interpolation(at, &value.parts) {
        return None;
    }
    if cx.follows("&") {
        return Some(cx.entities());
    }
    let mut values: Vec<&str> = if cx.is_html() {
        html::attribute(&element.name, &attribute.name)?.values.keywords().collect()
    } else {
        let same_name = attributes_in_use(cx, element).filter(|it| it.name == attribute.name);
        sorted_unique(same_name.filter_map(|it| it.value.as_ref()?.literal()))
    };
    values.retain(|text| needs_no_escaping(text, value));
    Some(cx.offer(values, CompletionKind::Value, ""))
}

/// Whether `text` can be inserted into `value` as it is.
fn needs_no_escaping(text: &str, value: &Value) -> bool {
    !text.is_empty()
        && !text.contains(['"', '\'', '{'])
        && (value.quote.is_some() || !text.contains([' ', '>']))
}

fn attributes<'a>(cx: &CompletionContext<'a>, at: At, element: &'a Element) -> Vec<Completion> {
    let mut names = if cx.is_html() {
        html::attribute_names(cx.html_place(), &element.name)
    } else {
        sorted_unique(attributes_in_use(cx, element).map(|attribute| &*attribute.name))
    };
    let written: BTreeSet<&str> = (element.attributes.iter())
        .filter(|attribute| !touches_offset(&at.locate(attribute.name_span), cx.offset))
        .map(|attribute| &*attribute.name)
        .collect();
    names.retain(|name| !written.contains(name));

    let mut completions = cx.offer(names, CompletionKind::Attribute, "");
    if cx.precedes("=") {
        return completions;
    }
    for completion in &mut completions {
        if !(cx.is_html() && is_boolean_attribute(element, &completion.label)) {
            completion.insert.push_str("=\"\"");
            completion.cursor = Some(completion.insert.len() - 1);
        }
    }
    completions
}

fn is_boolean_attribute(element: &Element, name: &str) -> bool {
    html::attribute(&element.name, name).is_some_and(|known| known.values == Values::Flag)
}

/// Returns the attributes of the other elements with the same name.
fn attributes_in_use<'a>(
    cx: &CompletionContext<'a>,
    element: &'a Element,
) -> impl Iterator<Item = &'a Attribute> {
    let same_name = cx.elements_in_use().filter(|other| other.name == element.name);
    same_name.flat_map(|other| &other.attributes)
}

pub(super) fn sorted_unique<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    names.collect::<BTreeSet<_>>().into_iter().collect()
}
