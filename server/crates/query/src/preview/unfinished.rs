//! Ends a rule that is still being typed, so that it parses.

use offside_text::edit::TextEdit;
use offside_text::lines::{line_start, lines};

use crate::Language;

/// Returns an edit that ends the rule at `offset`, and leaves a name at that offset.
pub(super) fn finish_rule(language: Language, text: &str, offset: usize) -> Option<TextEdit> {
    let own_line = line_start(text, offset);
    let start = rule_starts(language, text).take_while(|&start| start <= own_line).last()?;
    let end = rule_starts(language, text).find(|&start| start > offset).unwrap_or(text.len());

    let written = &text[start..offset];
    let mut ending = closers(language, written);
    let is_quoted = ending.starts_with(['"', '\'']);
    match language {
        Language::Curry { .. } => {
            // A string directly after `(` is the name in an attribute's pair.
            if is_quoted && written.rsplit_once('"')?.0.trim_end().ends_with('(') {
                ending.insert_str(1, ", _");
            }
        }
        Language::Xcerpt | Language::Clpflex => {
            if !is_quoted && !written.ends_with(char::is_alphanumeric) {
                ending.insert(0, 'x');
            }
        }
    }
    ending.push_str(match language {
        Language::Curry { .. } => " = ()\n",
        Language::Xcerpt => " END\n",
        Language::Clpflex => ".\n",
    });
    Some(TextEdit::replace(offset..end, ending))
}

fn rule_starts(language: Language, text: &str) -> impl Iterator<Item = usize> {
    lines(text)
        .filter(move |line| starts_rule(language, &text[line.clone()]))
        .map(|line| line.start)
}

fn starts_rule(language: Language, line: &str) -> bool {
    match language {
        Language::Curry { is_literate: true } => {
            line.strip_prefix("> ").is_some_and(starts_with_head)
        }
        Language::Curry { is_literate: false } | Language::Clpflex => starts_with_head(line),
        Language::Xcerpt => {
            ["CONSTRUCT", "GOAL"].iter().any(|keyword| line.trim_start().starts_with(keyword))
        }
    }
}

/// Whether an unindented name or `?-` starts the line.
fn starts_with_head(line: &str) -> bool {
    line.starts_with(|first: char| first.is_alphabetic() || first == '?')
}

/// Returns the quote and the brackets that close what `written` leaves open, innermost first.
fn closers(language: Language, written: &str) -> String {
    let has_single_quotes = match language {
        Language::Clpflex => true,
        Language::Curry { .. } | Language::Xcerpt => false,
    };
    let mut expected = Vec::new();
    let mut chars = written.char_indices();
    while let Some((offset, char)) = chars.next() {
        match (char, expected.last().copied()) {
            ('\\', Some('"' | '\'')) => _ = chars.next(),
            (_, Some(closer)) if char == closer => _ = expected.pop(),
            (_, Some('"' | '\'')) => {}
            ('(', _) => expected.push(')'),
            ('[', _) => expected.push(']'),
            ('{', _) => expected.push('}'),
            ('"', _) => expected.push(char),
            ('\'', _) if has_single_quotes => expected.push(char),
            _ if written[offset..].starts_with(language.comment_marker()) => {
                chars.find(|(_, char)| matches!(char, '\n' | '\r'));
            }
            _ => {}
        }
    }
    expected.into_iter().rev().collect()
}
