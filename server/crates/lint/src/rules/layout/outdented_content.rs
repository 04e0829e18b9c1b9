use offside_base::BlockContext;
use offside_base::edits::{delete_with_line, shift_right};
use offside_markup::{At, EndTag};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// An end tag comes too late: the indentation of a line before it has closed its element.
    ///
    /// ## Why
    ///
    /// Where tags and indentation disagree, columns win. The lines that are not indented land
    /// outside the element, and the end tag is ignored or closes an outer element.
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

/// `outside` are the nodes between the element `open` and its end tag `at`.
pub(crate) fn report(at: At, tag: &EndTag, open: At, outside: &[At], report: &mut Report) {
    let Some(first) = outside.first() else { return };
    let name = quoted(&tag.name);
    let outcome = if tag.closes { "closes an outer one" } else { "is ignored" };
    let message = format!(
        "{name} has ended at a line that is not indented into it, so this end tag {outcome}"
    );
    report
        .add(&RULE, at.token_range(), message)
        .related(first.token_range(), format!("this is outside {name}"))
        .expensive_guess(|cx| {
            Fix::guess(format!("Indent the content of {name}"), indent(cx, at, open, outside)?)
        });
}

fn indent(cx: BlockContext, at: At, open: At, outside: &[At]) -> Option<Vec<TextEdit>> {
    let wanted = open.content_column().unwrap_or(open.column() + cx.settings.format.indent as u32);
    let leftmost = outside
        .iter()
        .filter(|sibling| sibling.starts_line())
        .map(|sibling| sibling.column())
        .min()?;
    let mut moves = shift_right(cx, outside.iter().copied(), wanted.checked_sub(leftmost)?);
    moves.retain(|edit| edit.range.start < at.token_range().start);
    if cx.is_currypp() && at.starts_line() {
        moves.push(delete_with_line(cx, at.token_range()));
    }
    Some(moves)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_lines_between_move_in() {
        check(
            "ohtml",
            &[
                "<p>One\ntwo</p>",
                "<div>\n  <div>\n  a\n  </div>\n  b",
                "<ul>\n<li>a\n<li>\n  b\n</ul>",
            ],
            expect![[r#"
                warning outdented-content "</p>": `p` has ended at a line that is not indented into it, so this end tag is ignored
                  guess Indent the content of `p`: "<p>One\n   two</p>"
                warning outdented-content "</div>": `div` has ended at a line that is not indented into it, so this end tag closes an outer one
                  guess Indent the content of `div`: "<div>\n  <div>\n    a\n  </div>\n  b"
                warning outdented-content "</ul>": `ul` has ended at a line that is not indented into it, so this end tag is ignored
                  guess Indent the content of `ul`: "<ul>\n  <li>a\n  <li>\n    b\n</ul>"
            "#]],
        );
        check(
            "html",
            &["<nav>\n  <ul>\n  <li>a\n  </ul>"],
            expect![[r#"
            warning invalid-nesting "li": `li` may not stand in `nav`; it belongs in `menu`, `ol` or `ul`
            warning outdented-content "</ul>": `ul` has ended at a line that is not indented into it, so this end tag is ignored
              guess Indent the content of `ul`: "<nav>\n  <ul>\n    <li>a"
        "#]],
        );
    }

    #[test]
    fn tags_that_agree_with_the_columns() {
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
