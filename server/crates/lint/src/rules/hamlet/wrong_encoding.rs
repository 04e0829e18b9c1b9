//! A Hamlet, route or message file that is not encoded in UTF-8.

use offside_base::{Document, FileType};

use crate::check::Report;
use crate::rules::rule;

rule! {
    /// A Hamlet, route or message file is not encoded in UTF-8.
    ///
    /// ## Why
    ///
    /// Hamlet and Yesod always read these files as UTF-8, regardless of the locale.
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
    let reader = match document.file_type() {
        FileType::Hamlet => "Hamlet",
        FileType::Routes | FileType::Messages => "Yesod",
        FileType::LayoutHtml
        | FileType::LayoutXml
        | FileType::Curry
        | FileType::LiterateCurry
        | FileType::Haskell
        | FileType::Xcerpt
        | FileType::Clpflex
        | FileType::Xml
        | FileType::Json
        | FileType::Settings => return,
    };
    if encoding != "UTF-8" {
        let message = format!("this file is encoded in {encoding}, but {reader} reads only UTF-8");
        report.add(&RULE, 0..document.line_range(0).end, message);
    }
}
