//! Lines that start with `$`.

use std::ops::Range;

use offside_text::lines::line_end;

use super::chars::{is_blank, is_break, is_name_char, is_operator_char, is_space};
use super::doctype::doctype_named;
use super::expression::{Closer, read_until};
use super::lines::Newlines;
use super::pattern;
use super::scanner::{ParseResult, Scanner, fail};
use crate::fault::Refusal;
use crate::kind::{Clause, Control, Keyword, Kind, Span, Verbatim};

/// Reads the line at the scanner, which must have no errors yet.
pub(super) fn read(s: &mut Scanner, allows_newline_directive: bool) -> Kind {
    let start = s.pos;
    s.pos += "$".len();
    s.take_while(is_name_char);
    let word = start..s.pos;
    if &s.text[word.clone()] == "$doctype" {
        read_setting(s, word, Refusal::UnknownDoctype, |name| doctype_named(name).is_some());
        return Kind::Verbatim(Verbatim::Doctype);
    }

    // Hamlet needs no space after a keyword, so that may be a mere prefix of the word.
    s.pos = start;
    let mut keyword =
        Keyword::ALL.into_iter().find(|keyword| s.eat(keyword.name())).unwrap_or(Keyword::Unknown);
    let mut keyword_range = start..s.pos;
    let mut clauses = vec![];
    let result = s.preferring_first_line(|s| {
        clauses.clear();
        read_arguments(s, keyword, keyword_range.clone(), &mut clauses)
    });
    match result {
        Err(_) if keyword_range != word || keyword == Keyword::Unknown => {
            s.report(Refusal::UnknownCommand, word.clone());
            keyword = Keyword::Unknown;
            keyword_range = word;
            clauses.clear();
        }
        // An empty range would be invisible, so report the last character before it.
        Err(error) if error.range.is_empty() => {
            let end = s.text[..error.range.end].trim_end().len();
            s.report(error.refusal, s.text.floor_char_boundary(end - 1)..end);
        }
        Err(error) => s.errors.push(error),
        Ok(()) if keyword == Keyword::With => {
            read_more_binding_lines(s, keyword_range.clone(), &mut clauses);
        }
        Ok(()) if keyword == Keyword::Newline => {
            read_newline_directive(s, keyword_range.clone(), allows_newline_directive);
        }
        Ok(()) => {}
    }
    let control = Control { keyword, keyword_span: s.span(keyword_range), clauses: clauses.into() };
    if !is_empty_with(s, &control) {
        s.skip_line();
    }
    Kind::Control(Box::new(control))
}

/// Whether `control`, which was just read, is a valid `$with` without bindings. Hamlet reads
/// whatever follows such a keyword as a new, unindented line.
pub(super) fn is_empty_with(s: &Scanner, control: &Control) -> bool {
    control.keyword == Keyword::With && control.clauses.is_empty() && s.errors.is_empty()
}

/// Reads one space and the rest of the line. Returns whether that is valid, and reports it if not.
fn read_setting(
    s: &mut Scanner,
    keyword: Range<usize>,
    refusal: Refusal,
    is_valid: fn(&str) -> bool,
) -> bool {
    let rest = s.take_while(|c| !is_break(c));
    if rest.strip_prefix(' ').is_some_and(is_valid) {
        return true;
    }
    let start = if rest.trim().is_empty() {
        keyword.start
    } else {
        keyword.end + usize::from(rest.starts_with(' '))
    };
    s.report(refusal, start..s.pos);
    false
}

fn read_newline_directive(s: &mut Scanner, keyword: Range<usize>, is_allowed: bool) {
    let is_valid = read_setting(s, keyword.clone(), Refusal::BadNewline, |name| {
        Newlines::named(name).is_some()
    });
    if !is_allowed {
        s.report(Refusal::MisplacedNewline, keyword);
    } else if is_valid && s.peek().is_none() {
        s.report(Refusal::BadNewline, keyword);
    }
}

fn read_arguments(
    s: &mut Scanner,
    keyword: Keyword,
    keyword_range: Range<usize>,
    clauses: &mut Vec<Clause>,
) -> ParseResult<()> {
    match keyword {
        Keyword::Newline if !s.peek().is_some_and(is_name_char) => Ok(()),
        Keyword::Newline | Keyword::Unknown => fail(Refusal::UnknownCommand, keyword_range),
        Keyword::Else | Keyword::Nothing => expect_line_end(s),
        Keyword::If | Keyword::ElseIf | Keyword::Case => {
            skip_to_argument(s, keyword_range)?;
            read_expression(s, None, Closer::LineEnd, clauses)
        }
        Keyword::With => {
            skip_to_argument(s, keyword_range.clone())?;
            if !read_binding_line(s, clauses)? {
                s.seek(keyword_range.end);
            }
            Ok(())
        }
        Keyword::Forall | Keyword::Maybe => {
            skip_to_argument(s, keyword_range)?;
            if !read_binding(s, clauses)? {
                return pattern::unexpected(s);
            }
            expect_line_end(s)
        }
        Keyword::Of => {
            skip_to_argument(s, keyword_range)?;
            let Some(pattern) = read_pattern(s)? else { return pattern::unexpected(s) };
            clauses.push(Clause { pattern: Some(pattern), expression: None });
            s.take_while(is_blank);
            if s.rest().starts_with([':', ',']) {
                return pattern::unexpected(s);
            }
            expect_line_end(s)
        }
    }
}

