//! A line that is commented out without the lines nested under it.

use offside_base::BlockContext;
use offside_markup::{At, Keyword};
use offside_text::edit::TextEdit;
use offside_text::lines::{line_start, lines};

use super::token::is_line_comment;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A line is commented out with `$#`, but the lines nested under it are not.
    ///
    /// ## Why
    ///
    /// `$#` comments out a single line. The nested lines are still rendered, as children of
    /// whatever comes before the comment.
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
    if !is_line_comment(previous) || is_line_comment(node.at) {
        return;
    }
    let (comment, marker_column) = last_comment(previous);
    let code = comment["$#".len()..].trim_start();
    // A marker at the left edge does not show how deeply the line was indented.
    let is_at_left_edge = marker_column == 0 && node.ancestors.hamlet.column.is_some();
    if is_at_left_edge || !opens_block(code) {
        return;
    }
    // A wide gap after the marker suggests that it has overwritten indentation.
    let gap = comment.len() - code.len();
    let code_column = if gap > "$# ".len() { marker_column + gap } else { marker_column };
    if node.at.column() as usize <= code_column {
        return;
    }
    let end = previous.token_range().end;
    let message =
        "the lines nested under this comment are not commented out and are still rendered";
    report
        .add(&RULE, end - comment.len()..end, message)
        .fix(|cx| comment_out_nested_lines(cx, end, marker_column, code_column));
}

/// Returns the last line of a run of comments, from its `$#` on, and the column of that `$#`.
fn last_comment(comments: At<'_>) -> (&str, usize) {
    let text = comments.node.text().trim_end();
    let start = line_start(text, text.len());
    let comment = text[start..].trim_start();
    match start {
        0 => (comment, comments.column() as usize),
        _ => (comment, text.len() - start - comment.len()),
    }
}

fn opens_block(code: &str) -> bool {
    code.starts_with('<') || Keyword::ALL.iter().any(|keyword| code.starts_with(keyword.name()))
}

fn comment_out_nested_lines(
    cx: BlockContext,
    comment_end: usize,
    marker_column: usize,
    code_column: usize,
) -> Option<Fix> {
    let rest = cx.text_between(comment_end, cx.block.body.end);
    let mut edits = Vec::new();
    for range in lines(&rest).skip(1) {
        let line = &rest[range.clone()];
        if line.trim().is_empty() {
            continue;
        }
        let indentation = line.len() - line.trim_start_matches(' ').len();
        if indentation <= code_column {
            break;
        }
        edits.push(TextEdit::insert(comment_end + range.start + marker_column, "$# "));
    }
    Fix::guess("Comment out the nested lines", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn comments_out_the_nested_lines() {
        check(
            "hamlet",
            &["<div>\n  $# <form>\n    <input>\n\n    <hr>\n  <p>a"],
            expect![[r#"
                warning half-commented-block "$# <form>": the lines nested under this comment are not commented out and are still rendered
                  guess Comment out the nested lines: "<div>\n  $# <form>\n  $#   <input>\n\n  $#   <hr>\n  <p>a"
            "#]],
        );
    }

    #[test]
    fn allows_siblings_and_ordinary_comments() {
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
