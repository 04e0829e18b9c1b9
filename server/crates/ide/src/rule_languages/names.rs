//! Definitions, references and renaming of variables, rules and predicates.

use offside_base::Target;
use offside_query::syntax::{Analysis, FaultKind, Occurrence, Symbol};
use offside_query::{clpflex, xcerpt};
use offside_text::edit::TextEdit;

use super::RuleLanguage;
use crate::data::Rename;
use crate::rename::RenameError;

/// Returns the name that contains `offset` or ends there.
fn name_at(analysis: &Analysis, offset: usize) -> Option<&Occurrence> {
    let after = analysis.occurrences.partition_point(|it| it.range.start <= offset);
    analysis.occurrences[..after].last().filter(|it| offset <= it.range.end)
}

fn occurrences_of<'a>(
    analysis: &'a Analysis,
    symbol: &'a Symbol,
) -> impl Iterator<Item = &'a Occurrence> {
    analysis.occurrences.iter().filter(move |it| it.symbol == *symbol)
}

pub(super) fn occurrences(analysis: &Analysis, offset: usize) -> Option<Rename> {
    let name = name_at(analysis, offset)?;
    let occurrences = occurrences_of(analysis, &name.symbol).map(|it| it.range.clone()).collect();
    Some(Rename { range: name.range.clone(), occurrences })
}

pub(super) fn targets(
    analysis: &Analysis,
    offset: usize,
    is_wanted: impl Fn(&Occurrence) -> bool,
) -> Vec<Target> {
    let Some(name) = name_at(analysis, offset) else { return Vec::new() };
    occurrences_of(analysis, &name.symbol)
        .filter(|it| is_wanted(it))
        .map(|it| Target::Here(it.range.clone()))
        .collect()
}

pub(super) fn rename(
    language: RuleLanguage,
    analysis: &Analysis,
    found: &Rename,
    new_name: &str,
) -> Result<Vec<TextEdit>, RenameError> {
    let old = &name_at(analysis, found.range.start).ok_or(RenameError::NothingToRename)?.symbol;
    let (new, spelling) = match *old {
        Symbol::Variable { item, .. } => {
            check_variable_name(language, new_name)?;
            (Symbol::Variable { item, name: new_name.into() }, new_name.to_owned())
        }
        Symbol::Rule { .. } => {
            check_global_rename(analysis, new_name)?;
            (Symbol::Rule { label: new_name.into() }, xcerpt::spell_label(new_name))
        }
        Symbol::Predicate { arity, .. } => {
            check_global_rename(analysis, new_name)?;
            if clpflex::is_predefined(new_name, arity) {
                return Err(RenameError::BuiltInPredicate { name: new_name.to_owned(), arity });
            }
            (Symbol::Predicate { name: new_name.into(), arity }, clpflex::spell_atom(new_name))
        }
    };
    if new != *old && occurrences_of(analysis, &new).next().is_some() {
        return Err(RenameError::AlreadyInUse(new_name.to_owned()));
    }
    Ok(found.occurrences.iter().map(|range| TextEdit::replace(range.clone(), &spelling)).collect())
}

fn check_variable_name(language: RuleLanguage, name: &str) -> Result<(), RenameError> {
    match language {
        RuleLanguage::Xcerpt if name != "_" && xcerpt::is_name(name) => Ok(()),
        RuleLanguage::Xcerpt => Err(RenameError::InvalidXcerptVariable),
        RuleLanguage::Clpflex if clpflex::is_variable_name(name) => Ok(()),
        RuleLanguage::Clpflex => Err(RenameError::InvalidClpflexVariable),
    }
}

/// A rule or a predicate can have any name, in quotes if necessary, but may be used anywhere.
fn check_global_rename(analysis: &Analysis, name: &str) -> Result<(), RenameError> {
    if name.trim().is_empty() {
        return Err(RenameError::EmptyName);
    }
    if analysis.faults.iter().any(|it| matches!(it.kind, FaultKind::Syntax | FaultKind::TooDeep)) {
        return Err(RenameError::ProgramHasErrors);
    }
    Ok(())
}
