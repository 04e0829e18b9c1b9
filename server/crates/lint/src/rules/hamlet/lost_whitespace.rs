use offside_markup::{At, Kind};
use offside_text::edit::TextEdit;
use offside_text::lines::{line_break_len, lines};

use super::neighbours::final_text;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet drops white space from preformatted text.
    ///
    /// ## Why
    ///
    /// It never writes indentation or blank lines, not even in `pre` and `textarea`, and a deeper
    /// line joins the line before it. A backslash keeps what follows it, and one by itself is a
    /// line break.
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
    if !node.ancestors.hamlet.content.is_preformatted() {
        return;
    }
    let is_text = matches!(at.kind(), Kind::Text(_)) && previous.control().is_none();
    let Some(before) = final_text(previous).filter(|_| is_text) else { return };
    let (start, column) = (at.token_range().start, before.line_column());
    let is_below_tag = node.ancestors.hamlet.column == Some(column);
    if at.column() > column && !is_below_tag {
        let message =
            "Hamlet joins this to the line before and drops its indentation; `\\` keeps both";
        report.add(&RULE, at.token_range(), message).fix(|_| {
            let excess = (at.column() - column) as usize;
            let escape = TextEdit::insert(start - excess, "\\");
            Fix::guess("Keep the indentation", [escape]).filter(|_| !at.text().starts_with('\\'))
        });
    } else if let [_, blank, _, ..] = &lines(at.lead()).take(3).collect::<Vec<_>>()[..] {
        let range = at.start + blank.start..at.start + blank.end;
        let shown = range.start..range.end + line_break_len(&at.lead()[blank.end..]);
        report.add(&RULE, shown, "Hamlet drops this blank line; a lone `\\` keeps it").fix(|_| {
            let line = format!("{}\\", " ".repeat(at.column() as usize));
            Fix::guess("Keep the line", [TextEdit::replace(range, line)])
        });
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &["<pre>\n  a\n\n  b", "<pre>\n  a\n    b"],
            expect![[r#"
            hint lost-whitespace "\n": Hamlet drops this blank line; a lone `\` keeps it
              guess Keep the line: "<pre>\n  a\n  \\\n  b"
            hint lost-whitespace "b": Hamlet joins this to the line before and drops its indentation; `\` keeps both
              guess Keep the indentation: "<pre>\n  a\n  \\  b"
        "#]],
        );
        quiet("hamlet", &["<pre>\n\n  a\n  \\  b\n\n<p>c"]);
    }
}
