use offside_markup::{Attribute, AttributeForm, Element};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet reads other names or attributes in a tag than were meant.
    ///
    /// ## Why
    ///
    /// | Written | The page has |
    /// |---|---|
    /// | `<p #{a}>` | `id="{a}"`: the first `#` is the id's own. Write `##{a}` or `*{a}` |
    /// | `<p :on:#top>` | An attribute named `#top`. Write `:on:id=top` |
    /// | `<input:on:checked>` | One long tag name |
    /// | `<p data-#{a}=1>` | The name as it is written: names are never interpolated |
    /// | `<p .a *{[("class", "b")]}>` | Two `class` attributes |
    /// | `<?xml version="1.0"?>` | An element, with the end tag `</?xml>` |
    /// | `See <a .more>` | An attribute named `.more`: a tag in text is plain HTML |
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
    let (at, name) = (node.at, &element.name);
    let range = at.locate(element.name_span);
    if name.starts_with('?') {
        let message = format!(
            "Hamlet takes this for an element, and writes {}",
            quoted(&format!("</{name}>"))
        );
        report
            .add(&RULE, range.clone(), message)
            .fix(|_| Fix::safe("Keep it as text", [TextEdit::insert(range.start - 1, "\\")]));
        return;
    }
    if let Some(colon) = name.find(':').filter(|_| name.matches(':').count() > 1) {
        let message = "the condition is part of the tag's name; put a space before it";
        report
            .add(&RULE, range.clone(), message)
            .fix(|_| Fix::safe("Insert the space", [TextEdit::insert(range.start + colon, " ")]));
        return;
    }
    if !element.is_inline()
        && at.source()[element.name_span.end as usize..].starts_with("#{")
        && !range.is_empty()
    {
        report.add(
            &RULE,
            range.start..range.end + 2,
            "a tag's name is never interpolated; this `#` starts an id",
        );
    }
}

pub(crate) fn check_attributes(node: NodeContext, element: &Element, report: &mut Report) {
    for each in &element.attributes {
        attribute(node, element, each, report);
    }
}

fn attribute(node: NodeContext, element: &Element, attribute: &Attribute, report: &mut Report) {
    let (at, name) = (node.at, &*attribute.name);
    let (range, whole) = (at.locate(attribute.name_span), at.locate(attribute.span()));
    let value = attribute.value.as_ref().map(|value| at.slice(value.span));
    match (attribute.form, value) {
        (AttributeForm::Shortcut, Some(value)) if name == "id" && value.starts_with('{') => {
            let message = format!(
                "this `#` starts an id, so the page has {}",
                quoted(&format!("id=\"{value}\""))
            );
            report
                .add(&RULE, whole, message)
                .fix(|_| Fix::guess("Interpolate the id", [TextEdit::insert(range.start, "#")]))
                .fix(|_| Fix::guess("Interpolate attributes", [TextEdit::replace(range, "*")]));
        }
        (AttributeForm::Named, None) if element.is_inline() && name.starts_with(['.', '#']) => {
            let message = "a tag in text is plain HTML, which has no shortcuts";
            report.add(&RULE, range.clone(), message).fix(|_| {
                let key = if name.starts_with('.') { "class" } else { "id" };
                let written = format!("{key}=\"{}\"", name[1..].replace('.', " "));
                let is_new = element.attributes.iter().all(|other| other.name != key);
                Fix::safe(format!("Write `{key}=`"), [TextEdit::replace(range, written)])
                    .filter(|_| is_new)
            });
        }
        (AttributeForm::Named, _) if name.contains("#{") && !element.is_inline() => {
            report.add(&RULE, range, "an attribute's name is never interpolated; use `*{pairs}`");
        }
        (AttributeForm::Named, None) if attribute.condition.is_some() && name.starts_with('#') => {
            let message =
                format!("after a condition, {} is an attribute's name and no id", quoted(name));
            report.add(&RULE, range.clone(), message).fix(|_| {
                Fix::safe("Write `id=`", [TextEdit::replace(range.start..range.start + 1, "id=")])
            });
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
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
                warning misread-tag "#{a}": this `#` starts an id, so the page has `id="{a}"`
                  guess Interpolate the id: "<p ##{a}>"
                  guess Interpolate attributes: "<p *{a}>"
                warning misread-tag "#top": after a condition, `#top` is an attribute's name and no id
                  safe Write `id=`: "<p :a:id=top>"
                warning misread-tag "input:a:checked": the condition is part of the tag's name; put a space before it
                  safe Insert the space: "<input :a:checked>"
                warning misread-tag "data-#{a}": an attribute's name is never interpolated; use `*{pairs}`
                warning misread-tag "h#{": a tag's name is never interpolated; this `#` starts an id
                warning duplicate-attribute "\"class\"": the page gets two `class` attributes; a browser keeps only the first
                warning misread-tag "?xml": Hamlet takes this for an element, and writes `</?xml>`
                  safe Keep it as text: "\\<?xml version=\"1.0\"?>"
                warning misread-tag ".more": a tag in text is plain HTML, which has no shortcuts
                  safe Write `class=`: "<p>See <b class=\"more\">this</b>"
            "##]],
        );
        quiet("hamlet", &["<p ##{a} .b-#{c} *{d}>"]);
    }
}
