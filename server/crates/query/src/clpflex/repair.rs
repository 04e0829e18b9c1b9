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
            if let Some((term, path)) =
                failed.and_then(|term| Some((term, path_to(&miss.subject, term.name()?)?)))
            {
                repairs.extend(
                    wrappings(text, term, &path)
                        .map(|edits| repair("add the elements around it", edits)),
                );
            }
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

/// The names from `subject` down to, but without, the nearest element with this name.
fn path_to(subject: &Value, name: &str) -> Option<Vec<String>> {
    let mut visited = vec![(subject.clone(), None)];
    for index in 0.. {
        let value = visited.get(index)?.0.clone();
        if index > 0 && value.name() == Some(name) {
            let parents =
                std::iter::successors(visited[index].1, |&parent: &usize| visited[parent].1);
            let mut path: Vec<String> =
                parents.filter_map(|parent| visited[parent].0.name().map(spell_atom)).collect();
            path.reverse();
            return Some(path);
        }
        visited.extend(
            value
                .children()
                .filter(|child| child.name().is_some())
                .map(|child| (child, Some(index))),
        );
    }
    None
}

/// The subject is the pattern's candidate or that candidate's parent, so both paths are offered.
fn wrappings(text: &str, term: &Term, path: &[String]) -> impl Iterator<Item = Edits> {
    [&path[1..], path].into_iter().filter(|path| !path.is_empty()).map(move |path| {
        let opening: String = path.iter().map(|name| format!("{name}(_, ")).collect();
        let wrapped =
            format!("{opening}{}{}", &text[term.range.clone()], ", _)".repeat(path.len()));
        vec![(term.range.clone(), wrapped)]
    })
}
