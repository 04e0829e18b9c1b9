//! An end tag at the start of a Hamlet line.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::delete_with_line;
use offside_markup::{At, Kind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A Hamlet line starts with an end tag.
    ///
    /// ## Why
    ///
    /// Hamlet closes each element automatically where its indented block ends, and rejects an end
    /// tag at the start of a line. To close a tag that was opened inside text, escape the end tag
    /// with a backslash: `\</b>`.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <nav>
    ///   Home
    /// </nav>
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <nav>
    ///   Home
    /// ```
    pub(crate) static RULE = "closing-tag", Error;
}

pub(crate) fn report(node: NodeContext, range: Range<usize>, report: &mut Report) {
    let message = "unexpected end tag at the start of a line: Hamlet closes elements automatically";
    report.add(&RULE, range.clone(), message).fix(|cx| escape_or_remove(cx, node.at, range));
}

fn escape_or_remove(cx: BlockContext, at: At, range: Range<usize>) -> Option<Fix> {
    let Kind::EndTag(tag) = at.kind() else { return None };
    let path = cx.path(at);
    let ancestors = path.iter().rev().skip(1);
    let closes_inline_tag = ancestors
        .map_while(|ancestor| ancestor.element().filter(|element| element.is_inline()))
        .any(|element| element.name.eq_ignore_ascii_case(&tag.name));
    if closes_inline_tag {
        Fix::safe("Escape the end tag", [TextEdit::insert(range.start, "\\")])
    } else {
        Fix::safe("Remove the end tag", [delete_with_line(cx, range)])
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn removes_or_escapes_the_end_tag() {
        check(
            "hamlet",
            &["<nav>\n  Hi\n</nav>\n<p>a", "<p>See <b>\n  this\n  </b>"],
            expect![[r#"
                error closing-tag "</nav>": unexpected end tag at the start of a line: Hamlet closes elements automatically
                  safe Remove the end tag: "<nav>\n  Hi\n<p>a"
                error closing-tag "</b>": unexpected end tag at the start of a line: Hamlet closes elements automatically
                  safe Escape the end tag: "<p>See <b>\n  this\n  \\</b>"
            "#]],
        );
    }
}
