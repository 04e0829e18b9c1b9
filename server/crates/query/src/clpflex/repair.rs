//! Changes to a pattern that may get past a miss.

use std::ops::Range;

use super::ast::{Kind, Term};
use super::parse::spell_atom;
use crate::Value;
use crate::program::{Miss, Reason, Repair};

pub(super) fn repairs(text: &str, body: &Term, miss: &Miss) -> Vec<Repair> {
    let repair = |title: &str, edits| Repair { title: title.to_owned(), edits };
    let at = |range: &Range<usize>| body.walk().find(|term| term.range == *range);
    let (element, failed) = (at(&miss.element), at(&miss.range));
    let mut repairs = Vec::new();
    if let Some(Term { kind: Kind::Int(_) | Kind::Float(_), range }) = failed {
        let quoted = format!("'{}'", &text[range.clone()]);
        repairs.push(repair("quote the number, as text is an atom", vec![(range.clone(), quoted)]));
    }
    match (&miss.reason, element) {
        (Reason::NoSuchElement { similar: Some(name), .. }, _) => {
            repairs.push(repair(
                &format!("change to `{name}`"),
                vec![(miss.range.clone(), spell_atom(name))],
            ));
        }
        (Reason::MoreChildren, Some(element)) => {
            repairs.push(repair("add `_` for the other children", gaps(element, &miss.subject)));
        }
        (Reason::ChildOrder, Some(element)) => {
            repairs.push(repair(
                "put the children in the document's order",
                reorder(text, element, &miss.subject),
            ));
        }
        (Reason::Deeper, _) => {
            let edits = failed.and_then(|term| wrap(text, body, term, &miss.subject));
            repairs.extend(edits.map(|edits| repair("add the elements around it", edits)));
        }
        _ => {}
    }
    repairs.retain(|repair| !repair.edits.is_empty());
    repairs
}

type Edits = Vec<(Range<usize>, String)>;

fn label(value: &Value) -> Option<&str> {
    value.name().or_else(|| value.as_text())
}

/// Puts a `_` wherever the subject has children that the pattern passes over.
fn gaps(element: &Term, subject: &Value) -> Edits {
    let insert = |at: usize, text: &str| (at..at, text.to_owned());
    let arguments = element.arguments();
    let Some(last) = arguments.last() else {
        return vec![(element.name_range().end..element.range.end, "(_)".to_owned())];
    };
    let mut children = subject.children();
    let mut edits = Vec::new();
    let mut is_open = false;
    for argument in arguments {
        let Some(name) = argument.name() else {
            is_open = true;
            continue;
        };
        if children.position(|child| label(&child) == Some(name)).is_some_and(|skipped| skipped > 0)
            && !is_open
        {
            edits.push(insert(argument.range.start, "_, "));
        }
        is_open = false;
    }
    if children.next().is_some() && !is_open {
        edits.push(insert(last.range.end, ", _"));
    }
    edits
}

fn reorder(text: &str, element: &Term, subject: &Value) -> Edits {
    let named: Vec<&Term> =
        element.arguments().iter().filter(|argument| argument.name().is_some()).collect();
    let mut sorted = named.clone();
    sorted.sort_by_cached_key(|term| {
        subject.children().position(|child| label(&child) == term.name().map(AsRef::as_ref))
    });
    let moved = named.into_iter().zip(sorted).filter(|(old, new)| old.range != new.range);
    moved.map(|(old, new)| (old.range.clone(), text[new.range.clone()].to_owned())).collect()
}

/// Writes out the elements that lie between the pattern around `term` and where it was `found`.
fn wrap(text: &str, body: &Term, term: &Term, found: &Value) -> Option<Edits> {
    let parent = body.walk().find(|it| it.arguments().iter().any(|it| it.range == term.range))?;
    let mut path: Vec<Value> = found.node()?.path().into_iter().map(Value::from).collect();
    path.pop();
    let outer = path.iter().rposition(|it| it.name() == parent.name().map(AsRef::as_ref));
    let between = &path[outer.map_or(0, |at| at + 1)..];
    let names = between.iter().filter_map(Value::name);
    let opening: String = names.map(|name| format!("{}(_, ", spell_atom(name))).collect();
    let closing = ", _)".repeat(between.len());
    Some(vec![(term.range.clone(), format!("{opening}{}{closing}", &text[term.range.clone()]))])
}
