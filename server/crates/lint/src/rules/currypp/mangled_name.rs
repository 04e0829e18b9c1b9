use offside_markup::{Fault, FaultKind, Kind, Part, Span};
use offside_text::display::quoted;

use super::text_kind::TextKind;
use super::workarounds::switch_to_offside_pp;
use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp changes an element's name.
    ///
    /// ## Why
    ///
    /// It keeps only ASCII letters and digits, and drops leading digits. A tag that starts with
    /// any other character becomes text. `offside-pp` keeps every XML name.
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
    self::report(node, name, report);
}

pub(crate) fn check_text(node: NodeContext, _: &[Part], report: &mut Report) {
    if let TextKind::Tag { name } = TextKind::of(node) {
        self::report(node, name, report);
    }
}

pub(crate) fn is_in_name(fault: &Fault) -> bool {
    matches!(fault.kind, FaultKind::BadNameCharacter | FaultKind::DigitStartsName)
}

fn report(node: NodeContext, name: Span, report: &mut Report) {
    let written = quoted(node.at.slice(name));
    let message = match node.at.kind() {
        Kind::Element(element) => {
            format!("currypp builds {} from {written}", quoted(&element.name))
        }
        Kind::EndTag(tag) if tag.closes => {
            format!("currypp reads {written} as {}", quoted(&tag.name))
        }
        Kind::EndTag(_) => {
            format!("under currypp no element keeps the name {written}, so this end tag is ignored")
        }
        _ => format!("currypp takes the tag {written} for text"),
    };
    report.add(&RULE, node.at.locate(name), message).expensive_guess(switch_to_offside_pp);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn says_what_is_built() {
        check(
            "html",
            &["<my-card>a</my-card>"],
            expect![[r#"
            warning mangled-name "my-card": currypp builds `mycard` from `my-card`
              guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <my-card>a</my-card>''\n"
            warning mangled-name "my-card": under currypp no element keeps the name `my-card`, so this end tag is ignored
              guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html\n  <my-card>a</my-card>''\n"
        "#]],
        );
        check(
            "xml",
            &["<dc:date>", "<über>a"],
            expect![[r#"
            warning mangled-name "dc:date": currypp builds `dcdate` from `dc:date`
              guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <dc:date>''\n"
            warning mangled-name "über": currypp takes the tag `über` for text
              guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <über>a''\n"
        "#]],
        );
    }

    #[test]
    fn the_fix_changes_a_pragma_that_has_no_other_job() {
        check(
            "curry",
            &[
                "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=foreigncode #-}\nv = ``xml <a-b>''",
                "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts #-}\nv = ``xml <a-b>''",
                "v = ``xml <a-b>''\nw = s ``regex a''",
            ],
            expect![[r#"
                warning mangled-name "a-b": currypp builds `ab` from `a-b`
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp --optF=foreigncode #-}\nv = ``xml <a-b>''"
                warning mangled-name "a-b": currypp builds `ab` from `a-b`
                warning mangled-name "a-b": currypp builds `ab` from `a-b`
            "#]],
        );
    }
}
