//! An interpolation that the quasi-quoter does not support.

use std::ops::Range;

use offside_base::{BlockContext, Project};
use offside_markup::hamlet::{Quoter, Refusal};
use offside_markup::{Block, PartKind};
use offside_project::{FileRange, Loader, SpliceRef};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A template uses an interpolation that its quoter or its loading function does not support.
    ///
    /// ## Why
    ///
    /// `shamlet` and `xshamlet` cannot render URLs (`@{}`). Only `ihamlet`, `ixhamlet` and Yesod's
    /// `whamlet` can render messages (`_{}`). Changing the quoter also changes the type of the
    /// Haskell expression. The same holds for a file that `hamletFile` or one of its relatives loads.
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
    let part = if error == Refusal::ForbiddenUrl { PartKind::Url } else { PartKind::Message };
    let (kind, replacement) = kind_and_replacement(part, quoter);
    let name = quoter.name();
    let message =
        format!("`{name}` does not support {kind} interpolation; use `{replacement}` or `whamlet`");
    report.add(&RULE, range, message).fix(|cx| change_quoter(cx, name, replacement));
}

/// Checks a `.hamlet` file against each function that loads it.
pub(crate) fn check_loaders(block: &Block, project: &Project, report: &mut Report) {
    let mut checked_quoters = Vec::new();
    for splice in project.index.splices_of(&project.path) {
        if let Loader::Hamlet(quoter) = project.index.target_of(&splice).loader
            && !checked_quoters.contains(&quoter)
        {
            checked_quoters.push(quoter);
            for at in block.root().descendants() {
                for part in at.node.parts().filter(|part| !quoter.allows(part.kind)) {
                    report_in_file(at.locate(part.span), part.kind, quoter, &splice, report);
                }
            }
        }
    }
}

fn report_in_file(
    range: Range<usize>,
    part: PartKind,
    quoter: Quoter,
    splice: &SpliceRef,
    report: &mut Report,
) {
    let (kind, replacement) = kind_and_replacement(part, quoter);
    let function = &splice.splice().function;
    let message = format!(
        "`{function}` loads this file and does not support {kind} interpolation; use `{replacement}File` or `widgetFile`"
    );
    report
        .add(&RULE, range, message)
        .related_elsewhere(splice.argument().location(), "loaded here")
        .document_fix(|| change_loader(splice, quoter, replacement));
}

/// Returns what to call the interpolation, and the nearest quoter that supports it.
fn kind_and_replacement(part: PartKind, quoter: Quoter) -> (&'static str, &'static str) {
    match (part, quoter.is_xhtml()) {
        (PartKind::Message, true) => ("message", "ixhamlet"),
        (PartKind::Message, false) => ("message", "ihamlet"),
        (_, true) => ("URL", "xhamlet"),
        (_, false) => ("URL", "hamlet"),
    }
}

fn change_loader(splice: &SpliceRef, old: Quoter, new: &str) -> Option<Fix> {
    let before = &splice.module.text()[..splice.splice().range.start];
    let start = before.rfind(splice.splice().function.as_str())?;
    let location = FileRange::new(&splice.module, start..start + old.name().len()).location();
    Fix::elsewhere(format!("Load the file with `{new}File`"), (location, new.to_owned()))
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
    use crate::tests::project;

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
    fn a_file_is_checked_against_the_function_that_loads_it() {
        let files = |function: &str| {
            format!(
                "//- src/A.hs\na = $({function} \"mail.hamlet\")\n//- mail.hamlet\n<a href=@{{HomeR}}>_{{MsgWelcome}}\n"
            )
        };
        project::check(
            &[&files("hamletFile"), &files("shamletFile")],
            expect![[r#"
            error forbidden-interpolation "_{MsgWelcome}": `hamletFile` loads this file and does not support message interpolation; use `ihamletFile` or `widgetFile`
              loaded here: src/A.hs:1: mail.hamlet
              Load the file with `ihamletFile`: "//- src/A.hs\na = $(ihamletFile \"mail.hamlet\")\n"
            error forbidden-interpolation "@{HomeR}": `shamletFile` loads this file and does not support URL interpolation; use `hamletFile` or `widgetFile`
              loaded here: src/A.hs:1: mail.hamlet
              Load the file with `hamletFile`: "//- src/A.hs\na = $(hamletFile \"mail.hamlet\")\n"
            error forbidden-interpolation "_{MsgWelcome}": `shamletFile` loads this file and does not support message interpolation; use `ihamletFile` or `widgetFile`
              loaded here: src/A.hs:1: mail.hamlet
              Load the file with `ihamletFile`: "//- src/A.hs\na = $(ihamletFile \"mail.hamlet\")\n"
        "#]],
        );
        project::quiet(&[&files("ihamletFile")]);
    }

    #[test]
    fn allows_everything_in_whamlet() {
        quiet("hs", &["a = [whamlet|@{A} _{B}|]"]);
    }
}
