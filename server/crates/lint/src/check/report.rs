//! Collects what the rules find.

use std::ops::Range;

use offside_base::edits::keep_aligned;
use offside_base::{BlockContext, Diagnostic, Rule, Severity, Target};
use offside_markup::At;
use offside_text::edit::touches;
use offside_text::position::Location;
use smol_str::SmolStr;

use super::fix::Fix;

/// A second look at a node, with the whole block in view.
pub(crate) type Revisit = fn(BlockContext, At, &mut Report);

/// One entry of a [`Report`]. Offsets are in the file; the cache makes them relative.
pub(crate) enum Note {
    Diagnostic(Box<Diagnostic>),
    Revisit(usize, Revisit),
    /// An element has this id.
    Id(Range<usize>, SmolStr),
    /// A suppression comment has its marker here.
    Suppression(usize),
}

/// An id that an earlier element already has.
pub(crate) struct RepeatedId {
    pub id: SmolStr,
    pub range: Range<usize>,
    pub first: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Report<'a> {
    pub notes: Vec<Note>,
    /// Without one, no fix is built.
    pub fix_request: Option<FixRequest<'a>>,
}

/// Which fixes are wanted, and those that have been built so far.
pub(crate) struct FixRequest<'a> {
    /// Fixes are built for the diagnostics that touch this range.
    pub range: Range<usize>,
    pub only_safe: bool,
    /// The block that is being checked, if any.
    pub block: Option<BlockContext<'a>>,
    pub fixes: Vec<(Diagnostic, Fix)>,
}

/// Adds details to the diagnostic that was just reported.
pub(crate) struct DiagnosticBuilder<'r, 'a> {
    diagnostic: &'r mut Diagnostic,
    fix_request: Option<&'r mut FixRequest<'a>>,
}

impl<'a> Report<'a> {
    pub(crate) fn add(
        &mut self,
        rule: &Rule,
        range: Range<usize>,
        message: impl Into<String>,
    ) -> DiagnosticBuilder<'_, 'a> {
        let fix_request =
            self.fix_request.as_mut().filter(|request| touches(&request.range, &range));
        self.notes.push(Note::Diagnostic(Box::new(Diagnostic::new(rule, range, message))));
        match self.notes.last_mut() {
            Some(Note::Diagnostic(diagnostic)) => DiagnosticBuilder { diagnostic, fix_request },
            _ => unreachable!("a diagnostic was just added"),
        }
    }

    /// Asks for `check` to be called on `at` after every edit in its block.
    ///
    /// This bypasses the cache, so it is for rare tokens only. What `check` reports must lie within
    /// `at`.
    pub(crate) fn revisit(&mut self, at: At, check: Revisit) {
        self.notes.push(Note::Revisit(at.start, check));
    }

    pub(crate) fn record_id(&mut self, range: Range<usize>, id: &str) {
        self.notes.push(Note::Id(range, id.into()));
    }

    /// In a revisit, returns the block's diagnostics so far.
    pub(crate) fn found(&self) -> impl DoubleEndedIterator<Item = &Diagnostic> {
        self.notes.iter().filter_map(|note| match note {
            Note::Diagnostic(diagnostic) => Some(&**diagnostic),
            _ => None,
        })
    }

    pub(crate) fn into_diagnostics(self) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for note in self.notes {
            if let Note::Diagnostic(diagnostic) = note {
                diagnostics.push(*diagnostic);
            }
        }
        diagnostics
    }
}

impl DiagnosticBuilder<'_, '_> {
    /// Overrides the rule's default severity for this diagnostic.
    pub(crate) fn severity(self, severity: Severity) -> Self {
        self.diagnostic.severity = severity;
        self
    }

    pub(crate) fn hint_if(self, is_hint: bool) -> Self {
        if is_hint { self.severity(Severity::Hint) } else { self }
    }

    pub(crate) fn related(self, range: Range<usize>, message: impl Into<String>) -> Self {
        self.diagnostic.related.push((Target::Here(range), message.into()));
        self
    }

    pub(crate) fn related_elsewhere(self, location: Location, message: impl Into<String>) -> Self {
        self.diagnostic.related.push((Target::Elsewhere(location), message.into()));
        self
    }

    /// Offers a fix inside a template. `build` runs only when the fix is asked for.
    ///
    /// The first fix of a diagnostic is the preferred one.
    pub(crate) fn fix(self, build: impl FnOnce(BlockContext) -> Option<Fix>) -> Self {
        match self.fix_request.as_ref().and_then(|request| request.block) {
            Some(cx) => self.document_fix(|| build(cx)),
            None => self,
        }
    }

    /// Like [`Self::fix`], for one that is never safe and too slow to build for fix-all in vain.
    pub(crate) fn expensive_guess(self, build: impl FnOnce(BlockContext) -> Option<Fix>) -> Self {
        if self.fix_request.as_ref().is_some_and(|request| request.only_safe) {
            return self;
        }
        self.fix(build)
    }

    /// Like [`Self::fix`], for a diagnostic that may lie outside every template.
    pub(crate) fn document_fix(mut self, build: impl FnOnce() -> Option<Fix>) -> Self {
        let Some(request) = &mut self.fix_request else { return self };
        let Some(mut fix) = build() else { return self };
        let changes_nothing = fix.edits.is_empty() && fix.other_edits.is_empty();
        if changes_nothing || (request.only_safe && !fix.is_safe()) {
            return self;
        }
        if let Some(cx) = request.block {
            keep_aligned(cx, &mut fix.edits);
        }
        request.fixes.push((self.diagnostic.clone(), fix));
        self
    }
}
