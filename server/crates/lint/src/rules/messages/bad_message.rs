//! A line of a message file that does not compile.

use std::ops::Range;

use offside_markup::hamlet::{Expression, Refusal, is_name_char};
use offside_project::messages::{MessageError, MessageErrorKind, MessageFile};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::CatalogFile;
use super::misread_message::{join_lines, message_above};
use super::subject::{Locations, by_name};
use crate::check::{Fix, Report};
use crate::rules::hamlet::bad_expression;
use crate::rules::rule;

rule! {
    /// shakespeare or the compiler rejects a line of a message file.
    ///
    /// ## Why
    ///
    /// A line is `Name parameter@Type …: text`, or a comment that starts with `#`. A message cannot
    /// continue on the next line, and each language defines a name only once.
    ///
    /// A name has letters, digits, `_` and `'`. A type is one name, so `[Text]` needs a synonym.
    /// `#{…}` contains an expression as in Hamlet, but parameters are not in scope inside a list
    /// or a tuple. The file must not start with a byte-order mark.
    ///
    /// ## Bad
    ///
    /// ```msg
    /// Greet who @ Text: Hello, #{who}
    /// ```
    ///
    /// ## Good
    ///
    /// ```msg
    /// Greet who@Text: Hello, #{who}
    /// ```
    pub(crate) static RULE = "bad-message", Error;
}

/// A missing `}` is added only to an expression that nests no deeper.
const MAX_FIX_DEPTH: usize = 8;

const BYTE_ORDER_MARK: &str =
    "shakespeare reads the byte-order mark as part of this line; save the file without one";

pub(crate) fn check(text: &str, file: &MessageFile, report: &mut Report) {
    for error in &file.errors {
        let added = report
            .add(&RULE, error.range.clone(), message(text, error))
            .document_fix(|| fix(text, file, error));
        if let MessageErrorKind::DuplicateMessage { first } = &error.kind {
            added.related(first.clone(), "first defined here");
        }
    }
}

/// Reports a mark that was removed when the file was decoded.
pub(crate) fn report_byte_order_mark(first_line: Range<usize>, report: &mut Report) {
    report.add(&RULE, first_line, BYTE_ORDER_MARK);
}

/// Reports the messages that an earlier file of the same language defines too.
pub(crate) fn check_across_files(file: &CatalogFile, report: &mut Report) {
    let earlier = by_name(file.earlier_siblings());
    let mut locations = Locations::default();
    for message in &file.messages.messages {
        let Some((other_file, other)) = earlier.get(message.name.as_str()) else { continue };
        let text = format!(
            "duplicate message {}: another file of the language {} defines it",
            quoted(&message.name),
            quoted(file.language)
        );
        report.add(&RULE, message.name_range.clone(), text).related_elsewhere(
            locations.get(other_file, other.name_range.clone()),
            "also defined here",
        );
    }
}

fn message(text: &str, error: &MessageError) -> String {
    use MessageErrorKind::*;
    let written = &text[error.range.clone()];
    let shown = quoted(written);
    match &error.kind {
        ByteOrderMark => BYTE_ORDER_MARK.into(),
        ForeignComment => "this line is read as a message; a comment starts with `#`".into(),
        MissingColon => "missing colon: each line is a whole message, as in `Name: text`".into(),
        MissingName => "missing message name before the colon".into(),
        InvalidName => {
            format!("invalid message name {shown}: only letters, digits, `_` and `'` are allowed")
        }
        DuplicateMessage { .. } => format!("duplicate message {shown}"),
        InvalidParameter => format!("invalid parameter {shown}: expected `name@Type`"),
        SpacedAt => "unexpected space: a parameter is written `name@Type`".into(),
        InvalidType if written == "@" => "missing type after `@`".into(),
        InvalidType => format!(
            "invalid type {}: expected one capitalized name; define a synonym for any other type",
            quoted(&written[1..])
        ),
        DuplicateParameter => format!("duplicate parameter {shown}"),
        Interpolation(Refusal::TooDeep) => "this expression is nested too deeply".into(),
        Interpolation(cause) => {
            bad_expression::message(*cause, &text[..error.range.start], written)
        }
        HiddenParameter => format!(
            "the parameter {shown} is not in scope inside a list, a tuple or a field access"
        ),
        MisspeltParameter { parameter } => {
            format!("unknown parameter {shown}; did you mean {}?", quoted(&text[parameter.clone()]))
        }
    }
}

