//! Hamlet's subset of Haskell expressions.
//!
//! The real parser backtracks, but almost nothing that it takes back can be read another way. This
//! one commits, so it is linear and stops at the cause.

use std::ops::Range;

use super::Refusal;
use super::chars::{is_alphanumeric, is_blank, is_lower, is_name_char, is_operator_char, is_upper};
use super::scanner::{Parsed, Scanner, fail};

/// How often one expression may read `(")` as the start of a tuple in vain.
const MAX_RETRIES: u32 = 16;

#[derive(Clone, Debug, PartialEq)]
pub struct Expression<'a> {
    pub form: Form<'a>,
    /// In the parsed text, without parentheses around the whole.
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form<'a> {
    /// A variable or a constructor, with its module.
    Name(&'a str),
    /// Whatever stands between parentheses without a blank, which Hamlet takes for one name.
    Enclosed(&'a str),
    Operator(&'a str),
    Number(&'a str),
    String(String),
    /// A function and its arguments. An operator comes first, like a function.
    Apply(Vec<Expression<'a>>),
    List(Vec<Expression<'a>>),
    Tuple(Vec<Expression<'a>>),
    /// `record.a.b`
    Fields(Box<Expression<'a>>, Vec<&'a str>),
}

impl<'a> Expression<'a> {
    /// `None` unless all of `text` is one expression, nested at most `max_depth` deep.
    pub fn parse(text: &'a str, max_depth: usize) -> Option<Expression<'a>> {
        read_until(&mut Scanner::new(text, 0, max_depth), Closer::LineEnd)
            .ok()
            .filter(|(_, end)| *end == text.len())
            .map(|(expression, _)| expression)
    }

    /// This expression and all inside it, outermost first.
    pub fn walk(&self) -> impl Iterator<Item = &Expression<'a>> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            match &next.form {
                Form::Apply(inner) | Form::List(inner) | Form::Tuple(inner) => {
                    waiting.extend(inner.iter().rev());
                }
                Form::Fields(record, _) => waiting.push(record),
                _ => {}
            }
            Some(next)
        })
    }

    /// The name, if this is an unqualified variable.
    pub fn variable(&self) -> Option<&'a str> {
        let (Form::Name(name) | Form::Enclosed(name)) = self.form else { return None };
        let starts_well = name.starts_with(|c: char| !is_upper(c) && c != '\'' && !c.is_numeric());
        (starts_well && name.chars().all(is_name_char)).then_some(name)
    }
}

/// What must follow an expression.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Closer {
    Brace,
    Colon,
    LineEnd,
    CommaOrLineEnd,
}

/// An expression and where it ends. The scanner stops before the closer, or where it is stuck.
pub(super) fn read_until<'a>(
    scanner: &mut Scanner<'a>,
    closer: Closer,
) -> Parsed<(Expression<'a>, usize)> {
    let mut parser = Parser { closer, ending: Ending::Plain, retries: 0 };
    let expression = parser.expression(scanner)?;
    let end = scanner.pos;
    if matches!(closer, Closer::LineEnd | Closer::CommaOrLineEnd) {
        scanner.take_while(is_blank);
    }
    let closed = match closer {
        Closer::Brace => scanner.peek() == Some('}'),
        Closer::Colon => scanner.peek() == Some(':'),
        Closer::LineEnd => scanner.at_line_end(),
        Closer::CommaOrLineEnd => scanner.at_line_end() || scanner.peek() == Some(','),
    };
    if closed { Ok((expression, end)) } else { parser.stuck(scanner) }
}

/// Why the last expression could take no more.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Plain,
    HasOperator,
    LeadingBracket,
}

struct Parser {
    closer: Closer,
    ending: Ending,
    retries: u32,
}

