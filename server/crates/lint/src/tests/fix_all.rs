//! Fix-all tries out each safe fix, and applies it only if it is an improvement.

use offside_base::Document;
use offside_text::edit::TextEdit;

use super::harness::{open, with_context};
use crate::engine::{Wanted, fixes};

/// Its safe fix turns an element into text, so the trial rejects it for changing the nesting.
const REJECTED_FIX: &str = "<?xml version=\"1.0\"?>\n";

fn utf16_hamlet(text: &str) -> Document {
    open("hamlet", text).decoded_from("UTF-16LE")
}

#[test]
fn a_safe_fix_that_changes_the_nesting_is_not_applied() {
    with_context(&open("hamlet", REJECTED_FIX), |cx| {
        assert_eq!(fixes(cx, 0..REJECTED_FIX.len(), Wanted::OnlySafe).len(), 1);
        assert_eq!(crate::fix_all(cx), []);
    });
}

/// A trial that lost the encoding would take the vanished `wrong-encoding` for an improvement.
#[test]
fn the_trial_keeps_the_encoding() {
    with_context(&utf16_hamlet(REJECTED_FIX), |cx| {
        assert!(crate::diagnostics(cx).iter().any(|found| found.code == "wrong-encoding"));
        assert_eq!(crate::fix_all(cx), []);
    });
}

#[test]
fn a_wrong_encoding_does_not_prevent_other_fixes() {
    let text = "<p>Hi</p>\n";
    let edits = with_context(&utf16_hamlet(text), crate::fix_all);
    assert_eq!(TextEdit::apply_all(text, &edits), "<p>Hi\n");
}
