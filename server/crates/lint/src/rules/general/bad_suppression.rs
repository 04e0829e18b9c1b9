//! Reports unknown keywords and rule codes in suppression comments.

use std::ops::Range;

use offside_base::{CODES, Document, unknown_code_message};
use offside_text::edit::TextEdit;
use offside_text::spelling::closest;

use crate::check::{Fix, Report};
use crate::rules::rule;
use crate::suppression::{self, Directive, MARKER, UnknownKeyword};

rule! {
    /// A suppression comment has an unknown keyword or rule code.
    ///
    /// ## Why
    ///
    /// A misspelled keyword or code suppresses nothing. The keywords are `offside-ignore`,
    /// `offside-ignore-block` and `offside-ignore-file`. To give a reason, put it after a colon.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <!-- offside-ignore missing-atl -->
    /// <p>Rye
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <!-- offside-ignore missing-alt: a spacer -->
    /// <img src="gap.png">
    /// ```
    pub(crate) static RULE = "bad-suppression", Warning;
}

/// Checks the directive that starts at the file offset `marker`.
pub(crate) fn check(marker: usize, directive: &Directive, report: &mut Report) {
    if let Err(UnknownKeyword { len }) = directive.extent {
        let message = format!(
            "unknown suppression keyword; expected `{MARKER}`, `{MARKER}-block` or `{MARKER}-file`"
        );
        report.add(&RULE, marker..marker + len, message);
    }
    for &(offset, code) in &directive.codes {
        if CODES.contains(&code) {
            continue;
        }
        let start = marker + offset;
        let range = start..start + code.len();
        report
            .add(&RULE, range.clone(), unknown_code_message(code))
            .document_fix(|| change_code(range, code));
    }
}

/// Checks the comments of host code, query programs and settings.
pub(crate) fn check_outside_templates(document: &Document, report: &mut Report) {
    for &marker in &suppression::all_markers(document).0 {
        if document.block_at(marker).is_some_and(|block| block.body.contains(&marker)) {
            continue;
        }
        let (line, offset) = suppression::line_around(document, marker);
        if let Some(directive) = Directive::read(&line, offset)
            && !ends_inside_string(&line[..offset])
        {
            check(marker, &directive, report);
        }
    }
}

/// Whether the start of a line leaves a double quote open.
fn ends_inside_string(line: &str) -> bool {
    let unescaped = line.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "");
    unescaped.matches('"').count() % 2 == 1
}

fn change_code(range: Range<usize>, code: &str) -> Option<Fix> {
    let known = closest(code, CODES.iter().copied())?;
    Fix::guess(format!("Change the rule code to `{known}`"), [TextEdit::replace(range, known)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_unknown_keywords_and_codes() {
        check(
            "ohtml",
            &[
                "<!--offside-ignore-all missing-alt-->",
                "<!-- offside-ignore missing-alt,duplicate-ids-->",
            ],
            expect![[r#"
                warning bad-suppression "offside-ignore-all": unknown suppression keyword; expected `offside-ignore`, `offside-ignore-block` or `offside-ignore-file`
                warning bad-suppression "duplicate-ids": unknown rule `duplicate-ids`; did you mean `duplicate-id`?
                  guess Change the rule code to `duplicate-id`: "<!-- offside-ignore missing-alt,duplicate-id-->"
            "#]],
        );
        quiet("ohtml", &["<p>Write offside-ignore and a code."]);
    }
}
