//! The patterns of `$forall`, `$maybe`, `$with` and `$of`.

use std::ops::Range;

use super::Refusal;
use super::chars::{is_name_char, is_operator_char, is_other_punctuation, is_upper};
use super::scanner::{Parsed, Scanner, fail};

/// A name in a pattern, with its place in the parsed text.
#[derive(Clone, Debug, PartialEq)]
pub struct Binder<'a> {
    pub name: &'a str,
    pub range: Range<usize>,
    /// It is a record's field, standing for itself.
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
    /// `None` unless all of `text` is one pattern, nested at most `max_depth` deep.
    pub fn parse(text: &'a str, max_depth: usize) -> Option<Pattern<'a>> {
        let mut scanner = Scanner::new(text, 0, max_depth);
        read(&mut scanner).ok()?.filter(|_| scanner.pos == text.len())
    }

    /// This pattern and all inside it, in the order of the text.
    pub fn walk(&self) -> impl Iterator<Item = &Pattern<'a>> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            match next {
                Pattern::As(_, inner) => waiting.push(inner),
                Pattern::Constructor(_, inner) | Pattern::Tuple(inner) | Pattern::List(inner) => {
                    waiting.extend(inner.iter().rev());
                }
                Pattern::Record { fields, .. } => {
                    waiting.extend(fields.iter().rev().map(|field| &field.1));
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

/// `None`, with the scanner unmoved, where no pattern starts.
pub(super) fn read<'a>(s: &mut Scanner<'a>) -> Parsed<Option<Pattern<'a>>> {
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

/// The failure for what stands at the scanner.
pub(super) fn unexpected<T>(s: &Scanner) -> Parsed<T> {
    let string = s.rest().strip_prefix('"').and_then(|rest| rest.find(['"', '\n', '\r']));
    let string = string.filter(|len| s.rest()[len + 1..].starts_with('"'));
    let ranges = [
        s.pos..s.pos + string.map_or(0, |len| len + 2),
        s.run(is_operator_char),
        s.run(is_name_char),
    ];
    let range = ranges.into_iter().find(|range| !range.is_empty());
    fail(Refusal::BadPattern, range.unwrap_or_else(|| s.next_char()))
}

fn required<'a>(
    s: &mut Scanner<'a>,
    read: fn(&mut Scanner<'a>) -> Parsed<Option<Pattern<'a>>>,
) -> Parsed<Pattern<'a>> {
    s.nested(read)?.map_or_else(|| unexpected(s), Ok)
}

fn symbol(s: &mut Scanner, symbol: &str) -> bool {
    let found = s.eat(symbol);
    if found {
        s.take_while(|c| c == ' ');
    }
    found
}

fn identifier<'a>(s: &mut Scanner<'a>) -> Option<Binder<'a>> {
    let start = s.pos;
    let is_enclosed = s.eat("(");
    let range = s.run(if is_enclosed { is_other_punctuation } else { is_name_char });
    s.pos = range.end;
    if range.is_empty() || (is_enclosed && !s.eat(")")) {
        s.pos = start;
        return None;
    }
    s.take_while(|c| c == ' ');
    Some(Binder { name: &s.text[range.clone()], range, is_pun: false })
}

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

fn argument<'a>(s: &mut Scanner<'a>) -> Parsed<Option<Pattern<'a>>> {
    let start = s.pos;
    if let Some(binder) = identifier(s).filter(|binder| !binder.name.starts_with(is_upper)) {
        return Ok(Some(if symbol(s, "@") {
            Pattern::As(binder, Box::new(required(s, argument)?))
        } else {
            variable(binder)
        }));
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

fn items<'a>(s: &mut Scanner<'a>, open: &str, close: &str) -> Parsed<Vec<Pattern<'a>>> {
    let start = s.pos;
    symbol(s, open);
    let mut items = Vec::from_iter(s.nested(read)?);
    while !items.is_empty() && symbol(s, ",") {
        items.push(required(s, read)?);
    }
    closed(s, start, close).map(|()| items)
}

fn closed(s: &mut Scanner, open: usize, close: &str) -> Parsed<()> {
    if symbol(s, close) {
        Ok(())
    } else if s.at_line_end() || s.rest().starts_with("<-") {
        fail(Refusal::UnclosedBracket, open..open + 1)
    } else {
        unexpected(s)
    }
}

fn record<'a>(s: &mut Scanner<'a>, constructor: &'a str) -> Parsed<Pattern<'a>> {
    let (start, mut fields) = (s.pos, vec![]);
    symbol(s, "{");
    let has_wildcard = loop {
        if symbol(s, "..") {
            break true;
        }
        let Some(field) = identifier(s) else {
            if fields.is_empty() {
                break false;
            }
            return unexpected(s);
        };
        let name = field.name;
        let pattern = if symbol(s, "=") {
            required(s, read)?
        } else {
            variable(Binder { is_pun: true, ..field })
        };
        fields.push((name, pattern));
        if !symbol(s, ",") {
            break false;
        }
    };
    closed(s, start, "}").map(|()| Pattern::Record { constructor, fields, has_wildcard })
}
