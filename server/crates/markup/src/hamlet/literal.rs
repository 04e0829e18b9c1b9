//! The names, numbers and strings in an expression.

use super::chars::{is_alphanumeric, is_name_char, is_operator_char, is_upper};
use super::scanner::{ParseResult, Scanner, fail};
use crate::fault::Refusal;

pub(super) fn number<'a>(s: &mut Scanner<'a>) -> ParseResult<&'a str> {
    let start = s.pos;
    s.eat("-");
    s.take_while(|c| c.is_ascii_digit());
    let dots = s.peek_while(|c| c == '.');
    if s.eat(".") && s.take_while(|c| c.is_ascii_digit()).is_empty() {
        s.pos = dots.start;
        return fail(Refusal::BadExpression, dots);
    }
    Ok(&s.text[start..s.pos])
}

pub(super) fn qualified_name<'a>(s: &mut Scanner<'a>) -> ParseResult<&'a str> {
    let start = s.pos;
    while s.peek().is_some_and(is_upper) {
        let module = s.peek_while(|c| is_alphanumeric(c) || c == '_');
        if !s.text[module.end..].starts_with('.') {
            break;
        }
        s.pos = module.end + 1;
    }
    if s.take_while(is_name_char).is_empty() {
        // No name follows the module, so the error starts at the dot.
        s.pos -= 1;
        return fail(Refusal::BadExpression, s.peek_while(is_operator_char));
    }
    Ok(&s.text[start..s.pos])
}

/// Reads a string literal, and returns its value with escapes resolved.
pub(super) fn string(s: &mut Scanner) -> ParseResult<String> {
    let start = s.pos;
    let mut value = String::new();
    s.pos += 1;
    loop {
        value.push_str(s.take_while(|c| !matches!(c, '"' | '\\')));
        if s.eat("\"") {
            return Ok(value);
        }
        if !s.eat("\\") {
            return fail(Refusal::UnclosedString, start..start + 1);
        }
        value.push(match s.peek() {
            Some('n') => '\n',
            Some('r') => '\r',
            Some('b') => '\u{8}',
            Some('t') => '\t',
            Some(c @ ('\\' | '"' | '\'')) => c,
            _ => return fail(Refusal::BadEscape, s.pos - 1..s.next_char_range().end),
        });
        s.pos += 1;
    }
}
