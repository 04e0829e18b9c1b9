//! Whitespace that Hamlet drops from `pre` and `textarea`.

use offside_markup::{At, Kind};
use offside_text::edit::TextEdit;
use offside_text::lines::{line_break_len, lines};

use super::neighbours::final_text;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet drops whitespace from preformatted text.
    ///
    /// ## Why
    ///
    /// Hamlet never renders indentation or blank lines, not even in `pre` and `textarea`, and it
    /// joins a more deeply indented line to the previous one.
    ///
    /// A backslash at the start of a line preserves the whitespace after it. A backslash alone on
    /// its line renders a line break.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <pre>
    ///   flour
    ///
    ///   water
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <pre>
    ///   flour
    ///   \
    ///   water
    /// ```
    pub(crate) static RULE = "lost-whitespace", Hint;
}

pub(crate) fn check(previous: At, node: NodeContext, report: &mut Report) {
    let at = node.at;
    if !node.ancestors.hamlet.content.is_preformatted()
        || !matches!(at.kind(), Kind::Text(_))
        || previous.control().is_some()
    {
        return;
    }
    let Some(previous_text) = final_text(previous) else { return };
    let column = previous_text.line_column();
    let follows_tag_line = node.ancestors.hamlet.column == Some(column);
    if at.column() > column && !follows_tag_line {
        let message =
            "this line is joined to the previous one and loses its indentation; `\\` prevents both";
        report.add(&RULE, at.token_range(), message).fix(|_| preserve_indentation(at, column));
    } else {
        check_blank_line_before(at, report);
    }
}

fn check_blank_line_before(at: At, report: &mut Report) {
    // The lead's first line ends the previous token's line, and its last is the indentation.
    let mut lead_lines = lines(at.lead()).skip(1);
    let Some(line) = lead_lines.next() else { return };
    if lead_lines.next().is_none() {
        return;
    }
    let range = at.start + line.start..at.start + line.end;
    let with_line_break = range.start..range.end + line_break_len(&at.lead()[line.end..]);
    let message = "this blank line is not rendered; write a `\\` on it to keep it";
    report.add(&RULE, with_line_break, message).fix(|_| {
        let escaped = format!("{}\\", " ".repeat(at.column() as usize));
        Fix::guess("Keep the blank line with `\\`", [TextEdit::replace(range, escaped)])
    });
}

/// Inserts a backslash in the indentation of `at`, at `column`.
fn preserve_indentation(at: At, column: u32) -> Option<Fix> {
    if at.text().starts_with('\\') {
        return None;
    }
    let offset = at.token_range().start - (at.column() - column) as usize;
    Fix::guess("Keep the indentation with `\\`", [TextEdit::insert(offset, "\\")])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_blank_lines_and_indentation() {
        check(
            "hamlet",
            &["<pre>\n  a\n\n  b", "<pre>\n  a\n    b"],
            expect![[r#"
                hint lost-whitespace "\n": this blank line is not rendered; write a `\` on it to keep it
                  guess Keep the blank line with `\`: "<pre>\n  a\n  \\\n  b"
                hint lost-whitespace "b": this line is joined to the previous one and loses its indentation; `\` prevents both
                  guess Keep the indentation with `\`: "<pre>\n  a\n  \\  b"
            "#]],
        );
    }

    #[test]
    fn allows_escaped_and_surrounding_whitespace() {
        quiet("hamlet", &["<pre>\n\n  a\n  \\  b\n\n<p>c"]);
    }
}
