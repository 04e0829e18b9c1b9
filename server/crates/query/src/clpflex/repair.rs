//! Suggests edits to a pattern that nearly matches.

use std::ops::Range;

use super::ast::{Term, TermKind};
use super::grammar::spell_atom;
use crate::Value;
use crate::program::{Miss, Reason, Repair};

type Edits = Vec<(Range<usize>, String)>;

pub(super) fn repairs(text: &str, body: &Term, miss: &Miss) -> Vec<Repair> {
    let candidates = [quote_number(text, body, miss), repair_for_reason(text, body, miss)];
    candidates.into_iter().flatten().filter(|repair| !repair.edits.is_empty()).collect()
}

/// A document's text is an atom, so a number never matches it.
fn quote_number(text: &str, body: &Term, miss: &Miss) -> Option<Repair> {
    let Term { kind: TermKind::Int(_) | TermKind::Float(_), range } = term_at(body, &miss.range)?
    else {
        return None;
    };
    Some(Repair {
        title: "quote the number to match it as text".to_owned(),
        edits: vec![(range.clone(), format!("'{}'", &text[range.clone()]))],
    })
}

fn repair_for_reason(text: &str, body: &Term, miss: &Miss) -> Option<Repair> {
    let repair = match &miss.reason {
        Reason::NoSuchElement { similar: Some(name), .. } => Repair {
            title: format!("change to `{name}`"),
            edits: vec![(miss.range.clone(), spell_atom(name))],
        },
        Reason::MoreChildren => Repair {
            title: "add `_` for the other children".to_owned(),
            edits: add_wildcards(term_at(body, &miss.element)?, &miss.subject),
        },
        Reason::ChildOrder => Repair {
            title: "put the children in document order".to_owned(),
            edits: reorder(text, term_at(body, &miss.element)?, &miss.subject),
        },
        Reason::Deeper => Repair {
            title: "add the enclosing elements".to_owned(),
            edits: add_ancestors(text, body, term_at(body, &miss.range)?, &miss.subject)?,
        },
        _ => return None,
    };
    Some(repair)
}

fn term_at<'t>(body: &'t Term, range: &Range<usize>) -> Option<&'t Term> {
    body.walk().find(|term| term.range == *range)
}

/// Returns the name that a value has as a term.
fn term_name(value: &Value) -> Option<&str> {
    value.name().or_else(|| value.as_text())
}

/// Inserts a `_` wherever `subject` has children that the pattern skips.
fn add_wildcards(element: &Term, subject: &Value) -> Edits {
    let arguments = element.arguments();
    let Some(last) = arguments.last() else {
        return vec![(element.name_range().end..element.range.end, "(_)".to_owned())];
    };
    let mut children = subject.children();
    let mut edits = Vec::new();
    let mut follows_variable = false;
    for argument in arguments {
        let Some(name) = argument.name() else {
            follows_variable = true;
            continue;
        };
        let skipped = children.position(|child| term_name(&child) == Some(name)).unwrap_or(0);
        if skipped > 0 && !follows_variable {
            edits.push((argument.range.start..argument.range.start, "_, ".to_owned()));
        }
        follows_variable = false;
    }
    if children.next().is_some() && !follows_variable {
        edits.push((last.range.end..last.range.end, ", _".to_owned()));
    }
    edits
}

/// Sorts the named arguments like the children of `subject`. Variables stay where they are.
fn reorder(text: &str, element: &Term, subject: &Value) -> Edits {
    let named: Vec<&Term> =
        element.arguments().iter().filter(|argument| argument.name().is_some()).collect();
    let mut sorted = named.clone();
    sorted.sort_by_cached_key(|term| {
        subject.children().position(|child| term_name(&child) == term.name().map(AsRef::as_ref))
    });
    named
        .into_iter()
        .zip(sorted)
        .filter(|(old, new)| old.range != new.range)
        .map(|(old, new)| (old.range.clone(), text[new.range.clone()].to_owned()))
        .collect()
}

/// Wraps `term` in the elements that are between its parent pattern and the node that it matches.
fn add_ancestors(text: &str, body: &Term, term: &Term, matched: &Value) -> Option<Edits> {
    let parent = body
        .walk()
        .find(|parent| parent.arguments().iter().any(|argument| argument.range == term.range))?;
    let parent_name = parent.name().map(AsRef::as_ref);
    let mut ancestors: Vec<Value> = matched.node()?.path().into_iter().map(Value::from).collect();
    ancestors.pop();
    let missing = match ancestors.iter().rposition(|ancestor| ancestor.name() == parent_name) {
        Some(index) => &ancestors[index + 1..],
        None => &ancestors[..],
    };
    let names = missing.iter().filter_map(Value::name);
    let opening: String = names.map(|name| format!("{}(_, ", spell_atom(name))).collect();
    let closing = ", _)".repeat(missing.len());
    Some(vec![(term.range.clone(), format!("{opening}{}{closing}", &text[term.range.clone()]))])
}
