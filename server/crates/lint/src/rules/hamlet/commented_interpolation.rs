use offside_text::edit::TextEdit;
use offside_text::lines::lines;

use super::neighbours::is_remark;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A line starts with `$#{`, which is a comment.
    ///
    /// ## Why
    ///
    /// `$#` starts a comment, so a price such as `$#{total}` vanishes from the page when it starts
    /// a line. If the comment is meant, put a space after `$#`.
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
    if !is_remark(node.at) {
        return;
    }
    let (comments, start) = (node.at.text(), node.at.token_range().start);
    for line in lines(comments) {
        let written = comments[line.clone()].trim_start();
        let Some(len) = written.find('}').filter(|_| written.starts_with("$#{")) else { continue };
        let start = start + line.end - written.len();
        let message = "`$#` starts a comment, so this is not shown; `\\$` is a dollar sign";
        report
            .add(&RULE, start..start + len + 1, message)
            .fix(|_| Fix::guess("Show it", [TextEdit::insert(start, "\\")]));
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
            &["<td>\n  $# a\n  $#{price} each"],
            expect![[r#"
            warning commented-interpolation "$#{price}": `$#` starts a comment, so this is not shown; `\$` is a dollar sign
              guess Show it: "<td>\n  $# a\n  \\$#{price} each"
        "#]],
        );
        quiet("hamlet", &["$# #{a}", "<td>$#{price}"]);
    }
}
