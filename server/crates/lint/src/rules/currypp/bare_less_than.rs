use offside_base::BlockContext;
use offside_markup::{At, Element, FaultKind, Part};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::text_kind::TextKind;
use super::workarounds::switch_to_offside_pp;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp takes a `<` in text for the start of a tag.
    ///
    /// ## Why
    ///
    /// It reads on to the next `>`, across lines, and what it passes is no longer markup. In a
    /// script it builds elements. Write `&lt;` in `html`, and `{"\60"}` in `xml`.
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
        report.revisit(node.at, in_script);
    }
}

pub(crate) fn check_text(node: NodeContext, _: &[Part], report: &mut Report) {
    if TextKind::of(node) != TextKind::LessThan {
        return;
    }
    report.revisit(node.at, if node.ancestors.place.is_raw() { in_script } else { in_text });
}

fn in_text(cx: BlockContext, at: At, report: &mut Report) {
    let start = at.token_range().start;
    // An expression that is cut here has the better message.
    let previous = at
        .start
        .checked_sub(1)
        .filter(|&before| before >= cx.block.body.start)
        .and_then(|before| cx.block.root().path_to(before).pop());
    let is_cut =
        |text: At| text.faults().iter().any(|fault| fault.kind == FaultKind::UnclosedInterpolation);
    if previous.is_some_and(|text| !text.text().starts_with('<') && is_cut(text)) {
        return;
    }
    report
        .add(
            &RULE,
            start..start + 1,
            format!("currypp takes all of {} for one piece of text", quoted(at.text())),
        )
        .fix(|cx| {
            let escaped = if cx.dialect().language == offside_markup::Language::Html {
                "&lt;"
            } else {
                "{\"\\60\"}"
            };
            // `</ p>` and `<!x>` are more likely tags than text.
            let is_safe = !at.text().starts_with("</") && !at.text().starts_with("<!");
            Fix::safe_if(
                is_safe,
                format!("Write `{escaped}`"),
                [TextEdit::replace(start..start + 1, escaped)],
            )
        });
}

fn in_script(_: BlockContext, at: At, report: &mut Report) {
    let start = at.token_range().start;
    let message = format!(
        "currypp looks for tags in scripts and styles too, and takes {} for one",
        quoted(at.text())
    );
    report.add(&RULE, start..start + 1, message).expensive_guess(switch_to_offside_pp);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, lines_of};

    #[test]
    fn in_text_and_in_scripts() {
        assert_eq!(lines_of("curry", "v = ``html <p> < {''"), [1]);
        check(
            "xml",
            &["<a>1 <= 2</a>"],
            expect![[r#"
            warning bare-less-than "<": currypp takes all of `<= 2</a>` for one piece of text
              safe Write `{"\60"}`: "<a>1 {\"\\60\"}= 2</a>"
        "#]],
        );
        check(
            "html",
            &["<script>f(\"<b>a</b>\")</script>"],
            expect![[r#"
            warning bare-less-than "<": currypp looks for tags in scripts and styles too, and takes `<b>` for one
              guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <script>f(\"<b>a</b>\")</script>''\n"
        "#]],
        );
    }
}
