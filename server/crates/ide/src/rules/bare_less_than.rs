use offside_markup::{At, FaultKind};

use super::rule;
use crate::TextEdit;
use crate::check::{Fix, Report, Scene, Site, quoted};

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

/// For a piece of text that starts with `<`.
pub(super) fn check(site: Site, report: &mut Report) {
    report.revisit(site.at, if site.above.place.is_raw() { in_script } else { in_text });
}

fn in_text(scene: Scene, at: At, report: &mut Report) {
    let start = at.token_range().start;
    // An expression that is cut here has the better message.
    let previous = at
        .start
        .checked_sub(1)
        .filter(|&before| before >= scene.block.body.start)
        .and_then(|before| scene.block.root().path_to(before).pop());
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
        .fix(|scene| {
            let escaped = if scene.dialect().language == offside_markup::Language::Html {
                "&lt;"
            } else {
                "{\"\\60\"}"
            };
            // `</ p>` and `<!x>` are more likely tags than text.
            let is_safe = !at.text().starts_with("</") && !at.text().starts_with("<!");
            Some(Fix {
                title: format!("Write `{escaped}`"),
                edits: vec![TextEdit::replace(start..start + 1, escaped)],
                is_safe,
            })
        });
}

pub(super) fn in_script(_: Scene, at: At, report: &mut Report) {
    let start = at.token_range().start;
    let message = format!(
        "currypp looks for tags in scripts and styles too, and takes {} for one",
        quoted(at.text())
    );
    report.add(&RULE, start..start + 1, message).costly_guess(crate::check::edits::leave_currypp);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, lines_of};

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
