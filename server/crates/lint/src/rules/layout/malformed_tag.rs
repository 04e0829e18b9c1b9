//! Reports syntax errors inside a tag.

use offside_markup::{At, Fault, FaultKind, Span};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::names::is_name;

use super::faults::breaks_attributes;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// A tag contains something that is not a valid name, attribute or value.
    ///
    /// ## Why
    ///
    /// The parser recovers and reads the rest of the tag, but the unexpected text is dropped or
    /// becomes an unintended attribute.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <a href="/menu"class="big">Menu
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <a href="/menu" class="big">Menu
    /// ```
    pub(crate) static RULE = "malformed-tag", Warning;
}

/// Reports only the first error, because the others most likely follow from it.
pub(crate) fn check(node: NodeContext, report: &mut Report) {
    if let Some(fault) = node.at.faults().iter().find(|fault| breaks_attributes(node, fault)) {
        report_fault(node, fault, report);
    }
}

fn report_fault(node: NodeContext, fault: &Fault, report: &mut Report) {
    let at = node.at;
    let range = at.locate(fault.span);
    let written = quoted(at.slice(fault.span));
    match fault.kind {
        FaultKind::UnseparatedAttributes => {
            report
                .add(&RULE, range, "missing space before this attribute")
                .fix(|_| add_space(at, fault.span));
        }
        FaultKind::EmptyUnquotedValue => {
            report
                .add(&RULE, range.clone(), format!("missing attribute value after {written}"))
                .fix(|_| Fix::safe("Add an empty value", [TextEdit::insert(range.end, "\"\"")]));
        }
        FaultKind::BadCharacterInUnquotedValue => {
            let detail =
                if node.is_currypp() { ": currypp drops it" } else { "; is a quote missing?" };
            report
                .add(&RULE, range, format!("unexpected {written} in an unquoted value{detail}"))
                .fix(|cx| tag_edits::rewrite_tag(cx, at, "Quote the attribute values"));
        }
        FaultKind::JunkAtTagEnd => {
            report
                .add(&RULE, range.clone(), format!("unexpected {written} in a tag: it is ignored"))
                .fix(|_| {
                    Fix::guess(format!("Remove the stray {written}"), [TextEdit::delete(range)])
                });
        }
        _ => {
            report.add(&RULE, range, format!("invalid element name {written}"));
        }
    }
}

fn add_space(at: At, before: Span) -> Option<Fix> {
    let attributes = &at.element()?.attributes;
    let index = attributes.partition_point(|it| it.name_span.start < before.start);
    let next = attributes.get(index)?;
    // Anything but `name=value` is more likely the rest of a value that contains a quote.
    if next.value.is_none() || !is_name(&next.name) {
        return None;
    }
    Fix::safe("Add the missing space", [TextEdit::insert(at.locate(before).start, " ")])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn reports_each_kind_of_syntax_error() {
        check(
            "ohtml",
            &[
                "<p title=>",
                "<p title=a\">",
                "<p / id=a>",
                "<p>a</p b>",
                "<p@a>",
                "<p title=\"a \"b\" c\">",
            ],
            expect![[r#"
                warning malformed-tag "title=": missing attribute value after `title=`
                  safe Add an empty value: "<p title=\"\">"
                warning malformed-tag "\"": unexpected `"` in an unquoted value; is a quote missing?
                warning malformed-tag "/": unexpected `/` in a tag: it is ignored
                  guess Remove the stray `/`: "<p  id=a>"
                warning malformed-tag "b": unexpected `b` in a tag: it is ignored
                  guess Remove the stray `b`: "<p>a</p >"
                warning malformed-tag "p@a": invalid element name `p@a`
                warning malformed-tag "b": missing space before this attribute
            "#]],
        );
        check(
            "html",
            &["<a href=?a=1>b", "<p id=\"a\"title=\"b\">"],
            expect![[r#"
                warning malformed-tag "=": unexpected `=` in an unquoted value: currypp drops it
                  safe Quote the attribute values: "<a href=\"?a=1\">b"
                warning malformed-tag "t": missing space before this attribute
                  safe Add the missing space: "<p id=\"a\" title=\"b\">"
            "#]],
        );
    }
}
