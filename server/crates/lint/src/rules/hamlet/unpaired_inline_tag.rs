//! A start tag or an end tag inside text that has no partner.

use offside_base::edits::shift_right;
use offside_base::{BlockContext, Severity};
use offside_html as html;
use offside_markup::{At, Element, EndTag, Kind, is_void};
use offside_text::edit::TextEdit;

use super::neighbours::tokens_before;
use super::token::{end_before_hash, is_inline, is_tag_line, token_end};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A start tag inside text is never closed, or an end tag has no start tag.
    ///
    /// ## Why
    ///
    /// Hamlet closes only a tag that starts its line. It copies any other tag as plain HTML, so an
    /// unclosed element extends over the content that follows.
    ///
    /// The end tag may be on a later line or in a later branch. This is only a hint for a tag
    /// directly after a backslash and for an end tag outside every element, because another
    /// template may contain the matching tag.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <ul>
    ///   <li><a href="/rye">Rye
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <ul>
    ///   <li>
    ///     <a href="/rye">Rye
    /// ```
    pub(crate) static RULE = "unpaired-inline-tag", Warning;
}

/// How many tokens are searched for a matching tag in another branch.
const MAX_TOKENS_SEARCHED: usize = 256;

/// Inside this many unclosed tags, reporting another one would only be noise.
const MAX_INLINE_DEPTH: u8 = 16;

/// The elements whose end tag is optional in HTML.
const OPTIONAL_END_TAGS: [&str; 17] = [
    "body", "caption", "colgroup", "dd", "dt", "head", "html", "li", "optgroup", "option", "p",
    "tbody", "td", "tfoot", "th", "thead", "tr",
];

pub(crate) fn check_start(node: NodeContext, element: &Element, report: &mut Report) {
    let at = node.at;
    if !is_unclosed_inline(at)
        || node.ancestors.hamlet.inline_depth > MAX_INLINE_DEPTH
        || !needs_end_tag(&element.name)
    {
        return;
    }
    let is_on_tag_line = node.ancestors.hamlet.column == Some(at.line_column());
    if is_on_tag_line && !at.descendants().take(MAX_TOKENS_SEARCHED).any(|at| at.starts_line()) {
        report_unclosed(at, &element.name, RULE.severity, report);
    } else {
        report.revisit(at, revisit_start);
    }
}

pub(crate) fn check_end(node: NodeContext, tag: &EndTag, report: &mut Report) {
    if !tag.closes {
        report.revisit(node.at, revisit_end);
    }
}

fn revisit_start(cx: BlockContext, at: At, report: &mut Report) {
    let Some(element) = at.element() else { return };
    let later = cx
        .block
        .root()
        .descendants_in(token_end(at)..usize::MAX)
        .filter(|token| token.start > at.start)
        .take(MAX_TOKENS_SEARCHED);
    // In `</div><div>`, the end tag that Hamlet generates closes the element opened here.
    let earlier_on_line =
        tokens_before(cx, at).take(MAX_TOKENS_SEARCHED).take_while(|token| !token.starts_line());
    if !later.chain(earlier_on_line).any(|token| is_unmatched_end_tag(token, &element.name)) {
        report_unclosed(at, &element.name, severity(cx, at), report);
    }
}

fn report_unclosed(at: At, name: &str, severity: Severity, report: &mut Report) {
    let message = format!("unclosed `<{name}>`: Hamlet closes only a tag that starts its line");
    report
        .add(&RULE, at.token_range(), message)
        .severity(severity)
        .fix(|cx| move_to_own_line(cx, at))
        .fix(|_| close_at_line_end(at, name));
}

fn revisit_end(cx: BlockContext, at: At, report: &mut Report) {
    let Kind::EndTag(tag) = at.kind() else { return };
    let name = &*tag.name;
    let path = cx.path(at);
    let parent_line = path.iter().rev().skip(1).find(|ancestor| !is_inline(**ancestor));
    let is_under_control = parent_line.is_some_and(|line| line.control().is_some());
    let closes_ancestor = path
        .iter()
        .any(|&ancestor| is_start_tag(ancestor, name) && (is_under_control || is_inline(ancestor)));
    if closes_ancestor || follows_unclosed_tag(cx, at, name) {
        return;
    }
    let reason = if is_void(name) {
        format!("`{name}` is a void element")
    } else if path.iter().any(|&ancestor| is_start_tag(ancestor, name)) {
        format!("Hamlet closes the enclosing `{name}` automatically")
    } else {
        format!("there is no open `{name}` element")
    };
    report
        .add(&RULE, at.token_range(), format!("unexpected end tag: {reason}"))
        .severity(severity(cx, at))
        .fix(|_| Fix::guess("Remove the end tag", [TextEdit::delete(at.token_range())]));
}

