use offside_base::{Document, FileType};

use crate::check::Report;
use crate::rules::rule;

rule! {
    /// A Hamlet file is not saved as UTF-8.
    ///
    /// ## Why
    ///
    /// Hamlet reads its files as UTF-8, with or without a byte-order mark, whatever the locale.
    /// Only the commands can tell: an editor decodes a file before the server sees it.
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
        let message = format!("Hamlet reads only UTF-8, and this file is in {encoding}");
        report.add(&RULE, 0..document.line_range(0).end, message);
    }
}
