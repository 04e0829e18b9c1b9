//! Reports CRLF line endings in a block that currypp compiles.

use offside_base::Document;
use offside_markup::HostFault;
use offside_text::edit::TextEdit;
use offside_text::lines::line_break_len;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A block has CRLF line endings, and currypp reads each carriage return as text.
    ///
    /// ## Why
    ///
    /// A carriage return after a start tag becomes the element's first content. That moves its
    /// content column and breaks the nesting. Offside shows the tree that LF line endings would
    /// produce.
    pub(crate) static RULE = "carriage-return", Warning;
}

pub(crate) fn report(document: &Document, fault: &HostFault, report: &mut Report) {
    let message = "currypp reads carriage returns as text; save the file with LF line endings";
    report.add(&RULE, fault.range.clone(), message).document_fix(|| convert_to_lf(document));
}

fn convert_to_lf(document: &Document) -> Option<Fix> {
    let text = document.text();
    let mut edits = Vec::new();
    for (start, _) in text.match_indices('\r') {
        edits.push(TextEdit::replace(start..start + line_break_len(&text[start..]), "\n"));
    }
    // This is not a safe fix, because fix-all must preserve a file's line endings.
    Fix::guess("Convert the line endings to LF", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn reports_once_per_file() {
        check(
            "curry",
            &["v = ``xml\r\n  <a/>\r\n  <b/>''\r\nw = ``xml\r\n  <a/>\r\n  <b/>''\r\n"],
            expect![[r#"
                warning carriage-return "\r\n": currypp reads carriage returns as text; save the file with LF line endings
                  guess Convert the line endings to LF: "v = ``xml\n  <a/>\n  <b/>''\nw = ``xml\n  <a/>\n  <b/>''\n"
            "#]],
        );
    }
}
