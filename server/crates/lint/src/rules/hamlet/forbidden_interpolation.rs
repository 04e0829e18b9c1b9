//! An interpolation that the quasi-quoter does not support.

use std::ops::Range;

use offside_base::BlockContext;
use offside_markup::hamlet::Refusal;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A quasi-quote uses an interpolation that its quoter does not support.
    ///
    /// ## Why
    ///
    /// `shamlet` and `xshamlet` cannot render URLs (`@{}`). Only `ihamlet`, `ixhamlet` and Yesod's
    /// `whamlet` can render messages (`_{}`). Changing the quoter also changes the type of the
    /// Haskell expression.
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

pub(crate) fn report(node: NodeContext, error: Refusal, range: Range<usize>, report: &mut Report) {
    let quoter = node.dialect.quoter;
    let (kind, replacement) = match error {
        Refusal::ForbiddenUrl if quoter.is_xhtml() => ("URL", "xhamlet"),
        Refusal::ForbiddenUrl => ("URL", "hamlet"),
        _ if quoter.is_xhtml() => ("message", "ixhamlet"),
        _ => ("message", "ihamlet"),
    };
    let name = quoter.name();
    let message =
        format!("`{name}` does not support {kind} interpolation; use `{replacement}` or `whamlet`");
    report.add(&RULE, range, message).fix(|cx| change_quoter(cx, name, replacement));
}

fn change_quoter(cx: BlockContext, old: &str, new: &str) -> Option<Fix> {
    let end = cx.block.opener.end - "|".len();
    let edit = TextEdit::replace(end - old.len()..end, new);
    Fix::guess(format!("Change the quoter to `{new}`"), [edit])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn suggests_a_quoter_that_supports_the_interpolation() {
        check(
            "hs",
            &["a = [H.xshamlet|@{A}|]", "a = [hamlet|<p title=_{A}>|]"],
            expect![[r#"
                error forbidden-interpolation "@{A}": `xshamlet` does not support URL interpolation; use `xhamlet` or `whamlet`
                  guess Change the quoter to `xhamlet`: "a = [H.xhamlet|@{A}|]"
                error forbidden-interpolation "_{A}": `hamlet` does not support message interpolation; use `ihamlet` or `whamlet`
                  guess Change the quoter to `ihamlet`: "a = [ihamlet|<p title=_{A}>|]"
            "#]],
        );
    }

    #[test]
    fn allows_everything_in_whamlet() {
        quiet("hs", &["a = [whamlet|@{A} _{B}|]"]);
    }
}
