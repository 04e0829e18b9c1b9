use offside_html::is_inline;
use offside_markup::{At, Kind, PartKind};
use offside_text::edit::TextEdit;

use super::workarounds::{HTML_SPACE, XML_SPACE};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp drops white space that would show.
    ///
    /// ## Why
    ///
    /// It drops all white space after a tag, and in `xml` the line break between two lines of
    /// text. Words then run together.
    ///
    /// A line break between two elements is only a hint, since the gap may not be wanted.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <p><b>Rye</b> and spelt''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <p><b>Rye</b>&#32;and spelt''
    /// ```
    pub(crate) static RULE = "lost-space", Warning;
}

pub(crate) fn check(previous: At, node: NodeContext, report: &mut Report) {
    let at = node.at;
    let is_words = |at: At| match at.kind() {
        Kind::Text(parts) => {
            !at.text().starts_with('<') && parts.iter().any(|part| part.kind != PartKind::Node)
        }
        _ => false,
    };
    let is_seen = |at: At| match at.kind() {
        Kind::Element(element) => !node.is_html() || is_inline(&element.name),
        Kind::Text(_) => !at.text().starts_with('<'),
        _ => false,
    };
    let has_words = is_words(previous) || is_words(at);
    if !is_seen(previous) || !is_seen(at) || !(node.is_html() || has_words) {
        return;
    }
    let last = previous.last_token();
    let last_is_text = matches!(last.kind(), Kind::Text(_));
    let is_lost = match node.is_html() {
        true => !last_is_text && !at.lead().is_empty(),
        // Beside an element, a line break is taken for layout.
        false if at.starts_line() => {
            is_words(previous)
                && is_words(at)
                && ![" ", XML_SPACE]
                    .iter()
                    .any(|space| last.text().trim_end_matches(['\n', '\r']).ends_with(space))
        }
        false => !at.lead().is_empty(),
    };
    if !is_lost || (node.is_html() && ends_in_space(previous)) {
        return;
    }
    let gap = last.token_range().end..at.token_range().start;
    let (what, range) = if at.starts_line() {
        ("the line break before this", at.token_range())
    } else {
        ("this space", gap.clone())
    };
    let is_closed = last_is_text || last.element().is_none_or(|element| element.self_closing);
    report
        .add(&RULE, range, format!("currypp drops {what}, so the two sides run together"))
        .hint_if(at.starts_line() && !has_words)
        .fix(|_| {
            let space = if node.is_html() { HTML_SPACE } else { XML_SPACE };
            let edit = if at.starts_line() {
                TextEdit::insert(gap.start, space)
            } else {
                TextEdit::replace(gap, space)
            };
            let is_safe = has_words || !at.starts_line();
            if !is_closed {
                return None;
            }
            Fix::safe_if(is_safe, format!("Write the space as `{space}`"), [edit])
        });
}

/// Whether the last thing that shows in the node is white space, or the edge of a block.
fn ends_in_space(at: At) -> bool {
    let mut last =
        std::iter::successors(Some(at), |at| at.children_back().find(|child| child.is_content()));
    last.any(|at| match at.kind() {
        Kind::Element(element) => !is_inline(&element.name),
        _ => {
            at.text().ends_with(|c: char| c.is_ascii_whitespace())
                || at.text().ends_with(HTML_SPACE)
        }
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn spaces_and_line_breaks() {
        check(
            "html",
            &["<p><b>a</b> <i>b</i>", "<p><b>a</b>\n   and", "<p><input/>\n   <input/>"],
            expect![[r#"
                warning lost-space " ": currypp drops this space, so the two sides run together
                  safe Write the space as `&#32;`: "<p><b>a</b>&#32;<i>b</i>"
                warning lost-space "and": currypp drops the line break before this, so the two sides run together
                  safe Write the space as `&#32;`: "<p><b>a</b>&#32;\n   and"
                hint lost-space "<input/>": currypp drops the line break before this, so the two sides run together
                  guess Write the space as `&#32;`: "<p><input/>&#32;\n   <input/>"
            "#]],
        );
        check(
            "xml",
            &["<a><b>c</b> d", "<a>b\n   c"],
            expect![[r#"
            warning lost-space " ": currypp drops this space, so the two sides run together
              safe Write the space as `{" "}`: "<a><b>c</b>{\" \"}d"
            warning lost-space "c": currypp drops the line break before this, so the two sides run together
              safe Write the space as `{" "}`: "<a>b{\" \"}\n   c"
        "#]],
        );
    }

    #[test]
    fn white_space_that_is_kept_or_would_not_show() {
        quiet(
            "html",
            &[
                "<p>a <b>b </b> c",
                "<p><b>a\n   and",
                "<p>a<br/> b",
                "<p>a</p> <p>b</p>",
                "<svg>\n  <g/>\n  <g/>",
            ],
        );
        quiet("xml", &["<a><b/> <c/>\n   d"]);
    }
}
