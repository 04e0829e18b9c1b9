//! Checks the values of keyword attributes and boolean attributes.

use std::ops::Range;

use offside_base::BlockContext;
use offside_html::Values;
use offside_markup::{At, Attribute};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// An attribute's value is not one of the keywords that it accepts.
    ///
    /// ## Why
    ///
    /// Browsers fall back to the default: a misspelled `type` produces a text field, and a
    /// misspelled `method` puts the form's data in the URL.
    ///
    /// A boolean attribute is true whenever it is present, so `disabled="false"` disables the
    /// element.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <input type="chekbox">
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <input type="checkbox">
    /// ```
    pub(crate) static RULE = "invalid-attribute-value", Warning;
}

pub(crate) fn check(node: NodeContext, attribute: &Attribute, values: Values, report: &mut Report) {
    let Some(written) = plain_value(attribute) else { return };
    match values {
        Values::Flag => {
            if written.eq_ignore_ascii_case("false") {
                report_false_boolean(node.at, attribute, report);
            }
        }
        Values::OneOf(keywords) => {
            if !is_keyword(written, keywords) {
                report_invalid_word(node.at, attribute, written, values, report);
            }
        }
        Values::SomeOf(keywords) => {
            let mut words = written.split_ascii_whitespace();
            if let Some(word) = words.find(|word| !is_keyword(word, keywords)) {
                report_invalid_word(node.at, attribute, word, values, report);
            }
        }
        Values::Any | Values::Usually(_) => {}
    }
}

/// Returns the value, unless it has an interpolation or may have an entity.
fn plain_value(attribute: &Attribute) -> Option<&str> {
    let Some(value) = &attribute.value else { return Some("") };
    value.literal().filter(|written| !written.contains('&'))
}

fn is_keyword(word: &str, keywords: &[&str]) -> bool {
    keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// Returns the range of the value, or of the name if there is no value.
fn value_range(at: At, attribute: &Attribute) -> Range<usize> {
    at.locate(attribute.value.as_ref().map_or(attribute.name_span, |value| value.span))
}

fn report_false_boolean(at: At, attribute: &Attribute, report: &mut Report) {
    let name = &attribute.name;
    let message =
        format!("boolean attribute `{name}` is true whatever its value; omit it to turn it off");
    report.add(&RULE, value_range(at, attribute), message).fix(|_| remove_attribute(at, attribute));
}

fn report_invalid_word(
    at: At,
    attribute: &Attribute,
    word: &str,
    values: Values,
    report: &mut Report,
) {
    let name = &attribute.name;
    let suggestion = closest(word, values.keywords());
    let problem = if word.is_empty() {
        format!("missing value for `{name}`")
    } else {
        format!("invalid value {} for `{name}`", quoted(word))
    };
    let advice = match suggestion {
        Some(_) => did_you_mean(suggestion),
        None => format!("; expected {}", values.describe()),
    };
    let range = value_range(at, attribute);
    report
        .add(&RULE, range.clone(), problem + &advice)
        .fix(|cx| replace_word(cx, range, word, suggestion?));
}

fn remove_attribute(at: At, attribute: &Attribute) -> Option<Fix> {
    if attribute.condition.is_some() {
        return None;
    }
    let title = format!("Remove the `{}` attribute", attribute.name);
    Fix::guess(title, [tag_edits::remove_attribute(at, attribute)])
}

/// Replaces the first `word` in `value` that is not just the start of a longer word.
fn replace_word(cx: BlockContext, value: Range<usize>, word: &str, keyword: &str) -> Option<Fix> {
    let text = cx.document.slice(value.clone());
    let (offset, _) = text
        .match_indices(word)
        .find(|(offset, _)| !text[offset + word.len()..].starts_with(char::is_alphanumeric))?;
    let start = value.start + offset;
    let edit = TextEdit::replace(start..start + word.len(), keyword);
    Fix::guess(format!("Change the value to `{keyword}`"), [edit])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_invalid_keywords_and_false_booleans() {
        check(
            "ohtml",
            &[
                "<form method=psot>",
                "<form method=\"put\">",
                "<p dir>",
                "<iframe sandbox=\"allow-forms allow-form\">",
                "<input id=a checked=\"false\">",
            ],
            expect![[r#"
                warning invalid-attribute-value "psot": invalid value `psot` for `method`; did you mean `post`?
                  guess Change the value to `post`: "<form method=post>"
                warning invalid-attribute-value "\"put\"": invalid value `put` for `method`; expected `post`, `get` or `dialog`
                warning invalid-attribute-value "dir": missing value for `dir`; expected `ltr`, `rtl` or `auto`
                warning invalid-attribute-value "\"allow-forms allow-form\"": invalid value `allow-form` for `sandbox`; did you mean `allow-forms`?
                  guess Change the value to `allow-forms`: "<iframe sandbox=\"allow-forms allow-forms\">"
                warning invalid-attribute-value "\"false\"": boolean attribute `checked` is true whatever its value; omit it to turn it off
                  guess Remove the `checked` attribute: "<input id=a>"
            "#]],
        );
    }

    #[test]
    fn allows_free_form_and_interpolated_values() {
        quiet(
            "ohtml",
            &[
                "<form method=POST target=results>",
                "<input type=\"{kind}\" checked=checked>",
                "<p hidden>",
                "<meta http-equiv=expires content=0>",
            ],
        );
    }
}
