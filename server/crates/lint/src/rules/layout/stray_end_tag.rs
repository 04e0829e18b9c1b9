use offside_base::edits::delete_with_line;
use offside_base::{BlockContext, Severity};
use offside_markup::{At, Element, EndTag, FaultKind, Kind, Language, is_void};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use super::outdented_content;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::currypp::lined_up_end_tag;
use crate::rules::rule;
use crate::rules::tree::open_elements;

rule! {
    /// An end tag has no open element of its name.
    ///
    /// ## Why
    ///
    /// It is ignored. Often its name is misspelt, or an earlier end tag has closed its element
    /// too.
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

/// How many siblings back an end tag's element is looked for.
const LOOKBACK: usize = 64;

pub(crate) fn check(node: NodeContext, tag: &EndTag, report: &mut Report) {
    if !tag.closes {
        report.revisit(node.at, revisit);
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
        report.revisit(tag, revisit);
    }
}

/// For an end tag that is stray, or that may be meant for another element than it closes.
fn revisit(cx: BlockContext, at: At, report: &mut Report) {
    let Kind::EndTag(tag) = at.node.kind() else { return };
    let is_void = cx.dialect().language == Language::Html && is_void(&tag.name);
    let fits = |(open, element): &(At, &Element)| {
        cx.dialect().same_name(&tag.name, &element.name)
            && (!tag.closes || open.column() >= at.column())
            && !element.strict
    };
    // A stray end tag closes nothing, so it may lie deep in the element that follows its own.
    let path = cx.path(at);
    let levels = path.windows(2).rev().take(if tag.closes { 1 } else { LOOKBACK });
    let earlier = levels
        .flat_map(|pair| (0..pair[1].index).rev().map(move |index| (pair[0], index, pair[1])));
    let meant = earlier.take(LOOKBACK).find_map(|(parent, index, last)| {
        let (open, _) = open_elements(parent.child(index)?).filter(fits).last()?;
        let between = parent.children_from(index + 1).take(last.index - index);
        Some((open, between.filter(|node| node.start != at.start).collect::<Vec<_>>()))
    });
    match meant {
        Some((open, outside)) if outside.is_empty() && cx.is_currypp() && !crashes(at) => {
            lined_up_end_tag::report(at, tag, open, report)
        }
        // Under currypp only an end tag at the content column can close its element, as this one does.
        Some((open, _)) if tag.closes && cx.is_currypp() && !open.children().is_empty() => {}
        Some((open, outside)) if !outside.is_empty() && !is_void && !crashes(at) => {
            outdented_content::report(at, tag, open, &outside, report);
        }
        _ if tag.closes => {}
        _ => report_stray(cx, at, tag, is_void, report),
    }
}

pub(crate) fn crashes(at: At) -> bool {
    at.faults().iter().any(|fault| fault.kind == FaultKind::UnmatchedEndTagInStrict)
}

fn report_stray(cx: BlockContext, at: At, tag: &EndTag, is_void: bool, report: &mut Report) {
    let name = quoted(&tag.name);
    let path = cx.path(at);
    let open = path
        .iter()
        .rev()
        .filter(|open| open.end_tag().is_none())
        .filter_map(|open| open.node.element());
    let suggestion = closest(&tag.name, open.take(LOOKBACK).map(|element| element.name.as_str()))
        .filter(|_| !is_void);
    let is_fatal = crashes(at);
    let message = match () {
        _ if is_fatal => format!(
            "no {name} is open, which inside a strict element crashes currypp{}",
            did_you_mean(suggestion)
        ),
        _ if is_void => format!("{name} is a void element and has no end tag"),
        _ => format!(
            "no {name} is open here, so this end tag is ignored{}",
            did_you_mean(suggestion)
        ),
    };
    let severity = if is_fatal { Severity::Error } else { RULE.severity };
    report
        .add(&RULE, at.token_range(), message)
        .severity(severity)
        .fix(|_| {
            Fix::guess(
                format!("Rename to `{}`", suggestion?),
                [TextEdit::replace(at.locate(tag.name_span), suggestion?)],
            )
        })
        .fix(|cx| {
            let removal = delete_with_line(cx, at.token_range());
            // A misspelt end tag may be needed, and a browser reads `</br>` as a line break.
            let is_safe = suggestion.is_none() && !tag.name.eq_ignore_ascii_case("br");
            Fix::safe_if(is_safe, "Remove the end tag", [removal])
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn removes_or_renames() {
        check(
            "ohtml",
            &["<p>a\n</b>\r\n<p>b", "<div>a</dvi>", "<input></input>", "<b><i>a</b></i>"],
            expect![[r#"
                warning stray-end-tag "</b>": no `b` is open here, so this end tag is ignored
                  safe Remove the end tag: "<p>a\n<p>b"
                warning stray-end-tag "</dvi>": no `dvi` is open here, so this end tag is ignored; did you mean `div`?
                  guess Rename to `div`: "<div>a</div>"
                  guess Remove the end tag: "<div>a"
                warning stray-end-tag "</input>": `input` is a void element and has no end tag
                  safe Remove the end tag: "<input>"
                warning stray-end-tag "</i>": no `i` is open here, so this end tag is ignored
                  safe Remove the end tag: "<b><i>a</b>"
            "#]],
        );
        check(
            "oxml",
            &["<Item>a</item>"],
            expect![[r#"
            warning stray-end-tag "</item>": no `item` is open here, so this end tag is ignored; did you mean `Item`?
              guess Rename to `Item`: "<Item>a</Item>"
              guess Remove the end tag: "<Item>a"
        "#]],
        );
        check(
            "html",
            &["<p>a\n</b>", "<pre>a</b></pre>"],
            expect![[r#"
            warning stray-end-tag "</b>": no `b` is open here, so this end tag is ignored
              safe Remove the end tag: "<p>a"
            error stray-end-tag "</b>": no `b` is open, which inside a strict element crashes currypp
              safe Remove the end tag: "<pre>a</pre>"
        "#]],
        );
    }
}
