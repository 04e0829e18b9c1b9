//! The patterns of `$forall`, `$maybe`, `$with` and `$of`.

use std::ops::Range;

use super::chars::{is_name_char, is_operator_char, is_other_punctuation, is_upper};
use super::scanner::{ParseResult, Scanner, fail};
use crate::fault::Refusal;

/// A name in a pattern, with its range in the parsed text.
#[derive(Clone, Debug, PartialEq)]
pub struct Binder<'a> {
    pub name: &'a str,
    pub range: Range<usize>,
    /// It is a record field that binds a variable of the same name, as in `R{field}`.
    pub is_pun: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern<'a> {
    Wildcard,
    Integer(&'a str),
    Variable(Binder<'a>),
    As(Binder<'a>, Box<Pattern<'a>>),
    /// The constructor's name, without its module, and the arguments.
    Constructor(&'a str, Vec<Pattern<'a>>),
    Record {
        constructor: &'a str,
        fields: Vec<(&'a str, Pattern<'a>)>,
        has_wildcard: bool,
    },
    Tuple(Vec<Pattern<'a>>),
    List(Vec<Pattern<'a>>),
}

impl<'a> Pattern<'a> {
    /// Returns `None` unless all of `text` is one pattern, nested at most `max_depth` deep.
    pub fn parse(text: &'a str, max_depth: usize) -> Option<Pattern<'a>> {
        let mut scanner = Scanner::new(text, 0, max_depth);
        let pattern = read(&mut scanner).ok()?;
        if scanner.pos == text.len() { pattern } else { None }
    }

    /// This pattern and its subpatterns, in source order.
    pub fn walk(&self) -> impl Iterator<Item = &Pattern<'a>> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let next = stack.pop()?;
            match next {
                Pattern::As(_, inner) => stack.push(inner),
                Pattern::Constructor(_, inner) | Pattern::Tuple(inner) | Pattern::List(inner) => {
                    stack.extend(inner.iter().rev());
                }
                Pattern::Record { fields, .. } => {
                    stack.extend(fields.iter().rev().map(|(_, pattern)| pattern));
                }
                _ => {}
            }
            Some(next)
        })
    }

    /// The variables that it binds by name.
    pub fn binders(&self) -> impl Iterator<Item = &Binder<'a>> {
        self.walk().filter_map(|pattern| match pattern {
            Pattern::Variable(binder) | Pattern::As(binder, _) => Some(binder),
            _ => None,
        })
    }

    /// Whether a `{..}` binds fields that it does not name.
    pub fn binds_unnamed(&self) -> bool {
        self.walk().any(|pattern| matches!(pattern, Pattern::Record { has_wildcard: true, .. }))
    }
}

/// Returns `None`, without moving, if no pattern starts here.
pub(super) fn read<'a>(s: &mut Scanner<'a>) -> ParseResult<Option<Pattern<'a>>> {
    let Some(name) = constructor(s) else { return argument(s) };
    if s.peek() == Some('{') {
        return record(s, name).map(Some);
    }
    let mut arguments = vec![];
    while let Some(next) = argument(s)? {
        arguments.push(next);
    }
    Ok(Some(Pattern::Constructor(name, arguments)))
}

/// Returns the error for an unexpected token at the scanner.
pub(super) fn unexpected<T>(s: &Scanner) -> ParseResult<T> {
    let candidates = [
        s.pos..s.pos + string_len(s.rest()).unwrap_or(0),
        s.peek_while(is_operator_char),
        s.peek_while(is_name_char),
    ];
    let range = candidates.into_iter().find(|range| !range.is_empty());
    fail(Refusal::BadPattern, range.unwrap_or_else(|| s.next_char_range()))
}

/// Returns the length of the one-line string that `text` starts with, including its quotes.
fn string_len(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('"')?;
    let len = inside.find(['"', '\n', '\r'])?;
    inside[len..].starts_with('"').then_some(len + 2)
}

/// Reads a subpattern that must be there.
fn required<'a>(
    s: &mut Scanner<'a>,
    read: fn(&mut Scanner<'a>) -> ParseResult<Option<Pattern<'a>>>,
) -> ParseResult<Pattern<'a>> {
    match s.nested(read)? {
        Some(pattern) => Ok(pattern),
        None => unexpected(s),
    }
}

