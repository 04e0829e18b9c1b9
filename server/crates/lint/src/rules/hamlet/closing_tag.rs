use std::ops::Range;

use offside_base::edits::delete_with_line;
use offside_markup::Kind;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A Hamlet line starts with an end tag.
    ///
    /// ## Why
    ///
    /// Hamlet closes each element where its indentation ends, and refuses an end tag at the start
    /// of a line. One that closes a tag opened in text needs a backslash before it.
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
    let message = "Hamlet closes elements by itself; an end tag cannot start a line";
    report.add(&RULE, range.clone(), message).fix(|cx| {
        let Kind::EndTag(tag) = node.at.kind() else { return None };
        let path = cx.path(node.at);
        let around = path.iter().rev().skip(1);
        let mut inline = around.map_while(|at| at.element().filter(|element| element.is_inline()));
        if inline.any(|element| element.name.eq_ignore_ascii_case(&tag.name)) {
            return Fix::safe("Keep it as text", [TextEdit::insert(range.start, "\\")]);
        }
        Fix::safe("Remove the end tag", [delete_with_line(cx, range)])
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &["<nav>\n  Hi\n</nav>\n<p>a", "<p>See <b>\n  this\n  </b>"],
            expect![[r#"
                error closing-tag "</nav>": Hamlet closes elements by itself; an end tag cannot start a line
                  safe Remove the end tag: "<nav>\n  Hi\n<p>a"
                error closing-tag "</b>": Hamlet closes elements by itself; an end tag cannot start a line
                  safe Keep it as text: "<p>See <b>\n  this\n  \\</b>"
            "#]],
        );
    }
}
