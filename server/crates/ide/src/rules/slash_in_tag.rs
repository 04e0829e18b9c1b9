use offside_markup::{Element, FaultKind};

use super::rule;
use crate::check::{Report, Site, edits, quoted};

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

/// Whether it found the trap.
pub(super) fn check(site: Site, element: &Element, report: &mut Report) -> bool {
    let at = site.at;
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
            _ => return false,
        };
    report.add(&RULE, at.locate(span), message).fix(|scene| edits::rewrite_tag(scene, at, title));
    true
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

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
