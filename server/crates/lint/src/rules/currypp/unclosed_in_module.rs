use offside_base::Document;
use offside_markup::{HostFault, HostFaultKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A comment or string of the module never ends, as currypp reads it.
    ///
    /// ## Why
    ///
    /// currypp refuses the module. It reads Curry more simply than the compiler: comments do not
    /// nest, it misses the end in `--}`, and a double quote in a character literal can start a
    /// string.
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
        report.add(&RULE, range, "currypp finds no end of this string, and refuses the module");
        return;
    }
    report
        .add(&RULE, range.clone(), "currypp finds no end of this comment, and refuses the module")
        .document_fix(|| {
            let rest = &document.text()[range.end..];
            let end = rest.find("-}").filter(|&end| rest[..end].ends_with('-'))?;
            Fix::safe("Insert a space before `-}`", [TextEdit::insert(range.end + end, " ")])
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn only_in_a_module_with_a_block() {
        check(
            "curry",
            &["{- a --}\nv = ``xml <a/>''", "v = ``xml <a/>''\ns = \"a"],
            expect![[r#"
            error unclosed-in-module "{-": currypp finds no end of this comment, and refuses the module
              safe Insert a space before `-}`: "{- a - -}\nv = ``xml <a/>''"
            error unclosed-in-module "\"": currypp finds no end of this string, and refuses the module
        "#]],
        );
        quiet("curry", &["{- a --}\ns = \"a"]);
    }
}
