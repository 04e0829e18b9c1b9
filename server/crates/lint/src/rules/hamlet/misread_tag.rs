//! Tag names and attribute names that Hamlet parses differently than they look.

use offside_markup::{At, Attribute, AttributeForm, Element};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::token::source_after;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet parses a tag's name or attributes differently than was probably intended.
    ///
    /// ## Why
    ///
    /// | Template | Output |
    /// |---|---|
    /// | `<p #{a}>` | `id="{a}"`, because the `#` starts an id. Write `##{a}` or `*{a}` |
    /// | `<p :on:#top>` | An attribute named `#top`. Write `:on:id=top` |
    /// | `<input:on:checked>` | An element named `input:on:checked` |
    /// | `<p data-#{a}=1>` | An attribute named `data-#{a}`, because names are not interpolated |
    /// | `<p .a *{[("class", "b")]}>` | Two `class` attributes |
    /// | `<?xml version="1.0"?>` | An element with the end tag `</?xml>` |
    /// | `See <a .more>` | An attribute named `.more`, because a tag inside text is plain HTML |
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p #{anchor}>Bread
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p ##{anchor}>Bread
    /// ```
    pub(crate) static RULE = "misread-tag", Warning;
}

pub(crate) fn check_name(node: NodeContext, element: &Element, report: &mut Report) {
    let name = &element.name;
    let range = node.at.locate(element.name_span);
    if name.starts_with('?') {
        let end_tag = quoted(&format!("</{name}>"));
        let message = format!("Hamlet parses this as an element and closes it with {end_tag}");
        report.add(&RULE, range.clone(), message).fix(|_| {
            let escape = TextEdit::insert(range.start - "<".len(), "\\");
            Fix::safe("Escape the line as text", [escape])
        });
    } else if let Some(colon) = name.find(':')
        && name[colon + 1..].contains(':')
    {
        let message = "missing space: the condition is parsed as part of the tag name";
        report.add(&RULE, range.clone(), message).fix(|_| {
            let space = TextEdit::insert(range.start + colon, " ");
            Fix::safe("Insert a space before the condition", [space])
        });
    } else if !element.is_inline()
        && !range.is_empty()
        && source_after(node.at, element.name_span).starts_with("#{")
    {
        let message = "tag names cannot be interpolated: this `#` starts an id";
        report.add(&RULE, range.start..range.end + "#{".len(), message);
    }
}

pub(crate) fn check_attributes(node: NodeContext, element: &Element, report: &mut Report) {
    for attribute in &element.attributes {
        if attribute.form == AttributeForm::Shortcut {
            check_shortcut(node.at, attribute, report);
        } else if attribute.form == AttributeForm::Named {
            check_attribute_name(node.at, element, attribute, report);
        }
    }
}

fn check_shortcut(at: At, attribute: &Attribute, report: &mut Report) {
    let Some(value) = &attribute.value else { return };
    let value = at.slice(value.span);
    if attribute.name != "id" || !value.starts_with('{') {
        return;
    }
    let hash = at.locate(attribute.name_span);
    let output = quoted(&format!("id=\"{value}\""));
    let message = format!("this `#` starts an id, not an interpolation: the output is {output}");
    report
        .add(&RULE, at.locate(attribute.span()), message)
        .fix(|_| Fix::guess("Interpolate the id with `##{…}`", [TextEdit::insert(hash.start, "#")]))
        .fix(|_| Fix::guess("Interpolate attributes with `*{…}`", [TextEdit::replace(hash, "*")]));
}

fn check_attribute_name(at: At, element: &Element, attribute: &Attribute, report: &mut Report) {
    let name = &*attribute.name;
    let range = at.locate(attribute.name_span);
    let is_bare = attribute.value.is_none();
    if is_bare && element.is_inline() && name.starts_with(['.', '#']) {
        let message = "`.class` and `#id` do not work here: a tag inside text is plain HTML";
        report.add(&RULE, range, message).fix(|_| expand_shortcut(at, element, attribute));
    } else if !element.is_inline() && name.contains("#{") {
        report.add(&RULE, range, "attribute names cannot be interpolated; use `*{pairs}`");
    } else if is_bare && attribute.condition.is_some() && name.starts_with('#') {
        let message = format!(
            "after a condition, {} is parsed as an attribute name, not an id",
            quoted(name)
        );
        let hash = range.start..range.start + "#".len();
        report
            .add(&RULE, range, message)
            .fix(|_| Fix::safe("Replace `#` with `id=`", [TextEdit::replace(hash, "id=")]));
    }
}

fn expand_shortcut(at: At, element: &Element, shortcut: &Attribute) -> Option<Fix> {
    let name = if shortcut.name.starts_with('.') { "class" } else { "id" };
    if element.attributes.iter().any(|other| other.name == name) {
        return None;
    }
    let expanded = format!("{name}=\"{}\"", shortcut.name[1..].replace('.', " "));
    let edit = TextEdit::replace(at.locate(shortcut.name_span), expanded);
    Fix::safe(format!("Replace with `{name}=\"…\"`"), [edit])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_names_that_hamlet_parses_differently() {
        check(
            "hamlet",
            &[
                "<p #{a}>",
                "<p :a:#top>",
                "<input:a:checked>",
                "<p data-#{a}=1>",
                "<h#{n}>a",
                "<p .lead *{[(\"class\", \"wide\")]}>",
                "<?xml version=\"1.0\"?>",
                "<p>See <b .more>this</b>",
            ],
            expect![[r##"
                warning misread-tag "#{a}": this `#` starts an id, not an interpolation: the output is `id="{a}"`
                  guess Interpolate the id with `##{…}`: "<p ##{a}>"
                  guess Interpolate attributes with `*{…}`: "<p *{a}>"
                warning misread-tag "#top": after a condition, `#top` is parsed as an attribute name, not an id
                  safe Replace `#` with `id=`: "<p :a:id=top>"
                warning misread-tag "input:a:checked": missing space: the condition is parsed as part of the tag name
                  safe Insert a space before the condition: "<input :a:checked>"
                warning misread-tag "data-#{a}": attribute names cannot be interpolated; use `*{pairs}`
                warning misread-tag "h#{": tag names cannot be interpolated: this `#` starts an id
                warning duplicate-attribute "\"class\"": duplicate attribute `class`: browsers use only the first
                warning misread-tag "?xml": Hamlet parses this as an element and closes it with `</?xml>`
                  safe Escape the line as text: "\\<?xml version=\"1.0\"?>"
                warning misread-tag ".more": `.class` and `#id` do not work here: a tag inside text is plain HTML
                  safe Replace with `class="…"`: "<p>See <b class=\"more\">this</b>"
            "##]],
        );
    }

    #[test]
    fn allows_interpolated_shortcuts() {
        quiet("hamlet", &["<p ##{a} .b-#{c} *{d}>"]);
    }
}
