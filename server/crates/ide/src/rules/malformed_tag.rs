use offside_markup::{Fault, FaultKind};

use super::rule;
use crate::TextEdit;
use crate::check::{Fix, Report, Site, edits, quoted};

rule! {
    /// A tag holds something that is no part of a name, an attribute or a value.
    ///
    /// ## Why
    ///
    /// The tag is read as well as it can be, but what stands out of place is dropped, or becomes
    /// a junk attribute.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <a href="/menu"class="big">Menu
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <a href="/menu" class="big">Menu
    /// ```
    pub(crate) static RULE = "malformed-tag", Warning;
}

pub(super) fn report(site: Site, fault: &Fault, report: &mut Report) {
    let (at, range) = (site.at, site.at.locate(fault.span));
    let written = quoted(at.slice(fault.span));
    match fault.kind {
        FaultKind::UnseparatedAttributes => {
            report.add(&RULE, range.clone(), "a space is missing before this attribute").fix(|_| {
                // Anything else is more likely the rest of a value that holds a quote.
                let attributes = &at.element()?.attributes;
                let next = &attributes
                    [attributes.partition_point(|it| it.name_span.start < fault.span.start)..]
                    .first()?;
                let is_attribute =
                    next.value.is_some() && offside_markup::text::is_name(&next.name);
                Fix::safe("Insert a space", [TextEdit::insert(range.start, " ")])
                    .filter(|_| is_attribute)
            })
        }
        FaultKind::EmptyUnquotedValue => report
            .add(&RULE, range.clone(), format!("{written} has no value"))
            .fix(|_| Fix::safe("Insert `\"\"`", [TextEdit::insert(range.end, "\"\"")])),
        FaultKind::BadCharacterInUnquotedValue => {
            let message = match site.is_currypp() {
                true => format!("currypp drops {written} from a value that is not in quotes"),
                false => format!(
                    "{written} stands in a value that is not in quotes; is a quote missing?"
                ),
            };
            report
                .add(&RULE, range, message)
                .fix(|scene| edits::rewrite_tag(scene, at, "Quote the values"))
        }
        FaultKind::JunkAtTagEnd => report
            .add(&RULE, range.clone(), format!("{written} means nothing here, and is dropped"))
            .fix(|_| Fix::guess("Remove it", [TextEdit::delete(range)])),
        _ => report.add(&RULE, range, format!("{written} is no element name")),
    };
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::check;

    #[test]
    fn each_fault_of_a_tag() {
        check(
            "ohtml",
            &[
                "<p title=>",
                "<p title=a\">",
                "<p / id=a>",
                "<p>a</p b>",
                "<p@a>",
                "<p title=\"a \"b\" c\">",
            ],
            expect![[r#"
                warning malformed-tag "title=": `title=` has no value
                  safe Insert `""`: "<p title=\"\">"
                warning malformed-tag "\"": `"` stands in a value that is not in quotes; is a quote missing?
                warning malformed-tag "/": `/` means nothing here, and is dropped
                  guess Remove it: "<p  id=a>"
                warning malformed-tag "b": `b` means nothing here, and is dropped
                  guess Remove it: "<p>a</p >"
                warning malformed-tag "p@a": `p@a` is no element name
                warning malformed-tag "b": a space is missing before this attribute
            "#]],
        );
        check(
            "html",
            &["<a href=?a=1>b", "<p id=\"a\"title=\"b\">"],
            expect![[r#"
            warning malformed-tag "=": currypp drops `=` from a value that is not in quotes
              safe Quote the values: "<a href=\"?a=1\">b"
            warning malformed-tag "t": a space is missing before this attribute
              safe Insert a space: "<p id=\"a\" title=\"b\">"
        "#]],
        );
    }
}
