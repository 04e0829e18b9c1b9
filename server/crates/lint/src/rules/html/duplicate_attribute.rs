use offside_markup::hamlet::{Expression, Form};
use offside_markup::{Attribute, AttributeForm, Element, Syntax};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use rustc_hash::FxHashMap;
use smol_str::StrExt;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// A tag has the same attribute twice.
    ///
    /// ## Why
    ///
    /// A browser keeps the first and drops the other. An XML parser refuses the document.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <p class="lead" class="wide">Hello
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <p class="lead wide">Hello
    /// ```
    pub(crate) static RULE = "duplicate-attribute", Warning;
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    if element.attributes.len() < 2 {
        return;
    }
    let mut firsts =
        FxHashMap::with_capacity_and_hasher(element.attributes.len(), Default::default());
    // Hamlet merges the classes of a tag line.
    let merges_classes = match node.dialect.syntax() {
        Syntax::Hamlet => !element.is_inline(),
        Syntax::Layout => false,
    };
    let is_merged = |it: &Attribute| merges_classes && it.name == "class";
    for attribute in
        element.attributes.iter().filter(|it| it.form != AttributeForm::Spread && !is_merged(it))
    {
        let name = if node.is_html() {
            attribute.name.to_ascii_lowercase_smolstr()
        } else {
            attribute.name.clone()
        };
        let first: &Attribute = firsts.entry(name).or_insert(attribute);
        // Two conditions may exclude each other.
        if std::ptr::eq(first, attribute)
            || (first.condition.is_some() && attribute.condition.is_some())
        {
            continue;
        }
        let outcome = if node.is_html() {
            "a browser keeps only the first"
        } else {
            "that is not well-formed XML"
        };
        let message = format!("{} is given twice; {outcome}", quoted(&attribute.name));
        report
            .add(&RULE, node.at.locate(attribute.name_span), message)
            .related(node.at.locate(first.name_span), "first given here")
            .fix(|_| fix(node, first, attribute));
    }
}

fn fix(node: NodeContext, first: &Attribute, second: &Attribute) -> Option<Fix> {
    let at = node.at;
    if first.condition.is_some() || second.condition.is_some() {
        return None;
    }
    let content = |attribute: &Attribute| {
        let written = attribute.value.as_ref().map_or("", |value| at.node.slice(value.span));
        written
            .trim_matches(|c| attribute.value.as_ref().is_some_and(|value| value.quote == Some(c)))
    };
    let removal = tag_edits::remove_attribute(at, second);
    if content(first) == content(second) {
        return Fix::safe("Remove the repeated attribute", [removal]);
    }
    let classes = format!("{} {}", content(first), content(second));
    match &first.value {
        Some(value) if first.name.eq_ignore_ascii_case("class") && !classes.contains('"') => {
            Fix::guess(
                "Merge the classes",
                [TextEdit::replace(at.locate(value.span), format!("\"{classes}\"")), removal],
            )
        }
        _ => Fix::guess("Remove the second attribute", [removal]),
    }
}

/// Finds a name that a Hamlet tag line sets both directly and in a literal list after `*{`.
pub(crate) fn check_spreads(node: NodeContext, element: &Element, report: &mut Report) {
    if element.is_inline() {
        return;
    }
    for spread in element.attributes.iter().filter(|it| it.form == AttributeForm::Spread) {
        repeated_by_spread(node, element, spread, report);
    }
}

fn repeated_by_spread(
    node: NodeContext,
    element: &Element,
    spread: &Attribute,
    report: &mut Report,
) {
    let Some(part) = spread.value.as_ref().and_then(|value| value.parts.first()) else { return };
    let Some(whole) = Expression::parse(&part.value, node.dialect.max_depth) else { return };
    let pairs =
        if let Form::List(items) = &whole.form { items } else { std::slice::from_ref(&whole) };
    for pair in pairs {
        let Form::Tuple(pair) = &pair.form else { continue };
        let Form::String(name) = &pair[0].form else { continue };
        let Some(first) = element.attributes.iter().find(|it| it.name == *name && !name.is_empty())
        else {
            continue;
        };
        let start = node.at.locate(part.span).start + part.kind.opener().len();
        let message = format!(
            "the page gets two {} attributes; a browser keeps only the first",
            quoted(name)
        );
        report
            .add(&RULE, start + pair[0].range.start..start + pair[0].range.end, message)
            .related(node.at.locate(first.span()), "first given here");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn hamlet_merges_classes_and_has_conditions() {
        check(
            "hamlet",
            &["<p #a id=b>", "<p title=a :c:title=b>", "<p>a <b class=b class=c>d</b>"],
            expect![[r#"
                warning duplicate-attribute "id": `id` is given twice; a browser keeps only the first
                  guess Remove the second attribute: "<p #a>"
                warning duplicate-attribute "title": `title` is given twice; a browser keeps only the first
                warning duplicate-attribute "class": `class` is given twice; a browser keeps only the first
                  guess Merge the classes: "<p>a <b class=\"b c\">d</b>"
            "#]],
        );
        quiet("hamlet", &["<p .a class=b :c:.d>", "<p :a:title=b :c:title=d *{e} *{f}>"]);
    }

    #[test]
    fn case_counts_only_in_xml() {
        check(
            "ohtml",
            &["<p id=a\n   ID=\"a\">", "<p title=a title=b>", "<p class=a id=x class='b {c}'>"],
            expect![[r#"
                warning duplicate-attribute "ID": `ID` is given twice; a browser keeps only the first
                  safe Remove the repeated attribute: "<p id=a>"
                warning duplicate-attribute "title": `title` is given twice; a browser keeps only the first
                  guess Remove the second attribute: "<p title=a>"
                warning duplicate-attribute "class": `class` is given twice; a browser keeps only the first
                  guess Merge the classes: "<p class=\"a b {c}\" id=x>"
            "#]],
        );
        check(
            "oxml",
            &["<a b=1 b=2>"],
            expect![[r#"
            warning duplicate-attribute "b": `b` is given twice; that is not well-formed XML
              guess Remove the second attribute: "<a b=1>"
        "#]],
        );
        quiet("oxml", &["<a b=1 B=2>"]);
    }
}
