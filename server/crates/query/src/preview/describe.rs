//! The message for each reason why a pattern failed.

use offside_text::display::{one_line, printable};
use offside_text::spelling::did_you_mean;

use crate::Value;
use crate::program::{Miss, Reason};
use crate::sample::Node;

const MAX_LISTED_NAMES: usize = 6;
const MAX_PATTERN_CHARS: usize = 50;
const MAX_TEXT_CHARS: usize = 40;

/// Describes a miss of the program whose source is `text`.
pub(super) fn describe_miss(miss: &Miss, text: &str) -> String {
    let at = location_suffix(miss.subject.node());
    let subject = format!("{}{at}", node_label(&miss.subject));
    let written = text.get(miss.range.clone()).unwrap_or_default();
    let pattern = format!("`{}`", one_line(written, MAX_PATTERN_CHARS));
    let message = match &miss.reason {
        Reason::MoreAttributes if miss.range.is_empty() => {
            format!("{subject} has attributes ({})", attribute_names(&miss.subject))
        }
        Reason::MoreAttributes => {
            format!("{subject} has more attributes ({})", attribute_names(&miss.subject))
        }
        Reason::AttributeOrder => {
            let names = attribute_names(&miss.subject);
            format!("{subject} has its attributes in a different order ({names})")
        }
        Reason::MoreChildren => {
            format!("{subject} has more children ({})", child_names(&miss.subject))
        }
        Reason::ChildOrder => {
            let names = child_names(&miss.subject);
            format!("{subject} has its children in a different order ({names})")
        }
        Reason::Deeper => format!("{subject} is nested deeper"),
        Reason::NoSuchElement { name, similar: Some(similar) } => {
            format!("there is no element `{name}`; did you mean `{similar}`{at}?")
        }
        Reason::NoSuchElement { name, similar: None } => {
            format!("there is no element `{name}` in {subject}")
        }
        Reason::NoSuchAttribute { name, similar } => {
            format!("{subject} has no attribute `{name}`{}", did_you_mean(similar.as_deref()))
        }
        Reason::OtherText { found } => {
            let found = Value::Text(found.clone()).abridged(MAX_TEXT_CHARS);
            format!("{pattern} does not match {found}{at}")
        }
        Reason::TooFew => format!("{subject} has nothing left to match {pattern}"),
        Reason::Excluded => format!("{subject} is excluded by {pattern}"),
        Reason::Unequal => format!("{pattern} matches different values in {subject}"),
        Reason::OtherKind => format!("{pattern} cannot match {subject}"),
    };
    printable(&message)
}

/// Returns " at file:line", or nothing without a node.
pub(super) fn location_suffix(node: Option<&Node>) -> String {
    match node {
        Some(node) => format!(" at {}:{}", node.sample().short_name(), node.line()),
        None => String::new(),
    }
}

fn node_label(node: &Value) -> String {
    match node.name() {
        Some(name) => format!("<{name}>"),
        None => format!("the text {}", node.abridged(MAX_TEXT_CHARS)),
    }
}

fn attribute_names(element: &Value) -> String {
    short_list(element.attributes().map(|(name, _)| name.to_owned()))
}

fn child_names(element: &Value) -> String {
    short_list(element.children().map(|child| child.name().unwrap_or("a text").to_owned()))
}

/// Lists the first few names, and counts the rest.
fn short_list(mut names: impl Iterator<Item = String>) -> String {
    let shown = names.by_ref().take(MAX_LISTED_NAMES).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
