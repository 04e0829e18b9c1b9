//! Which document a clause's variable holds, as far as the text tells.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Clause, Kind, Slot, Term};
use crate::program::Resource;

#[derive(Clone)]
pub(super) enum Source {
    File(Resource),
    /// An argument that no caller gives, so that a sample can stand for it.
    Sample,
}

/// A variable, or a predicate's argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place<'p> {
    Variable(usize, Slot),
    Argument((&'p str, usize), usize),
}

/// The file that a goal reads, if its name is written there.
pub(super) fn resource(goal: &Term) -> Option<Resource> {
    let (file, _) = goal.reads()?;
    let Kind::Atom(name) = &file.kind else { return None };
    Some(Resource { name: name.to_string(), range: file.range.clone() })
}

/// By clause and slot. Documents are followed from `xml2pro` through calls, down to the heads of
/// the clauses called, and up to the caller from the clause that reads them. The nearest wins.
pub(super) fn sources(clauses: &[Clause], has_samples: bool) -> FxHashMap<(usize, Slot), Source> {
    let mut links: FxHashMap<Place, Vec<Place>> = FxHashMap::default();
    let mut results: FxHashMap<Place, Vec<Place>> = FxHashMap::default();
    let (mut called, mut pending) = (FxHashSet::default(), std::collections::VecDeque::new());
    for (index, clause) in clauses.iter().enumerate() {
        for goal in clause.goals() {
            called.extend(goal.indicator());
            if let Some((resource, slot)) =
                resource(goal).zip(goal.reads().and_then(|(_, term)| term.slot()))
            {
                pending.push_back((Place::Variable(index, slot), Source::File(resource)));
            }
            for (argument, variable) in places(index, goal) {
                links.entry(variable).or_default().push(argument);
                results.entry(argument).or_default().push(variable);
            }
        }
        for (argument, variable) in clause.head.iter().flat_map(|head| places(index, head)) {
            links.entry(argument).or_default().push(variable);
            results.entry(variable).or_default().push(argument);
        }
    }
    let mut found: FxHashMap<Place, Source> = FxHashMap::default();
    spread(&results, pending, &mut found);
    let mut returned: Vec<(Place, Source)> = found.drain().collect();
    returned.sort_by_key(
        |(_, source)| if let Source::File(file) = source { file.range.start } else { 0 },
    );
    spread(&links, returned.into(), &mut found);
    if has_samples {
        let heads = clauses
            .iter()
            .enumerate()
            .filter_map(|(index, clause)| Some((index, clause.head.as_ref()?)));
        let uncalled =
            heads.filter(|(_, head)| head.indicator().is_some_and(|it| !called.contains(&it)));
        let arguments = uncalled.flat_map(|(index, head)| places(index, head));
        spread(
            &links,
            arguments.map(|(_, variable)| (variable, Source::Sample)).collect(),
            &mut found,
        );
    }
    let variables = found.into_iter().filter_map(|(place, source)| match place {
        Place::Variable(clause, slot) => Some(((clause, slot), source)),
        Place::Argument(..) => None,
    });
    variables.collect()
}

/// Each argument of a goal or head that is a variable, with that variable.
fn places(clause: usize, term: &Term) -> impl Iterator<Item = (Place<'_>, Place<'_>)> {
    term.arguments().iter().enumerate().filter_map(move |(position, argument)| {
        Some((
            Place::Argument(term.indicator()?, position),
            Place::Variable(clause, argument.slot()?),
        ))
    })
}

fn spread<'p>(
    links: &FxHashMap<Place<'p>, Vec<Place<'p>>>,
    mut pending: std::collections::VecDeque<(Place<'p>, Source)>,
    found: &mut FxHashMap<Place<'p>, Source>,
) {
    found.extend(
        pending
            .iter()
            .rev()
            .filter(|(place, _)| !found.contains_key(place))
            .cloned()
            .collect::<Vec<_>>(),
    );
    while let Some((place, _)) = pending.pop_front() {
        let source = found[&place].clone();
        for &next in links.get(&place).into_iter().flatten() {
            if let std::collections::hash_map::Entry::Vacant(entry) = found.entry(next) {
                pending.push_back((next, entry.insert(source.clone()).clone()));
            }
        }
    }
}
