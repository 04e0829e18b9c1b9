//! Reports an end tag that closes nothing. If its element was closed earlier by indentation,
//! `outdented_content` or `lined_up_end_tag` reports it instead.

use offside_base::edits::delete_with_line;
use offside_base::{BlockContext, Severity};
use offside_markup::{At, Element, EndTag, Kind, Language, is_void};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use super::faults::is_crashing_end_tag;
use super::outdented_content;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::currypp::lined_up_end_tag;
use crate::rules::rule;
use crate::rules::tree::open_elements;

rule! {
    /// An end tag does not match any open element.
    ///
    /// ## Why
    ///
    /// The end tag is ignored. Usually its name is misspelled, or an earlier end tag has already
    /// closed its element.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <p>Rye</b> bread
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <p>Rye bread
    /// ```
    pub(crate) static RULE = "stray-end-tag", Warning;
}

/// How many ancestors and earlier siblings are searched for an end tag's element.
const MAX_LOOKBACK: usize = 64;

pub(crate) fn check(node: NodeContext, tag: &EndTag, report: &mut Report) {
    if !tag.closes {
        report.revisit(node.at, check_end_tag);
    }
}

/// An end tag that is to the right of its start tag may be meant for an inner element.
pub(crate) fn check_own_end_tag(node: NodeContext, element: &Element, report: &mut Report) {
    if element.self_closing || element.strict || node.ancestors.is_strict {
        return;
    }
    if let Some(tag) = node.at.end_tag()
        && tag.starts_line()
        && tag.column() > node.at.column()
    {
        report.revisit(tag, check_end_tag);
    }
}

/// Checks an end tag that closes nothing, or that may close the wrong element.
fn check_end_tag(cx: BlockContext, at: At, report: &mut Report) {
    let Kind::EndTag(tag) = at.node.kind() else { return };
    if let Some(IntendedElement { open, outside }) = intended_element(cx, at, tag) {
        let crashes = is_crashing_end_tag(at);
        if outside.is_empty() && cx.is_currypp() && !crashes {
            lined_up_end_tag::report(at, tag, open, report);
            return;
        }
        // For currypp an end tag must be at the content column of its element, as this one is.
        if tag.closes && cx.is_currypp() && !open.children().is_empty() {
            return;
        }
        if !outside.is_empty() && !is_void_name(cx, tag) && !crashes {
            outdented_content::report(at, tag, open, &outside, report);
            return;
        }
    }
    if !tag.closes {
        report_stray(cx, at, tag, report);
    }
}

/// The element that an end tag was written for, but that indentation closed earlier.
struct IntendedElement<'a> {
    open: At<'a>,
    /// The nodes between the element and the end tag.
    outside: Vec<At<'a>>,
}

fn intended_element<'a>(cx: BlockContext<'a>, at: At, tag: &EndTag) -> Option<IntendedElement<'a>> {
    // A stray end tag closes nothing, so it may be deep inside the element that follows its own.
    let max_levels = if tag.closes { 1 } else { MAX_LOOKBACK };
    let mut siblings_left = MAX_LOOKBACK;
    for pair in cx.path(at).windows(2).rev().take(max_levels) {
        let parent = pair[0];
        let last_index = pair[1].index;
        for index in (0..last_index).rev() {
            siblings_left = siblings_left.checked_sub(1)?;
            let Some(open) = innermost_match(cx, parent.child(index)?, at, tag) else { continue };
            let between = parent.children_from(index + 1).take(last_index - index);
            let outside = between.filter(|node| node.start != at.start).collect();
            return Some(IntendedElement { open, outside });
        }
    }
    None
}

/// Returns the innermost element that was open at the end of `sibling`, and that the end tag at `at`
/// could be meant for.
fn innermost_match<'a>(cx: BlockContext, sibling: At<'a>, at: At, tag: &EndTag) -> Option<At<'a>> {
    let matches = open_elements(sibling).filter(|(open, element)| {
        cx.dialect().same_name(&tag.name, &element.name)
            && (!tag.closes || open.column() >= at.column())
            && !element.strict
    });
    matches.last().map(|(open, _)| open)
}

