//! Attribute values that Hamlet parses differently than they look.

use std::ops::Range;

use offside_markup::{At, Attribute, AttributeForm, Element, Span};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::token::source_after;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet parses an attribute value differently than was probably intended.
    ///
    /// ## Why
    ///
    /// | Template | Output |
    /// |---|---|
    /// | `title='a b'` | `title="'a" b'`, because only double quotes delimit a value |
    /// | `title="a \"b\""` | A value that ends after the first backslash. Write `&quot;` |
    /// | `href= "/"` | An empty value, and an attribute named `"/"` |
    /// | `<img src=a.png/>` | `src="a.png/"` |
    /// | `<p .mt-1.5>` | Two classes, `mt-1` and `5`. Write `."mt-1.5"` |
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p title='rye bread'>Bread
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p title="rye bread">Bread
    /// ```
    pub(crate) static RULE = "misread-value", Warning;
}

const ESCAPED_QUOTE: &str = "\\\"";

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    if element.is_inline() {
        return;
    }
    let at = node.at;
    for (index, attribute) in element.attributes.iter().enumerate() {
        let Some(value) = &attribute.value else { continue };
        let written = at.slice(value.span);
        let after = source_after(at, value.span);
        if written.starts_with('\'') {
            report_single_quotes(at, value.span, report);
        } else if written.ends_with(ESCAPED_QUOTE)
            && !after.starts_with([' ', '\t', '\r', '\n', '>'])
        {
            report_escaped_quote(at, value.span, report);
        } else if element.void && after == ">" && ends_with_stray_slash(written) {
            report_stray_slash(at, value.span, report);
        } else if let Some(next) = element.attributes.get(index + 1) {
            check_split_value(at, attribute, value.span, next, report);
        }
    }
}

fn report_single_quotes(at: At, value: Span, report: &mut Report) {
    let mut range = at.locate(value);
    let content = single_quoted_content(&at.source()[value.start as usize + 1..]);
    if let Some(content) = content {
        range.end = range.start + content.len() + "''".len();
    }
    let message = "single quotes become part of the value: Hamlet supports only double quotes";
    report.add(&RULE, range.clone(), message).fix(|_| use_double_quotes(range, content?));
}

/// Returns the text before the closing `'`, if that is on the same line.
fn single_quoted_content(after_quote: &str) -> Option<&str> {
    let (content, rest) = after_quote.split_at(after_quote.find(['\'', '\n'])?);
    if rest.starts_with('\'') { Some(content) } else { None }
}

fn report_escaped_quote(at: At, value: Span, report: &mut Report) {
    let end = at.locate(value).end;
    let start = end - ESCAPED_QUOTE.len();
    let message = "the value ends here: a backslash does not escape a quote; write `&quot;`";
    report.add(&RULE, start..end, message).fix(|_| use_quote_entities(at, start));
}

fn report_stray_slash(at: At, value: Span, report: &mut Report) {
    let end = at.locate(value).end;
    let slash = end - "/".len()..end;
    let message = "this `/` becomes part of the value; Hamlet closes elements automatically";
    report
        .add(&RULE, slash.clone(), message)
        .fix(|_| Fix::guess("Remove the stray slash", [TextEdit::delete(slash)]));
}

/// Whether the value ends with a slash and does not look like the URL of a folder.
fn ends_with_stray_slash(value: &str) -> bool {
    let Some(path) = value.strip_suffix('/') else { return false };
    if path.trim_matches('.').is_empty() {
        return false;
    }
    match path.rsplit_once('/') {
        Some((folder, file)) => {
            file.contains('.') && !folder.ends_with('/') && !file.ends_with('.')
        }
        None => true,
    }
}

/// Checks whether `next` was meant as the value of `attribute`, or as the rest of it.
fn check_split_value(
    at: At,
    attribute: &Attribute,
    value: Span,
    next: &Attribute,
    report: &mut Report,
) {
    let range = at.locate(value);
    if attribute.form == AttributeForm::Named && range.is_empty() && next.name.starts_with('"') {
        let space = range.end..at.locate(next.name_span).start;
        let name = quoted(&attribute.name);
        let message =
            format!("space after `=`: {name} is empty, and its value becomes another attribute");
        report
            .add(&RULE, space.clone(), message)
            .fix(|_| Fix::safe("Remove the space after `=`", [TextEdit::delete(space)]));
    } else if attribute.form == AttributeForm::Shortcut && ends_at_decimal_point(at, value) {
        let name = range.start..at.locate(next.span()).end;
        let message = "the `.` starts another class; put the name in double quotes";
        report.add(&RULE, name.clone(), message).fix(|_| add_quotes(name));
    }
}

fn ends_at_decimal_point(at: At, value: Span) -> bool {
    at.slice(value).ends_with(|c: char| c.is_ascii_digit())
        && matches!(source_after(at, value).as_bytes(), [b'.', b'0'..=b'9', ..])
}

fn use_double_quotes(range: Range<usize>, content: &str) -> Option<Fix> {
    if content.contains('"') {
        return None;
    }
    Fix::safe("Use double quotes", [TextEdit::replace(range, format!("\"{content}\""))])
}

/// Replaces each `\"` from `start` up to the first quote without a backslash.
fn use_quote_entities(at: At, start: usize) -> Option<Fix> {
    let rest = &at.source()[start - at.start..];
    let mut before_quotes = rest.match_indices('"').map(|(index, _)| &rest[..index]);
    let content = before_quotes.find(|before| !before.ends_with('\\'))?;
    let edit =
        TextEdit::replace(start..start + content.len(), content.replace(ESCAPED_QUOTE, "&quot;"));
    Fix::safe("Replace `\\\"` with `&quot;`", [edit])
}

fn add_quotes(name: Range<usize>) -> Option<Fix> {
    let edits = [TextEdit::insert(name.start, "\""), TextEdit::insert(name.end, "\"")];
    Fix::guess("Put the name in double quotes", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_values_that_hamlet_parses_differently() {
        check(
            "hamlet",
            &[
                "<p title='a b' lang='en'>c",
                "<p title=\"say \\\"hi\\\"\">a",
                "<a href= \"/\">a",
                "<img alt=\"\" src=art/a.png/>",
                "<p .mt-1.5>",
            ],
            expect![[r#"
                warning misread-value "'a b'": single quotes become part of the value: Hamlet supports only double quotes
                  safe Use double quotes: "<p title=\"a b\" lang='en'>c"
                warning misread-value "'en'": single quotes become part of the value: Hamlet supports only double quotes
                  safe Use double quotes: "<p title='a b' lang=\"en\">c"
                warning misread-value "\\\"": the value ends here: a backslash does not escape a quote; write `&quot;`
                  safe Replace `\"` with `&quot;`: "<p title=\"say &quot;hi&quot;\">a"
                warning misread-value " ": space after `=`: `href` is empty, and its value becomes another attribute
                  safe Remove the space after `=`: "<a href=\"/\">a"
                warning misread-value "/": this `/` becomes part of the value; Hamlet closes elements automatically
                  guess Remove the stray slash: "<img alt=\"\" src=art/a.png>"
                warning misread-value "mt-1.5": the `.` starts another class; put the name in double quotes
                  guess Put the name in double quotes: "<p .\"mt-1.5\">"
            "#]],
        );
    }

    #[test]
    fn allows_urls_of_folders_and_inline_tags() {
        quiet(
            "hamlet",
            &[
                "<link rel=home href=https://example.org/>",
                "<base href=/>",
                "<a href=a/>b",
                "<p .col-6.wide>",
                "<p>a <b title='c d'>e</b>",
            ],
        );
    }
}
