//! Reports a top-level element that currypp gives the unindented lines after it.

use offside_base::BlockContext;
use offside_base::edits::{delete_with_line, shift_right};
use offside_markup::{At, Element, is_void};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp puts unindented lines inside an empty element at the top level of a block.
    ///
    /// ## Why
    ///
    /// At any other level, a line that is not indented is a sibling of the element. At the top
    /// level it becomes the element's content, and so does the rest of the block. If an end tag
    /// shows that this is intended, it is reported as a hint.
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
    let message = format!(
        "currypp puts the following lines inside {}, although they are not indented",
        quoted(&element.name)
    );
    report
        .add(&RULE, at.token_range(), message)
        .hint_if(at.end_tag().is_some())
        .fix(|_| close_element(at, &element.name))
        .expensive_guess(|cx| indent_content(cx, at));
}

fn close_element(at: At, name: &str) -> Option<Fix> {
    if at.end_tag().is_some() {
        return None;
    }
    let edit = TextEdit::insert(at.token_range().end, format!("</{name}>"));
    Fix::guess("Add an end tag to keep the element empty", [edit])
}

fn indent_content(cx: BlockContext, at: At) -> Option<Fix> {
    let shift = at.column() + cx.settings.format.indent as u32;
    let content = at.child_nodes().filter(|child| !child.closes_parent());
    let mut edits = shift_right(cx, content, shift);
    // Left in place, the end tag would trigger `lined-up-end-tag`.
    if let Some(end_tag) = at.end_tag()
        && end_tag.starts_line()
    {
        edits.push(delete_with_line(cx, end_tag.token_range()));
    }
    Fix::guess("Indent the element's content", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn offers_to_close_the_element_or_indent_its_content() {
        check(
            "xml",
            &["<a>\n<b>c", "<a>\n<b>c\n</a>"],
            expect![[r#"
                warning top-level-swallows "<a>": currypp puts the following lines inside `a`, although they are not indented
                  guess Add an end tag to keep the element empty: "<a></a>\n<b>c"
                  guess Indent the element's content: "<a>\n  <b>c"
                hint top-level-swallows "<a>": currypp puts the following lines inside `a`, although they are not indented
                  guess Indent the element's content: "<a>\n  <b>c"
            "#]],
        );
        quiet("xml", &["<a>\n</a>", "<a>b\n<c>d"]);
    }
}
