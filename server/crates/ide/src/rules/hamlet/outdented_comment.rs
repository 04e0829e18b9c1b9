use offside_markup::{At, Kind, Verbatim};

use super::around::{sibling_after, sibling_before};
use crate::TextEdit;
use crate::check::{Fix, Report, Scene, Site, quoted};
use crate::rules::rule;

rule! {
    /// An HTML comment further left than the lines around it ends their parent.
    ///
    /// ## Why
    ///
    /// A `<!-- -->` line counts as a line of text, so it closes what is not further left than it,
    /// and takes the deeper lines after it for its own. A `$#` comment may stand in any column.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <div>
    ///   <p>Rye
    /// <!-- more -->
    ///   <p>Spelt
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <div>
    ///   <p>Rye
    ///   <!-- more -->
    ///   <p>Spelt
    /// ```
    pub(crate) static RULE = "outdented-comment", Warning;
}

pub(super) fn check(previous: At, site: Site, report: &mut Report) {
    let is_comment =
        *previous.kind() == Kind::Verbatim(Verbatim::Comment) && previous.starts_line();
    if is_comment && site.at.column() > previous.column() {
        report.revisit(previous, revisit);
    }
}

fn revisit(scene: Scene, at: At, report: &mut Report) {
    let (Some(closed), Some(next)) = (sibling_before(scene, at), sibling_after(scene, at)) else {
        return;
    };
    let is_parent = closed.element().is_none_or(|element| !element.void && !element.is_inline());
    if !is_parent || closed.content_column().is_none_or(|column| next.column() < column) {
        return;
    }
    let message = format!(
        "this comment ends {}, so the lines after it are outside that",
        quoted(closed.text())
    );
    report
        .add(&RULE, at.token_range(), message)
        .related(closed.token_range(), "ended by the comment")
        .fix(|_| {
            let spaces = " ".repeat((next.column() - at.column()) as usize);
            Fix::guess("Indent the comment", [TextEdit::insert(at.token_range().start, spaces)])
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &["<div>\n  <p>a\n<!-- b -->\n  <p>c"],
            expect![[r#"
            warning outdented-comment "<!-- b -->": this comment ends `<div>`, so the lines after it are outside that
              guess Indent the comment: "<div>\n  <p>a\n  <!-- b -->\n  <p>c"
        "#]],
        );
        quiet("hamlet", &["<!-- a -->\n  <p>b", "<p>a\n<!-- b -->\n<p>c"]);
    }
}
