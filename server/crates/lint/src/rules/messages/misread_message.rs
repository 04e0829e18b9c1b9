//! A message that is not what it looks like.

use std::ops::Range;

use offside_base::Document;
use offside_markup::hamlet::is_upper;
use offside_project::messages::{Message, MessageFile};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::lines::{count_line_breaks, line_start};

use super::placeholders::{Placeholder, placeholders};
use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A message compiles, but its name or text is not what it looks like.
    ///
    /// ## Why
    ///
    /// `#{…}` is the only interpolation, and `#\` the only escape.
    ///
    /// | Written | Result |
    /// |---|---|
    /// | `Learn C#` | `Learn C`; write `C#\` |
    /// | `Hi # informal` | The comment is shown |
    /// | `a\nb` | The backslash is shown |
    /// | `{who}`, `#(who)`, `@{HomeR}`, `_{MsgHello}` | Shown as written |
    /// | A wrapped line `Note: closed` | Another message, `MsgNote` |
    /// | `MsgHello: Hi` | The constructor `MsgMsgHello` |
    ///
    /// ## Bad
    ///
    /// ```msg
    /// Greet who@Text: Hello, #(who)
    /// ```
    ///
    /// ## Good
    ///
    /// ```msg
    /// Greet who@Text: Hello, #{who}
    /// ```
    pub(crate) static RULE = "misread-message", Warning;
}

pub(crate) fn check(document: &Document, text: &str, file: &MessageFile, report: &mut Report) {
    for message in &file.messages {
        check_wrapped_line(text, file, message, report);
        for Placeholder { range, code } in placeholders(text, message) {
            let interpolation = format!("#{{{code}}}");
            let shown = quoted(&interpolation);
            let warning = format!(
                "{} is shown as written; an interpolation is {shown}",
                quoted(&text[range.clone()])
            );
            report
                .add(&RULE, range.clone(), warning)
                .document_fix(|| Fix::change_to(range, &interpolation));
        }
        for literal in message.literals() {
            check_hamlet_interpolations(text, literal.clone(), report);
            check_line_break_escapes(text, literal.clone(), report);
            if literal.end == message.text.end {
                check_final_hash(text, message, literal.clone(), report);
                check_comment(document, text, message, literal, report);
            }
        }
    }
}

/// Checks a file whose constructors are known or assumed to get the prefix `Msg`.
pub(crate) fn check_prefixes(file: &MessageFile, report: &mut Report) {
    for message in &file.messages {
        let Some(name) = message.name.strip_prefix("Msg") else { continue };
        if !name.starts_with(is_upper) {
            continue;
        }
        let constructor = quoted(&format!("Msg{}", message.name));
        let warning =
            format!("the prefix `Msg` is added to every name, so this defines {constructor}");
        report.add(&RULE, message.name_range.clone(), warning).document_fix(|| {
            if file.get(name).is_some() {
                return None;
            }
            Fix::guess("Remove the prefix", [TextEdit::replace(message.name_range.clone(), name)])
        });
    }
}

/// Returns the message on the line directly above the one that starts at `offset`.
pub(super) fn message_above<'a>(
    text: &str,
    file: &'a MessageFile,
    offset: usize,
) -> Option<&'a Message> {
    let index = file.messages.partition_point(|message| message.range.start < offset);
    let above = file.messages[..index].last()?;
    let is_adjacent = text[..offset].trim_end().len() == above.range.end
        && count_line_breaks(text, above.range.end..offset) == 1;
    is_adjacent.then_some(above)
}

pub(super) fn join_lines(text: &str, above: &Message, offset: usize) -> Option<Fix> {
    let end = above.range.end - usize::from(ends_in_backslash(text, above));
    let start = text[..end].trim_end().len();
    Fix::guess("Join with the previous line", [TextEdit::replace(start..offset, " ")])
}

fn ends_in_backslash(text: &str, message: &Message) -> bool {
    text[message.text.clone()].ends_with(" \\")
}

fn check_wrapped_line(text: &str, file: &MessageFile, message: &Message, report: &mut Report) {
    let start = message.range.start;
    let Some(above) = message_above(text, file, start) else { return };
    let indent = |offset: usize| offset - line_start(text, offset);
    if indent(start) <= indent(above.range.start) && !ends_in_backslash(text, above) {
        return;
    }
    // Related messages may be indented under one another, but prose has no types or camel case.
    let has_types = message.parameters.iter().any(|parameter| parameter.type_name.is_some());
    if has_types || message.name.chars().skip(1).any(char::is_uppercase) {
        return;
    }
    let warning = format!(
        "a message cannot continue on the next line, so this defines another one, {}",
        quoted(&message.name)
    );
    report
        .add(&RULE, message.name_range.clone(), warning)
        .document_fix(|| join_lines(text, above, start));
}

fn check_hamlet_interpolations(text: &str, literal: Range<usize>, report: &mut Report) {
    for (opener, subject) in [("@{", "a route"), ("_{Msg", "another message")] {
        for (index, _) in text[literal.clone()].match_indices(opener) {
            let start = literal.start + index;
            let code = &text[start + 2..literal.end];
            let Some(len) = code.find(['{', '}']) else { continue };
            if code.starts_with(is_upper) && code[len..].starts_with('}') {
                let range = start..start + len + 3;
                let warning = format!(
                    "{} is shown as written; pass the text of {subject} as a parameter",
                    quoted(&text[range.clone()])
                );
                report.add(&RULE, range, warning);
            }
        }
    }
}

