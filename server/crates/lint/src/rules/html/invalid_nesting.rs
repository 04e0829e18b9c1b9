use offside_markup::{Element, Part, PartKind};

use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An element or text stands where HTML does not allow it.
    ///
    /// ## Why
    ///
    /// A browser repairs such a page by moving or closing elements, so styles and scripts meet
    /// another tree than the one that was written.
    ///
    /// Nothing is assumed of what is above a template's roots, or inside a custom element, SVG or
    /// MathML. A transparent element such as `a` holds what its parent may hold.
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
    let is_interactive = || {
        let mut attributes = element.attributes.iter();
        if !element.name.eq_ignore_ascii_case("input") {
            return attributes.any(|it| {
                ["controls", "usemap"].iter().any(|name| it.name.eq_ignore_ascii_case(name))
            });
        }
        // A computed type may be `hidden`.
        let kind = attributes.find(|attribute| attribute.name.eq_ignore_ascii_case("type"));
        kind.and_then(|kind| kind.value.as_ref()).is_none_or(|kind| {
            kind.literal().is_some_and(|kind| !kind.eq_ignore_ascii_case("hidden"))
        })
    };
    if let Some(refusal) = node.ancestors.place.refusal(&element.name, is_interactive) {
        // Hamlet's `<.a>` has no written name.
        let name = Some(node.at.locate(element.name_span)).filter(|name| !name.is_empty());
        report.add(&RULE, name.unwrap_or(node.at.token_range()), refusal.message(&element.name));
    }
}

pub(crate) fn check_text(node: NodeContext, parts: &[Part], report: &mut Report) {
    if !node.is_html() {
        return;
    }
    let is_words = |part: &Part| part.kind == PartKind::Text && !part.value.trim_ascii().is_empty();
    // Under currypp, what is left of a cut comment is text.
    let is_markup =
        node.at.text().contains('<') || node.at.text().trim_ascii_end().ends_with("-->");
    if let Some(holder) =
        node.ancestors.place.refuses_text().filter(|_| parts.iter().any(is_words) && !is_markup)
    {
        let message =
            format!("text may not stand in `{}`, which holds {}", holder.name, holder.content());
        report.add(&RULE, node.at.token_range(), message);
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn sees_through_hamlets_control_lines_and_inline_tags() {
        check(
            "hamlet",
            &["<p>\n  $if a\n    <.b>", "<p>a <a href=b>\n  <button>c\n  d</a>"],
            expect![[r#"
                warning invalid-nesting "<.b>": `div` may not stand in `p`, which holds phrasing content
                warning invalid-nesting "button": `button` may not stand inside `a`, at any depth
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
    fn misplaced_elements_and_text() {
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
                warning invalid-nesting "div": `div` may not stand in `a` in `span`, which holds phrasing content
                warning invalid-nesting "Apples": text may not stand in `ul`, which holds `li`
                warning invalid-nesting "input": `input` may not stand inside `a`, at any depth
                warning invalid-nesting "video": `video` may not stand inside `button`, at any depth
                warning invalid-nesting "dt": `dt` may not stand in `div`; it belongs in `dl`
            "#]],
        );
    }

    #[test]
    fn what_is_not_known_is_not_blamed() {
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