/// Returns `Hint` where the matching tag may well be in another template.
fn severity(cx: BlockContext, at: At) -> Severity {
    let is_escaped = tokens_before(cx, at)
        .next()
        .is_some_and(|before| before.starts_line() && before.text().trim_end() == "\\");
    let is_top_level_end_tag = at.element().is_none() && !cx.path(at).into_iter().any(is_tag_line);
    if is_escaped || is_top_level_end_tag { Severity::Hint } else { RULE.severity }
}

/// An unknown name, as in `List<T>`, is probably not meant as a tag.
fn needs_end_tag(name: &str) -> bool {
    !OPTIONAL_END_TAGS.iter().any(|optional| name.eq_ignore_ascii_case(optional))
        && (html::element(name).is_some() || html::is_custom_element(name))
}

fn is_unclosed_inline(at: At) -> bool {
    let Some(element) = at.element() else { return false };
    element.is_inline() && !element.void && !element.self_closing && at.end_tag().is_none()
}

fn is_start_tag(at: At, name: &str) -> bool {
    at.element().is_some_and(|element| element.name.eq_ignore_ascii_case(name))
}

fn is_unmatched_end_tag(at: At, name: &str) -> bool {
    matches!(at.kind(), Kind::EndTag(tag) if !tag.closes && tag.name.eq_ignore_ascii_case(name))
}

fn follows_unclosed_tag(cx: BlockContext, at: At, name: &str) -> bool {
    tokens_before(cx, at)
        .take(MAX_TOKENS_SEARCHED)
        .any(|token| is_start_tag(token, name) && is_unclosed_inline(token))
}

fn move_to_own_line(cx: BlockContext, at: At) -> Option<Fix> {
    let (parent, at) = cx.with_parent(at)?;
    // On a tag line, single quotes would become part of the value.
    if at.index != 0 || !is_tag_line(parent) || at.text().contains('\'') {
        return None;
    }
    let step = cx.settings.format.indent as u32;
    let indentation = " ".repeat((parent.column() + step) as usize);
    let new_line = format!("{}{indentation}", cx.document.line_break());
    let mut edits = vec![TextEdit::insert(at.token_range().start, new_line)];
    edits.extend(shift_right(cx, at.child_nodes(), step));
    Fix::guess("Move the tag to its own line", edits)
}

fn close_at_line_end(at: At, name: &str) -> Option<Fix> {
    let rest_of_line = at.descendants().skip(1).take_while(|token| !token.starts_line());
    let end = end_before_hash(rest_of_line.last().unwrap_or(at));
    let end_tag = format!("</{name}>");
    Fix::guess(format!("Insert the missing `{end_tag}`"), [TextEdit::insert(end, end_tag)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_unclosed_and_unexpected_tags() {
        check(
            "hamlet",
            &[
                "<li><a href=\"/rye\">Rye",
                "<p>A <b>fine #\n<p>day",
                "<p>a</b>",
                "\\<div>",
                "<div>\n  <p>a</div>",
            ],
            expect![[r#"
                warning unpaired-inline-tag "<a href=\"/rye\">": unclosed `<a>`: Hamlet closes only a tag that starts its line
                  guess Move the tag to its own line: "<li>\n  <a href=\"/rye\">Rye"
                  guess Insert the missing `</a>`: "<li><a href=\"/rye\">Rye</a>"
                warning unpaired-inline-tag "<b>": unclosed `<b>`: Hamlet closes only a tag that starts its line
                  guess Insert the missing `</b>`: "<p>A <b>fine </b>#\n<p>day"
                warning unpaired-inline-tag "</b>": unexpected end tag: there is no open `b` element
                  guess Remove the end tag: "<p>a"
                hint unpaired-inline-tag "<div>": unclosed `<div>`: Hamlet closes only a tag that starts its line
                  guess Insert the missing `</div>`: "\\<div></div>"
                warning unpaired-inline-tag "</div>": unexpected end tag: Hamlet closes the enclosing `div` automatically
                  guess Remove the end tag: "<div>\n  <p>a"
            "#]],
        );
    }

    #[test]
    fn allows_pairs_across_lines_and_optional_end_tags() {
        quiet(
            "hamlet",
            &[
                "<p>See <a href=\"/\">\n  <b>this\n  \\ page</a>",
                "<div>\n  $if a\n    \\<b>\n  .\n  $if a\n    \\</b>",
                "<div>\n  $forall a <- b\n    \\</div><div>",
                "<div>a <p>b <br>",
            ],
        );
    }
}
