use offside_markup::{Fault, FaultKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::names::is_name;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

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

/// Reports only the first error: the others are most likely its consequences.
pub(crate) fn check(node: NodeContext, report: &mut Report) {
    if let Some(fault) = node.at.faults().iter().find(|fault| is_malformed(node, fault)) {
        self::report(node, fault, report);
    }
}

/// Whether the tag's attributes cannot be trusted after `fault`.
pub(crate) fn is_malformed(node: NodeContext, fault: &Fault) -> bool {
    match fault.kind {
        // currypp reads on, and builds another name: see `mangled-name`.
        FaultKind::BadNameCharacter => !node.is_currypp(),
        FaultKind::JunkAtTagEnd
        | FaultKind::EmptyUnquotedValue
        | FaultKind::BadCharacterInUnquotedValue
        | FaultKind::UnseparatedAttributes => true,
        _ => false,
    }
}

fn report(node: NodeContext, fault: &Fault, report: &mut Report) {
    let (at, range) = (node.at, node.at.locate(fault.span));
    let written = quoted(at.slice(fault.span));
    match fault.kind {
        FaultKind::UnseparatedAttributes => {
            report.add(&RULE, range.clone(), "a space is missing before this attribute").fix(|_| {
                // Anything else is more likely the rest of a value that holds a quote.
                let attributes = &at.element()?.attributes;
                let next = &attributes
                    [attributes.partition_point(|it| it.name_span.start < fault.span.start)..]
                    .first()?;
                let is_attribute = next.value.is_some() && is_name(&next.name);
                Fix::safe("Insert a space", [TextEdit::insert(range.start, " ")])
                    .filter(|_| is_attribute)
            })
        }
        FaultKind::EmptyUnquotedValue => report
            .add(&RULE, range.clone(), format!("{written} has no value"))
            .fix(|_| Fix::safe("Insert `\"\"`", [TextEdit::insert(range.end, "\"\"")])),
        FaultKind::BadCharacterInUnquotedValue => {
            let message = match node.is_currypp() {
                true => format!("currypp drops {written} from a value that is not in quotes"),
                false => format!(
                    "{written} stands in a value that is not in quotes; is a quote missing?"
                ),
            };
            report
                .add(&RULE, range, message)
                .fix(|cx| tag_edits::rewrite_tag(cx, at, "Quote the values"))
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

    use crate::tests::harness::check;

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
