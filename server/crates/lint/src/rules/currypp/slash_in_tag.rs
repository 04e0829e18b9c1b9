//! Reports an unquoted slash that currypp misreads.

use offside_markup::{At, Element, Fault, FaultKind};
use offside_text::display::quoted;

use crate::check::{NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// currypp misreads a slash in a tag.
    ///
    /// ## Why
    ///
    /// An unquoted slash ends the tag and leaves the element empty, so the rest of a path is lost.
    /// A slash directly after an attribute without a value becomes part of that attribute's name.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <a href=/docs/rye>Rye''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <a href="/docs/rye">Rye''
    /// ```
    pub(crate) static RULE = "slash-in-tag", Warning;
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    let at = node.at;
    if let Some(attribute) = element.attributes.iter().find(|it| it.name.contains('/')) {
        let message = format!(
            "currypp reads the slash as part of the attribute name {}",
            quoted(&attribute.name)
        );
        report
            .add(&RULE, at.locate(attribute.name_span), message)
            .fix(|cx| tag_edits::rewrite_tag(cx, at, "Add a space before the slash"));
    } else if let Some(fault) = at.faults().iter().find(|fault| is_dropped_from_slash(at, fault)) {
        let message = format!(
            "unquoted slash ends the tag: currypp drops {} and leaves the element empty",
            quoted(at.slice(fault.span))
        );
        report
            .add(&RULE, at.locate(fault.span), message)
            .fix(|cx| tag_edits::rewrite_tag(cx, at, "Quote the attribute values"));
    }
}

/// Whether `fault` covers a slash and the text after it that currypp drops.
fn is_dropped_from_slash(at: At, fault: &Fault) -> bool {
    fault.kind == FaultKind::JunkAtTagEnd && at.slice(fault.span).starts_with('/')
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_slashes_in_names_and_unquoted_values() {
        check(
            "html",
            &["<input type=text disabled/>", "<img alt=a src=img/a.png>"],
            expect![[r#"
                warning slash-in-tag "disabled/": currypp reads the slash as part of the attribute name `disabled/`
                  safe Add a space before the slash: "<input type=\"text\" disabled />"
                warning slash-in-tag "/a.png": unquoted slash ends the tag: currypp drops `/a.png` and leaves the element empty
                  safe Quote the attribute values: "<img alt=\"a\" src=\"img/a.png\"/>"
            "#]],
        );
        quiet("html", &["<input type=text/>", "<input disabled />"]);
    }
}
