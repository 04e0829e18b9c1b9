//! Reports an attribute that a tag sets twice.

use offside_markup::hamlet::{Expression, Form};
use offside_markup::{At, Attribute, AttributeForm, Element, Syntax};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use rustc_hash::FxHashMap;
use smol_str::StrExt;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// A tag has the same attribute more than once.
    ///
    /// ## Why
    ///
    /// Browsers use the first one and ignore the others. XML parsers reject the document.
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

const FIRST_LABEL: &str = "first set here";

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    if element.attributes.len() < 2 {
        return;
    }
    let merges_classes = match node.dialect.syntax() {
        // Hamlet merges the classes of a tag line.
        Syntax::Hamlet => !element.is_inline(),
        Syntax::Layout => false,
    };
    let mut first_by_name =
        FxHashMap::with_capacity_and_hasher(element.attributes.len(), Default::default());
    for attribute in &element.attributes {
        let is_merged = merges_classes && attribute.name == "class";
        if is_merged || attribute.form == AttributeForm::Spread {
            continue;
        }
        let name = if node.is_html() {
            attribute.name.to_ascii_lowercase_smolstr()
        } else {
            attribute.name.clone()
        };
        let first: &Attribute = first_by_name.entry(name).or_insert(attribute);
        let may_exclude_each_other = first.condition.is_some() && attribute.condition.is_some();
        if std::ptr::eq(first, attribute) || may_exclude_each_other {
            continue;
        }
        report
            .add(&RULE, node.at.locate(attribute.name_span), message(node, &attribute.name))
            .related(node.at.locate(first.name_span), FIRST_LABEL)
            .fix(|_| remove_or_merge(node.at, first, attribute));
    }
}

/// Finds a name that a Hamlet tag line sets both directly and in a literal list after `*{`.
pub(crate) fn check_spreads(node: NodeContext, element: &Element, report: &mut Report) {
    if element.is_inline() {
        return;
    }
    for attribute in &element.attributes {
        if attribute.form == AttributeForm::Spread {
            check_spread(node, element, attribute, report);
        }
    }
}

fn check_spread(node: NodeContext, element: &Element, spread: &Attribute, report: &mut Report) {
    let Some(part) = spread.value.as_ref().and_then(|value| value.parts.first()) else { return };
    let Some(expression) = Expression::parse(&part.value, node.dialect.max_depth) else { return };
    let pairs = match &expression.form {
        Form::List(items) => items,
        _ => std::slice::from_ref(&expression),
    };
    let expression_start = node.at.locate(part.span).start + part.kind.opener().len();
    for pair in pairs {
        let Form::Tuple(fields) = &pair.form else { continue };
        let key = &fields[0];
        let Form::String(name) = &key.form else { continue };
        if name.is_empty() {
            continue;
        }
        let Some(first) = element.attributes.iter().find(|it| it.name == *name) else { continue };
        let range = expression_start + key.range.start..expression_start + key.range.end;
        report
            .add(&RULE, range, message(node, name))
            .related(node.at.locate(first.span()), FIRST_LABEL);
    }
}

fn message(node: NodeContext, name: &str) -> String {
    let outcome =
        if node.is_html() { "browsers use only the first" } else { "the XML is not well-formed" };
    format!("duplicate attribute {}: {outcome}", quoted(name))
}

fn unquoted_value<'a>(at: At<'a>, attribute: &Attribute) -> &'a str {
    let Some(value) = &attribute.value else { return "" };
    at.node.slice(value.span).trim_matches(|c| value.quote == Some(c))
}

fn remove_or_merge(at: At, first: &Attribute, second: &Attribute) -> Option<Fix> {
    if first.condition.is_some() || second.condition.is_some() {
        return None;
    }
    let first_value = unquoted_value(at, first);
    let second_value = unquoted_value(at, second);
    let removal = tag_edits::remove_attribute(at, second);
    if first_value == second_value {
        return Fix::safe("Remove the duplicate attribute", [removal]);
    }
    let classes = format!("{first_value} {second_value}");
    if let Some(value) = &first.value
        && first.name.eq_ignore_ascii_case("class")
        && !classes.contains('"')
    {
        let merge = TextEdit::replace(at.locate(value.span), format!("\"{classes}\""));
        return Fix::guess("Merge the `class` attributes", [merge, removal]);
    }
    Fix::guess("Remove the second attribute", [removal])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn allows_hamlets_merged_classes_and_conditional_pairs() {
        check(
            "hamlet",
            &["<p #a id=b>", "<p title=a :c:title=b>", "<p>a <b class=b class=c>d</b>"],
            expect![[r#"
                warning duplicate-attribute "id": duplicate attribute `id`: browsers use only the first
                  guess Remove the second attribute: "<p #a>"
                warning duplicate-attribute "title": duplicate attribute `title`: browsers use only the first
                warning duplicate-attribute "class": duplicate attribute `class`: browsers use only the first
                  guess Merge the `class` attributes: "<p>a <b class=\"b c\">d</b>"
            "#]],
        );
        quiet("hamlet", &["<p .a class=b :c:.d>", "<p :a:title=b :c:title=d *{e} *{f}>"]);
    }

    #[test]
    fn names_are_case_sensitive_only_in_xml() {
        check(
            "ohtml",
            &["<p id=a\n   ID=\"a\">", "<p title=a title=b>", "<p class=a id=x class='b {c}'>"],
            expect![[r#"
                warning duplicate-attribute "ID": duplicate attribute `ID`: browsers use only the first
                  safe Remove the duplicate attribute: "<p id=a>"
                warning duplicate-attribute "title": duplicate attribute `title`: browsers use only the first
                  guess Remove the second attribute: "<p title=a>"
                warning duplicate-attribute "class": duplicate attribute `class`: browsers use only the first
                  guess Merge the `class` attributes: "<p class=\"a b {c}\" id=x>"
            "#]],
        );
        check(
            "oxml",
            &["<a b=1 b=2>"],
            expect![[r#"
                warning duplicate-attribute "b": duplicate attribute `b`: the XML is not well-formed
                  guess Remove the second attribute: "<a b=1>"
            "#]],
        );
        quiet("oxml", &["<a b=1 B=2>"]);
    }
}
