//! Lists a program's items and names, and checks its clauses without running them.

use offside_text::display::one_line;
use offside_text::spelling::{closest, did_you_mean};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::ast::{Clause, Indicator, Term};
use super::builtins::{is_builtin, predefined};
use super::grammar::spell_atom;
use crate::syntax::{Analysis, Fault, FaultKind, Item, Occurrence, Symbol};

const MAX_QUERY_NAME_CHARS: usize = 60;
/// Each search for a similar name reads all predicates, so only this many errors get a suggestion.
const MAX_SUGGESTIONS: usize = 100;

/// Fills in `analysis`. Calls of the `broken` predicates, which have a syntax error, are not
/// reported.
pub(super) fn check_clauses(
    text: &str,
    clauses: &[Clause],
    broken: &FxHashSet<SmolStr>,
    analysis: &mut Analysis,
) {
    let mut checker = PredicateChecker::new(clauses, broken);
    for (index, clause) in clauses.iter().enumerate() {
        analysis.items.push(item(text, clause));
        check_variables(index, clause, analysis);
        if let Some(head) = &clause.head {
            checker.check(head, Usage::Definition, analysis);
        }
        for goal in clause.goals() {
            checker.check(goal, Usage::Call, analysis);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Definition,
    Call,
}

struct PredicateChecker<'a> {
    defined: FxHashSet<Indicator<'a>>,
    /// The defined and the predefined predicates, sorted.
    callable: Vec<Indicator<'a>>,
    broken: &'a FxHashSet<SmolStr>,
    unknown_count: usize,
}

impl<'a> PredicateChecker<'a> {
    fn new(clauses: &'a [Clause], broken: &'a FxHashSet<SmolStr>) -> Self {
        let defined: FxHashSet<Indicator> = clauses.iter().filter_map(Clause::indicator).collect();
        let mut callable: Vec<Indicator> = predefined().collect();
        callable.extend(&defined);
        callable.sort_unstable();
        callable.dedup();
        PredicateChecker { defined, callable, broken, unknown_count: 0 }
    }

    fn check(&mut self, term: &Term, usage: Usage, analysis: &mut Analysis) {
        let Some(indicator) = term.indicator() else {
            if term.slot().is_none() {
                let message = "expected a goal; a number or a list cannot be called";
                analysis.faults.push(Fault::new(FaultKind::Misplaced, term.range.clone(), message));
            }
            return;
        };
        let (name, arity) = indicator;
        let range = term.name_range();
        let defines = usage == Usage::Definition;
        if is_builtin(indicator) {
            if defines {
                let message = format!("cannot redefine the built-in predicate `{name}/{arity}`");
                analysis.faults.push(Fault::new(FaultKind::RedefinedBuiltin, range, message));
            }
        } else if self.defined.contains(&indicator) {
            let symbol = Symbol::Predicate { name: name.into(), arity };
            analysis.occurrences.push(Occurrence { symbol, range, defines });
        } else if self.callable.binary_search(&indicator).is_err() && !self.broken.contains(name) {
            self.unknown_count += 1;
            let candidates =
                if self.unknown_count > MAX_SUGGESTIONS { &[] } else { &self.callable[..] };
            analysis.faults.push(unknown_predicate(term, indicator, candidates));
        }
    }
}

fn unknown_predicate(goal: &Term, (name, arity): Indicator, candidates: &[Indicator]) -> Fault {
    let mut suggestion = None;
    let help = match candidates.iter().find(|(other_name, _)| *other_name == name) {
        Some((_, other_arity)) => format!("; `{name}/{other_arity}` exists"),
        None => {
            let same_arity = candidates.iter().filter(|(_, other_arity)| *other_arity == arity);
            suggestion = closest(name, same_arity.map(|(name, _)| *name));
            did_you_mean(suggestion)
        }
    };
    let message = format!("unknown predicate `{name}/{arity}`{help}");
    Fault::new(FaultKind::UnknownPredicate, goal.name_range(), message)
        .with_replacement(suggestion.map(spell_atom))
}

fn item(text: &str, clause: &Clause) -> Item {
    let range = clause.range.clone();
    if let Some(head) = &clause.head
        && let Some((name, arity)) = head.indicator()
    {
        let role = if clause.body.is_some() { "clause" } else { "fact" };
        let name = format!("{name}/{arity}");
        return Item { name, role, range, name_range: head.name_range() };
    }
    let name_range = range.start..range.start + "?-".len();
    let goals = &text[name_range.end..range.end - ".".len()];
    let name = format!("?- {}", one_line(goals, MAX_QUERY_NAME_CHARS));
    Item { name, role: "query", range, name_range }
}

fn check_variables(item: usize, clause: &Clause, analysis: &mut Analysis) {
    let counts = clause.variable_counts();
    let mut is_seen = vec![false; counts.len()];
    for (slot, range) in clause.variables() {
        let name = &clause.names[slot];
        if name == "_" {
            continue;
        }
        let symbol = Symbol::Variable { item, name: name.clone() };
        let defines = !is_seen[slot];
        is_seen[slot] = true;
        analysis.occurrences.push(Occurrence { symbol, range: range.clone(), defines });
        // A variable that occurs once in a query is still useful: it is part of the answer.
        if counts[slot] == 1 && !clause.is_query() && !name.starts_with('_') {
            let message =
                format!("variable `{name}` is used only once; use `_` to match any value");
            let fault = Fault::new(FaultKind::SingletonVariable, range.clone(), message);
            analysis.faults.push(fault.with_replacement(Some(format!("_{name}"))));
        }
    }
}
