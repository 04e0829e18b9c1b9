//! Reports a line that looks nested in an element but is left of its content column.

use offside_base::BlockContext;
use offside_base::edits::shift_right;
use offside_markup::{At, Kind};
use offside_text::display::{count, quoted};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::open_elements;

rule! {
    /// A line is indented under an element, but not far enough to be inside it.
    ///
    /// ## Why
    ///
    /// The first token after a start tag sets the element's content column, even if it is on the
    /// same line. A later line is inside the element only if it is indented to that column or
    /// further. This differs from Hamlet and Pug, where any deeper indentation is enough.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <p>Hello
    ///   world
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <p>Hello
    ///    world
    /// ```
    pub(crate) static RULE = "misleading-indent", Warning;
}

pub(crate) fn check(previous: At, node: NodeContext, report: &mut Report) {
    let at = node.at;
    if !at.is_content() {
        return;
    }
    let apparent_parent =
        open_elements(previous).filter(|(open, _)| open.column() < at.column()).last();
    let Some((open, element)) = apparent_parent else { return };
    let Some(content_column) = open.content_column() else { return };
    let Some(first_child) = open.child(0) else { return };
    let name = quoted(&element.name);
    let shortfall = count(content_column.saturating_sub(at.column()) as usize, "column");
    let message = format!(
        "misleading indentation: this line is outside {name}, whose content starts {shortfall} \
         further right"
    );
    report
        .add(&RULE, at.token_range(), message)
        .related(first_child.token_range(), "the content starts here")
        .expensive_guess(|cx| indent_into(cx, at, open, &element.name));
}

/// Moves `at`, and the following lines that are also indented under `open`, to its content column.
fn indent_into(cx: BlockContext, at: At, open: At, name: &str) -> Option<Fix> {
    let content_column = open.content_column()?;
    let (parent, at) = cx.with_parent(at)?;
    let mut shift = 0;
    let mut edits = Vec::new();
    for sibling in parent.children_from(at.index) {
        let is_outdented = sibling.starts_line() && sibling.column() <= open.column();
        if is_outdented || *sibling.kind() == Kind::End {
            break;
        }
        if !sibling.is_content() {
            continue;
        }
        if sibling.starts_line() {
            shift = content_column.saturating_sub(sibling.column().min(at.column()));
        }
        edits.extend(shift_right(cx, [sibling], shift));
    }
    Fix::guess(format!("Indent the lines into {}", quoted(name)), edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_fix_also_moves_the_following_lines() {
        check(
            "ohtml",
            &[
                "<p>Hello\n  big\n  <b>\n    wide\n<p>Bye",
                "<div>\n    <p>a\n  <p>b",
                "<li><a>One\n      more",
            ],
            expect![[r#"
                warning misleading-indent "big": misleading indentation: this line is outside `p`, whose content starts 1 column further right
                  guess Indent the lines into `p`: "<p>Hello\n   big\n   <b>\n     wide\n<p>Bye"
                warning misleading-indent "<p>": misleading indentation: this line is outside `div`, whose content starts 2 columns further right
                  guess Indent the lines into `div`: "<div>\n    <p>a\n    <p>b"
                warning misleading-indent "more": misleading indentation: this line is outside `a`, whose content starts 1 column further right
                  guess Indent the lines into `a`: "<li><a>One\n       more"
            "#]],
        );
        check(
            "html",
            &["<p>Hello\n  world"],
            expect![[r#"
                warning misleading-indent "world": misleading indentation: this line is outside `p`, whose content starts 1 column further right
                  guess Indent the lines into `p`: "<p>Hello\n   world"
            "#]],
        );
    }

    #[test]
    fn allows_lines_that_nest_as_they_appear_to() {
        quiet(
            "ohtml",
            &[
                "<li><a>One\n    more\n<li>Two",
                "<p>a</p>\n  b",
                "<p>a\n   b\n     c",
                "<pre>a\n b</pre>",
            ],
        );
    }
}
