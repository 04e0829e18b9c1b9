use super::rule;
use crate::TextEdit;
use crate::check::suppression::{Directive, MARKER};
use crate::check::{Fix, Report, Site};
use crate::spelling::closest;

rule! {
    /// A suppression comment names no rule that exists.
    ///
    /// ## Why
    ///
    /// It then suppresses nothing. The three forms are `offside-ignore`, `offside-ignore-block`
    /// and `offside-ignore-file`. A reason follows a colon.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <!-- offside-ignore missing-atl -->
    /// <p>Rye
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <!-- offside-ignore missing-alt: a spacer -->
    /// <img src="gap.png">
    /// ```
    pub(crate) static RULE = "bad-suppression", Warning;
}

pub(super) fn check(site: Site, report: &mut Report) {
    let (text, start) = (site.at.text(), site.at.token_range().start);
    for (marker, _) in text.match_indices(MARKER) {
        let Some(directive) = Directive::read(text, marker) else { continue };
        let marker = start + marker;
        report.suppression_comment(marker);
        if let Err(len) = directive.extent {
            report.add(
                &RULE,
                marker..marker + len,
                format!("write `{MARKER}`, `{MARKER}-block` or `{MARKER}-file`"),
            );
        }
        for (offset, code) in
            directive.codes.into_iter().filter(|(_, code)| super::find(code).is_none())
        {
            let range = marker + offset..marker + offset + code.len();
            report.add(&RULE, range.clone(), super::unknown_code_message(code)).fix(|_| {
                let known = closest(code, super::all().map(|rule| rule.code))?;
                Fix::guess(format!("Change to `{known}`"), [TextEdit::replace(range, known)])
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

    #[test]
    fn unknown_codes_and_forms() {
        check(
            "ohtml",
            &[
                "<!--offside-ignore-all missing-alt-->",
                "<!-- offside-ignore missing-alt,duplicate-ids-->",
            ],
            expect![[r#"
                warning bad-suppression "offside-ignore-all": write `offside-ignore`, `offside-ignore-block` or `offside-ignore-file`
                warning bad-suppression "duplicate-ids": there is no rule `duplicate-ids`; did you mean `duplicate-id`?
                  guess Change to `duplicate-id`: "<!-- offside-ignore missing-alt,duplicate-id-->"
            "#]],
        );
        quiet("ohtml", &["<p>Write offside-ignore and a code."]);
    }
}
