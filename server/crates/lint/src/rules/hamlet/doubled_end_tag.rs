use offside_base::edits::delete_with_line;
use offside_markup::{AttributeForm, EndTag};
use offside_text::edit::TextEdit;

use super::neighbours::sibling_after;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Text closes an element that Hamlet closes too.
    ///
    /// ## Why
    ///
    /// Hamlet writes the end tag of each tag that starts a line, so the page gets two. A browser
    /// ignores some of the extra ones, but `</p>` makes an empty paragraph and `</div>` closes the
    /// element around it.
    ///
    /// To start a line with plain HTML, put a backslash before it.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p>Fresh bread</p>
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p>Fresh bread
    /// ```
    pub(crate) static RULE = "doubled-end-tag", Warning;
}

pub(crate) fn check(node: NodeContext, tag: &EndTag, report: &mut Report) {
    let (at, above) = (node.at, &node.ancestors.hamlet);
    // In a branch, it may close the element so that the next tag opens another.
    if tag.closes || !above.tag.eq_ignore_ascii_case(&tag.name) || above.keyword.is_some() {
        return;
    }
    let message =
        format!("Hamlet closes this `{}` by itself, so the page gets two end tags", tag.name);
    report.add(&RULE, at.token_range(), message).fix(|cx| {
        let (parent, here) = cx.with_parent(at)?;
        let next = sibling_after(cx, at).filter(|next| !next.text().trim().is_empty());
        if next.is_none() {
            let backslash = here.index.checked_sub(1).and_then(|index| parent.child(index));
            let backslash = backslash.filter(|it| it.starts_line() && it.text() == "\\");
            let range = backslash.unwrap_or(at).token_range().start..at.token_range().end;
            return Fix::safe("Remove the end tag", [delete_with_line(cx, range)]);
        }
        let element = parent.element().filter(|element| !element.is_inline())?;
        let is_plain = element
            .attributes
            .iter()
            .all(|it| it.form == AttributeForm::Named && it.condition.is_none());
        let is_one_line = !parent.text().contains('\n') && parent.line_column() == at.line_column();
        let escape = TextEdit::insert(parent.token_range().start, "\\");
        Fix::guess("Make the line plain HTML", [escape]).filter(|_| is_plain && is_one_line)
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
            &[
                "<p>Hi</p>",
                "<b>Note</b> rest",
                "<script src=a.js></script>",
                "<div>\n  a\n  \\</div>\n",
            ],
            expect![[r#"
                warning doubled-end-tag "</p>": Hamlet closes this `p` by itself, so the page gets two end tags
                  safe Remove the end tag: "<p>Hi"
                warning doubled-end-tag "</b>": Hamlet closes this `b` by itself, so the page gets two end tags
                  guess Make the line plain HTML: "\\<b>Note</b> rest"
                warning doubled-end-tag "</script>": Hamlet closes this `script` by itself, so the page gets two end tags
                  safe Remove the end tag: "<script src=a.js>"
                warning doubled-end-tag "</div>": Hamlet closes this `div` by itself, so the page gets two end tags
                  safe Remove the end tag: "<div>\n  a\n"
            "#]],
        );
        quiet("hamlet", &["<b>a <b>c</b>"]);
    }
}
