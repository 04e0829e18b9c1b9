use offside_base::Document;
use offside_markup::HostFault;
use offside_text::edit::TextEdit;
use offside_text::lines::line_break_len;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A block has CRLF line ends, and currypp takes each CR for text.
    ///
    /// ## Why
    ///
    /// A CR after a start tag becomes its first content, which moves the content column, so the
    /// tree falls apart. Offside shows the tree that LF line ends give.
    pub(crate) static RULE = "carriage-return", Warning;
}

pub(crate) fn report(document: &Document, fault: &HostFault, report: &mut Report) {
    let message = "currypp takes the CR of each line end for text; save the file with LF line ends";
    report.add(&RULE, fault.range.clone(), message).document_fix(|| {
        let text = document.text();
        let edit = |(at, _)| TextEdit::replace(at..at + line_break_len(&text[at..]), "\n");
        // Not safe, since rewriting a file keeps its line ends.
        Fix::guess(
            "Convert the line ends to LF",
            text.match_indices('\r').map(edit).collect::<Vec<_>>(),
        )
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn once_a_file() {
        check(
            "curry",
            &["v = ``xml\r\n  <a/>\r\n  <b/>''\r\nw = ``xml\r\n  <a/>\r\n  <b/>''\r\n"],
            expect![[r#"
                warning carriage-return "\r\n": currypp takes the CR of each line end for text; save the file with LF line ends
                  guess Convert the line ends to LF: "v = ``xml\n  <a/>\n  <b/>''\nw = ``xml\n  <a/>\n  <b/>''\n"
            "#]],
        );
    }
}