/// Skips whitespace, including line breaks. If the text ends, reports the token `before`.
fn skip_to_argument(s: &mut Scanner, before: Range<usize>) -> ParseResult<()> {
    s.take_while(is_space);
    if s.peek().is_none() { fail(Refusal::MissingArgument, before) } else { Ok(()) }
}

fn expect_line_end(s: &mut Scanner) -> ParseResult<()> {
    s.take_while(is_blank);
    let rest = s.text[s.peek_while(|c| !is_break(c))].trim_end_matches(is_blank);
    if !rest.is_empty() {
        return fail(Refusal::TextAfterControl, s.pos..s.pos + rest.len());
    }
    Ok(())
}

fn read_pattern(s: &mut Scanner) -> ParseResult<Option<Span>> {
    let start = s.pos;
    if pattern::read(s)?.is_none() {
        return Ok(None);
    }
    let end = s.text[..s.pos].trim_end().len();
    Ok(Some(s.span(start..end)))
}

/// Reads an expression and adds its clause. An invalid expression extends to the end of the line.
fn read_expression(
    s: &mut Scanner,
    pattern: Option<Span>,
    closer: Closer,
    clauses: &mut Vec<Clause>,
) -> ParseResult<()> {
    let start = s.pos;
    let result = read_until(s, closer);
    let end = match result {
        Ok((_, end)) => end,
        Err(_) => line_end(s.text, start),
    };
    let len = s.text[start..end].trim_end_matches(is_blank).len();
    clauses.push(Clause { pattern, expression: Some(s.span(start..start + len)) });
    result.map(drop)
}

/// Reads `pattern <- expression`. Returns `false`, without moving, if no pattern starts here.
fn read_binding(s: &mut Scanner, clauses: &mut Vec<Clause>) -> ParseResult<bool> {
    let start = s.pos;
    let Some(pattern) = read_pattern(s)? else { return Ok(false) };
    if let Err(error) = expect_arrow(s, start) {
        clauses.push(Clause { pattern: Some(pattern), expression: None });
        return Err(error);
    }
    read_expression(s, Some(pattern), Closer::CommaOrLineEnd, clauses)?;
    Ok(true)
}

/// Reads the `<-` after a pattern, and the whitespace around it.
fn expect_arrow(s: &mut Scanner, pattern_start: usize) -> ParseResult<()> {
    let pattern = pattern_start..s.text[..s.pos].trim_end().len();
    s.take_while(is_space);
    let start = s.pos;
    if s.eat("<-") {
        return skip_to_argument(s, start..s.pos);
    }
    let candidates =
        [s.peek_while(is_operator_char), s.peek_while(is_name_char), s.next_char_range()];
    let found = candidates.into_iter().find(|range| !range.is_empty());
    fail(Refusal::MissingArrow, found.unwrap_or(pattern))
}

/// Reads bindings separated by commas. Returns `false` if none starts here.
fn read_binding_line(s: &mut Scanner, clauses: &mut Vec<Clause>) -> ParseResult<bool> {
    if !read_binding(s, clauses)? {
        return Ok(false);
    }
    while s.eat(",") {
        let comma = s.pos - 1..s.pos;
        s.take_while(is_blank);
        if !read_binding(s, clauses)? {
            return if s.at_line_end() {
                fail(Refusal::DanglingComma, comma)
            } else {
                pattern::unexpected(s)
            };
        }
    }
    Ok(true)
}

/// After its own line, `$with` also reads each unindented line that starts like a pattern.
fn read_more_binding_lines(s: &mut Scanner, keyword: Range<usize>, clauses: &mut Vec<Clause>) {
    if clauses.is_empty() {
        return;
    }
    loop {
        let previous_end = s.pos;
        let clause_count = clauses.len();
        while s.eat("\n") || s.eat("\r\n") {}
        if s.peek().is_none() {
            s.report(Refusal::WithAtEnd, keyword);
        } else {
            match read_binding_line(s, clauses) {
                Ok(true) => continue,
                Ok(false) => {}
                Err(_) => s.report(Refusal::WithReadsOn, keyword),
            }
        }
        clauses.truncate(clause_count);
        s.seek(previous_end);
        return;
    }
}
