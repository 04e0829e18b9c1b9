//! Words on adjacent lines that Hamlet renders with no space between them.

use std::ops::Range;

use offside_base::BlockContext;
use offside_html as html;
use offside_markup::{At, Element, Part, PartKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::neighbours::{Joined, final_text, is_joined, joined_locally, sibling_before};
use super::token::is_line_comment;
use crate::check::{Content, Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Words on adjacent lines are rendered with no space between them.
    ///
    /// ## Why
    ///
    /// Hamlet writes a line break after a line of text only if its next sibling is text or a tag.
    /// It writes nothing between text and a more deeply indented line, or between text and the
    /// body of a conditional or a loop.
    ///
    /// To add a space, end the first line with ` #` or start the second with `\ `. If one side is
    /// an element or an interpolation, this is only a hint.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p>Fresh
    ///   bread
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p>Fresh #
    ///   bread
    /// ```
    pub(crate) static RULE = "glued-words", Warning;
}

/// Suffixes that a conditional appends to a word on purpose.
const WORD_SUFFIXES: [&str; 9] = ["s", "es", "y", "ies", "'s", "st", "nd", "rd", "th"];

/// Inline elements that a box or their position separates from the text before them.
const SEPARATED_ELEMENTS: [&str; 6] = ["sup", "sub", "button", "select", "textarea", "label"];

/// What a line starts or ends with.
#[derive(Clone, Copy, PartialEq)]
enum Edge<'a> {
    Word(&'a str),
    /// An interpolation or an inline element.
    Markup,
}

#[derive(Clone, Copy, PartialEq)]
enum TextKind {
    Prose,
    /// A script or a style sheet, where punctuation needs no space after it.
    Code,
}

pub(crate) fn check(previous: At, node: NodeContext, report: &mut Report) {
    let kind = match node.ancestors.hamlet.content {
        Content::Prose => TextKind::Prose,
        Content::Script | Content::Style => TextKind::Code,
        // `lost-whitespace` covers these.
        Content::Preformatted | Content::Textarea => return,
    };
    let at = node.at;
    let Some(text) = final_text(previous) else { return };
    match joined_locally(previous, text, at) {
        Joined::No => {}
        Joined::Yes => check_joined_lines(previous, text, at, kind, report),
        Joined::Unknown if end_edge(text, kind).is_none() || start_edge(at).is_none() => {}
        Joined::Unknown => match kind {
            TextKind::Prose => report.revisit(at, revisit_prose),
            TextKind::Code => report.revisit(at, revisit_code),
        },
    }
}

fn revisit_prose(cx: BlockContext, at: At, report: &mut Report) {
    revisit(cx, at, TextKind::Prose, report);
}

fn revisit_code(cx: BlockContext, at: At, report: &mut Report) {
    revisit(cx, at, TextKind::Code, report);
}

fn revisit(cx: BlockContext, at: At, kind: TextKind, report: &mut Report) {
    let Some(previous) = sibling_before(cx, at) else { return };
    let Some(text) = final_text(previous) else { return };
    if is_joined(cx, previous, text, at) {
        check_joined_lines(previous, text, at, kind, report);
    }
}

/// Checks `at`, which Hamlet writes directly after `text`, the end of `previous`.
fn check_joined_lines(previous: At, text: At, at: At, kind: TextKind, report: &mut Report) {
    let Some(left) = end_edge(text, kind) else { return };
    let Some((first, right)) = start_edge(at) else { return };
    let message = match (left, right) {
        (_, Edge::Word(word)) if is_word_suffix(word) => return,
        (Edge::Word(left), Edge::Word(right)) => {
            let joined = quoted(&[left, right].concat());
            format!("missing space: this joins the previous line as {joined}")
        }
        (Edge::Markup, Edge::Markup) => return,
        _ if kind == TextKind::Code => return,
        _ => "missing space: this joins the previous line".to_owned(),
    };
    let may_exclude_each_other = previous.control().is_some() && at.control().is_some();
    report
        .add(&RULE, edge_range(first, right), message)
        .hint_if(may_exclude_each_other || left == Edge::Markup || right == Edge::Markup)
        .fix(|_| add_space_after(text));
}

fn end_edge(text: At<'_>, kind: TextKind) -> Option<Edge<'_>> {
    let part = text.node.text_parts().last()?;
    if part.kind != PartKind::Text {
        return interpolation_edge(part);
    }
    let word = part.value.rsplit(char::is_whitespace).next()?;
    let stem = match kind {
        TextKind::Prose => word.trim_end_matches(['.', ',', ':', '!', '?']),
        TextKind::Code => word,
    };
    if stem.ends_with(needs_spaces) { Some(Edge::Word(word)) } else { None }
}

/// Returns the first token that `at` renders, and what it starts with.
fn start_edge(mut at: At<'_>) -> Option<(At<'_>, Edge<'_>)> {
    while at.control().is_some() {
        at = at.child_nodes().find(|child| !is_line_comment(*child))?;
    }
    if let Some(element) = at.element() {
        if element.is_inline() || !flows_with_text(element) {
            return None;
        }
        return start_edge(at.child(0)?).map(|_| (at, Edge::Markup));
    }
    let part = at.node.text_parts().first()?;
    if part.kind != PartKind::Text {
        return Some((at, interpolation_edge(part)?));
    }
    let word = part.value.split(char::is_whitespace).next()?;
    if word.starts_with(needs_spaces) { Some((at, Edge::Word(word))) } else { None }
}

fn interpolation_edge(part: &Part) -> Option<Edge<'_>> {
    // An embedded template need not start or end with text.
    if part.kind == PartKind::Node { None } else { Some(Edge::Markup) }
}

fn flows_with_text(element: &Element) -> bool {
    let is_styled =
        element.attributes.iter().any(|attribute| matches!(&*attribute.name, "class" | "style"));
    html::is_inline(&element.name) && !SEPARATED_ELEMENTS.contains(&&*element.name) && !is_styled
}

/// Whether `c` is a letter or digit of a script with spaces, unlike Thai, Chinese and Japanese.
fn needs_spaces(c: char) -> bool {
    c.is_alphanumeric() && !matches!(c, '\u{e00}'..='\u{eff}' | '\u{2e80}'..='\u{9fff}')
}

fn is_word_suffix(word: &str) -> bool {
    WORD_SUFFIXES.contains(&word.trim_end_matches(['.', ',']))
}

/// Returns the range of the token up to the end of its first word, or else all of it.
fn edge_range(token: At, edge: Edge) -> Range<usize> {
    let mut range = token.token_range();
    if let Edge::Word(word) = edge
        && let Some(index) = token.text().find(word)
    {
        range.end = range.start + index + word.len();
    }
    range
}

fn add_space_after(text: At) -> Option<Fix> {
    Fix::guess("End the previous line with ` #`", [TextEdit::insert(text.token_range().end, " #")])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_lines_that_run_together() {
        check(
            "hamlet",
            &[
                "<p>Fresh\n  bread",
                "Fresh\n  rye!\ndaily",
                "<p>\n  Hello,\n  $if a\n    Kit",
                "$if a\n  Yes\n$if b\n  No",
                "<p>By\n  <b>#{a}",
                "<script>\n  if (a) b(); else\n    c();",
            ],
            expect![[r#"
                warning glued-words "bread": missing space: this joins the previous line as `Freshbread`
                  guess End the previous line with ` #`: "<p>Fresh #\n  bread"
                warning glued-words "rye!": missing space: this joins the previous line as `Freshrye!`
                  guess End the previous line with ` #`: "Fresh #\n  rye!\ndaily"
                warning glued-words "daily": missing space: this joins the previous line as `rye!daily`
                  guess End the previous line with ` #`: "Fresh\n  rye! #\ndaily"
                warning glued-words "Kit": missing space: this joins the previous line as `Hello,Kit`
                  guess End the previous line with ` #`: "<p>\n  Hello, #\n  $if a\n    Kit"
                hint glued-words "No": missing space: this joins the previous line as `YesNo`
                  guess End the previous line with ` #`: "$if a\n  Yes #\n$if b\n  No"
                hint glued-words "<b>": missing space: this joins the previous line
                  guess End the previous line with ` #`: "<p>By #\n  <b>#{a}"
                warning glued-words "c();": missing space: this joins the previous line as `elsec();`
                  guess End the previous line with ` #`: "<script>\n  if (a) b(); else #\n    c();"
            "#]],
        );
    }

    #[test]
    fn allows_separated_words_and_deliberate_joins() {
        quiet(
            "hamlet",
            &[
                "<p>\n  Fresh\n  bread",
                "<p>Fresh \n  bread",
                "<p>Fresh#\n  bread",
                "<p>\n  loaf\n  $if a\n    s",
                "<p>\n    a\n  b",
                "$if a\n  b\n$else\n  c",
                "<li>Rye\n  <ul>",
                "<p>日本\n  語",
            ],
        );
    }
}
