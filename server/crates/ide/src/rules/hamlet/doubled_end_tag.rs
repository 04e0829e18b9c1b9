use offside_markup::{AttributeForm, EndTag};

use super::around::sibling_after;
use crate::TextEdit;
use crate::check::{Fix, Report, Site, edits};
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

/// True if this is such an end tag.
pub(super) fn check(site: Site, tag: &EndTag, report: &mut Report) -> bool {
    let (at, above) = (site.at, &site.above.hamlet);
    // In a branch, it may close the element so that the next tag opens another.
    if !above.tag.eq_ignore_ascii_case(&tag.name) || above.keyword.is_some() {
        return false;
    }
    let message =
        format!("Hamlet closes this `{}` by itself, so the page gets two end tags", tag.name);
    report.add(&RULE, at.token_range(), message).fix(|scene| {
        let (parent, here) = scene.family(at)?;
        let next = sibling_after(scene, at).filter(|next| !next.text().trim().is_empty());
        if next.is_none() {
            let backslash = here.index.checked_sub(1).and_then(|index| parent.child(index));
            let backslash = backslash.filter(|it| it.starts_line() && it.text() == "\\");
            let range = backslash.unwrap_or(at).token_range().start..at.token_range().end;
            return Fix::safe("Remove the end tag", [edits::delete_with_line(scene, range)]);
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
    true
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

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
