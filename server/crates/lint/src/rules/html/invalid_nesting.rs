//! Checks elements and text against HTML's content model.

use offside_markup::{Element, Part, PartKind};

use super::attributes::find_attribute;
use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An element or text appears where HTML does not allow it.
    ///
    /// ## Why
    ///
    /// Browsers repair invalid nesting by moving or closing elements, so styles and scripts see a
    /// different tree from the one in the template.
    ///
    /// Offside assumes nothing about what surrounds a template's top-level elements, or about the
    /// content of custom elements, SVG and MathML. A transparent element such as `a` accepts
    /// whatever its parent accepts.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <p>
    ///   <div>Opening hours
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <div>
    ///   <p>Opening hours
    /// ```
    pub(crate) static RULE = "invalid-nesting", Warning;
}

pub(crate) fn check_element(node: NodeContext, element: &Element, report: &mut Report) {
    let place = node.ancestors.place;
    let Some(refusal) = place.refusal(&element.name, || is_interactive(element)) else { return };
    let name_range = node.at.locate(element.name_span);
    // Hamlet's `<.a>` has no written name.
    let range = if name_range.is_empty() { node.at.token_range() } else { name_range };
    report.add(&RULE, range, refusal.message(&element.name));
}

pub(crate) fn check_text(node: NodeContext, parts: &[Part], report: &mut Report) {
    if !node.is_html() {
        return;
    }
    let Some(container) = node.ancestors.place.refuses_text() else { return };
    if !parts.iter().any(is_visible_text) || looks_like_markup(node.at.text()) {
        return;
    }
    let message = format!(
        "text is not allowed in `{}`, which accepts {}",
        container.name,
        container.content()
    );
    report.add(&RULE, node.at.token_range(), message);
}

/// Whether its attributes make an `audio`, `img`, `input` or `video` element interactive content.
fn is_interactive(element: &Element) -> bool {
    if !element.name.eq_ignore_ascii_case("input") {
        return ["controls", "usemap"].iter().any(|name| find_attribute(element, name).is_some());
    }
    let Some(input_type) = find_attribute(element, "type").and_then(|it| it.value.as_ref()) else {
        return true;
    };
    // An interpolated type may be `hidden`.
    input_type.literal().is_some_and(|literal| !literal.eq_ignore_ascii_case("hidden"))
}

fn is_visible_text(part: &Part) -> bool {
    part.kind == PartKind::Text && !part.value.trim_ascii().is_empty()
}

/// currypp reads comments as text, and splits one that contains a `>`.
fn looks_like_markup(text: &str) -> bool {
    text.contains('<') || text.trim_ascii_end().ends_with("-->")
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn looks_through_hamlet_control_lines_and_inline_tags() {
        check(
            "hamlet",
            &["<p>\n  $if a\n    <.b>", "<p>a <a href=b>\n  <button>c\n  d</a>"],
            expect![[r#"
                warning invalid-nesting "<.b>": `div` is not allowed in `p`, which accepts phrasing content
                warning invalid-nesting "button": `button` is not allowed anywhere inside `a`
            "#]],
        );
        quiet(
            "hamlet",
            &[
                "<ul>\n  $forall a <- b\n    <li>#{a}\n  ^{rest}\n  #{more}\n  \\",
                "<script type=text/template>\n  <li>a",
            ],
        );
    }

    #[test]
    fn reports_misplaced_elements_and_text() {
        check(
            "ohtml",
            &[
                "<span><a><div>",
                "<ul>\n  Apples",
                "<a href=x><span><input>",
                "<button><video controls>",
                "<div><dt>a",
            ],
            expect![[r#"
                warning invalid-nesting "div": `div` is not allowed in `a` inside `span`, which accepts phrasing content
                warning invalid-nesting "Apples": text is not allowed in `ul`, which accepts `li`
                warning invalid-nesting "input": `input` is not allowed anywhere inside `a`
                warning invalid-nesting "video": `video` is not allowed anywhere inside `button`
                warning invalid-nesting "dt": `dt` is not allowed in `div`; it belongs in `dl`
            "#]],
        );
    }

    #[test]
    fn assumes_nothing_about_unknown_parents_or_content() {
        quiet(
            "ohtml",
            &[
                "<li>a\n<li>b",
                "<td>a",
                "<ul>\n  {{items}}\n  {maybe}\n  <!-- none -->",
                "<a><input type=hidden><input type={t}><video>",
                "<div>\n  <dt>a\n  <dd>b",
                "<ul><my-item><li>",
                "<p><svg><g><text>a",
                "<p><math><mi>x",
                "<table><template><td>",
            ],
        );
    }
}
