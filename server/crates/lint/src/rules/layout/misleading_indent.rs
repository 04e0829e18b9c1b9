use offside_base::BlockContext;
use offside_base::edits::shift_right;
use offside_markup::{At, Kind};
use offside_text::display::quoted;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::open_elements;

rule! {
    /// A line is indented under an element, but is not inside it.
    ///
    /// ## Why
    ///
    /// An element's content column is that of the first token after its start tag, even on the
    /// same line. A later line belongs to the element only if it reaches that column. Hamlet and
    /// Pug ask only for deeper indentation.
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
    let innermost = open_elements(previous).filter(|(open, _)| open.column() < at.column()).last();
    let Some((open, element)) = innermost.filter(|_| at.is_content()) else { return };
    let (Some(content_column), Some(first)) = (open.content_column(), open.child(0)) else {
        return;
    };
    let missing = content_column.saturating_sub(at.column());
    let message = format!(
        "this line is outside {}: it stands {missing} column{} left of that element's content",
        quoted(&element.name),
        if missing == 1 { "" } else { "s" },
    );
    report
        .add(&RULE, at.token_range(), message)
        .related(first.token_range(), "the content starts here")
        .expensive_guess(|cx| indent(cx, at, open.column(), content_column, &element.name));
}

/// Moves all the lines from `at` on that are right of `start_column` to the content column.
fn indent(
    cx: BlockContext,
    at: At,
    start_column: u32,
    content_column: u32,
    name: &str,
) -> Option<Fix> {
    let (parent, at) = cx.with_parent(at)?;
    let is_under = |next: &At| {
        (!next.starts_line() || next.column() > start_column) && *next.kind() != Kind::End
    };
    let (mut shift, mut moves) = (0, Vec::new());
    for next in parent.children_from(at.index).take_while(is_under).filter(|next| next.is_content())
    {
        if next.starts_line() {
            shift = content_column.saturating_sub(next.column().min(at.column()));
        }
        moves.extend(shift_right(cx, [next], shift));
    }
    Fix::guess(format!("Indent into {}", quoted(name)), moves)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn all_the_following_lines_move() {
        check(
            "ohtml",
            &[
                "<p>Hello\n  big\n  <b>\n    wide\n<p>Bye",
                "<div>\n    <p>a\n  <p>b",
                "<li><a>One\n      more",
            ],
            expect![[r#"
                warning misleading-indent "big": this line is outside `p`: it stands 1 column left of that element's content
                  guess Indent into `p`: "<p>Hello\n   big\n   <b>\n     wide\n<p>Bye"
                warning misleading-indent "<p>": this line is outside `div`: it stands 2 columns left of that element's content
                  guess Indent into `div`: "<div>\n    <p>a\n    <p>b"
                warning misleading-indent "more": this line is outside `a`: it stands 1 column left of that element's content
                  guess Indent into `a`: "<li><a>One\n       more"
            "#]],
        );
        check(
            "html",
            &["<p>Hello\n  world"],
            expect![[r#"
            warning misleading-indent "world": this line is outside `p`: it stands 1 column left of that element's content
              guess Indent into `p`: "<p>Hello\n   world"
        "#]],
        );
    }

    #[test]
    fn lines_that_are_where_they_seem() {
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
