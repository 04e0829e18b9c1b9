//! Editing Xcerpt and CLP(Flex) programs. What their queries match is in [`crate::previews`].

mod folding;
mod names;
mod outline;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::Range;

use offside_base::{Context, Target};
use offside_query::syntax::{Analysis, Grammar};
use offside_query::{Language, clpflex, xcerpt};
use offside_runner::Session;
use offside_text::edit::TextEdit;

use crate::data::{Fold, Rename, SemanticToken, Symbol};
use crate::provider::Provider;
use crate::rename::RenameError;

#[derive(Clone, Copy)]
enum RuleLanguage {
    Xcerpt,
    Clpflex,
}

impl RuleLanguage {
    fn of(cx: Context) -> Option<RuleLanguage> {
        match cx.document.file_type().pattern_language()? {
            Language::Xcerpt => Some(RuleLanguage::Xcerpt),
            Language::Clpflex => Some(RuleLanguage::Clpflex),
            Language::Curry { .. } => None,
        }
    }

    fn grammar(self) -> &'static Grammar {
        match self {
            RuleLanguage::Xcerpt => &xcerpt::GRAMMAR,
            RuleLanguage::Clpflex => &clpflex::GRAMMAR,
        }
    }
}

/// Calls `read` with the program's analysis, which is shared with the rules and the previews.
fn with_analysis<T>(cx: Context, read: impl FnOnce(&Analysis) -> T) -> Option<T> {
    RuleLanguage::of(cx)?;
    Some(read(Session::of_any(cx)?.program().analysis()?))
}

pub(crate) struct RuleLanguages;

impl Provider for RuleLanguages {
    fn folds(&self, cx: Context) -> Vec<Fold> {
        let Some(language) = RuleLanguage::of(cx) else { return Vec::new() };
        folding::folds(cx, language.grammar())
    }

    fn symbols(&self, cx: Context) -> Vec<Symbol> {
        with_analysis(cx, outline::symbols).unwrap_or_default()
    }

    fn semantic_tokens(&self, cx: Context, range: Range<usize>) -> Vec<SemanticToken> {
        let Some(language) = RuleLanguage::of(cx) else { return Vec::new() };
        tokens::tokens(cx, language.grammar(), range)
    }

    fn occurrences(&self, cx: Context, offset: usize) -> Option<Rename> {
        with_analysis(cx, |analysis| names::occurrences(analysis, offset))?
    }

    fn rename(
        &self,
        cx: Context,
        found: &Rename,
        new_name: &str,
    ) -> Result<Vec<TextEdit>, RenameError> {
        let language = RuleLanguage::of(cx).ok_or(RenameError::NothingToRename)?;
        with_analysis(cx, |analysis| names::rename(language, analysis, found, new_name))
            .unwrap_or(Err(RenameError::NothingToRename))
    }

    fn definitions(&self, cx: Context, offset: usize) -> Vec<Target> {
        with_analysis(cx, |analysis| names::targets(analysis, offset, |it| it.defines))
            .unwrap_or_default()
    }

    fn references(&self, cx: Context, offset: usize, with_definition: bool) -> Vec<Target> {
        with_analysis(cx, |analysis| {
            names::targets(analysis, offset, |it| with_definition || !it.defines)
        })
        .unwrap_or_default()
    }
}
