//! An unclosed tag or quote that Hamlet continues on the following lines.

use offside_html as html;
use offside_markup::{At, Attribute, AttributeForm, Element, Value};
use offside_text::edit::TextEdit;
use offside_text::lines::{line_end, line_start};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A tag continues over lines that look like its content.
    ///
    /// ## Why
    ///
    /// A tag may span several lines. If its `>` or a closing quote is missing, it extends to the
    /// next one, and the text in between is parsed as attributes.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p .note
    ///   go to -> checkout
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p .note>
    ///   go to -> checkout
    /// ```
    pub(crate) static RULE = "swallowed-text", Warning;
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    let at = node.at;
    let first_line_end = line_end(at.source(), at.lead().len());
    if element.is_inline() || first_line_end == at.source().len() {
        return;
    }
    for value in element.attributes.iter().filter_map(|attribute| attribute.value.as_ref()) {
        let Some(len) = intended_value_len(at, value) else { continue };
        let start = at.locate(value.span).start;
        let message = "unclosed quote: the value continues into the next tag";
        report
            .add(&RULE, start..start + 1, message)
            .fix(|_| Fix::guess("Insert the closing quote", [TextEdit::insert(start + len, "\"")]));
        return;
    }
    let Some(word) = first_swallowed_word(element, first_line_end) else { return };
    let text_line_start = line_start(at.source(), word.name_span.start as usize);
    let end = at.start + at.source()[..text_line_start].trim_end().len();
    let message = "missing `>`: the text after this tag is parsed as attributes";
    report
        .add(&RULE, at.token_range().start..end, message)
        .fix(|_| Fix::guess("Insert the missing `>`", [TextEdit::insert(end, ">")]));
}

/// If the value is closed by the opening quote in a later tag, returns its length up to its `>`.
fn intended_value_len(at: At, value: &Value) -> Option<usize> {
    let written = at.slice(value.span);
    if value.quote.is_none() || !written.ends_with("=\"") {
        return None;
    }
    let (first_line, rest) = written.split_at(line_end(written, 0));
    if !rest.lines().any(|line| line.trim_start().starts_with('<')) {
        return None;
    }
    first_line.find('>')
}

fn first_swallowed_word(element: &Element, first_line_end: usize) -> Option<&Attribute> {
    let mut words = element.attributes.iter().filter(|attribute| {
        attribute.name_span.start as usize > first_line_end && looks_like_text(element, attribute)
    });
    let first = words.next()?;
    // A single word may be a custom attribute, unless it and the `>` form an arrow.
    let is_text = first.name.ends_with(['-', '=']) || words.next().is_some();
    if is_text { Some(first) } else { None }
}

/// Whether this is a bare word that is neither an HTML attribute nor named like a framework's.
pub(super) fn looks_like_text(element: &Element, attribute: &Attribute) -> bool {
    let name = &attribute.name;
    let is_framework_name =
        name.starts_with(|c: char| c.is_ascii_lowercase()) && name.contains(['-', ':']);
    attribute.form == AttributeForm::Named
        && attribute.value.is_none()
        && attribute.condition.is_none()
        && !is_framework_name
        && name != "/"
        && html::attribute(&element.name, name).is_none()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_a_missing_bracket_or_quote() {
        check(
            "hamlet",
            &["<p .note\n  go to -> next", "<a href=\"/a>Rye\n<a href=\"/b\">Spelt"],
            expect![[r#"
                warning swallowed-text "<p .note": missing `>`: the text after this tag is parsed as attributes
                  guess Insert the missing `>`: "<p .note>\n  go to -> next"
                warning swallowed-text "\"": unclosed quote: the value continues into the next tag
                  guess Insert the closing quote: "<a href=\"/a\">Rye\n<a href=\"/b\">Spelt"
            "#]],
        );
    }

    #[test]
    fn allows_tags_and_values_that_span_lines() {
        quiet("hamlet", &["<input\n  required\n  data-a\n  autofocus>", "<p title=\"a >\n  b\">c"]);
    }
}
