//! Reports visible whitespace between siblings that currypp drops.

use std::ops::Range;

use offside_html::is_inline;
use offside_markup::{At, Kind, PartKind};
use offside_text::edit::TextEdit;

use super::workarounds::{HTML_SPACE, XML_SPACE};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp drops whitespace that would be visible on the page.
    ///
    /// ## Why
    ///
    /// currypp drops all whitespace after a tag. In an `xml` block it also drops the line break
    /// between two lines of text. The words on either side then run together.
    ///
    /// A line break between two elements is reported as a hint, because the space may not be
    /// wanted.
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
    if !is_visible_inline(node, previous) || !is_visible_inline(node, at) {
        return;
    }
    let is_lost =
        if node.is_html() { is_lost_in_html(previous, at) } else { is_lost_in_xml(previous, at) };
    if !is_lost {
        return;
    }
    let (whitespace, range) = if at.starts_line() {
        ("the line break before this", at.token_range())
    } else {
        ("this space", gap_between(previous, at))
    };
    let message = format!("missing space in the output: currypp drops {whitespace}");
    report
        .add(&RULE, range, message)
        .hint_if(may_be_layout(previous, at))
        .fix(|_| write_explicit_space(previous, node));
}

/// Whether whitespace next to `at` is visible. `node` only provides the language.
fn is_visible_inline(node: NodeContext, at: At) -> bool {
    match at.kind() {
        Kind::Element(element) => !node.is_html() || is_inline(&element.name),
        // currypp reads comments and declarations as text.
        Kind::Text(_) => !at.text().starts_with('<'),
        _ => false,
    }
}

/// Whether `at` produces text, and not only markup or interpolated nodes.
fn is_prose(at: At) -> bool {
    let Kind::Text(parts) = at.kind() else { return false };
    !at.text().starts_with('<') && parts.iter().any(|part| part.kind != PartKind::Node)
}

fn is_lost_in_html(previous: At, at: At) -> bool {
    let follows_tag = !matches!(previous.last_token().kind(), Kind::Text(_));
    follows_tag && !at.lead().is_empty() && !ends_in_space(previous)
}

fn is_lost_in_xml(previous: At, at: At) -> bool {
    if !at.starts_line() {
        return !at.lead().is_empty() && (is_prose(previous) || is_prose(at));
    }
    // Next to an element, a line break is assumed to be only layout.
    if !is_prose(previous) || !is_prose(at) {
        return false;
    }
    let last = previous.last_token();
    let line = last.text().trim_end_matches(['\n', '\r']);
    !line.ends_with(' ') && !line.ends_with(XML_SPACE)
}

/// Whether the last visible thing in the node is whitespace, or the edge of a block element.
fn ends_in_space(at: At) -> bool {
    let mut last_descendants =
        std::iter::successors(Some(at), |at| at.children_back().find(|child| child.is_content()));
    last_descendants.any(|at| match at.kind() {
        Kind::Element(element) => !is_inline(&element.name),
        _ => {
            at.text().ends_with(|c: char| c.is_ascii_whitespace())
                || at.text().ends_with(HTML_SPACE)
        }
    })
}

/// Whether the gap is a line break with no text on either side, which may not be meant as a space.
fn may_be_layout(previous: At, at: At) -> bool {
    at.starts_line() && !is_prose(previous) && !is_prose(at)
}

fn gap_between(previous: At, at: At) -> Range<usize> {
    previous.last_token().token_range().end..at.token_range().start
}

fn write_explicit_space(previous: At, node: NodeContext) -> Option<Fix> {
    // After a start tag, the space would become that element's content.
    if previous.last_token().element().is_some_and(|element| !element.self_closing) {
        return None;
    }
    let space = if node.is_html() { HTML_SPACE } else { XML_SPACE };
    let gap = gap_between(previous, node.at);
    let edit = if node.at.starts_line() {
        TextEdit::insert(gap.start, space)
    } else {
        TextEdit::replace(gap, space)
    };
    let is_safe = !may_be_layout(previous, node.at);
    Fix::safe_if(is_safe, format!("Write the space as `{space}`"), [edit])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_spaces_and_line_breaks() {
        check(
            "html",
            &["<p><b>a</b> <i>b</i>", "<p><b>a</b>\n   and", "<p><input/>\n   <input/>"],
            expect![[r#"
                warning lost-space " ": missing space in the output: currypp drops this space
                  safe Write the space as `&#32;`: "<p><b>a</b>&#32;<i>b</i>"
                warning lost-space "and": missing space in the output: currypp drops the line break before this
                  safe Write the space as `&#32;`: "<p><b>a</b>&#32;\n   and"
                hint lost-space "<input/>": missing space in the output: currypp drops the line break before this
                  guess Write the space as `&#32;`: "<p><input/>&#32;\n   <input/>"
            "#]],
        );
        check(
            "xml",
            &["<a><b>c</b> d", "<a>b\n   c"],
            expect![[r#"
                warning lost-space " ": missing space in the output: currypp drops this space
                  safe Write the space as `{" "}`: "<a><b>c</b>{\" \"}d"
                warning lost-space "c": missing space in the output: currypp drops the line break before this
                  safe Write the space as `{" "}`: "<a>b{\" \"}\n   c"
            "#]],
        );
    }

    #[test]
    fn allows_whitespace_that_is_preserved_or_invisible() {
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