fn check_line_break_escapes(text: &str, literal: Range<usize>, report: &mut Report) {
    let mut start = literal.start;
    for word in text[literal].split(' ') {
        // In a Windows path, a backslash is meant as text.
        let is_path = word.get(1..3) == Some(":\\") || word.contains("\\\\");
        if !is_path
            && let Some(index) = word.find("\\n")
            && !word[..index].ends_with('#')
        {
            let len = word.len() - index - word[index..].trim_start_matches("\\n").len();
            let range = start + index..start + index + len;
            let warning = "a message has no escape for a line break, so `\\n` is shown as written";
            report.add(&RULE, range.clone(), warning).document_fix(|| {
                Fix::guess("Replace with a space", [TextEdit::replace(range, " ")])
            });
        }
        start += word.len() + 1;
    }
}

/// After a space, a final `#` is the way to keep that space.
fn check_final_hash(text: &str, message: &Message, literal: Range<usize>, report: &mut Report) {
    if !text[literal.clone()].ends_with('#') || text[message.text.clone()].ends_with(" #") {
        return;
    }
    let warning = "a `#` at the end of a message is dropped; `#\\` keeps it";
    report
        .add(&RULE, literal.end - 1..literal.end, warning)
        .document_fix(|| Fix::guess("Keep the `#`", [TextEdit::insert(literal.end, "\\")]));
}

fn check_comment(
    document: &Document,
    text: &str,
    message: &Message,
    literal: Range<usize>,
    report: &mut Report,
) {
    let Some(index) = text[literal.clone()].find(" # ") else { return };
    let range = literal.start + index + 1..literal.end;
    let comment = &text[range.clone()];
    let note = comment[1..].trim_start();
    // In "the # of jars", it means "number".
    if !note.starts_with(char::is_alphabetic) || note.starts_with("of ") {
        return;
    }
    let warning = "this is shown as part of the message; a comment needs its own line";
    report
        .add(&RULE, range.clone(), warning)
        .document_fix(|| {
            let line = format!("{comment}{}", document.line_break());
            let start = text[..range.start].trim_end().len();
            let edits = [
                TextEdit::insert(line_start(text, message.range.start), line),
                TextEdit::delete(start..range.end),
            ];
            Fix::guess("Move the comment above the message", edits)
        })
        .document_fix(|| Fix::guess("Keep it as text", [TextEdit::insert(range.start + 1, "\\")]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};
    use crate::tests::project;

    #[test]
    fn traps_and_fixes() {
        check(
            "msg",
            &[
                "Tongue: Learn C#",
                "Hello: Hi # informal",
                "Hello: Good\\n\\nday",
                "Hours: Open daily.\n  Note: closed at noon",
                "Hours: Open daily. \\\nNote: closed at noon",
                "Greet who@Text: Hi {who} and {{ who }}",
                "Stock n: #(show n) left",
                "Home: Go to @{HomeR}, _{MsgFriend}",
            ],
            expect![[r##"
                warning misread-message "#": a `#` at the end of a message is dropped; `#\` keeps it
                  guess Keep the `#`: "Tongue: Learn C#\\"
                warning misread-message "# informal": this is shown as part of the message; a comment needs its own line
                  guess Move the comment above the message: "# informal\nHello: Hi"
                  guess Keep it as text: "Hello: Hi #\\ informal"
                warning misread-message "\\n\\n": a message has no escape for a line break, so `\n` is shown as written
                  guess Replace with a space: "Hello: Good day"
                warning misread-message "Note": a message cannot continue on the next line, so this defines another one, `Note`
                  guess Join with the previous line: "Hours: Open daily. Note: closed at noon"
                warning misread-message "Note": a message cannot continue on the next line, so this defines another one, `Note`
                  guess Join with the previous line: "Hours: Open daily. Note: closed at noon"
                warning misread-message "{who}": `{who}` is shown as written; an interpolation is `#{who}`
                  guess Change to `#{who}`: "Greet who@Text: Hi #{who} and {{ who }}"
                warning misread-message "{{ who }}": `{{ who }}` is shown as written; an interpolation is `#{who}`
                  guess Change to `#{who}`: "Greet who@Text: Hi {who} and #{who}"
                warning misread-message "#(show n)": `#(show n)` is shown as written; an interpolation is `#{show n}`
                  guess Change to `#{show n}`: "Stock n: #{show n} left"
                warning misread-message "@{HomeR}": `@{HomeR}` is shown as written; pass the text of a route as a parameter
                warning misread-message "_{MsgFriend}": `_{MsgFriend}` is shown as written; pass the text of another message as a parameter
            "##]],
        );
    }

    #[test]
    fn deliberate_text() {
        quiet(
            "msg",
            &[
                "Label: Name: #",
                "Tongue: Learn C#\\",
                "Jar n@Int: Jar ##{show n}, or # #{show n}",
                "Count: Enter the # of jars",
                "Folder: Saved in C:\\new",
                "Hint who@Text: Type #\\{who} or {name}, #{who}",
                "Jar: Jar\n  JarLid: Lid",
            ],
        );
    }

    #[test]
    fn the_prefix_is_doubled_only_where_it_is_added() {
        let messages = "//- messages/en.msg\nMsgHello: Hi\n";
        project::check(
            &[messages],
            expect![[r#"
                warning misread-message "MsgHello": the prefix `Msg` is added to every name, so this defines `MsgMsgHello`
                  Remove the prefix: "//- messages/en.msg\nHello: Hi\n"
                hint unused-message "MsgHello": `MsgMsgHello` is never used
                  Remove the message from every language: "//- messages/en.msg\n"
            "#]],
        );
        let module = "//- src/Foundation.hs\nmkMessageFor \"App\" \"Note\" \"messages\" \"en\"\n";
        project::quiet(&[&format!("{module}{messages}")]);
    }
}
