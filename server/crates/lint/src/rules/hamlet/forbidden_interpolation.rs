use std::ops::Range;

use offside_markup::hamlet::Refusal;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A quasi-quote holds an interpolation that its quoter cannot render.
    ///
    /// ## Why
    ///
    /// `shamlet` and `xshamlet` have no renderer for `@{}`. Only `ihamlet`, `ixhamlet` and Yesod's
    /// `whamlet` have one for `_{}`. Another quoter gives the expression another type.
    ///
    /// ## Bad
    ///
    /// ```hs
    /// link = [shamlet|<a href=@{HomeR}>Home|]
    /// ```
    ///
    /// ## Good
    ///
    /// ```hs
    /// link = [hamlet|<a href=@{HomeR}>Home|]
    /// ```
    pub(crate) static RULE = "forbidden-interpolation", Error;
}

pub(crate) fn report(
    node: NodeContext,
    refusal: Refusal,
    range: Range<usize>,
    report: &mut Report,
) {
    let (quoter, is_url) = (node.dialect.quoter, refusal == Refusal::ForbiddenUrl);
    let wanted = match (is_url, quoter.is_xhtml()) {
        (true, false) => "hamlet",
        (true, true) => "xhamlet",
        (false, false) => "ihamlet",
        (false, true) => "ixhamlet",
    };
    let (name, what) = (quoter.name(), if is_url { "URLs" } else { "messages" });
    let message = format!("`{name}` cannot render {what}; `{wanted}` and `whamlet` can");
    report.add(&RULE, range, message).fix(|cx| {
        let end = cx.block.opener.end - "|".len();
        Fix::guess(format!("Use `{wanted}`"), [TextEdit::replace(end - name.len()..end, wanted)])
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hs",
            &["a = [H.xshamlet|@{A}|]", "a = [hamlet|<p title=_{A}>|]"],
            expect![[r#"
            error forbidden-interpolation "@{A}": `xshamlet` cannot render URLs; `xhamlet` and `whamlet` can
              guess Use `xhamlet`: "a = [H.xhamlet|@{A}|]"
            error forbidden-interpolation "_{A}": `hamlet` cannot render messages; `ihamlet` and `whamlet` can
              guess Use `ihamlet`: "a = [ihamlet|<p title=_{A}>|]"
        "#]],
        );
        quiet("hs", &["a = [whamlet|@{A} _{B}|]"]);
    }
}
