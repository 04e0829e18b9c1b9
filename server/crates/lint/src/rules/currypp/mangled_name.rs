//! Reports element names that currypp changes or does not recognize.

use offside_markup::{Kind, Part, Span};
use offside_text::display::quoted;

use super::text_kind::TextKind;
use super::workarounds::switch_to_offside_pp;
use crate::check::{NodeContext, Report};
use crate::rules::layout::faults::is_in_name;
use crate::rules::rule;

rule! {
    /// currypp changes an element's name.
    ///
    /// ## Why
    ///
    /// currypp keeps only the ASCII letters and digits of a name, and drops leading digits. A tag
    /// that starts with any other character becomes text. `offside-pp` preserves every valid XML
    /// name.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``xml
    ///   <first_name>Ada''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``xml
    ///   <firstName>Ada''
    /// ```
    pub(crate) static RULE = "mangled-name", Warning;
}

pub(crate) fn check_tag(node: NodeContext, report: &mut Report) {
    let Some(fault) = node.at.faults().iter().find(|fault| is_in_name(fault)) else { return };
    let name = match node.at.kind() {
        Kind::Element(element) => element.name_span,
        Kind::EndTag(tag) => tag.name_span,
        _ => fault.span,
    };
    report_name(node, name, report);
}

pub(crate) fn check_text(node: NodeContext, _: &[Part], report: &mut Report) {
    if let TextKind::Tag { name } = TextKind::of(node) {
        report_name(node, name, report);
    }
}

fn report_name(node: NodeContext, name: Span, report: &mut Report) {
    let written = quoted(node.at.slice(name));
    let message = match node.at.kind() {
        Kind::Element(element) => {
            format!("currypp changes the element name {written} to {}", quoted(&element.name))
        }
        Kind::EndTag(tag) if tag.closes => {
            format!("currypp reads the end tag name {written} as {}", quoted(&tag.name))
        }
        Kind::EndTag(_) => {
            format!("currypp cannot build an element named {written}, so this end tag is ignored")
        }
        _ => format!("currypp does not accept the name {written}, so it reads this tag as text"),
    };
    report.add(&RULE, node.at.locate(name), message).expensive_guess(switch_to_offside_pp);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn reports_the_name_that_currypp_builds() {
        check(
            "html",
            &["<my-card>a</my-card>"],
            expect![[r#"
                warning mangled-name "my-card": currypp changes the element name `my-card` to `mycard`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <my-card>a</my-card>''\n"
                warning mangled-name "my-card": currypp cannot build an element named `my-card`, so this end tag is ignored
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <my-card>a</my-card>''\n"
            "#]],
        );
        check(
            "xml",
            &["<dc:date>", "<über>a"],
            expect![[r#"
                warning mangled-name "dc:date": currypp changes the element name `dc:date` to `dcdate`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <dc:date>''\n"
                warning mangled-name "über": currypp does not accept the name `über`, so it reads this tag as text
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <über>a''\n"
            "#]],
        );
    }

    #[test]
    fn the_fix_is_offered_only_if_nothing_else_needs_currypp() {
        check(
            "curry",
            &[
                "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=foreigncode #-}\nv = ``xml <a-b>''",
                "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts #-}\nv = ``xml <a-b>''",
                "v = ``xml <a-b>''\nw = s ``regex a''",
            ],
            expect![[r#"
                warning mangled-name "a-b": currypp changes the element name `a-b` to `ab`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp --optF=foreigncode #-}\nv = ``xml <a-b>''"
                warning mangled-name "a-b": currypp changes the element name `a-b` to `ab`
                warning mangled-name "a-b": currypp changes the element name `a-b` to `ab`
            "#]],
        );
    }
}
