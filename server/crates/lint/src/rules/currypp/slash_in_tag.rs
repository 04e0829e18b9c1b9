use offside_markup::{Element, FaultKind};
use offside_text::display::quoted;

use crate::check::{NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// currypp misreads a slash in a tag.
    ///
    /// ## Why
    ///
    /// A slash outside quotes ends the tag and makes the element empty, so the rest of a path is
    /// lost. Directly after a name without a value, it becomes part of that name.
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
    let junk = at
        .faults()
        .iter()
        .find(|it| it.kind == FaultKind::JunkAtTagEnd && at.slice(it.span).starts_with('/'));
    let (span, message, title) =
        match (element.attributes.iter().find(|it| it.name.contains('/')), junk) {
            (Some(attribute), _) => {
                let message =
                    format!("currypp builds an attribute named {}", quoted(&attribute.name));
                (attribute.name_span, message, "Put a space before the slash")
            }
            (_, Some(junk)) => {
                let message = format!(
                    "currypp drops {} and leaves the element empty",
                    quoted(at.slice(junk.span))
                );
                (junk.span, message, "Quote the values")
            }
            _ => return,
        };
    report.add(&RULE, at.locate(span), message).fix(|cx| tag_edits::rewrite_tag(cx, at, title));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn values_and_names() {
        check(
            "html",
            &["<input type=text disabled/>", "<img alt=a src=img/a.png>"],
            expect![[r#"
            warning slash-in-tag "disabled/": currypp builds an attribute named `disabled/`
              safe Put a space before the slash: "<input type=\"text\" disabled />"
            warning slash-in-tag "/a.png": currypp drops `/a.png` and leaves the element empty
              safe Quote the values: "<img alt=\"a\" src=\"img/a.png\"/>"
        "#]],
        );
        quiet("html", &["<input type=text/>", "<input disabled />"]);
    }
}
