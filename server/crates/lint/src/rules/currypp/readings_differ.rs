//! Compares what currypp and `offside-pp` build from a block.
//!
//! Parsing every block twice is too slow for each keystroke, so the checks only look for tokens that
//! could cause a difference, and a block is compared only if it has one.

use std::ops::Range;

use offside_base::edits::indentation;
use offside_base::{BlockContext, Diagnostic, Rule, Severity};
use offside_html::is_inline;
use offside_markup::{At, Attribute, Dialect, Element, Kind, PartKind, Reading, Template};

use super::page_events::{Event, EventKind, page_events};
use super::{braces_in_script, lost_space, top_level_swallows};
use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp and `offside-pp` build different pages, for a reason that no other rule covers.
    ///
    /// ## Why
    ///
    /// currypp counts columns differently after a tab and after a line break inside a tag, and it
    /// does not preserve the whitespace in a `textarea`. Run `offside tree` to see what it builds.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <textarea>  Dear Ada</textarea>''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <textarea>{"  Dear Ada"}</textarea>''
    /// ```
    pub(crate) static RULE = "readings-differ", Hint;
}

/// The rules that explain a difference even when they report a hint.
static EXPLAINING_RULES: [&Rule; 3] =
    [&lost_space::RULE, &braces_in_script::RULE, &top_level_swallows::RULE];

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    if may_shift_columns(node) || is_unusual_element(node) {
        report.revisit(node.at, request_comparison);
    }
}

/// The readings may disagree on whitespace next to a comment or before an end tag.
pub(crate) fn check_after(previous: At, node: NodeContext, report: &mut Report) {
    let at = node.at;
    let may_differ = match at.kind() {
        Kind::EndTag(tag) => is_inline(&tag.name) && (at.starts_line() || !at.lead().is_empty()),
        Kind::End => false,
        _ => is_comment(at) && is_visible_inline(previous),
    };
    if may_differ || (is_comment(previous) && !previous.starts_line()) {
        report.revisit(at, request_comparison);
    }
}

fn is_comment(at: At) -> bool {
    at.element().is_none() && at.is_content() && at.text().starts_with('<')
}

fn is_visible_inline(at: At) -> bool {
    match at.element() {
        Some(element) => is_inline(&element.name),
        None => !is_comment(at),
    }
}

/// Whether the token has a tab or line break after which currypp counts columns differently.
fn may_shift_columns(node: NodeContext) -> bool {
    let text = node.at.text();
    let follows_irregular_tab = match indentation(node.at, node.dialect) {
        Some(indentation) => indentation.contains(" \t"),
        None => node.at.lead().contains('\t'),
    };
    follows_irregular_tab
        || (!node.ancestors.is_strict && text.trim_ascii_end().contains(['\t', '\n', '\r']))
        || text.ends_with('\t')
}

fn is_unusual_element(node: NodeContext) -> bool {
    let at = node.at;
    let Some(element) = at.element() else { return false };
    if element.attributes.iter().any(is_unusual_attribute) || at.text().contains(" =") {
        return true;
    }
    if node.is_html() {
        element.name.eq_ignore_ascii_case("textarea")
    } else {
        element.strict || end_tag_differs_in_case(at, element)
    }
}

fn is_unusual_attribute(attribute: &Attribute) -> bool {
    let mut parts = attribute.value.iter().flat_map(|value| &value.parts);
    attribute.name.contains(['"', '\'', '<', '{']) || parts.any(|part| part.kind == PartKind::Node)
}

fn end_tag_differs_in_case(at: At, element: &Element) -> bool {
    let Some(end_tag) = at.end_tag() else { return false };
    matches!(end_tag.kind(), Kind::EndTag(tag) if tag.name != element.name)
}

/// Defers the comparison until the other revisits have reported, since they may explain it.
fn request_comparison(cx: BlockContext, _: At, report: &mut Report) {
    report.revisit(cx.block.root(), compare_readings);
}

fn compare_readings(cx: BlockContext, _: At, report: &mut Report) {
    if report.found().any(explains_difference) {
        return;
    }
    let currypp = page_events(cx.block.root(), cx.block.dialect());
    let standard = standard_events(cx);
    let common_len = currypp.iter().zip(&standard).take_while(|(a, b)| a.kind == b.kind).count();
    let currypp = &currypp[common_len..];
    let standard = &standard[common_len..];
    if currypp.is_empty() && standard.is_empty() {
        return;
    }
    let message = format!(
        "currypp builds {} here, but offside-pp would build {}",
        describe_first(currypp),
        describe_first(standard)
    );
    report.add(&RULE, range_of_first(cx, currypp), message);
}

fn explains_difference(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity > Severity::Hint
        || EXPLAINING_RULES.iter().any(|rule| rule.code == diagnostic.code)
}

fn standard_events(cx: BlockContext) -> Vec<Event> {
    let body = &cx.block.body;
    let dialect = Dialect { reading: Reading::Standard, ..cx.dialect() };
    let template = Template::parse(&cx.text_between(body.start, body.end), dialect);
    page_events(template.root_at(body.start), dialect)
}

fn describe_first(events: &[Event]) -> String {
    match events.first() {
        Some(event) => event.kind.describe(),
        None => "nothing more".to_owned(),
    }
}

/// Returns the range of the first event's token. Spaces and element ends have no token of their own,
/// so the next event that has one is preferred.
fn range_of_first(cx: BlockContext, events: &[Event]) -> Range<usize> {
    let with_token =
        events.iter().find(|it| !matches!(it.kind, EventKind::End(_) | EventKind::Space));
    let event = with_token.or(events.first());
    let offset = event.map_or(cx.block.body.start, |event| event.range.start);
    cx.block.root().path_to(offset).pop().map_or(offset..offset, At::token_range)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_the_first_difference() {
        check(
            "html",
            &["<div>\t<p>a\n             <p>b", "<p><b>a</b><!-- b --> c", "<textarea>\n<p>a"],
            expect![[r#"
                hint readings-differ "<p>": currypp builds the end of `p` here, but offside-pp would build `<p>`
                hint readings-differ "c": currypp builds `c` here, but offside-pp would build whitespace
                warning top-level-swallows "<textarea>": currypp puts the following lines inside `textarea`, although they are not indented
                  guess Add an end tag to keep the element empty: "<textarea></textarea>\n<p>a"
                  guess Indent the element's content: "<textarea>\n  <p>a"
                warning invalid-nesting "p": `p` is not allowed in `textarea`, which accepts text
            "#]],
        );
        check(
            "xml",
            &["<a><A>b</a>c"],
            expect![[r#"
                hint readings-differ "c": currypp builds `c` here, but offside-pp would build the end of `a`
            "#]],
        );
    }

    #[test]
    fn allows_unusual_tokens_that_cause_no_difference() {
        quiet(
            "html",
            &["<p>a\tb", "<textarea>{a}</textarea>", "<!-- a\n     b -->\n<p>c", "<p id = \"a\">"],
        );
    }
}