impl Parser {
    fn expression<'a>(&mut self, s: &mut Scanner<'a>) -> Parsed<Expression<'a>> {
        s.take_while(is_blank);
        let start = s.pos;
        let Some(first) = self.bare_atom(s)? else { return missing_atom(s) };
        if matches!(first.form, Form::List(_) | Form::Tuple(_)) && first.range.start == start {
            self.ending = Ending::LeadingBracket;
            return Ok(first);
        }
        let mut atoms = vec![with_fields(s, first)];
        self.more_atoms(s, &mut atoms)?;
        let left_end = s.pos;
        if let Some((operator, right)) = self.operator_and_operand(s)? {
            atoms = vec![operator, applied(atoms, start..left_end), right];
            self.ending = Ending::HasOperator;
        } else if gap(s) && s.eat("$") {
            atoms.push(self.after_dollar(s)?);
        } else {
            s.seek(left_end);
            self.ending = Ending::Plain;
        }
        let end = start + s.text[start..s.pos].trim_end_matches(is_blank).len();
        s.take_while(is_blank);
        Ok(applied(atoms, start..end))
    }

    fn after_dollar<'a>(&mut self, s: &mut Scanner<'a>) -> Parsed<Expression<'a>> {
        let dollar = s.pos - 1;
        match s.nested(|s| self.expression(s)) {
            Err(failure)
                if s.text[dollar + 1..failure.range.start.max(dollar + 1)].trim().is_empty()
                    && failure.refusal == Refusal::BadExpression =>
            {
                fail(Refusal::MissingOperand, dollar..dollar + 1)
            }
            read => read,
        }
    }

    fn operator_and_operand<'a>(
        &mut self,
        s: &mut Scanner<'a>,
    ) -> Parsed<Option<(Expression<'a>, Expression<'a>)>> {
        let before = s.pos;
        let range = if gap(s) { s.run(is_operator_char) } else { before..before };
        let name = &s.text[range.clone()];
        let mut atoms = vec![];
        if !matches!(name, "" | "$") {
            s.pos = range.end;
            let read = self.more_atoms(s, &mut atoms);
            // The colon may be the one that ends a condition.
            if !(atoms.is_empty() && self.closer == Closer::Colon && name.starts_with(':')) {
                read?;
            }
        }
        if atoms.is_empty() {
            s.seek(before);
            return Ok(None);
        }
        let start = s.pos - s.text[range.end..s.pos].trim_start().len();
        Ok(Some((Expression { form: Form::Operator(name), range }, applied(atoms, start..s.pos))))
    }

    fn more_atoms<'a>(
        &mut self,
        s: &mut Scanner<'a>,
        atoms: &mut Vec<Expression<'a>>,
    ) -> Parsed<()> {
        loop {
            let before = s.pos;
            match if gap(s) { self.bare_atom(s)? } else { None } {
                Some(atom) => atoms.push(with_fields(s, atom)),
                None => {
                    s.pos = before;
                    return Ok(());
                }
            }
        }
    }

    /// `None` where no atom starts.
    fn bare_atom<'a>(&mut self, s: &mut Scanner<'a>) -> Parsed<Option<Expression<'a>>> {
        let start = s.pos;
        let form = match s.rest().as_bytes() {
            [b'(', ..] => return self.parenthesized(s).map(Some),
            [b'[', ..] => Form::List(self.items(s, ']')?),
            [b'"', ..] => Form::String(string(s)?),
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => Form::Number(number(s)?),
            _ if s.peek().is_some_and(is_name_char) => Form::Name(name(s)?),
            _ => return Ok(None),
        };
        Ok(Some(Expression { form, range: start..s.pos }))
    }

    /// A tuple, else one name, else an expression in parentheses.
    fn parenthesized<'a>(&mut self, s: &mut Scanner<'a>) -> Parsed<Expression<'a>> {
        let start = s.pos;
        s.pos += 1;
        let inside = s.run(|c| !matches!(c, ' ' | '\t' | '\n' | '\r' | '(' | ')'));
        s.pos = start;
        let name = &s.text[inside.clone()];
        let is_name = !name.is_empty() && s.text[inside.end..].starts_with(')');
        let hides_end = name.contains('"');
        if !is_name || name.contains(',') || (hides_end && self.retries < MAX_RETRIES) {
            match self.items(s, ')') {
                Ok(items) if items.len() > 1 => {
                    return Ok(Expression { form: Form::Tuple(items), range: start..s.pos });
                }
                _ if is_name => self.retries += u32::from(s.pos > inside.end + 1),
                Ok(mut items) => {
                    return items.pop().map_or(fail(Refusal::BadExpression, start..s.pos), Ok);
                }
                Err(failure) => return Err(failure),
            }
        }
        s.seek(inside.end + 1);
        Ok(Expression { form: Form::Enclosed(name), range: inside })
    }

    /// The expressions between the bracket at the scanner and `close`.
    fn items<'a>(&mut self, s: &mut Scanner<'a>, close: char) -> Parsed<Vec<Expression<'a>>> {
        let open = s.pos..s.pos + 1;
        s.pos += 1;
        s.nested(|s| {
            let mut items = vec![];
            while !(items.is_empty() && s.peek() == Some(close)) {
                let (before, blanks) = (s.pos, s.run(is_blank));
                if !items.is_empty() && s.text[blanks.end..].starts_with(close) {
                    return fail(Refusal::TrailingComma, before - 1..before);
                }
                items.push(self.expression(s)?);
                match s.peek() {
                    Some(',') => s.pos += 1,
                    Some(c) if c == close => break,
                    None | Some('\n' | '\r' | '}' | ')' | ']') => {
                        return fail(Refusal::UnclosedBracket, open);
                    }
                    _ => return self.stuck(s),
                }
            }
            s.pos += 1;
            Ok(items)
        })
    }

    /// Why what follows a whole expression does not belong to it.
    fn stuck<T>(&self, s: &Scanner) -> Parsed<T> {
        let operator = s.run(is_operator_char);
        let (before, after) = (&s.text[..operator.start], &s.text[operator.end..]);
        if self.ending == Ending::LeadingBracket && !s.at_line_end() {
            let blanks = s.run(is_blank);
            let range = if blanks.is_empty() { s.next_char() } else { blanks };
            return fail(Refusal::AfterLeadingBracket, range);
        }
        if let Some(refusal) = foreign_syntax(s) {
            return refusal;
        }
        let refusal = match &s.text[operator.clone()] {
            "" => return fail(Refusal::BadExpression, s.next_char()),
            ".." | "->" | "<-" | "=" | "|" | "\\" => Refusal::BadExpression,
            _ if !after.trim_start_matches(is_blank).starts_with(starts_atom) => {
                Refusal::MissingOperand
            }
            _ if self.ending == Ending::HasOperator => Refusal::SecondOperator,
            _ if !before.ends_with(' ') || !after.starts_with([' ', '(', '"']) => {
                Refusal::UnspacedOperator
            }
            _ => Refusal::BadExpression,
        };
        fail(refusal, operator)
    }
}