fn fix(text: &str, file: &MessageFile, error: &MessageError) -> Option<Fix> {
    use MessageErrorKind::*;
    let range = &error.range;
    let written = &text[range.clone()];
    let replace = |new: &str| [TextEdit::replace(range.clone(), new)];
    match &error.kind {
        ByteOrderMark => Fix::safe("Remove the byte-order mark", replace("")),
        ForeignComment => {
            let note = written.trim_start_matches(['/', '{', '-', '*', ';']);
            let note = note.trim_end_matches("-}").trim_end_matches("*/").trim();
            Fix::guess("Change to a `#` comment", replace(format!("# {note}").trim_end()))
        }
        MissingColon => fix_missing_colon(text, file, range),
        InvalidName => {
            let name = written.replace(|c| !is_name_char(c), "_");
            if file.get(&name).is_some() {
                return None;
            }
            Fix::change_to(range.clone(), &name)
        }
        SpacedAt => Fix::guess("Remove the space", replace("@")),
        MisspeltParameter { parameter } => Fix::change_to(range.clone(), &text[parameter.clone()]),
        Interpolation(Refusal::UnclosedInterpolation) => {
            Expression::parse(written.strip_prefix("#{")?, MAX_FIX_DEPTH)?;
            Fix::guess("Insert the missing `}`", [TextEdit::insert(range.end, "}")])
        }
        Interpolation(Refusal::EmptyInterpolation) => {
            Fix::guess("Escape the interpolation", [TextEdit::insert(range.start + 1, "\\")])
        }
        _ => None,
    }
}

/// A line that is indented or does not start like a name probably continues the one above.
fn fix_missing_colon(text: &str, file: &MessageFile, line: &Range<usize>) -> Option<Fix> {
    let written = &text[line.clone()];
    let is_indented = text[..line.start].ends_with([' ', '\t']);
    if let Some(above) = message_above(text, file, line.start)
        && (is_indented || !written.starts_with(char::is_uppercase))
    {
        return join_lines(text, above, line.start);
    }
    let mut words = written.split(' ');
    let name = words.next().filter(|name| name.chars().all(is_name_char))?;
    let parameters = words.take_while(|word| word.contains('@'));
    let head_len = name.len() + parameters.map(|word| word.len() + 1).sum::<usize>();
    Fix::guess("Add the colon", [TextEdit::insert(line.start + head_len, ":")])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, lines_of};

    #[test]
    fn errors_and_fixes() {
        check(
            "msg",
            &[
                "\u{feff}Hello: Hi",
                "-- shop",
                "Greet who@Text Hi #{who}",
                "Closed: We are\r\n  closed today",
                ": Hi",
                "Log-in: Log in",
                "A: a\nA: b",
                "Greet who @ Text: Hi",
                "Greet who@[Text]: Hi",
                "Greet who@Text: Hi #{who",
                "Stock n@Int: #{show (n+1 * 2)}",
                "Greet who@Text: Hi #{f [who]}",
                "Greet who@Text: Hi #{whom}",
            ],
            expect![[r##"
                error bad-message "\u{feff}": shakespeare reads the byte-order mark as part of this line; save the file without one
                  safe Remove the byte-order mark: "Hello: Hi"
                error bad-message "-- shop": this line is read as a message; a comment starts with `#`
                  guess Change to a `#` comment: "# shop"
                error bad-message "Greet who@Text Hi #{who}": missing colon: each line is a whole message, as in `Name: text`
                  guess Add the colon: "Greet who@Text: Hi #{who}"
                error bad-message "closed today": missing colon: each line is a whole message, as in `Name: text`
                  guess Join with the previous line: "Closed: We are closed today"
                error bad-message ":": missing message name before the colon
                error bad-message "Log-in": invalid message name `Log-in`: only letters, digits, `_` and `'` are allowed
                  guess Change to `Log_in`: "Log_in: Log in"
                error bad-message "A": duplicate message `A`
                error bad-message " @ ": unexpected space: a parameter is written `name@Type`
                  guess Remove the space: "Greet who@Text: Hi"
                error bad-message "@[Text]": invalid type `[Text]`: expected one capitalized name; define a synonym for any other type
                error bad-message "#{who": unclosed interpolation: expected `}`
                  guess Insert the missing `}`: "Greet who@Text: Hi #{who}"
                error bad-message "+": missing space: `+` needs one on each side
                error bad-message "who": the parameter `who` is not in scope inside a list, a tuple or a field access
                error bad-message "whom": unknown parameter `whom`; did you mean `who`?
                  guess Change to `who`: "Greet who@Text: Hi #{who}"
            "##]],
        );
    }

    #[test]
    fn only_a_whole_comment_line_suppresses() {
        let text = "# offside-ignore bad-message\nA-a: a\nB: b # offside-ignore\n";
        assert_eq!(lines_of("msg", text), [3]);
    }

    #[test]
    fn a_duplicate_in_another_file_of_the_language() {
        let files = "//- messages/en/shop.msg\nWelcome: Hi\n//- messages/en.msg\nWelcome: Hi\n";
        crate::tests::project::check(
            &[files],
            expect![[r#"
            error bad-message "Welcome": duplicate message `Welcome`: another file of the language `en` defines it
              also defined here: messages/en/shop.msg:1: Welcome
        "#]],
        );
    }
}
