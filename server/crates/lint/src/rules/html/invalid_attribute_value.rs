use offside_base::BlockContext;
use offside_html::Values;
use offside_markup::Attribute;
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// An attribute has a value that is none of its keywords.
    ///
    /// ## Why
    ///
    /// A browser falls back on the default: a misspelt `type` gives a text field, and a misspelt
    /// `method` puts the form's data into the address.
    ///
    /// A boolean attribute is on whatever its value, so `disabled="false"` disables.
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
    let written = attribute.value.as_ref().map_or(Some(""), |value| value.literal());
    let Some(written) = written.filter(|written| !written.contains('&')) else { return };
    let name = &attribute.name;
    let range =
        node.at.locate(attribute.value.as_ref().map_or(attribute.name_span, |value| value.span));
    let is_in = |keywords: &[&str], word: &str| {
        keywords.iter().any(|known| known.eq_ignore_ascii_case(word))
    };
    let wrong = match values {
        Values::Flag if written.eq_ignore_ascii_case("false") => {
            let message =
                format!("`{name}` is on whatever its value; leave it out to switch it off");
            let removal = |_: BlockContext| {
                Fix::guess(
                    format!("Remove `{name}`"),
                    [tag_edits::remove_attribute(node.at, attribute)],
                )
                .filter(|_| attribute.condition.is_none())
            };
            report.add(&RULE, range, message).fix(removal);
            return;
        }
        Values::OneOf(keywords) => Some(written).filter(|word| !is_in(keywords, word)),
        Values::SomeOf(keywords) => {
            written.split_ascii_whitespace().find(|word| !is_in(keywords, word))
        }
        _ => None,
    };
    let Some(wrong) = wrong else { return };
    let suggestion = closest(wrong, values.keywords());
    let message = match suggestion {
        None if wrong.is_empty() => format!("`{name}` needs a value: {}", values.describe()),
        None => {
            format!("{} is no value of `{name}`, which takes {}", quoted(wrong), values.describe())
        }
        Some(_) => format!("{} is no value of `{name}`{}", quoted(wrong), did_you_mean(suggestion)),
    };
    report.add(&RULE, range.clone(), message).fix(|cx| {
        let (known, text) = (suggestion?, cx.document.slice(range.clone()));
        let is_whole =
            |&(at, _): &(usize, &str)| !text[at + wrong.len()..].starts_with(char::is_alphanumeric);
        let start = range.start + text.match_indices(wrong).find(is_whole)?.0;
        Fix::guess(
            format!("Change to `{known}`"),
            [TextEdit::replace(start..start + wrong.len(), known)],
        )
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn keywords_and_flags() {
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
                warning invalid-attribute-value "psot": `psot` is no value of `method`; did you mean `post`?
                  guess Change to `post`: "<form method=post>"
                warning invalid-attribute-value "\"put\"": `put` is no value of `method`, which takes `post`, `get` or `dialog`
                warning invalid-attribute-value "dir": `dir` needs a value: `ltr`, `rtl` or `auto`
                warning invalid-attribute-value "\"allow-forms allow-form\"": `allow-form` is no value of `sandbox`; did you mean `allow-forms`?
                  guess Change to `allow-forms`: "<iframe sandbox=\"allow-forms allow-forms\">"
                warning invalid-attribute-value "\"false\"": `checked` is on whatever its value; leave it out to switch it off
                  guess Remove `checked`: "<input id=a>"
            "#]],
        );
    }

    #[test]
    fn open_and_computed_values_are_fine() {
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
