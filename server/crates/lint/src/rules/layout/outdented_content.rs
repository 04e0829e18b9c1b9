//! Reports content that is between an element's tags but not indented into it.
//! `stray_end_tag` finds the element.

use offside_base::BlockContext;
use offside_base::edits::{delete_with_line, shift_right};
use offside_markup::{At, EndTag};
use offside_text::display::quoted;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A line that is not indented enough closes an element before its end tag.
    ///
    /// ## Why
    ///
    /// When tags and indentation disagree, indentation decides. The lines that are not indented end
    /// up outside the element, and the end tag is ignored or closes an outer element.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <div>
    /// <p>Rye</p>
    /// </div>
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <div>
    ///   <p>Rye</p>
    /// </div>
    /// ```
    pub(crate) static RULE = "outdented-content", Warning;
}

/// `outside` has the nodes between the element `open` and its end tag `at`.
pub(super) fn report(at: At, tag: &EndTag, open: At, outside: &[At], report: &mut Report) {
    let Some(first) = outside.first() else { return };
    let name = quoted(&tag.name);
    let outcome =
        if tag.closes { format!("closes an outer {name}") } else { "is ignored".to_owned() };
    let message =
        format!("{name} is already closed by a less indented line, so this end tag {outcome}");
    report
        .add(&RULE, at.token_range(), message)
        .related(first.token_range(), format!("this line is outside {name}"))
        .expensive_guess(|cx| indent_content(cx, at, open, outside, &name));
}

fn indent_content(
    cx: BlockContext,
    end_tag: At,
    open: At,
    outside: &[At],
    quoted_name: &str,
) -> Option<Fix> {
    let target = open.content_column().unwrap_or(open.column() + cx.settings.format.indent as u32);
    let line_starts = outside.iter().filter(|sibling| sibling.starts_line());
    let leftmost = line_starts.map(|sibling| sibling.column()).min()?;
    let mut edits = shift_right(cx, outside.iter().copied(), target.checked_sub(leftmost)?);
    edits.retain(|edit| edit.range.start < end_tag.token_range().start);
    // Left in place, the end tag would trigger `lined-up-end-tag`.
    if cx.is_currypp() && end_tag.starts_line() {
        edits.push(delete_with_line(cx, end_tag.token_range()));
    }
    Fix::guess(format!("Indent the content of {quoted_name}"), edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_fix_indents_the_lines_between_the_tags() {
        check(
            "ohtml",
            &[
                "<p>One\ntwo</p>",
                "<div>\n  <div>\n  a\n  </div>\n  b",
                "<ul>\n<li>a\n<li>\n  b\n</ul>",
            ],
            expect![[r#"
                warning outdented-content "</p>": `p` is already closed by a less indented line, so this end tag is ignored
                  guess Indent the content of `p`: "<p>One\n   two</p>"
                warning outdented-content "</div>": `div` is already closed by a less indented line, so this end tag closes an outer `div`
                  guess Indent the content of `div`: "<div>\n  <div>\n    a\n  </div>\n  b"
                warning outdented-content "</ul>": `ul` is already closed by a less indented line, so this end tag is ignored
                  guess Indent the content of `ul`: "<ul>\n  <li>a\n  <li>\n    b\n</ul>"
            "#]],
        );
        check(
            "html",
            &["<nav>\n  <ul>\n  <li>a\n  </ul>"],
            expect![[r#"
                warning invalid-nesting "li": `li` is not allowed in `nav`; it belongs in `menu`, `ol` or `ul`
                warning outdented-content "</ul>": `ul` is already closed by a less indented line, so this end tag is ignored
                  guess Indent the content of `ul`: "<nav>\n  <ul>\n    <li>a"
            "#]],
        );
    }

    #[test]
    fn allows_tags_that_agree_with_the_indentation() {
        quiet(
            "ohtml",
            &[
                "<div>\n  <div>\n    a\n  </div>\n  b\n</div>",
                "<div>\n  <div>a\n  <div>b\n</div>",
                "<div>\n  a\n  </div>",
            ],
        );
    }
}
