use offside_markup::PartKind;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A `#` at the end of a line is dropped where it looks meant.
    ///
    /// ## Why
    ///
    /// A final `#` tells Hamlet to add no line break, and is not written. `#\` is a literal `#`.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p>We bake in C#
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p>We bake in C#\
    /// ```
    pub(crate) static RULE = "lost-hash", Warning;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    let at = node.at;
    for part in at.parts().filter(|part| part.kind == PartKind::Text && part.value.is_empty()) {
        let before = &at.source()[..part.span.start as usize];
        let stem = before.trim_end_matches(|c: char| c.is_alphanumeric());
        let is_note = matches!(before.as_bytes()[stem.len()..], [b'A'..=b'G' | b'J' | b'Q']);
        if is_note || (at.element().is_some() && before.ends_with('=')) {
            let range = at.locate(part.span);
            let message = "Hamlet drops a `#` at the end of a line; `#\\` keeps it";
            report
                .add(&RULE, range.clone(), message)
                .fix(|_| Fix::guess("Keep the `#`", [TextEdit::insert(range.end, "\\")]));
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &["<p>In C#", "<a href=#\n   .top>Top"],
            expect![[r##"
            warning lost-hash "#": Hamlet drops a `#` at the end of a line; `#\` keeps it
              guess Keep the `#`: "<p>In C#\\"
            warning lost-hash "#": Hamlet drops a `#` at the end of a line; `#\` keeps it
              guess Keep the `#`: "<a href=#\\\n   .top>Top"
        "##]],
        );
        quiet("hamlet", &["<p>Hot #\n  soup", "<b>ABC#", "C##"]);
    }
}
