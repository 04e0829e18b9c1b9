//! Lines that start with `$`.

use std::ops::Range;

use super::chars::{is_blank, is_break, is_name_char, is_operator_char, is_space};
use super::expression::{Closer, read_until};
use super::scanner::{Parsed, Scanner, fail};
use super::{DOCTYPES, Newlines, Refusal, pattern};
use crate::text::line_end;
use crate::{Clause, Control, Keyword, Kind, Span, Verbatim};

/// Reads the line at the scanner. `is_first` says that `$newline` may stand here.
pub(super) fn read(s: &mut Scanner, is_first: bool) -> Kind {
    let start = s.pos;
    s.pos += 1;
    let word = start..s.run(is_name_char).end;
    s.pos = start;
    if &s.text[word.clone()] == "$doctype" {
        s.pos = word.end;
        setting(s, word, Refusal::UnknownDoctype, |name| DOCTYPES.iter().any(|d| d.0 == name));
        return Kind::Verbatim(Verbatim::Doctype);
    }
    let known = Keyword::ALL.into_iter().find(|keyword| s.eat(keyword.name()));
    let mut keyword = known.unwrap_or(Keyword::Unknown);
    let (mut written, mut clauses) = (start..s.pos, vec![]);
    let read = s.blaming_first_line(|s| {
        clauses.clear();
        arguments(s, keyword, written.clone(), &mut clauses)
    });
    match read {
        Err(_) if written != word || known.is_none() => {
            s.refuse(Refusal::UnknownCommand, word.clone());
            (keyword, written) = (Keyword::Unknown, word);
            clauses.clear();
        }
        Err(failure) if failure.range.is_empty() => {
            let end = s.text[..failure.range.end].trim_end().len();
            s.refuse(failure.refusal, s.text.floor_char_boundary(end - 1)..end);
        }
        Err(failure) => s.failures.push(failure),
        Ok(()) if keyword == Keyword::With => more_bindings(s, written.clone(), &mut clauses),
        Ok(()) if keyword == Keyword::Newline => newline(s, written.clone(), is_first),
        Ok(()) => {}
    }
    if !(keyword == Keyword::With && clauses.is_empty() && s.failures.is_empty()) {
        s.skip_line();
    }
    let clauses = clauses.into();
    Kind::Control(Box::new(Control { keyword, keyword_span: s.span(written), clauses }))
}

/// Reads one space and then the rest of the line, which must be `valid`.
fn setting(
    s: &mut Scanner,
    keyword: Range<usize>,
    refusal: Refusal,
    valid: fn(&str) -> bool,
) -> bool {
    let rest = s.take_while(|c| !is_break(c));
    let is_valid = rest.strip_prefix(' ').is_some_and(valid);
    if !is_valid {
        let start = keyword.end + usize::from(rest.starts_with(' '));
        s.refuse(refusal, if rest.trim().is_empty() { keyword.start..s.pos } else { start..s.pos });
    }
    is_valid
}

fn newline(s: &mut Scanner, keyword: Range<usize>, is_first: bool) {
    let is_valid =
        setting(s, keyword.clone(), Refusal::BadNewline, |n| Newlines::named(n).is_some());
    if !is_first {
        s.refuse(Refusal::MisplacedNewline, keyword);
    } else if is_valid && s.peek().is_none() {
        s.refuse(Refusal::BadNewline, keyword);
    }
}

fn arguments(
    s: &mut Scanner,
    keyword: Keyword,
    written: Range<usize>,
    clauses: &mut Vec<Clause>,
) -> Parsed<()> {
    match keyword {
        Keyword::Newline if !s.peek().is_some_and(is_name_char) => return Ok(()),
        Keyword::Unknown | Keyword::Newline => return fail(Refusal::UnknownCommand, written),
        Keyword::Else | Keyword::Nothing => return line_ends(s),
        _ => {}
    }
    s.take_while(is_space);
    if s.peek().is_none() {
        return fail(Refusal::MissingArgument, written);
    }
    match keyword {
        Keyword::With => {
            if !bindings(s, clauses)? {
                s.seek(written.end);
            }
            Ok(())
        }
        Keyword::Forall | Keyword::Maybe => {
            if binding(s, clauses)? {
                line_ends(s)
            } else {
                pattern::unexpected(s)
            }
        }
        Keyword::Of => {
            let Some(pattern) = pattern_span(s)? else { return pattern::unexpected(s) };
            clauses.push(Clause { pattern: Some(pattern), expression: None });
            s.take_while(is_blank);
            if s.rest().starts_with([':', ',']) { pattern::unexpected(s) } else { line_ends(s) }
        }
        _ => expression(s, None, Closer::LineEnd, clauses),
    }
}

