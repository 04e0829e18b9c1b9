use offside_base::BlockContext;
use offside_html as html;
use offside_markup::{At, Kind, Part, PartKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::neighbours::{
    final_text, is_arm, is_glued, is_inline, is_remark, seems_glued, sibling_before,
};
use crate::check::Content;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// No white space parts the words of two lines.
    ///
    /// ## Why
    ///
    /// Hamlet puts a line break only between a text line and its next sibling, where that is text
    /// or a tag. Text joins a deeper line, and the lines of a branch or a loop, with nothing
    /// between them.
    ///
    /// End the line with ` #` or start the next with `\ `. Where one side is an element or an
    /// interpolation, this is a hint.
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

/// Endings that a branch adds to a word on purpose.
const ENDINGS: [&str; 9] = ["s", "es", "y", "ies", "'s", "st", "nd", "rd", "th"];

/// What stands at a line's edge.
#[derive(Clone, Copy, PartialEq)]
enum Edge<'a> {
    Word(&'a str),
    /// An interpolation or an inline element.
    Other,
}

fn edge<'a>(part: &'a Part, word: impl Fn(&'a str) -> Option<&'a str>) -> Option<Edge<'a>> {
    match part.kind {
        PartKind::Text => word(&part.value).map(Edge::Word),
        PartKind::Node => None,
        _ => Some(Edge::Other),
    }
}

fn ending(text: At<'_>, is_prose: bool) -> Option<Edge<'_>> {
    edge(text.node.text_parts().last()?, |text| {
        let word = text.rsplit(char::is_whitespace).next()?;
        let stem = if is_prose { word.trim_end_matches(['.', ',', ':', '!', '?']) } else { word };
        stem.ends_with(is_spaced_letter).then_some(word)
    })
}

fn beginning(mut at: At<'_>) -> Option<(At<'_>, Edge<'_>)> {
    while at.control().is_some() {
        at = at.child_nodes().find(|child| !is_remark(*child))?;
    }
    let Kind::Element(element) = at.node.kind() else {
        let word = |text| {
            str::split(text, char::is_whitespace)
                .next()
                .filter(|it| it.starts_with(is_spaced_letter))
        };
        return Some((at, edge(at.node.text_parts().first()?, word)?));
    };
    // These are set off by a box or by their position.
    let is_apart =
        matches!(&*element.name, "sup" | "sub" | "button" | "select" | "textarea" | "label");
    let is_styled = element.attributes.iter().any(|it| matches!(&*it.name, "class" | "style"));
    let is_words = html::is_inline(&element.name) && !is_apart && !is_styled;
    beginning(at.child(0).filter(|_| is_words && !is_inline(at))?).map(|_| (at, Edge::Other))
}

/// Chinese, Japanese and Thai are written without spaces.
fn is_spaced_letter(c: char) -> bool {
    c.is_alphanumeric() && !matches!(c, '\u{e00}'..='\u{eff}' | '\u{2e80}'..='\u{9fff}')
}

pub(crate) fn check(previous: At, node: NodeContext, report: &mut Report) {
    // There, `lost-whitespace` says what Hamlet does to the lines.
    if node.ancestors.hamlet.content.is_preformatted() {
        return;
    }
    let is_prose = node.ancestors.hamlet.content == Content::Prose;
    let Some(text) = final_text(previous).filter(|_| !is_arm(node.at)) else { return };
    match seems_glued(previous, text, node.at) {
        Some(false) => {}
        Some(true) => judge(previous, text, node.at, is_prose, report),
        None if ending(text, is_prose).is_none() || beginning(node.at).is_none() => {}
        None if is_prose => report.revisit(node.at, |cx, at, report| revisit(cx, at, true, report)),
        None => report.revisit(node.at, |cx, at, report| revisit(cx, at, false, report)),
    }
}

fn revisit(cx: BlockContext, at: At, is_prose: bool, report: &mut Report) {
    let Some(previous) = sibling_before(cx, at) else { return };
    if let Some(text) = final_text(previous).filter(|text| is_glued(cx, previous, *text, at)) {
        judge(previous, text, at, is_prose, report);
    }
}

fn judge(previous: At, text: At, at: At, is_prose: bool, report: &mut Report) {
    // Two branches in a row may exclude each other.
    let is_doubtful = previous.control().is_some() && at.control().is_some();
    let (Some(left), Some((first, right))) = (ending(text, is_prose), beginning(at)) else {
        return;
    };
    let message = match (left, right) {
        (_, Edge::Word(word)) if ENDINGS.contains(&word.trim_end_matches(['.', ','])) => return,
        (Edge::Word(left), Edge::Word(right)) => {
            format!(
                "nothing parts this from the line before, so the page has {}",
                quoted(&[left, right].concat())
            )
        }
        _ if !is_prose || (left, right) == (Edge::Other, Edge::Other) => return,
        _ => "no white space parts this from the line before".into(),
    };
    let (range, end) = (first.token_range(), text.token_range().end);
    let len = if let Edge::Word(word) = right {
        first.text().find(word).map(|i| i + word.len())
    } else {
        None
    };
    report
        .add(&RULE, range.start..len.map_or(range.end, |len| range.start + len), message)
        .hint_if(is_doubtful || left == Edge::Other || right == Edge::Other)
        .fix(|_| Fix::guess("Add a space", [TextEdit::insert(end, " #")]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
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
                warning glued-words "bread": nothing parts this from the line before, so the page has `Freshbread`
                  guess Add a space: "<p>Fresh #\n  bread"
                warning glued-words "rye!": nothing parts this from the line before, so the page has `Freshrye!`
                  guess Add a space: "Fresh #\n  rye!\ndaily"
                warning glued-words "daily": nothing parts this from the line before, so the page has `rye!daily`
                  guess Add a space: "Fresh\n  rye! #\ndaily"
                warning glued-words "Kit": nothing parts this from the line before, so the page has `Hello,Kit`
                  guess Add a space: "<p>\n  Hello, #\n  $if a\n    Kit"
                hint glued-words "No": nothing parts this from the line before, so the page has `YesNo`
                  guess Add a space: "$if a\n  Yes #\n$if b\n  No"
                hint glued-words "<b>": no white space parts this from the line before
                  guess Add a space: "<p>By #\n  <b>#{a}"
                warning glued-words "c();": nothing parts this from the line before, so the page has `elsec();`
                  guess Add a space: "<script>\n  if (a) b(); else #\n    c();"
            "#]],
        );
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
