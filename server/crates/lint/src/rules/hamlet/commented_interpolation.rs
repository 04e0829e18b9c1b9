//! A dollar sign and an interpolation that together start a comment.

use offside_text::edit::TextEdit;
use offside_text::lines::lines;

use super::token::is_line_comment;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A line starts with `$#{`, which Hamlet parses as a comment.
    ///
    /// ## Why
    ///
    /// `$#` starts a comment, so a price such as `$#{total}` at the start of a line is not
    /// rendered. Escape the dollar sign as `\$`. If you meant a comment, add a space after `$#`.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <td>
    ///   $#{price}
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <td>
    ///   \$#{price}
    /// ```
    pub(crate) static RULE = "commented-interpolation", Warning;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    if !is_line_comment(node.at) {
        return;
    }
    let comments = node.at.text();
    for line in lines(comments) {
        let comment = comments[line.clone()].trim_start();
        if !comment.starts_with("$#{") {
            continue;
        }
        let Some(brace) = comment.find('}') else { continue };
        let start = node.at.token_range().start + line.end - comment.len();
        let message =
            "this line is not rendered: `$#` starts a comment; write `\\$` for a dollar sign";
        report
            .add(&RULE, start..start + brace + 1, message)
            .fix(|_| Fix::guess("Escape the dollar sign", [TextEdit::insert(start, "\\")]));
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_a_price_at_the_start_of_a_line() {
        check(
            "hamlet",
            &["<td>\n  $# a\n  $#{price} each"],
            expect![[r#"
                warning commented-interpolation "$#{price}": this line is not rendered: `$#` starts a comment; write `\$` for a dollar sign
                  guess Escape the dollar sign: "<td>\n  $# a\n  \\$#{price} each"
            "#]],
        );
    }

    #[test]
    fn allows_real_comments_and_prices_within_a_line() {
        quiet("hamlet", &["$# #{a}", "<td>$#{price}"]);
    }
}
