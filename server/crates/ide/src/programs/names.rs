//! Definitions, references and renaming of variables, rules and predicates.

use offside_query::syntax::{Analysis, FaultKind, Occurrence, Symbol};
use offside_query::{clpflex, xcerpt};

use crate::{Context, FileType, Target};

/// The name that the offset is in or directly after.
pub(super) fn at(analysis: &Analysis, offset: usize) -> Option<&Occurrence> {
    let after = analysis.occurrences.partition_point(|it| it.range.start <= offset);
    analysis.occurrences[..after].last().filter(|it| offset <= it.range.end)
}

pub(super) fn alike<'a>(
    analysis: &'a Analysis,
    name: &'a Occurrence,
) -> impl Iterator<Item = &'a Occurrence> {
    analysis.occurrences.iter().filter(|other| other.symbol == name.symbol)
}

pub(super) fn targets(
    cx: Context,
    offset: usize,
    is_wanted: impl Fn(&Occurrence) -> bool,
) -> Vec<Target> {
    let targets = super::with_analysis(cx, |analysis| {
        let all = at(analysis, offset).into_iter().flat_map(|name| alike(analysis, name));
        all.filter(|it| is_wanted(it)).map(|it| Target::Here(it.range.clone())).collect()
    });
    targets.unwrap_or_default()
}

/// How the symbol's new name is written, or why the program would no longer mean the same.
pub(super) fn respell(
    file_type: FileType,
    analysis: &Analysis,
    symbol: &Symbol,
    name: &str,
) -> Result<String, String> {
    let is_unread = |kind| matches!(kind, FaultKind::Syntax | FaultKind::TooDeep);
    let (renamed, text) = match symbol {
        Symbol::Variable { item, .. } => {
            if file_type == FileType::Xcerpt && (name == "_" || !xcerpt::is_name(name)) {
                return Err("a variable's name is a word that starts with a letter".into());
            } else if file_type == FileType::Clpflex && !clpflex::is_variable_name(name) {
                return Err("a variable's name is a word that starts with a capital letter".into());
            }
            (Symbol::Variable { item: *item, name: name.into() }, name.to_owned())
        }
        _ if name.trim().is_empty() => return Err("the new name is empty".into()),
        _ if analysis.faults.iter().any(|fault| is_unread(fault.kind)) => {
            return Err(
                "mend the syntax errors first: a rule that has one may use this name".into()
            );
        }
        Symbol::Rule { .. } => (Symbol::Rule { label: name.into() }, xcerpt::spell_label(name)),
        Symbol::Predicate { arity, .. } => {
            if clpflex::is_predefined(name, *arity) {
                return Err(format!("`{name}/{arity}` is built in"));
            }
            (Symbol::Predicate { name: name.into(), arity: *arity }, clpflex::spell_atom(name))
        }
    };
    if renamed != *symbol && analysis.occurrences.iter().any(|other| other.symbol == renamed) {
        return Err(format!("`{name}` is already in use"));
    }
    Ok(text)
}
