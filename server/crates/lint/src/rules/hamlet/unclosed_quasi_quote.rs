use std::ops::Range;

use offside_base::Document;
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A Hamlet quasi-quote has no `|]`.
    ///
    /// ## Why
    ///
    /// GHC reads to the end of the module in search of it, and refuses the module.
    ///
    /// ## Bad
    ///
    /// ```hs
    /// page = [shamlet|
    ///   <p>Bread
    /// ```
    ///
    /// ## Good
    ///
    /// ```hs
    /// page = [shamlet|
    ///   <p>Bread
    /// |]
    /// ```
    pub(crate) static RULE = "unclosed-quasi-quote", Error;
}

pub(crate) fn report(document: &Document, opener: Range<usize>, report: &mut Report) {
    let end = document.block_at(opener.start).map_or(opener.end, |block| block.body.end);
    report
        .add(&RULE, opener, "this quasi-quote is never closed by `|]`")
        .document_fix(|| Fix::guess("Insert `|]`", [TextEdit::insert(end, "|]")]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn finds_and_mends() {
        check(
            "hs",
            &["a = [hamlet|\n  <p>b\n\nc = 1\n"],
            expect![[r#"
            error unclosed-quasi-quote "[hamlet|": this quasi-quote is never closed by `|]`
              guess Insert `|]`: "a = [hamlet|\n  <p>b|]\n\nc = 1\n"
        "#]],
        );
    }
}
