//! Reports braces in scripts and styles, where currypp reads them as an interpolation.

use offside_base::Severity;
use offside_markup::{At, FaultKind, Part, PartKind, Span};
use offside_text::display::quoted;

use super::text_kind::TextKind;
use super::workarounds::switch_to_offside_pp;
use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp reads braces in a script or style sheet as a Curry expression.
    ///
    /// ## Why
    ///
    /// The module then fails to compile, or the page contains the wrong code. Move the code to a
    /// separate file or a Curry string, or compile with `offside-pp`, which treats scripts and
    /// styles as plain text.
    ///
    /// If the text between the braces looks like Curry, this is reported as a hint.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <style>p { color: red }</style>''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <link rel="stylesheet" href="site.css"/>''
    /// ```
    pub(crate) static RULE = "braces-in-script", Warning;
}

pub(crate) fn check(node: NodeContext, parts: &[Part], report: &mut Report) {
    if TextKind::of(node) != TextKind::Script {
        return;
    }
    let at = node.at;
    if let Some(span) = script_braces(at, parts) {
        let message = format!(
            "currypp reads {} as a Curry interpolation, even in a script or style",
            quoted(at.slice(span))
        );
        report.add(&RULE, at.locate(span), message).expensive_guess(switch_to_offside_pp);
    } else if let Some(part) = parts.iter().find(|part| part.kind != PartKind::Text) {
        let message = format!(
            "currypp interpolates {}, but offside-pp would leave it as text",
            quoted(at.slice(part.span))
        );
        report.add(&RULE, at.locate(part.span), message).severity(Severity::Hint);
    }
}

/// Returns the first braces that belong to the JavaScript or CSS, rather than to an interpolation.
fn script_braces(at: At, parts: &[Part]) -> Option<Span> {
    let broken_interpolation = at.faults().iter().find(|fault| {
        matches!(fault.kind, FaultKind::UnclosedInterpolation | FaultKind::EmptyInterpolation)
    });
    if let Some(fault) = broken_interpolation {
        return Some(fault.span);
    }
    let mut interpolations = parts.iter().filter(|part| part.kind != PartKind::Text);
    interpolations.find(|part| looks_like_script(&part.value)).map(|part| part.span)
}

fn looks_like_script(expression: &str) -> bool {
    expression.starts_with(' ') || expression.contains([':', ';', '='])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn script_code_is_a_warning_and_curry_is_a_hint() {
        check(
            "html",
            &["<script>\n  if (a) {\n    b();\n  }\n</script>", "<script>start({show n})</script>"],
            expect![[r#"
                warning braces-in-script "{": currypp reads `{` as a Curry interpolation, even in a script or style
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <script>\n    if (a) {\n      b();\n    }\n  </script>''\n"
                hint braces-in-script "{show n}": currypp interpolates `{show n}`, but offside-pp would leave it as text
            "#]],
        );
    }
}
