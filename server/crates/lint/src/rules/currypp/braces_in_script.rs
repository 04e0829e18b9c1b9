use offside_markup::{FaultKind, Part, PartKind};
use offside_text::display::quoted;

use super::text_kind::TextKind;
use super::workarounds::switch_to_offside_pp;
use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp takes braces in a script or style sheet for a Curry expression.
    ///
    /// ## Why
    ///
    /// The module then does not compile, or the page holds the wrong code. Move the code to a
    /// file or a Curry string, or compile with `offside-pp`, for which scripts and styles are
    /// plain text.
    ///
    /// Where the braces hold what looks like Curry, it is a hint.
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
    let fault = at.faults().iter().find(|it| {
        matches!(it.kind, FaultKind::UnclosedInterpolation | FaultKind::EmptyInterpolation)
    });
    let is_code =
        |part: &&Part| part.value.starts_with(' ') || part.value.contains([':', ';', '=']);
    let expressions = || parts.iter().filter(|part| part.kind != PartKind::Text);
    let code = fault.map(|fault| fault.span).or(expressions().find(is_code).map(|part| part.span));
    let Some(span) = code.or(expressions().next().map(|part| part.span)) else { return };
    let message = match code {
        Some(_) => {
            format!("currypp takes {} for Curry, in scripts and styles too", quoted(at.slice(span)))
        }
        None => format!(
            "currypp interpolates {}, but offside-pp would leave it as text",
            quoted(at.slice(span))
        ),
    };
    report
        .add(&RULE, at.locate(span), message)
        .hint_if(code.is_none())
        .expensive_guess(|cx| code.and_then(|_| switch_to_offside_pp(cx)));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn code_is_a_warning_and_curry_a_hint() {
        check(
            "html",
            &["<script>\n  if (a) {\n    b();\n  }\n</script>", "<script>start({show n})</script>"],
            expect![[r#"
                warning braces-in-script "{": currypp takes `{` for Curry, in scripts and styles too
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <script>\n    if (a) {\n      b();\n    }\n  </script>''\n"
                hint braces-in-script "{show n}": currypp interpolates `{show n}`, but offside-pp would leave it as text
            "#]],
        );
    }
}
