use offside_markup::Span;
use offside_markup::hamlet::Refusal;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet cannot read a tag.
    ///
    /// ## Why
    ///
    /// A tag is a name without a slash, then `#id`, `.class`, `name=value`, `*{pairs}` and
    /// `:condition:` pieces, then `>`. An unquoted shortcut cannot hold a `#`, no blank stands
    /// around `=`, and a condition stands directly before its attribute or class.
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

pub(crate) fn report(node: NodeContext, refusal: Refusal, span: Span, report: &mut Report) {
    let (at, range, written) = (node.at, node.at.locate(span), node.at.slice(span));
    let after = &at.source()[span.end as usize..];
    let insert = |offset, text| vec![TextEdit::insert(offset, text)];
    let (message, fix) = match refusal {
        Refusal::SlashInTagName => (
            "a tag's name cannot hold a slash; Hamlet closes elements by itself",
            Fix::safe("Remove the slash", [TextEdit::delete(range.clone())])
                .filter(|_| after == ">"),
        ),
        Refusal::UnclosedTag => ("this tag is never closed by `>`", {
            Fix::guess("Insert `>`", insert(likely_end(node).unwrap_or(range.end), ">"))
        }),
        Refusal::UnclosedQuote => ("this quote is never closed", {
            let values = at.element().into_iter().flat_map(|element| &element.attributes);
            let value =
                values.filter_map(|it| it.value.as_ref()).find(|it| it.span.start == span.start);
            value.and_then(|value| {
                let closer =
                    if value.span.end as usize == at.source().len() { "\">" } else { "\"" };
                Fix::guess("Close it", insert(at.locate(value.span).end, closer))
            })
        }),
        Refusal::HashInShortcut => (
            "an unquoted class or id cannot hold a `#`; put a space before it",
            Fix::guess("Insert the space", insert(range.start, " ")),
        ),
        Refusal::StrayEquals if at.source()[..span.start as usize].ends_with('"') => {
            ("this `=` follows no attribute's name", None)
        }
        Refusal::StrayEquals => (
            "`=` must follow its attribute's name directly",
            Fix::safe("Remove the blanks", [TextEdit::replace(range.clone(), "=")])
                .filter(|_| written != "="),
        ),
        Refusal::BadSpread => {
            ("in a tag, `*` starts `*{pairs}`; such a name needs a line of plain HTML", None)
        }
        Refusal::UnclosedCondition => (
            "in a tag, `:` starts a `:condition:`; for a name with a colon, use `*{(\":name\", value)}`",
            None,
        ),
        _ => ("an attribute or a `.class` must follow this condition directly", {
            let blanks = range.start + written.trim_end().len()..range.end;
            let has_piece =
                !blanks.is_empty() && after.starts_with(|c: char| c == '.' || c.is_alphabetic());
            Fix::safe("Remove the blank", [TextEdit::delete(blanks)]).filter(|_| has_piece)
        }),
    };
    report.add(&RULE, range, message).fix(|_| fix);
}

/// Before the first bare word that is no attribute of HTML's, text most likely starts.
fn likely_end(node: NodeContext) -> Option<usize> {
    let element = node.at.element()?;
    let word = element.attributes.iter().find(|it| super::swallowed_text::is_word(element, it))?;
    Some(node.at.start + node.at.source()[..word.name_span.start as usize].trim_end().len())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn finds_and_mends() {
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
                error bad-tag "/": a tag's name cannot hold a slash; Hamlet closes elements by itself
                  safe Remove the slash: "<br>"
                error bad-tag "<p .intro Hello there": this tag is never closed by `>`
                  guess Insert `>`: "<p .intro> Hello there\n<p>a"
                error bad-tag "<div .box": this tag is never closed by `>`
                  guess Insert `>`: "<div .box>\n  <p>Hi"
                error bad-tag "\"": this quote is never closed
                  guess Close it: "<a href=\"/menu\">Go\n<p>a"
                error bad-tag "#": an unquoted class or id cannot hold a `#`; put a space before it
                  guess Insert the space: "<h2.title #top>a"
                error bad-tag " = ": `=` must follow its attribute's name directly
                  safe Remove the blanks: "<a href=\"/\">a"
                error bad-tag "*": in a tag, `*` starts `*{pairs}`; such a name needs a line of plain HTML
                error bad-tag ":on: ": an attribute or a `.class` must follow this condition directly
                  safe Remove the blank: "<input :on:checked>"
                error bad-tag ":class": in a tag, `:` starts a `:condition:`; for a name with a colon, use `*{(":name", value)}`
            "##]],
        );
    }
}
