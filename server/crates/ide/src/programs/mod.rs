//! Editing help for Xcerpt and CLP(Flex) programs. Their previews are in [`crate::patterns`].

mod names;
mod structure;
#[cfg(test)]
mod tests;

use std::ops::Range;

use offside_query::syntax::{Analysis, Grammar};
use offside_query::{clpflex, xcerpt};
use offside_runner::Session;

use crate::data::*;
use crate::features::Features;
use crate::{Context, FileType};

pub(crate) struct Programs;

fn grammar(cx: Context) -> Option<&'static Grammar> {
    match cx.document.file_type() {
        FileType::Xcerpt => Some(&xcerpt::GRAMMAR),
        FileType::Clpflex => Some(&clpflex::GRAMMAR),
        _ => None,
    }
}

/// Calls `read` with the program's analysis, which is shared with the rules and the previews.
fn with_analysis<T>(cx: Context, read: impl FnOnce(&Analysis) -> T) -> Option<T> {
    grammar(cx)?;
    Some(read(Session::of_any(cx)?.program().analysis()?))
}

impl Features for Programs {
    fn folds(&self, cx: Context) -> Vec<Fold> {
        grammar(cx).map(|grammar| structure::folds(cx, grammar)).unwrap_or_default()
    }

    fn symbols(&self, cx: Context) -> Vec<Symbol> {
        with_analysis(cx, structure::symbols).unwrap_or_default()
    }

    fn semantic_tokens(&self, cx: Context, range: Range<usize>) -> Vec<SemanticToken> {
        grammar(cx).map(|grammar| structure::tokens(cx, grammar, range)).unwrap_or_default()
    }

    fn occurrences(&self, cx: Context, offset: usize) -> Option<Rename> {
        with_analysis(cx, |analysis| {
            let found = names::at(analysis, offset)?;
            let occurrences = names::alike(analysis, found).map(|it| it.range.clone()).collect();
            Some(Rename { range: found.range.clone(), occurrences })
        })?
    }

    fn rename(&self, cx: Context, found: &Rename, new_name: &str) -> Result<Vec<TextEdit>, String> {
        let text = with_analysis(cx, |analysis| {
            let name = names::at(analysis, found.range.start)?;
            Some(names::respell(cx.document.file_type(), analysis, &name.symbol, new_name))
        });
        let text = text.flatten().ok_or("no name is here")??;
        Ok(found.occurrences.iter().map(|range| TextEdit::replace(range.clone(), &text)).collect())
    }

    fn definitions(&self, cx: Context, offset: usize) -> Vec<Target> {
        names::targets(cx, offset, |occurrence| occurrence.defines)
    }

    fn references(&self, cx: Context, offset: usize, with_definition: bool) -> Vec<Target> {
        names::targets(cx, offset, |occurrence| with_definition || !occurrence.defines)
    }
}
