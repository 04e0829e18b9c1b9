//! A Hamlet file that is not encoded in UTF-8.

use offside_base::{Document, FileType};

use crate::check::Report;
use crate::rules::rule;

rule! {
    /// A Hamlet file is not encoded in UTF-8.
    ///
    /// ## Why
    ///
    /// Hamlet always reads template files as UTF-8, with or without a byte-order mark, regardless
    /// of the locale.
    ///
    /// Only the command line reports this, because an editor decodes a file before the language
    /// server sees it.
    ///
    /// ## Bad
    ///
    /// ```text
    /// page.hamlet, saved as UTF-16
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// page.hamlet, saved as UTF-8
    /// ```
    pub(crate) static RULE = "wrong-encoding", Error;
}

pub(crate) fn check(document: &Document, report: &mut Report) {
    let encoding = document.encoding();
    if document.file_type() == FileType::Hamlet && encoding != "UTF-8" {
        let message = format!("this file is encoded in {encoding}, but Hamlet reads only UTF-8");
        report.add(&RULE, 0..document.line_range(0).end, message);
    }
}
