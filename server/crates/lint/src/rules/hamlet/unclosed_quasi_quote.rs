//! A quasi-quote without its closing `|]`.

use std::ops::Range;

use offside_base::Document;
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A Hamlet quasi-quote is missing its closing `|]`.
    ///
    /// ## Why
    ///
    /// GHC searches for the `|]` up to the end of the file, and then rejects the module.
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
        .add(&RULE, opener, "unclosed quasi-quote: expected `|]`")
        .document_fix(|| Fix::guess("Insert the missing `|]`", [TextEdit::insert(end, "|]")]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn closes_the_quote_before_the_next_declaration() {
        check(
            "hs",
            &["a = [hamlet|\n  <p>b\n\nc = 1\n"],
            expect![[r#"
                error unclosed-quasi-quote "[hamlet|": unclosed quasi-quote: expected `|]`
                  guess Insert the missing `|]`: "a = [hamlet|\n  <p>b|]\n\nc = 1\n"
            "#]],
        );
    }
}
