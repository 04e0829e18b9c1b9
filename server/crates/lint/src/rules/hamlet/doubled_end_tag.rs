//! An end tag for an element that Hamlet closes automatically.

use offside_base::BlockContext;
use offside_base::edits::delete_with_line;
use offside_markup::{At, AttributeForm, EndTag};
use offside_text::edit::TextEdit;

use super::neighbours::{sibling_after, siblings_before};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An end tag closes an element that Hamlet already closes automatically.
    ///
    /// ## Why
    ///
    /// Hamlet generates the end tag for every tag that starts a line, so the output contains two.
    /// Browsers ignore some extra end tags, but `</p>` creates an empty paragraph and `</div>`
    /// closes the enclosing element.
    ///
    /// To write a line as plain HTML, start it with a backslash.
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
    let ancestors = &node.ancestors.hamlet;
    if tag.closes || !ancestors.tag.eq_ignore_ascii_case(&tag.name) {
        return;
    }
    // Under a control line, `</div><div>` is a deliberate way to start another element.
    if ancestors.keyword.is_some() {
        return;
    }
    let message = format!("duplicate end tag: Hamlet closes this `{}` automatically", tag.name);
    report.add(&RULE, node.at.token_range(), message).fix(|cx| {
        let (parent, at) = cx.with_parent(node.at)?;
        match sibling_after(cx, at) {
            Some(next) if !next.text().trim().is_empty() => escape_start_tag(parent, at),
            _ => remove_end_tag(cx, parent, at),
        }
    });
}

/// Also removes the backslash that escapes the end tag, if there is one.
fn remove_end_tag(cx: BlockContext, parent: At, end_tag: At) -> Option<Fix> {
    let mut range = end_tag.token_range();
    if let Some(previous) = siblings_before(parent, end_tag).next()
        && previous.starts_line()
        && previous.text() == "\\"
    {
        range.start = previous.token_range().start;
    }
    Fix::safe("Remove the end tag", [delete_with_line(cx, range)])
}

fn escape_start_tag(start_tag: At, end_tag: At) -> Option<Fix> {
    let element = start_tag.element()?;
    let is_plain_html = element
        .attributes
        .iter()
        .all(|attribute| attribute.form == AttributeForm::Named && attribute.condition.is_none());
    let is_one_line =
        !start_tag.text().contains('\n') && start_tag.line_column() == end_tag.line_column();
    if element.is_inline() || !is_plain_html || !is_one_line {
        return None;
    }
    let escape = TextEdit::insert(start_tag.token_range().start, "\\");
    Fix::guess("Escape the line as plain HTML", [escape])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_the_end_tag_of_a_tag_line() {
        check(
            "hamlet",
            &[
                "<p>Hi</p>",
                "<b>Note</b> rest",
                "<script src=a.js></script>",
                "<div>\n  a\n  \\</div>\n",
            ],
            expect![[r#"
                warning doubled-end-tag "</p>": duplicate end tag: Hamlet closes this `p` automatically
                  safe Remove the end tag: "<p>Hi"
                warning doubled-end-tag "</b>": duplicate end tag: Hamlet closes this `b` automatically
                  guess Escape the line as plain HTML: "\\<b>Note</b> rest"
                warning doubled-end-tag "</script>": duplicate end tag: Hamlet closes this `script` automatically
                  safe Remove the end tag: "<script src=a.js>"
                warning doubled-end-tag "</div>": duplicate end tag: Hamlet closes this `div` automatically
                  safe Remove the end tag: "<div>\n  a\n"
            "#]],
        );
    }

    #[test]
    fn allows_the_end_tag_of_an_inline_tag() {
        quiet("hamlet", &["<b>a <b>c</b>"]);
    }
}
