//! Reports a `<` in text, scripts and styles, where currypp reads it as a tag.

use offside_base::BlockContext;
use offside_markup::{At, Element, FaultKind, Language, Part};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::text_kind::TextKind;
use super::workarounds::switch_to_offside_pp;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::has_fault;

rule! {
    /// currypp reads a `<` in text as the start of a tag.
    ///
    /// ## Why
    ///
    /// currypp reads on to the next `>`, even across lines, and any markup in between becomes text.
    /// Inside a script, it builds elements. Write `&lt;` in an `html` block, and `{"\60"}` in an
    /// `xml` block.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <p>1 < 2
    ///   <p>Surely''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <p>1 &lt; 2
    ///   <p>Surely''
    /// ```
    pub(crate) static RULE = "bare-less-than", Warning;
}

/// currypp finds tags inside scripts and styles too.
pub(crate) fn check_tag(node: NodeContext, _: &Element, report: &mut Report) {
    if node.ancestors.place.is_raw() {
        report.revisit(node.at, report_in_script);
    }
}

pub(crate) fn check_text(node: NodeContext, _: &[Part], report: &mut Report) {
    if TextKind::of(node) != TextKind::LessThan {
        return;
    }
    if node.ancestors.place.is_raw() {
        report.revisit(node.at, report_in_script);
    } else {
        report.revisit(node.at, report_in_text);
    }
}

fn report_in_text(cx: BlockContext, at: At, report: &mut Report) {
    // `cut-interpolation` has the better message for that case.
    if follows_unclosed_interpolation(cx, at) {
        return;
    }
    let start = at.token_range().start;
    let message =
        format!("unescaped `<`: currypp reads all of {} as one piece of text", quoted(at.text()));
    report.add(&RULE, start..start + 1, message).fix(|cx| escape_less_than(cx, at));
}

fn report_in_script(_: BlockContext, at: At, report: &mut Report) {
    let start = at.token_range().start;
    let message =
        format!("currypp reads {} as a tag, even in a script or style", quoted(at.text()));
    report.add(&RULE, start..start + 1, message).expensive_guess(switch_to_offside_pp);
}

fn follows_unclosed_interpolation(cx: BlockContext, at: At) -> bool {
    if at.start <= cx.block.body.start {
        return false;
    }
    let Some(previous) = cx.block.root().path_to(at.start - 1).pop() else { return false };
    !previous.text().starts_with('<') && has_fault(previous, &FaultKind::UnclosedInterpolation)
}

fn escape_less_than(cx: BlockContext, at: At) -> Option<Fix> {
    let escaped = match cx.dialect().language {
        Language::Html => "&lt;",
        Language::Xml => "{\"\\60\"}",
    };
    // `</ p>` and `<!x>` are more likely tags than text.
    let is_safe = !at.text().starts_with("</") && !at.text().starts_with("<!");
    let start = at.token_range().start;
    let edit = TextEdit::replace(start..start + 1, escaped);
    Fix::safe_if(is_safe, format!("Replace `<` with `{escaped}`"), [edit])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, lines_of};

    #[test]
    fn reports_in_text_and_in_scripts() {
        assert_eq!(lines_of("curry", "v = ``html <p> < {''"), [1]);
        check(
            "xml",
            &["<a>1 <= 2</a>"],
            expect![[r#"
                warning bare-less-than "<": unescaped `<`: currypp reads all of `<= 2</a>` as one piece of text
                  safe Replace `<` with `{"\60"}`: "<a>1 {\"\\60\"}= 2</a>"
            "#]],
        );
        check(
            "html",
            &["<script>f(\"<b>a</b>\")</script>"],
            expect![[r#"
                warning bare-less-than "<": currypp reads `<b>` as a tag, even in a script or style
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <script>f(\"<b>a</b>\")</script>''\n"
            "#]],
        );
    }
}
