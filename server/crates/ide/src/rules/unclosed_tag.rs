use std::ops::Range;

use offside_markup::At;

use super::rule;
use crate::TextEdit;
use crate::check::{Fix, Report, Scene};

rule! {
    /// A tag has no `>`, or a quote in it has no partner.
    ///
    /// ## Why
    ///
    /// The template cannot be read past it. currypp crashes, and names no position.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <a href="/menu>Menu
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <a href="/menu">Menu
    /// ```
    pub(crate) static RULE = "unclosed-tag", Error;
}

fn crash(is_currypp: bool) -> &'static str {
    if is_currypp { ", which crashes currypp" } else { "" }
}

/// The rest of the line from `offset`, within the block and without its trailing blanks.
fn rest_of_line(scene: Scene, offset: usize) -> String {
    let line = scene.text_from(offset, scene.cx.document.line_range(offset).end);
    line.trim_ascii_end().to_owned()
}

pub(super) fn report_tag(at: At, range: Range<usize>, is_currypp: bool, report: &mut Report) {
    report.add(&RULE, range.clone(), format!("this tag has no `>`{}", crash(is_currypp))).fix(
        |scene| {
            let end = if is_currypp {
                range.start + rest_of_line(scene, range.start).len()
            } else {
                at.token_range().end
            };
            Fix::guess("Insert `>`", [TextEdit::insert(end, ">")])
        },
    );
}

pub(super) fn report_quote(range: Range<usize>, is_currypp: bool, report: &mut Report) {
    report
        .add(&RULE, range.clone(), format!("this quote is never closed{}", crash(is_currypp)))
        .fix(|scene| {
            let line = rest_of_line(scene, range.start);
            let quote = line.get(..1)?;
            let edit = match line.find('>') {
                Some(end) => TextEdit::insert(range.start + end, quote),
                None => TextEdit::insert(range.start + line.len(), format!("{quote}>")),
            };
            Fix::guess("Close the quote", [edit])
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::check;

    #[test]
    fn the_repair_stays_on_the_line() {
        check(
            "ohtml",
            &["<p class=a\n<p>b", "<p title='a\n<p>b", "<p>a</p"],
            expect![[r#"
            error unclosed-tag "<p": this tag has no `>`
              guess Insert `>`: "<p class=a>\n<p>b"
            error unclosed-tag "'": this quote is never closed
              guess Close the quote: "<p title='a'>\n<p>b"
            error unclosed-tag "</p": this tag has no `>`
              guess Insert `>`: "<p>a</p>"
        "#]],
        );
        check(
            "html",
            &["<p class=\"a\"\n   b", "<p title=\"a>b\n<p>c"],
            expect![[r#"
            error unclosed-tag "<p": this tag has no `>`, which crashes currypp
              guess Insert `>`: "<p class=\"a\">\n   b"
            error unclosed-tag "\"": this quote is never closed, which crashes currypp
              guess Close the quote: "<p title=\"a\">b\n<p>c"
        "#]],
        );
    }
}
