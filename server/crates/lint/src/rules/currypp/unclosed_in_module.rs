//! Reports a Curry comment or string whose end currypp does not find.

use offside_base::Document;
use offside_markup::{HostFault, HostFaultKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// currypp cannot find the end of a comment or string in the module.
    ///
    /// ## Why
    ///
    /// currypp rejects the module. Its scanner is simpler than the Curry compiler's: comments do
    /// not nest, `--}` does not end a comment, and a double quote in a character literal can start
    /// a string.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// {- old --}
    /// view = ``html <p>Hello''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// {- old -}
    /// view = ``html <p>Hello''
    /// ```
    pub(crate) static RULE = "unclosed-in-module", Error;
}

pub(crate) fn report(document: &Document, fault: &HostFault, report: &mut Report) {
    let range = fault.range.clone();
    if fault.kind == HostFaultKind::UnterminatedString {
        let message = "currypp cannot find the end of this string, so it rejects the module";
        report.add(&RULE, range, message);
    } else {
        let message = "currypp cannot find the end of this comment, so it rejects the module";
        report
            .add(&RULE, range.clone(), message)
            .document_fix(|| separate_closer(document, range.end));
    }
}

/// Turns `--}` into `- -}`, which currypp recognizes.
fn separate_closer(document: &Document, body_start: usize) -> Option<Fix> {
    let text = document.text();
    let (body, _) = text[body_start..].split_once("-}")?;
    if !body.ends_with('-') {
        return None;
    }
    Fix::safe("Add a space before `-}`", [TextEdit::insert(body_start + body.len(), " ")])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_only_in_a_module_that_has_a_block() {
        check(
            "curry",
            &["{- a --}\nv = ``xml <a/>''", "v = ``xml <a/>''\ns = \"a"],
            expect![[r#"
                error unclosed-in-module "{-": currypp cannot find the end of this comment, so it rejects the module
                  safe Add a space before `-}`: "{- a - -}\nv = ``xml <a/>''"
                error unclosed-in-module "\"": currypp cannot find the end of this string, so it rejects the module
            "#]],
        );
        quiet("curry", &["{- a --}\ns = \"a"]);
    }
}
