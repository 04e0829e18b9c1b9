use offside_base::BlockContext;
use offside_markup::{
    At, Dialect, Element, FaultKind, Kind, Part, PartKind, Reading, Span, Template,
};
use offside_text::display::quoted;

use super::workarounds::switch_to_offside_pp;
use crate::check::{NodeContext, Report};
use crate::rules::layout::bad_interpolation;
use crate::rules::{rule, tag_edits};

rule! {
    /// currypp ends an expression before its closing brace.
    ///
    /// ## Why
    ///
    /// It cuts the text into tags and values first, and looks for braces afterwards. So an
    /// expression ends at a `<`, at its value's quote, at a space in a value without quotes, and
    /// at the first `}`.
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

/// Finds an interpolation that is open at the end of an attribute's value.
pub(crate) fn check_values(node: NodeContext, element: &Element, report: &mut Report) {
    let at = node.at;
    let Some(fault) = at.faults().iter().find(|it| it.kind == FaultKind::UnclosedInterpolation)
    else {
        return;
    };
    let opener = fault.span;
    let mut values = element.attributes.iter().filter_map(|it| it.value.as_ref());
    let end = values
        .find(|value| value.span.end >= opener.end)
        .map_or(opener.end, |value| value.span.end);
    let span = Span { start: opener.start, end };
    let message = format!(
        "currypp ends the value, and with it the expression, after {}",
        quoted(at.slice(span))
    );
    report
        .add(&RULE, at.locate(span), message)
        .fix(|cx| tag_edits::rewrite_tag(cx, at, "Quote the value so that it stays whole"));
}

/// Finds an interpolation that is open at the end of a piece of text.
pub(crate) fn check_text(node: NodeContext, report: &mut Report) {
    for fault in node.at.faults() {
        if fault.kind == FaultKind::UnclosedInterpolation {
            report.revisit(node.at, revisit_text);
        }
    }
}

fn revisit_text(cx: BlockContext, at: At, report: &mut Report) {
    let Some(fault) =
        at.faults().iter().find(|fault| fault.kind == FaultKind::UnclosedInterpolation)
    else {
        return;
    };
    let (opener, end) = (at.locate(fault.span), at.start + at.source().len());
    let line_end = cx.document.line_range(opener.start).end;
    let rest = cx.text_near(end);
    if end <= line_end
        && rest.starts_with('<')
        && rest.lines().next().is_some_and(|line| line.contains('}'))
    {
        let message = "currypp ends this expression at the `<`, which it takes for a tag; define it outside the block";
        report.add(&RULE, opener.start..end + 1, message).expensive_guess(switch_to_offside_pp);
    } else {
        bad_interpolation::report_unclosed(opener, end, true, report);
    }
}

/// Finds closed interpolations that the standard reading would not end at the same brace.
pub(crate) fn check_closed(node: NodeContext, parts: &[Part], report: &mut Report) {
    let dialect = Dialect { reading: Reading::Standard, ..node.dialect };
    for part in parts.iter().filter(|part| {
        part.kind != PartKind::Text && part.value.contains(['{', '}', '"', '\'', '\n'])
    }) {
        let written = node.at.slice(part.span);
        // With a quote after it, a brace in a character literal shows as one.
        let template = Template::parse(&format!("{written}'"), dialect);
        let is_whole = template.root_at(0).child(0).is_some_and(|text| match text.kind() {
            Kind::Text(parts) => parts.first().is_some_and(|first| {
                first.kind == part.kind && first.span.range() == (0..written.len())
            }),
            _ => false,
        });
        if !is_whole && written.ends_with('}') {
            let message = format!(
                "currypp ends the expression at the first closing brace, after {}",
                quoted(written)
            );
            report
                .add(&RULE, node.at.locate(part.span), message)
                .expensive_guess(switch_to_offside_pp);
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn in_values() {
        check(
            "html",
            &["<a href={link x} id=a>b", "<a href=\"/{f \"x\"}/\">b"],
            expect![[r#"
            warning cut-interpolation "{link": currypp ends the value, and with it the expression, after `{link`
              safe Quote the value so that it stays whole: "<a href=\"{link x}\" id=\"a\">b"
            warning cut-interpolation "{f \"": currypp ends the value, and with it the expression, after `{f "`
              safe Quote the value so that it stays whole: "<a href='/{f \"x\"}/'>b"
        "#]],
        );
    }

    #[test]
    fn in_text() {
        check(
            "html",
            &[
                "<p>{if a < b then c else d}\n<p>e",
                "<p>{name (p { age = 1 })}",
                "<p>{f \"}\"}",
                "<p>{f '}'}",
            ],
            expect![[r#"
                warning cut-interpolation "{if a <": currypp ends this expression at the `<`, which it takes for a tag; define it outside the block
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <p>{if a < b then c else d}\n  <p>e''\n"
                warning cut-interpolation "{name (p { age = 1 }": currypp ends the expression at the first closing brace, after `{name (p { age = 1 }`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <p>{name (p { age = 1 })}''\n"
                warning cut-interpolation "{f \"}": currypp ends the expression at the first closing brace, after `{f "}`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <p>{f \"}\"}''\n"
                warning cut-interpolation "{f '}": currypp ends the expression at the first closing brace, after `{f '}`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <p>{f '}'}''\n"
            "#]],
        );
        quiet("html", &["<p>{f \"a\" x'} {{g '\"'}}"]);
    }
}