fn line_ends(s: &mut Scanner) -> Parsed<()> {
    s.take_while(is_blank);
    let rest = s.text[s.run(|c| !is_break(c))].trim_end_matches(is_blank);
    if rest.is_empty() {
        Ok(())
    } else {
        fail(Refusal::TextAfterControl, s.pos..s.pos + rest.len())
    }
}

fn pattern_span(s: &mut Scanner) -> Parsed<Option<Span>> {
    let start = s.pos;
    Ok(pattern::read(s)?.map(|_| s.span(start..s.text[..s.pos].trim_end().len())))
}

/// Adds a clause. A faulty expression is the rest of the line.
fn expression(
    s: &mut Scanner,
    pattern: Option<Span>,
    closer: Closer,
    clauses: &mut Vec<Clause>,
) -> Parsed<()> {
    let start = s.pos;
    let read = read_until(s, closer);
    let end = read.as_ref().map_or_else(|_| line_end(s.text, start), |(_, end)| *end);
    let end = start + s.text[start..end].trim_end_matches(is_blank).len();
    clauses.push(Clause { pattern, expression: Some(s.span(start..end)) });
    read.map(drop)
}

/// False, with the scanner unmoved, where no pattern starts.
fn binding(s: &mut Scanner, clauses: &mut Vec<Clause>) -> Parsed<bool> {
    let start = s.pos;
    let Some(pattern) = pattern_span(s)? else { return Ok(false) };
    let end = s.pos;
    s.take_while(is_space);
    let arrow = s.pos..s.pos + 2;
    if !s.eat("<-") {
        clauses.push(Clause { pattern: Some(pattern), expression: None });
        let found = [s.run(is_operator_char), s.run(is_name_char), s.next_char()];
        let found = found.into_iter().find(|range| !range.is_empty());
        return fail(Refusal::MissingArrow, found.unwrap_or(start..s.text[..end].trim_end().len()));
    }
    s.take_while(is_space);
    if s.peek().is_none() {
        clauses.push(Clause { pattern: Some(pattern), expression: None });
        return fail(Refusal::MissingArgument, arrow);
    }
    expression(s, Some(pattern), Closer::CommaOrLineEnd, clauses).map(|()| true)
}

/// Reads a line of bindings, if one starts.
fn bindings(s: &mut Scanner, clauses: &mut Vec<Clause>) -> Parsed<bool> {
    if !binding(s, clauses)? {
        return Ok(false);
    }
    while s.eat(",") {
        let comma = s.pos - 1..s.pos;
        s.take_while(is_blank);
        if !binding(s, clauses)? {
            return if s.at_line_end() {
                fail(Refusal::DanglingComma, comma)
            } else {
                pattern::unexpected(s)
            };
        }
    }
    Ok(true)
}

/// After its line, `$with` takes each unindented line that starts like a pattern.
fn more_bindings(s: &mut Scanner, keyword: Range<usize>, clauses: &mut Vec<Clause>) {
    while !clauses.is_empty() {
        let (end, count) = (s.pos, clauses.len());
        while s.eat("\n") || s.eat("\r\n") {}
        let refusal = match s.peek().map(|_| bindings(s, clauses)) {
            Some(Ok(true)) => continue,
            Some(Ok(false)) => None,
            Some(Err(_)) => Some(Refusal::WithReadsOn),
            None => Some(Refusal::WithAtEnd),
        };
        clauses.truncate(count);
        s.seek(end);
        return refusal.map_or((), |refusal| s.refuse(refusal, keyword));
    }
}
