//! Editing help for Xcerpt and CLP(Flex) programs. Their previews are in [`crate::patterns`].

mod names;
mod rules;
mod structure;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use offside_query::syntax::{Analysis, Fault, Grammar};
use offside_query::{Limits, clpflex, xcerpt};

use crate::data::*;
use crate::features::Features;
use crate::{Context, FileType};

pub(crate) use rules::RULES;

pub(crate) struct Programs;

fn grammar(cx: Context) -> Option<&'static Grammar> {
    match cx.document.file_type() {
        FileType::Xcerpt => Some(&xcerpt::GRAMMAR),
        FileType::Clpflex => Some(&clpflex::GRAMMAR),
        _ => None,
    }
}

fn analysis(cx: Context) -> Option<Arc<Analysis>> {
    let analyse: fn(&str, &Limits) -> Analysis = match cx.document.file_type() {
        FileType::Xcerpt => |text, limits| xcerpt::parse(text, limits).into_analysis(),
        FileType::Clpflex => |text, limits| clpflex::parse(text, limits).into_analysis(),
        _ => return None,
    };
    let limits = Limits { nesting: cx.settings.limits.nesting, ..Limits::default() };
    let text = cx.document.text();
    Some(cx.document.derived(|| analyse(&text, &limits)))
}

fn diagnostic(fault: &Fault) -> Diagnostic {
    let message = offside_query::printable(&fault.message);
    Diagnostic::new(rules::rule_of(fault.kind), fault.range.clone(), message)
}

impl Features for Programs {
    fn diagnostics(&self, cx: Context) -> Vec<Diagnostic> {
        analysis(cx).map(|it| it.faults.iter().map(diagnostic).collect()).unwrap_or_default()
    }

    fn actions(&self, cx: Context, range: Range<usize>) -> Vec<Action> {
        let Some(analysis) = analysis(cx) else { return vec![] };
        let fix = |fault: &Fault| {
            let text = fault.replacement.as_ref()?;
            let severity = cx.settings.severity(rules::rule_of(fault.kind))?;
            let diagnostic = Diagnostic { severity, ..diagnostic(fault) };
            Some(Action::new(
                format!("Change to `{}`", offside_query::printable(text)),
                ActionKind::QuickFix { diagnostic, is_preferred: false },
                vec![TextEdit::replace(fault.range.clone(), text)],
            ))
        };
        let is_here =
            |fault: &&Fault| fault.range.start <= range.end && range.start <= fault.range.end;
        analysis.faults.iter().filter(is_here).filter_map(fix).collect()
    }

    fn folds(&self, cx: Context) -> Vec<Fold> {
        grammar(cx).map(|grammar| structure::folds(cx, grammar)).unwrap_or_default()
    }

    fn symbols(&self, cx: Context) -> Vec<Symbol> {
        analysis(cx).map(|analysis| structure::symbols(&analysis)).unwrap_or_default()
    }

    fn semantic_tokens(&self, cx: Context, range: Range<usize>) -> Vec<SemanticToken> {
        grammar(cx).map(|grammar| structure::tokens(cx, grammar, range)).unwrap_or_default()
    }

    fn occurrences(&self, cx: Context, offset: usize) -> Option<Rename> {
        let analysis = analysis(cx)?;
        let found = names::at(&analysis, offset)?;
        let occurrences = names::alike(&analysis, found).map(|it| it.range.clone()).collect();
        Some(Rename { range: found.range.clone(), occurrences })
    }

    fn rename(&self, cx: Context, found: &Rename, new_name: &str) -> Result<Vec<TextEdit>, String> {
        let analysis = analysis(cx).unwrap_or_default();
        let name = names::at(&analysis, found.range.start).ok_or("no name is here")?;
        let text = names::respell(cx.document.file_type(), &analysis, &name.symbol, new_name)?;
        Ok(found.occurrences.iter().map(|range| TextEdit::replace(range.clone(), &text)).collect())
    }

    fn definitions(&self, cx: Context, offset: usize) -> Vec<Target> {
        names::targets(cx, offset, |occurrence| occurrence.defines)
    }

    fn references(&self, cx: Context, offset: usize, with_definition: bool) -> Vec<Target> {
        names::targets(cx, offset, |occurrence| with_definition || !occurrence.defines)
    }
}