fn starts_atom(c: char) -> bool {
    is_name_char(c) || matches!(c, '(' | '[' | '"' | '-')
}

/// The failure for Haskell or Hamlet that expressions lack, if some starts here.
fn foreign_syntax<T>(s: &Scanner) -> Option<Parsed<T>> {
    let (refusal, opener, closer) = match s.rest().as_bytes() {
        [b'`', ..] => (Refusal::Backticks, 1, '`'),
        [b'#' | b'@' | b'^', b'{', ..] => (Refusal::NestedInterpolation, 2, '}'),
        _ => return None,
    };
    let inside = &s.rest()[opener..];
    let len = inside.find(['`', '{', '}', '\n', '\r']).filter(|&i| inside[i..].starts_with(closer));
    Some(fail(refusal, s.pos..s.pos + opener + len.map_or(0, |len| len + 1)))
}

fn missing_atom<T>(s: &Scanner) -> Parsed<T> {
    let operator = s.run(is_operator_char);
    foreign_syntax(s).unwrap_or_else(|| match &s.text[operator.clone()] {
        "" | "\\" => fail(Refusal::BadExpression, s.next_char()),
        _ => fail(Refusal::MissingOperand, operator),
    })
}

fn applied(mut atoms: Vec<Expression>, range: Range<usize>) -> Expression {
    match atoms.len() {
        1 => atoms.remove(0),
        _ => Expression { form: Form::Apply(atoms), range },
    }
}

/// Skips what may part two atoms: spaces, or nothing before a parenthesis or a string.
fn gap(s: &mut Scanner) -> bool {
    !s.take_while(|c| c == ' ').is_empty() || s.rest().starts_with(['(', '"'])
}

fn with_fields<'a>(s: &mut Scanner<'a>, record: Expression<'a>) -> Expression<'a> {
    let mut fields = vec![];
    while s.rest().strip_prefix('.').is_some_and(|r| r.starts_with(|c| c == '_' || is_lower(c))) {
        s.pos += 1;
        fields.push(s.take_while(is_name_char));
    }
    if fields.is_empty() {
        return record;
    }
    Expression { range: record.range.start..s.pos, form: Form::Fields(Box::new(record), fields) }
}

fn number<'a>(s: &mut Scanner<'a>) -> Parsed<&'a str> {
    let start = s.pos;
    s.eat("-");
    s.take_while(|c| c.is_ascii_digit());
    let dots = s.run(|c| c == '.');
    if s.eat(".") && s.take_while(|c| c.is_ascii_digit()).is_empty() {
        s.pos = dots.start;
        return fail(Refusal::BadExpression, dots);
    }
    Ok(&s.text[start..s.pos])
}

fn name<'a>(s: &mut Scanner<'a>) -> Parsed<&'a str> {
    let start = s.pos;
    while s.peek().is_some_and(is_upper) {
        let module = s.run(|c| is_alphanumeric(c) || c == '_');
        if !s.text[module.end..].starts_with('.') {
            break;
        }
        s.pos = module.end + 1;
    }
    if s.take_while(is_name_char).is_empty() {
        s.pos -= 1;
        return fail(Refusal::BadExpression, s.run(is_operator_char));
    }
    Ok(&s.text[start..s.pos])
}

fn string(s: &mut Scanner) -> Parsed<String> {
    let (start, mut value) = (s.pos, String::new());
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
            _ => return fail(Refusal::BadEscape, s.pos - 1..s.next_char().end),
        });
        s.pos += 1;
    }
}
