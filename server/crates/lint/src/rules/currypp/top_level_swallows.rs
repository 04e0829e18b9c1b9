use offside_base::edits::{delete_with_line, shift_right};
use offside_markup::{Element, is_void};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// At the top of a block, currypp puts the following lines of the same column inside an empty
    /// element.
    ///
    /// ## Why
    ///
    /// Anywhere else, a line that is not indented is a sibling. At the top it becomes content,
    /// and so does all the rest of the block. Where an end tag shows that this is meant, it is a
    /// hint.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <div id="chart">
    ///   <p>Sales''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <div id="chart"></div>
    ///   <p>Sales''
    /// ```
    pub(crate) static RULE = "top-level-swallows", Warning;
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    // `content-in-void` covers void elements at every level.
    if !node.ancestors.is_top_level || (node.is_html() && is_void(&element.name)) {
        return;
    }
    let at = node.at;
    if at.content_column() != Some(0) || !at.child(0).is_some_and(|first| first.is_content()) {
        return;
    }
    let (name, end_tag) = (&element.name, at.end_tag());
    let message = format!(
        "currypp puts the following lines inside {}, though they are not indented",
        quoted(name)
    );
    report
        .add(&RULE, at.token_range(), message)
        .hint_if(end_tag.is_some())
        .fix(|_| {
            let edit = TextEdit::insert(at.token_range().end, format!("</{name}>"));
            Fix::guess("Close it here", [edit]).filter(|_| end_tag.is_none())
        })
        .expensive_guess(|cx| {
            let shift = at.column() + cx.settings.format.indent as u32;
            let mut moves =
                shift_right(cx, at.child_nodes().filter(|child| !child.closes_parent()), shift);
            moves.extend(
                end_tag
                    .filter(|tag| tag.starts_line())
                    .map(|tag| delete_with_line(cx, tag.token_range())),
            );
            Fix::guess("Indent its content", moves)
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn closes_or_indents() {
        check(
            "xml",
            &["<a>\n<b>c", "<a>\n<b>c\n</a>"],
            expect![[r#"
            warning top-level-swallows "<a>": currypp puts the following lines inside `a`, though they are not indented
              guess Close it here: "<a></a>\n<b>c"
              guess Indent its content: "<a>\n  <b>c"
            hint top-level-swallows "<a>": currypp puts the following lines inside `a`, though they are not indented
              guess Indent its content: "<a>\n  <b>c"
        "#]],
        );
        quiet("xml", &["<a>\n</a>", "<a>b\n<c>d"]);
    }
}