/// Skips `symbol` and the spaces after it, if it is next.
fn eat_symbol(s: &mut Scanner, symbol: &str) -> bool {
    let found = s.eat(symbol);
    if found {
        s.take_while(|c| c == ' ');
    }
    found
}

/// Reads a name, or an operator in parentheses.
fn identifier<'a>(s: &mut Scanner<'a>) -> Option<Binder<'a>> {
    let start = s.pos;
    let is_enclosed = s.eat("(");
    let range = s.peek_while(if is_enclosed { is_other_punctuation } else { is_name_char });
    s.pos = range.end;
    if range.is_empty() || (is_enclosed && !s.eat(")")) {
        s.pos = start;
        return None;
    }
    s.take_while(|c| c == ' ');
    Some(Binder { name: &s.text[range.clone()], range, is_pun: false })
}

/// Reads a constructor, and returns its name without the module.
fn constructor<'a>(s: &mut Scanner<'a>) -> Option<&'a str> {
    let start = s.pos;
    loop {
        let piece = identifier(s)
            .filter(|piece| piece.name.starts_with(|c| is_upper(c) || is_other_punctuation(c)));
        match piece {
            Some(_) if s.eat(".") => {}
            Some(piece) => return Some(piece.name),
            None => {
                s.seek(start);
                return None;
            }
        }
    }
}

fn variable(binder: Binder) -> Pattern {
    match binder.name {
        "_" => Pattern::Wildcard,
        name if name.bytes().all(|byte| byte.is_ascii_digit()) => Pattern::Integer(name),
        _ => Pattern::Variable(binder),
    }
}

/// Reads a pattern that needs no parentheses as a constructor's argument.
fn argument<'a>(s: &mut Scanner<'a>) -> ParseResult<Option<Pattern<'a>>> {
    let start = s.pos;
    if let Some(binder) = identifier(s).filter(|binder| !binder.name.starts_with(is_upper)) {
        if !eat_symbol(s, "@") {
            return Ok(Some(variable(binder)));
        }
        return Ok(Some(Pattern::As(binder, Box::new(required(s, argument)?))));
    }
    s.pos = start;
    Ok(Some(match (constructor(s), s.peek()) {
        (Some(name), Some('{')) => record(s, name)?,
        (Some(name), _) => Pattern::Constructor(name, vec![]),
        (None, Some('(')) => match items(s, "(", ")")? {
            mut items if items.len() == 1 => items.remove(0),
            items => Pattern::Tuple(items),
        },
        (None, Some('[')) => Pattern::List(items(s, "[", "]")?),
        (None, _) => return Ok(None),
    }))
}

fn items<'a>(s: &mut Scanner<'a>, open: &str, close: &str) -> ParseResult<Vec<Pattern<'a>>> {
    let start = s.pos;
    eat_symbol(s, open);
    let mut items = vec![];
    if let Some(first) = s.nested(read)? {
        items.push(first);
        while eat_symbol(s, ",") {
            items.push(required(s, read)?);
        }
    }
    expect_closer(s, start, close)?;
    Ok(items)
}

fn expect_closer(s: &mut Scanner, open: usize, close: &str) -> ParseResult<()> {
    if eat_symbol(s, close) {
        Ok(())
    } else if s.at_line_end() || s.rest().starts_with("<-") {
        fail(Refusal::UnclosedBracket, open..open + 1)
    } else {
        unexpected(s)
    }
}

fn record<'a>(s: &mut Scanner<'a>, constructor: &'a str) -> ParseResult<Pattern<'a>> {
    let start = s.pos;
    let mut fields = vec![];
    eat_symbol(s, "{");
    let has_wildcard = loop {
        if eat_symbol(s, "..") {
            break true;
        }
        let Some(field) = identifier(s) else {
            if fields.is_empty() {
                break false;
            }
            return unexpected(s);
        };
        let name = field.name;
        let pattern = if eat_symbol(s, "=") {
            required(s, read)?
        } else {
            variable(Binder { is_pun: true, ..field })
        };
        fields.push((name, pattern));
        if !eat_symbol(s, ",") {
            break false;
        }
    };
    expect_closer(s, start, "}")?;
    Ok(Pattern::Record { constructor, fields, has_wildcard })
}
