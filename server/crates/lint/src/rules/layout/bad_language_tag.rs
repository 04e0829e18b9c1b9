use offside_base::Document;
use offside_markup::{HostFault, HostFaultKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A block has no language tag, or one that the preprocessor cannot translate.
    ///
    /// ## Why
    ///
    /// currypp knows `html`, `xml`, `regex`, `format`, `printf`, `sql` and `sql*`. `offside-pp`
    /// knows only the first two. The tag follows the backticks directly, and white space follows
    /// it.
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

const TAGS: [&str; 6] = ["html", "xml", "regex", "format", "printf", "sql"];

pub(crate) fn report(document: &Document, fault: &HostFault, report: &mut Report) {
    let (range, opener) = (fault.range.clone(), document.slice(fault.range.clone()));
    let tag = opener.trim_start_matches('`');
    let start = range.end - tag.len();
    match (fault.kind, TAGS.into_iter().find(|known| tag.starts_with(&format!("{known}<")))) {
        (HostFaultKind::MissingLanguageTag, _) => {
            report.add(&RULE, range, "a language tag must follow the backticks directly")
        }
        (HostFaultKind::NeedsCurrypp, _) => report.add(
            &RULE,
            range,
            format!("offside-pp translates only `html` and `xml`; {} needs currypp", quoted(tag)),
        ),
        (_, Some(known)) => report
            .add(&RULE, range, format!("white space must follow the language tag `{known}`"))
            .document_fix(|| {
                Fix::guess("Insert a space", [TextEdit::insert(start + known.len(), " ")])
            }),
        (_, None) => {
            let suggestion = closest(tag, TAGS);
            report
                .add(
                    &RULE,
                    range.clone(),
                    format!("there is no language {}{}", quoted(tag), did_you_mean(suggestion)),
                )
                .document_fix(|| {
                    Fix::guess(
                        format!("Change to `{}`", suggestion?),
                        [TextEdit::replace(start..range.end, suggestion?)],
                    )
                })
        }
    };
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn missing_unknown_and_foreign() {
        check(
            "curry",
            &[
                "v = `` <p>a''",
                "v = ``html<p>a''",
                "v = ``HTML <p>a''",
                "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = s ``regex a*''",
            ],
            expect![[r#"
                error bad-language-tag "``": a language tag must follow the backticks directly
                error bad-language-tag "``html<p>a": white space must follow the language tag `html`
                  guess Insert a space: "v = ``html <p>a''"
                error bad-language-tag "``HTML": there is no language `HTML`; did you mean `html`?
                  guess Change to `html`: "v = ``html <p>a''"
                error bad-language-tag "``regex": offside-pp translates only `html` and `xml`; `regex` needs currypp
            "#]],
        );
        quiet("curry", &["v = s ``regex a*''"]);
    }
}
