//! A repair that a rule offers for one of its diagnostics.

use std::ops::Range;

use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::position::Location;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
    /// Replacements in other files. Only a guess has any.
    pub other_edits: Vec<(Location, String)>,
    pub applicability: Applicability,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Applicability {
    /// It guesses nothing, so fix-all may apply it.
    Safe,
    /// It changes the page to what was probably meant.
    Guess,
    /// It is one of several plausible readings, so an editor should not preselect it.
    Suggestion,
}

// The constructors return an `Option`, because rules build fixes in closures that use `?`.
impl Fix {
    pub(crate) fn new(
        applicability: Applicability,
        title: impl Into<String>,
        edits: impl Into<Vec<TextEdit>>,
    ) -> Option<Fix> {
        Some(Fix {
            title: title.into(),
            edits: edits.into(),
            other_edits: Vec::new(),
            applicability,
        })
    }

    pub(crate) fn safe(title: impl Into<String>, edits: impl Into<Vec<TextEdit>>) -> Option<Fix> {
        Fix::new(Applicability::Safe, title, edits)
    }

    pub(crate) fn guess(title: impl Into<String>, edits: impl Into<Vec<TextEdit>>) -> Option<Fix> {
        Fix::new(Applicability::Guess, title, edits)
    }

    /// A guess that the text in `range` was meant to be `new`.
    pub(crate) fn change_to(range: Range<usize>, new: &str) -> Option<Fix> {
        Fix::guess(format!("Change to {}", quoted(new)), [TextEdit::replace(range, new)])
    }

    /// Returns a guess that changes another file.
    pub(crate) fn elsewhere(title: impl Into<String>, edit: (Location, String)) -> Option<Fix> {
        Some(Fix { other_edits: vec![edit], ..Fix::guess(title, [])? })
    }

    /// Returns a safe fix if `is_safe`, and otherwise a guess.
    pub(crate) fn safe_if(
        is_safe: bool,
        title: impl Into<String>,
        edits: impl Into<Vec<TextEdit>>,
    ) -> Option<Fix> {
        if is_safe { Fix::safe(title, edits) } else { Fix::guess(title, edits) }
    }

    pub(crate) fn is_safe(&self) -> bool {
        self.applicability == Applicability::Safe
    }
}
