use offside_markup::{At, Keyword};
use offside_text::edit::TextEdit;
use offside_text::lines::{line_start, lines};

use super::neighbours::is_remark;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A `$#` comments out a line, but not the lines under it.
    ///
    /// ## Why
    ///
    /// `$#` takes one line away. The deeper lines stay on the page, as children of whatever stands
    /// above them.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <div>
    ///   $# <form>
    ///     <input name=q>
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <div>
    ///   $# <form>
    ///   $#   <input name=q>
    /// ```
    pub(crate) static RULE = "half-commented-block", Warning;
}

pub(crate) fn check(previous: At, node: NodeContext, report: &mut Report) {
    let at = node.at;
    if !is_remark(previous) || is_remark(at) {
        return;
    }
    let comments = previous.text().trim_end();
    let line_start = line_start(comments, comments.len());
    let line = comments[line_start..].trim_start();
    let indent = (comments.len() - line_start - line.len()) as u32;
    let column = if line_start == 0 { previous.column() } else { indent };
    let code = line["$#".len()..].trim_start();
    let is_block =
        code.starts_with('<') || Keyword::ALL.iter().any(|it| code.starts_with(it.name()));
    // The mark may stand at the left edge, or in the place of some indentation.
    let gap = (line.len() - code.len()) as u32;
    let own_column = if gap > "$# ".len() as u32 { column + gap } else { column };
    let is_at_edge = column == 0 && node.ancestors.hamlet.column.is_some();
    if !is_block || at.column() <= own_column || is_at_edge {
        return;
    }
    let end = previous.token_range().end;
    let message = "the lines under this one are not commented out, and stay on the page";
    report.add(&RULE, end - line.len()..end, message).fix(|cx| {
        let rest = cx.text_between(end, cx.block.body.end);
        let lines = lines(&rest).skip(1).filter(|line| !rest[line.clone()].trim().is_empty());
        let deeper = lines.take_while(|line| {
            rest[line.clone()].bytes().take_while(|byte| *byte == b' ').count()
                > own_column as usize
        });
        let mark = |line: std::ops::Range<usize>| {
            TextEdit::insert(end + line.start + column as usize, "$# ")
        };
        Fix::guess("Comment them out too", deeper.map(mark).collect::<Vec<_>>())
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &["<div>\n  $# <form>\n    <input>\n\n    <hr>\n  <p>a"],
            expect![[r#"
            warning half-commented-block "$# <form>": the lines under this one are not commented out, and stay on the page
              guess Comment them out too: "<div>\n  $# <form>\n  $#   <input>\n\n  $#   <hr>\n  <p>a"
        "#]],
        );
        quiet(
            "hamlet",
            &[
                "<ul>\n$# <li>a\n  <li>b",
                "<ul>\n  $#  <li>a\n      <li>b",
                "<div>\n  $# a note\n    <p>b",
            ],
        );
    }
}
