//! What can be told of clauses without running them.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::ast::{Clause, Kind, Term};
use super::builtins::BUILTINS;
use super::code::predefined;
use super::parse::spell_atom;
use crate::syntax::{Analysis, Fault, FaultKind, Item, Occurrence, Symbol, did_you_mean};

const LONGEST_QUERY_NAME: usize = 60;
/// Each search for a similar name passes all predicates.
const MOST_SUGGESTIONS: usize = 100;

pub(super) fn analyse(
    text: &str,
    clauses: &[Clause],
    broken: &FxHashSet<SmolStr>,
    analysis: &mut Analysis,
) {
    let defined: FxHashSet<(&str, usize)> =
        clauses.iter().filter_map(|it| it.head.as_ref()?.indicator()).collect();
    let mut known: Vec<(&str, usize)> =
        defined.iter().copied().chain(predefined().map(|it| (it.0, it.1))).collect();
    known.sort_unstable();
    known.dedup();
    let mut unknown = 0;
    for (index, clause) in clauses.iter().enumerate() {
        analysis.items.push(item(text, clause));
        check_variables(index, clause, analysis);
        let heads = clause.head.iter().map(|head| (head, true));
        for (term, defines) in heads.chain(clause.goals().map(|goal| (goal, false))) {
            let Some(indicator @ (name, arity)) = term.indicator() else {
                if !matches!(term.kind, Kind::Variable(_)) {
                    let message = "expected a goal; a number or a list cannot be called";
                    analysis.faults.push(Fault::new(
                        FaultKind::Misplaced,
                        term.range.clone(),
                        message,
                    ));
                }
                continue;
            };
            if BUILTINS.iter().any(|builtin| (builtin.0, builtin.1) == indicator) {
                if defines {
                    let message = format!("`{name}/{arity}` is built in and cannot be defined");
                    analysis.faults.push(Fault::new(
                        FaultKind::RedefinedBuiltin,
                        term.name_range(),
                        message,
                    ));
                }
            } else if defined.contains(&indicator) {
                let symbol = Symbol::Predicate { name: name.into(), arity };
                analysis.occurrences.push(Occurrence { symbol, range: term.name_range(), defines });
            } else if known.binary_search(&indicator).is_err() && !broken.contains(name) {
                unknown += 1;
                analysis.faults.push(unknown_predicate(
                    term,
                    indicator,
                    if unknown > MOST_SUGGESTIONS { &[] } else { &known },
                ));
            }
        }
    }
}

fn unknown_predicate(goal: &Term, (name, arity): (&str, usize), known: &[(&str, usize)]) -> Fault {
    let (similar, advice) = match known.iter().find(|(other, _)| *other == name) {
        Some((_, other)) => (None, format!("; there is `{name}/{other}`")),
        None => did_you_mean(
            name,
            known.iter().filter(|(_, other)| *other == arity).map(|(name, _)| *name),
        ),
    };
    let message = format!("unknown predicate `{name}/{arity}`{advice}");
    Fault {
        replacement: similar.map(spell_atom),
        ..Fault::new(FaultKind::UnknownPredicate, goal.name_range(), message)
    }
}

fn item(text: &str, clause: &Clause) -> Item {
    let range = clause.range.clone();
    if let Some((head, (name, arity))) =
        clause.head.as_ref().and_then(|head| Some((head, head.indicator()?)))
    {
        let role = if clause.body.is_some() { "clause" } else { "fact" };
        return Item {
            name: format!("{name}/{arity}"),
            role,
            range,
            name_range: head.name_range(),
        };
    }
    let name_range = range.start..range.start + "?-".len();
    Item {
        name: format!("?- {}", one_line(&text[name_range.end..range.end - 1])),
        role: "query",
        range,
        name_range,
    }
}

/// Source text on one short line.
pub(super) fn one_line(source: &str) -> String {
    let mut chars =
        source.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let mut line: String = chars.by_ref().take(LONGEST_QUERY_NAME).collect();
    line.extend(chars.next().map(|_| '…'));
    line
}

fn check_variables(item: usize, clause: &Clause, analysis: &mut Analysis) {
    let counts = clause.counts();
    let mut is_seen = vec![false; counts.len()];
    for (slot, range) in clause.variables().filter(|(slot, _)| clause.names[*slot] != "_") {
        let name = &clause.names[slot];
        let defines = !std::mem::replace(&mut is_seen[slot], true);
        let symbol = Symbol::Variable { item, name: name.clone() };
        analysis.occurrences.push(Occurrence { symbol, range: range.clone(), defines });
        // A query's variables are its answer.
        if counts[slot] == 1 && clause.head.is_some() && !name.starts_with('_') {
            let message = format!("`{name}` is used only once; write `_` for any value");
            let fault = Fault::new(FaultKind::SingletonVariable, range.clone(), message);
            analysis.faults.push(Fault { replacement: Some(format!("_{name}")), ..fault });
        }
    }
}
