//! Syntax errors in a Hamlet tag.

use offside_markup::hamlet::Refusal;
use offside_markup::{At, Span};
use offside_text::edit::TextEdit;

use super::swallowed_text::looks_like_text;
use super::token::{source_after, source_before};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A Hamlet tag has a syntax error.
    ///
    /// ## Why
    ///
    /// A tag consists of a name, any number of `#id`, `.class`, `name=value`, `*{pairs}` and
    /// `:condition:`, and a closing `>`. Hamlet rejects:
    ///
    /// - a slash in the name, as in `<br/>`
    /// - a `#` inside an unquoted class or id
    /// - whitespace before `=`
    /// - a condition that is not directly followed by its attribute or class
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <h2.title#top>Bread
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <h2.title #top>Bread
    /// ```
    pub(crate) static RULE = "bad-tag", Error;
}

pub(crate) fn report(node: NodeContext, error: Refusal, span: Span, report: &mut Report) {
    let at = node.at;
    report.add(&RULE, at.locate(span), message(at, error, span)).fix(|_| fix(at, error, span));
}

fn message(at: At, error: Refusal, span: Span) -> &'static str {
    match error {
        Refusal::SlashInTagName => {
            "unexpected `/` in a tag name: Hamlet closes elements automatically"
        }
        Refusal::UnclosedTag => "unclosed tag: expected `>`",
        Refusal::UnclosedQuote => "unclosed quote: expected a closing `\"`",
        Refusal::HashInShortcut => {
            "unexpected `#` in an unquoted class or id; add a space before it"
        }
        Refusal::StrayEquals if follows_quote(at, span) => "missing attribute name before `=`",
        Refusal::StrayEquals => "unexpected `=`: it must directly follow an attribute name",
        Refusal::BadSpread => {
            "expected `*{pairs}`; for an attribute name with `*`, write the line as plain HTML"
        }
        Refusal::UnclosedCondition => {
            "unclosed `:condition:`; for an attribute name with `:`, use `*{(\":name\", value)}`"
        }
        _ => "expected an attribute or `.class` directly after the condition",
    }
}

fn follows_quote(at: At, span: Span) -> bool {
    source_before(at, span).ends_with('"')
}

fn fix(at: At, error: Refusal, span: Span) -> Option<Fix> {
    let range = at.locate(span);
    match error {
        Refusal::SlashInTagName if source_after(at, span) == ">" => {
            Fix::safe("Remove the slash", [TextEdit::delete(range)])
        }
        Refusal::UnclosedTag => {
            let end = likely_tag_end(at).unwrap_or(range.end);
            Fix::guess("Insert the missing `>`", [TextEdit::insert(end, ">")])
        }
        Refusal::UnclosedQuote => close_quote(at, span),
        Refusal::HashInShortcut => {
            Fix::guess("Insert a space before `#`", [TextEdit::insert(range.start, " ")])
        }
        Refusal::StrayEquals if !follows_quote(at, span) && at.slice(span) != "=" => {
            Fix::safe("Remove the whitespace around `=`", [TextEdit::replace(range, "=")])
        }
        Refusal::DanglingCondition => attach_condition(at, span),
        _ => None,
    }
}

/// Returns the offset before the first attribute that is probably the element's text.
fn likely_tag_end(at: At) -> Option<usize> {
    let element = at.element()?;
    let word = element.attributes.iter().find(|attribute| looks_like_text(element, attribute))?;
    Some(at.start + source_before(at, word.name_span).trim_end().len())
}

fn close_quote(at: At, quote: Span) -> Option<Fix> {
    let attributes = &at.element()?.attributes;
    let mut values = attributes.iter().filter_map(|attribute| attribute.value.as_ref());
    let value = values.find(|value| value.span.start == quote.start)?;
    let closer = if source_after(at, value.span).is_empty() { "\">" } else { "\"" };
    Fix::guess("Insert the closing quote", [TextEdit::insert(at.locate(value.span).end, closer)])
}

/// `condition` includes the whitespace after it.
fn attach_condition(at: At, condition: Span) -> Option<Fix> {
    let range = at.locate(condition);
    let whitespace = range.start + at.slice(condition).trim_end().len()..range.end;
    let has_attribute =
        source_after(at, condition).starts_with(|c: char| c == '.' || c.is_alphabetic());
    if whitespace.is_empty() || !has_attribute {
        return None;
    }
    Fix::safe("Remove the space after the condition", [TextEdit::delete(whitespace)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn reports_each_syntax_error() {
        check(
            "hamlet",
            &[
                "<br/>",
                "<p .intro Hello there\n<p>a",
                "<div .box\n  <p>Hi",
                "<a href=\"/menu>Go\n<p>a",
                "<h2.title#top>a",
                "<a href = \"/\">a",
                "<li *ngIf=\"a\">b",
                "<input :on: checked>",
                "<p :class=\"a\">b",
            ],
            expect![[r##"
                error bad-tag "/": unexpected `/` in a tag name: Hamlet closes elements automatically
                  safe Remove the slash: "<br>"
                error bad-tag "<p .intro Hello there": unclosed tag: expected `>`
                  guess Insert the missing `>`: "<p .intro> Hello there\n<p>a"
                error bad-tag "<div .box": unclosed tag: expected `>`
                  guess Insert the missing `>`: "<div .box>\n  <p>Hi"
                error bad-tag "\"": unclosed quote: expected a closing `"`
                  guess Insert the closing quote: "<a href=\"/menu\">Go\n<p>a"
                error bad-tag "#": unexpected `#` in an unquoted class or id; add a space before it
                  guess Insert a space before `#`: "<h2.title #top>a"
                error bad-tag " = ": unexpected `=`: it must directly follow an attribute name
                  safe Remove the whitespace around `=`: "<a href=\"/\">a"
                error bad-tag "*": expected `*{pairs}`; for an attribute name with `*`, write the line as plain HTML
                error bad-tag ":on: ": expected an attribute or `.class` directly after the condition
                  safe Remove the space after the condition: "<input :on:checked>"
                error bad-tag ":class": unclosed `:condition:`; for an attribute name with `:`, use `*{(":name", value)}`
            "##]],
        );
    }
}