fn is_void_name(cx: BlockContext, tag: &EndTag) -> bool {
    cx.dialect().language == Language::Html && is_void(&tag.name)
}

fn report_stray(cx: BlockContext, at: At, tag: &EndTag, report: &mut Report) {
    let name = quoted(&tag.name);
    let is_void = is_void_name(cx, tag);
    let suggestion = if is_void { None } else { similar_open_name(cx, at, tag) };
    let crashes = is_crashing_end_tag(at);
    let reason = if crashes {
        format!("no {name} is open, which crashes currypp inside a strict element")
    } else if is_void {
        format!("{name} is a void element and cannot have one")
    } else {
        format!("no {name} is open here, so it is ignored")
    };
    let message = format!("unexpected end tag: {reason}{}", did_you_mean(suggestion));
    // A misspelled end tag may be needed, and browsers read `</br>` as a line break.
    let is_safe_to_remove = suggestion.is_none() && !tag.name.eq_ignore_ascii_case("br");
    report
        .add(&RULE, at.token_range(), message)
        .severity(if crashes { Severity::Error } else { RULE.severity })
        .fix(|_| rename_end_tag(at, tag, suggestion?))
        .fix(|cx| {
            let removal = delete_with_line(cx, at.token_range());
            Fix::safe_if(is_safe_to_remove, "Remove the end tag", [removal])
        });
}

/// Returns the name that `tag` most likely misspells, among the ancestors without an end tag.
fn similar_open_name<'a>(cx: BlockContext<'a>, at: At, tag: &EndTag) -> Option<&'a str> {
    let unclosed = cx.path(at).into_iter().rev().filter(|ancestor| ancestor.end_tag().is_none());
    let elements = unclosed.filter_map(|ancestor| ancestor.node.element()).take(MAX_LOOKBACK);
    closest(&tag.name, elements.map(|element| element.name.as_str()))
}

fn rename_end_tag(at: At, tag: &EndTag, name: &str) -> Option<Fix> {
    let edit = TextEdit::replace(at.locate(tag.name_span), name);
    Fix::guess(format!("Change the end tag to `</{name}>`"), [edit])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn offers_to_remove_or_rename_the_end_tag() {
        check(
            "ohtml",
            &["<p>a\n</b>\r\n<p>b", "<div>a</dvi>", "<input></input>", "<b><i>a</b></i>"],
            expect![[r#"
                warning stray-end-tag "</b>": unexpected end tag: no `b` is open here, so it is ignored
                  safe Remove the end tag: "<p>a\n<p>b"
                warning stray-end-tag "</dvi>": unexpected end tag: no `dvi` is open here, so it is ignored; did you mean `div`?
                  guess Change the end tag to `</div>`: "<div>a</div>"
                  guess Remove the end tag: "<div>a"
                warning stray-end-tag "</input>": unexpected end tag: `input` is a void element and cannot have one
                  safe Remove the end tag: "<input>"
                warning stray-end-tag "</i>": unexpected end tag: no `i` is open here, so it is ignored
                  safe Remove the end tag: "<b><i>a</b>"
            "#]],
        );
        check(
            "oxml",
            &["<Item>a</item>"],
            expect![[r#"
                warning stray-end-tag "</item>": unexpected end tag: no `item` is open here, so it is ignored; did you mean `Item`?
                  guess Change the end tag to `</Item>`: "<Item>a</Item>"
                  guess Remove the end tag: "<Item>a"
            "#]],
        );
        check(
            "html",
            &["<p>a\n</b>", "<pre>a</b></pre>"],
            expect![[r#"
                warning stray-end-tag "</b>": unexpected end tag: no `b` is open here, so it is ignored
                  safe Remove the end tag: "<p>a"
                error stray-end-tag "</b>": unexpected end tag: no `b` is open, which crashes currypp inside a strict element
                  safe Remove the end tag: "<pre>a</pre>"
            "#]],
        );
    }
}
