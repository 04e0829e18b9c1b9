//! The checks on a file as a whole, and on what it has outside its templates.

use offside_base::{Contents, Context, Document};
use offside_markup::HostFaultKind;

use super::{messages, programs, routes};
use crate::check::Report;
use crate::rules::currypp::{carriage_return, unclosed_in_module};
use crate::rules::general::{bad_setting, bad_suppression, file_too_large};
use crate::rules::hamlet::{unclosed_quasi_quote, wrong_encoding};
use crate::rules::layout::{bad_language_tag, left_of_block, unclosed_block};

pub(crate) fn check(cx: Context, report: &mut Report) {
    check_around_templates(cx, report);
    if cx.is_too_large() {
        return;
    }
    match cx.document.file_type().contents() {
        // A template's comments are tokens of its tree.
        Contents::Template | Contents::Data => return,
        Contents::HostCode => routes::check(cx.document, report),
        Contents::Declarations => {
            routes::check(cx.document, report);
            messages::check(cx.document, report);
        }
        Contents::QueryProgram => programs::check(cx, report),
        Contents::Settings => bad_setting::check(cx.document, report),
    }
    bad_suppression::check_outside_templates(cx.document, report);
}

/// Checks what can keep the file's templates from being read at all.
pub(crate) fn check_around_templates(cx: Context, report: &mut Report) {
    file_too_large::check(cx, report);
    if !cx.is_too_large() {
        wrong_encoding::check(cx.document, report);
        check_host_errors(cx.document, report);
    }
}

/// Hands each error in how a host file embeds its blocks to the rule that explains it.
fn check_host_errors(document: &Document, report: &mut Report) {
    use HostFaultKind::*;
    let Some(source) = document.source() else { return };
    let faults = source.host_faults();
    for fault in &faults {
        match fault.kind {
            UnterminatedBlock | BackticksInBlock => unclosed_block::report(document, fault, report),
            MissingLanguageTag | UnknownLanguageTag | NeedsCurrypp => {
                bad_language_tag::report(document, fault, report);
            }
            UnterminatedComment | UnterminatedString => {
                unclosed_in_module::report(document, fault, report);
            }
            UnterminatedQuasiQuote => {
                unclosed_quasi_quote::report(document, fault.range.clone(), report);
            }
            CarriageReturn => carriage_return::report(document, fault, report),
            // All lines of one block share a diagnostic.
            LineLeftOfBlock { .. } => {}
        }
    }
    left_of_block::check(document, &faults, report);
}
