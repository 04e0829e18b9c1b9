//! Reports interpolations that currypp ends too early.

use offside_base::BlockContext;
use offside_markup::{
    At, Dialect, Element, FaultKind, Kind, Part, PartKind, Reading, Span, Template,
};
use offside_text::display::quoted;

use super::workarounds::switch_to_offside_pp;
use crate::check::{NodeContext, Report};
use crate::rules::layout::bad_interpolation;
use crate::rules::tree::fault_range;
use crate::rules::{rule, tag_edits};

rule! {
    /// currypp ends an interpolation before its closing brace.
    ///
    /// ## Why
    ///
    /// currypp splits the text into tags and attribute values first, and looks for braces
    /// afterwards. So an interpolation ends at a `<`, at the quote that encloses its value, at a
    /// space in an unquoted value, and at the first `}`.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <a href="{link "home"}">Home''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <a href='{link "home"}'>Home''
    /// ```
    pub(crate) static RULE = "cut-interpolation", Warning;
}

/// Finds an interpolation that is still open at the end of an attribute value.
pub(crate) fn check_values(node: NodeContext, element: &Element, report: &mut Report) {
    let at = node.at;
    let Some(fault) = at.faults().iter().find(|it| it.kind == FaultKind::UnclosedInterpolation)
    else {
        return;
    };
    let opener = fault.span;
    let mut values = element.attributes.iter().filter_map(|attribute| attribute.value.as_ref());
    let value = values.find(|value| value.span.end >= opener.end);
    let span = Span { start: opener.start, end: value.map_or(opener.end, |value| value.span.end) };
    let message = format!(
        "currypp ends the attribute value after {}, in the middle of the interpolation",
        quoted(at.slice(span))
    );
    report
        .add(&RULE, at.locate(span), message)
        .fix(|cx| tag_edits::rewrite_tag(cx, at, "Quote the whole attribute value"));
}

/// Finds an interpolation that is still open at the end of a text token.
pub(crate) fn check_text(node: NodeContext, report: &mut Report) {
    for fault in node.at.faults() {
        if fault.kind == FaultKind::UnclosedInterpolation {
            report.revisit(node.at, report_unclosed_in_text);
        }
    }
}

/// Finds closed interpolations that the standard reading would not end at the same brace.
pub(crate) fn check_closed(node: NodeContext, parts: &[Part], report: &mut Report) {
    for part in parts {
        if part.kind == PartKind::Text || !part.value.contains(['{', '}', '"', '\'', '\n']) {
            continue;
        }
        let written = node.at.slice(part.span);
        if !written.ends_with('}') || is_whole_interpolation(written, part.kind, node.dialect) {
            continue;
        }
        let message = format!(
            "currypp ends the interpolation at the first closing brace, after {}",
            quoted(written)
        );
        report.add(&RULE, node.at.locate(part.span), message).expensive_guess(switch_to_offside_pp);
    }
}

fn report_unclosed_in_text(cx: BlockContext, at: At, report: &mut Report) {
    let Some(opener) = fault_range(at, &FaultKind::UnclosedInterpolation) else { return };
    let text_end = at.start + at.source().len();
    if !is_ended_by_less_than(cx, opener.start, text_end) {
        bad_interpolation::report_unclosed(opener, text_end, Reading::Currypp, report);
        return;
    }
    let message = "currypp reads the `<` as a tag and ends the interpolation there; \
                   define the expression outside the block";
    report.add(&RULE, opener.start..text_end + 1, message).expensive_guess(switch_to_offside_pp);
}

/// Whether the text ends at a `<` on the opener's line, with a `}` later on that line.
fn is_ended_by_less_than(cx: BlockContext, opener_start: usize, text_end: usize) -> bool {
    let rest = cx.text_near(text_end);
    text_end <= cx.document.line_range(opener_start).end
        && rest.starts_with('<')
        && rest.lines().next().is_some_and(|line| line.contains('}'))
}

/// Whether the standard reading parses all of `written` as one interpolation of this kind.
fn is_whole_interpolation(written: &str, kind: PartKind, dialect: Dialect) -> bool {
    let dialect = Dialect { reading: Reading::Standard, ..dialect };
    // If the last brace is in a character literal, the added quote completes that literal.
    let template = Template::parse(&format!("{written}'"), dialect);
    let Some(token) = template.root_at(0).child(0) else { return false };
    let Kind::Text(parts) = token.kind() else { return false };
    parts.first().is_some_and(|part| part.kind == kind && part.span.range() == (0..written.len()))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_in_attribute_values() {
        check(
            "html",
            &["<a href={link x} id=a>b", "<a href=\"/{f \"x\"}/\">b"],
            expect![[r#"
                warning cut-interpolation "{link": currypp ends the attribute value after `{link`, in the middle of the interpolation
                  safe Quote the whole attribute value: "<a href=\"{link x}\" id=\"a\">b"
                warning cut-interpolation "{f \"": currypp ends the attribute value after `{f "`, in the middle of the interpolation
                  safe Quote the whole attribute value: "<a href='/{f \"x\"}/'>b"
            "#]],
        );
    }

    #[test]
    fn reports_in_text() {
        check(
            "html",
            &[
                "<p>{if a < b then c else d}\n<p>e",
                "<p>{name (p { age = 1 })}",
                "<p>{f \"}\"}",
                "<p>{f '}'}",
            ],
            expect![[r#"
                warning cut-interpolation "{if a <": currypp reads the `<` as a tag and ends the interpolation there; define the expression outside the block
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <p>{if a < b then c else d}\n  <p>e''\n"
                warning cut-interpolation "{name (p { age = 1 }": currypp ends the interpolation at the first closing brace, after `{name (p { age = 1 }`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <p>{name (p { age = 1 })}''\n"
                warning cut-interpolation "{f \"}": currypp ends the interpolation at the first closing brace, after `{f "}`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <p>{f \"}\"}''\n"
                warning cut-interpolation "{f '}": currypp ends the interpolation at the first closing brace, after `{f '}`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <p>{f '}'}''\n"
            "#]],
        );
        quiet("html", &["<p>{f \"a\" x'} {{g '\"'}}"]);
    }
}
