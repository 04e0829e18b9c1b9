//! Where rules put what they find.

use std::ops::Range;

use offside_markup::At;
use smol_str::SmolStr;

use super::Scene;
use super::alignment::keep_aligned;
use crate::rules::{Rule, Severity};
use crate::{Diagnostic, Target, TextEdit};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
    /// It guesses nothing, so fix-all may apply it.
    pub is_safe: bool,
}

impl Fix {
    pub(crate) fn safe(title: impl Into<String>, edits: impl Into<Vec<TextEdit>>) -> Option<Fix> {
        Some(Fix { title: title.into(), edits: edits.into(), is_safe: true })
    }

    /// A fix that changes the page to what was probably meant.
    pub(crate) fn guess(title: impl Into<String>, edits: impl Into<Vec<TextEdit>>) -> Option<Fix> {
        Some(Fix { title: title.into(), edits: edits.into(), is_safe: false })
    }
}

/// Checks a node again, with the whole block in view.
pub(crate) type Revisit = fn(Scene, At, &mut Report);

/// Something that a rule said. Offsets are in the file, until the walk stores them.
pub(super) enum Note {
    Finding(Box<Diagnostic>),
    Revisit(usize, Revisit),
    Id(Range<usize>, SmolStr),
    /// A token here may hold a suppression comment.
    Comment(usize),
}

#[derive(Default)]
pub(crate) struct Report<'a> {
    pub(super) notes: Vec<Note>,
    /// Set while fixes are wanted.
    pub(super) fixing: Option<Fixing<'a>>,
}

pub(super) struct Fixing<'a> {
    /// Fixes are built for the findings that touch this.
    pub range: Range<usize>,
    pub only_safe: bool,
    pub scene: Option<Scene<'a>>,
    pub fixes: Vec<(Diagnostic, Fix)>,
}

/// The finding that was just added.
pub(crate) struct Added<'r, 'a> {
    diagnostic: &'r mut Diagnostic,
    fixing: Option<&'r mut Fixing<'a>>,
}

pub(super) fn touches(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start <= b.end && b.start <= a.end
}

impl<'a> Report<'a> {
    pub(crate) fn add(
        &mut self,
        rule: &Rule,
        range: Range<usize>,
        message: impl Into<String>,
    ) -> Added<'_, 'a> {
        let fixing = self.fixing.as_mut().filter(|fixing| touches(&fixing.range, &range));
        self.notes.push(Note::Finding(Box::new(Diagnostic::new(rule, range, message))));
        match self.notes.last_mut() {
            Some(Note::Finding(diagnostic)) => Added { diagnostic, fixing },
            _ => unreachable!("a finding was just added"),
        }
    }

    /// Has `check` called for `at` after every edit in its block. For rare tokens only.
    /// What it reports must lie within `at`.
    pub(crate) fn revisit(&mut self, at: At, check: Revisit) {
        self.notes.push(Note::Revisit(at.start, check));
    }

    /// Notes that an element has this id.
    pub(crate) fn id(&mut self, range: Range<usize>, id: &str) {
        self.notes.push(Note::Id(range, id.into()));
    }

    pub(crate) fn suppression_comment(&mut self, offset: usize) {
        self.notes.push(Note::Comment(offset));
    }

    /// In a revisit: what has been found in the block so far.
    pub(crate) fn found(&self) -> impl DoubleEndedIterator<Item = &Diagnostic> {
        self.notes.iter().filter_map(|note| match note {
            Note::Finding(diagnostic) => Some(&**diagnostic),
            _ => None,
        })
    }

    pub(super) fn into_diagnostics(self) -> Vec<Diagnostic> {
        let finding = |note| match note {
            Note::Finding(diagnostic) => Some(*diagnostic),
            _ => None,
        };
        self.notes.into_iter().filter_map(finding).collect()
    }
}

impl Added<'_, '_> {
    /// Gives this finding another default severity than its rule's.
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

    /// `build` runs only when the fix is asked for. The first fix is the preferred one.
    pub(crate) fn fix(self, build: impl FnOnce(Scene) -> Option<Fix>) -> Self {
        let scene = self.fixing.as_ref().and_then(|fixing| fixing.scene);
        let only_safe = self.fixing.as_ref().is_some_and(|fixing| fixing.only_safe);
        self.host_fix(|| {
            let mut fix = build(scene?).filter(|fix| fix.is_safe || !only_safe)?;
            keep_aligned(scene?, &mut fix.edits);
            Some(fix)
        })
    }

    /// Like [`Self::fix`], for one that is never safe and whose cost fix-all should be spared.
    pub(crate) fn costly_guess(self, build: impl FnOnce(Scene) -> Option<Fix>) -> Self {
        if self.fixing.as_ref().is_some_and(|fixing| fixing.only_safe) {
            self
        } else {
            self.fix(build)
        }
    }

    /// Like [`Self::fix`], for a finding that may lie outside every template.
    pub(crate) fn host_fix(mut self, build: impl FnOnce() -> Option<Fix>) -> Self {
        if let Some(fixing) = &mut self.fixing {
            let fix =
                build().filter(|fix| !fix.edits.is_empty() && (fix.is_safe || !fixing.only_safe));
            fixing.fixes.extend(fix.map(|fix| (self.diagnostic.clone(), fix)));
        }
        self
    }
}
