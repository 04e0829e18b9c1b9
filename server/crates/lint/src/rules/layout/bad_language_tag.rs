//! Checks the word after the backticks that open a block.

use std::ops::Range;

use offside_base::Document;
use offside_markup::{HostFault, HostFaultKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A block's language tag is missing, or is not supported by the preprocessor.
    ///
    /// ## Why
    ///
    /// currypp supports `html`, `xml`, `regex`, `format`, `printf`, `sql` and `sql*`. `offside-pp`
    /// supports only `html` and `xml`. The tag must come directly after the backticks, and must be
    /// followed by whitespace.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``htlm <p>Hello''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html <p>Hello''
    /// ```
    pub(crate) static RULE = "bad-language-tag", Error;
}

const LANGUAGE_TAGS: [&str; 6] = ["html", "xml", "regex", "format", "printf", "sql"];

pub(crate) fn report(document: &Document, fault: &HostFault, report: &mut Report) {
    let range = fault.range.clone();
    let opener = document.slice(range.clone());
    let tag = opener.trim_start_matches('`');
    match fault.kind {
        HostFaultKind::MissingLanguageTag => {
            let message = "missing language tag: expected one directly after the backticks";
            report.add(&RULE, range, message);
        }
        HostFaultKind::NeedsCurrypp => {
            let message = format!(
                "{} blocks need currypp: offside-pp supports only `html` and `xml`",
                quoted(tag)
            );
            report.add(&RULE, range, message);
        }
        _ => report_unknown(range, tag, report),
    }
}

/// `opener` covers the backticks and `tag`.
fn report_unknown(opener: Range<usize>, tag: &str, report: &mut Report) {
    let tag_range = opener.end - tag.len()..opener.end;
    if let Some(known) = known_tag_before_markup(tag) {
        let message = format!("missing whitespace after the language tag `{known}`");
        report
            .add(&RULE, opener, message)
            .document_fix(|| add_space(tag_range.start + known.len()));
        return;
    }
    let suggestion = closest(tag, LANGUAGE_TAGS);
    let message = format!("unknown language tag {}{}", quoted(tag), did_you_mean(suggestion));
    report.add(&RULE, opener, message).document_fix(|| change_tag(tag_range, suggestion?));
}

/// Returns `html` for `html<p>`.
fn known_tag_before_markup(tag: &str) -> Option<&str> {
    let (before_markup, _) = tag.split_once('<')?;
    LANGUAGE_TAGS.into_iter().find(|&known| known == before_markup)
}

fn add_space(offset: usize) -> Option<Fix> {
    Fix::guess("Add a space after the language tag", [TextEdit::insert(offset, " ")])
}

fn change_tag(range: Range<usize>, tag: &str) -> Option<Fix> {
    Fix::guess(format!("Change the language tag to `{tag}`"), [TextEdit::replace(range, tag)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_missing_unknown_and_unsupported_tags() {
        check(
            "curry",
            &[
                "v = `` <p>a''",
                "v = ``html<p>a''",
                "v = ``HTML <p>a''",
                "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = s ``regex a*''",
            ],
            expect![[r#"
                error bad-language-tag "``": missing language tag: expected one directly after the backticks
                error bad-language-tag "``html<p>a": missing whitespace after the language tag `html`
                  guess Add a space after the language tag: "v = ``html <p>a''"
                error bad-language-tag "``HTML": unknown language tag `HTML`; did you mean `html`?
                  guess Change the language tag to `html`: "v = ``html <p>a''"
                error bad-language-tag "``regex": `regex` blocks need currypp: offside-pp supports only `html` and `xml`
            "#]],
        );
        quiet("curry", &["v = s ``regex a*''"]);
    }
}
