//! Hamlet's subset of Haskell expressions.
//!
//! Hamlet's own parser backtracks, but almost nothing that it backtracks over has a second parse.
//! This parser commits instead, so it runs in linear time and stops at the cause of an error.
//!
//! An *atom* is a name, a literal or something in brackets, followed by any `.field`s.

use std::ops::Range;

use super::chars::{is_blank, is_lower, is_name_char, is_operator_char, is_upper};
use super::literal;
use super::scanner::{ParseResult, Scanner, fail};
use crate::fault::Refusal;

/// How often one expression may backtrack after trying text such as `(")` as the start of a tuple.
const MAX_RETRIES: u32 = 16;

#[derive(Clone, Debug, PartialEq)]
pub struct Expression<'a> {
    pub form: Form<'a>,
    /// Its range in the parsed text, without any enclosing parentheses.
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form<'a> {
    /// A variable or a constructor, with its module.
    Name(&'a str),
    /// Any text without blanks between parentheses, which Hamlet reads as one name.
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
    /// Returns `None` unless all of `text` is one expression, nested at most `max_depth` deep.
    pub fn parse(text: &'a str, max_depth: usize) -> Option<Expression<'a>> {
        let mut scanner = Scanner::new(text, 0, max_depth);
        let (expression, end) = read_until(&mut scanner, Closer::LineEnd).ok()?;
        (end == text.len()).then_some(expression)
    }

    /// This expression and its subexpressions, outermost first.
    pub fn walk(&self) -> impl Iterator<Item = &Expression<'a>> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let next = stack.pop()?;
            match &next.form {
                Form::Apply(inner) | Form::List(inner) | Form::Tuple(inner) => {
                    stack.extend(inner.iter().rev());
                }
                Form::Fields(record, _) => stack.push(record),
                _ => {}
            }
            Some(next)
        })
    }

    /// Returns the name, if this is an unqualified variable.
    pub fn variable(&self) -> Option<&'a str> {
        let (Form::Name(name) | Form::Enclosed(name)) = self.form else { return None };
        if !name.starts_with(|c: char| !is_upper(c) && c != '\'' && !c.is_numeric()) {
            return None;
        }
        name.chars().all(is_name_char).then_some(name)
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

/// Returns an expression and its end. The scanner stops before the closer, or at the error.
pub(super) fn read_until<'a>(
    scanner: &mut Scanner<'a>,
    closer: Closer,
) -> ParseResult<(Expression<'a>, usize)> {
    let mut parser = ExpressionParser { closer, stop_reason: StopReason::Plain, retries: 0 };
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
    if closed { Ok((expression, end)) } else { parser.unexpected_token(scanner) }
}

/// Why the last expression could not continue, which determines the error for what follows it.
#[derive(Clone, Copy, PartialEq)]
enum StopReason {
    Plain,
    /// It already has its one operator.
    HasOperator,
    /// It starts with a list or a tuple, after which Hamlet reads nothing.
    LeadingBracket,
}

struct ExpressionParser {
    closer: Closer,
    stop_reason: StopReason,
    retries: u32,
}

impl ExpressionParser {
    fn expression<'a>(&mut self, s: &mut Scanner<'a>) -> ParseResult<Expression<'a>> {
        s.take_while(is_blank);
        let start = s.pos;
        let Some(first) = self.bare_atom(s)? else { return missing_atom(s) };
        if matches!(first.form, Form::List(_) | Form::Tuple(_)) && first.range.start == start {
            self.stop_reason = StopReason::LeadingBracket;
            return Ok(first);
        }
        let mut atoms = vec![with_fields(s, first)];
        self.more_atoms(s, &mut atoms)?;
        let left_end = s.pos;
        if let Some((operator, right)) = self.operator_and_operand(s)? {
            atoms = vec![operator, application(atoms, start..left_end), right];
            self.stop_reason = StopReason::HasOperator;
        } else if skip_separator(s) && s.eat("$") {
            atoms.push(self.after_dollar(s)?);
        } else {
            s.seek(left_end);
            self.stop_reason = StopReason::Plain;
        }
        let end = start + s.text[start..s.pos].trim_end_matches(is_blank).len();
        s.take_while(is_blank);
        Ok(application(atoms, start..end))
    }

    fn after_dollar<'a>(&mut self, s: &mut Scanner<'a>) -> ParseResult<Expression<'a>> {
        let dollar = s.pos - 1;
        let result = s.nested(|s| self.expression(s));
        if let Err(error) = &result
            && error.refusal == Refusal::BadExpression
            && s.text[dollar + 1..error.range.start.max(dollar + 1)].trim().is_empty()
        {
            return fail(Refusal::MissingOperand, dollar..dollar + 1);
        }
        result
    }

    fn operator_and_operand<'a>(
        &mut self,
        s: &mut Scanner<'a>,
    ) -> ParseResult<Option<(Expression<'a>, Expression<'a>)>> {
        let before = s.pos;
        let range = if skip_separator(s) { s.peek_while(is_operator_char) } else { before..before };
        let name = &s.text[range.clone()];
        let mut atoms = vec![];
        if !matches!(name, "" | "$") {
            s.pos = range.end;
            let result = self.more_atoms(s, &mut atoms);
            let may_end_condition =
                atoms.is_empty() && self.closer == Closer::Colon && name.starts_with(':');
            if !may_end_condition {
                result?;
            }
        }
        if atoms.is_empty() {
            s.seek(before);
            return Ok(None);
        }
        let start = s.pos - s.text[range.end..s.pos].trim_start().len();
        let operator = Expression { form: Form::Operator(name), range };
        Ok(Some((operator, application(atoms, start..s.pos))))
    }

    fn more_atoms<'a>(
        &mut self,
        s: &mut Scanner<'a>,
        atoms: &mut Vec<Expression<'a>>,
    ) -> ParseResult<()> {
        loop {
            let before = s.pos;
            if skip_separator(s)
                && let Some(atom) = self.bare_atom(s)?
            {
                atoms.push(with_fields(s, atom));
            } else {
                s.pos = before;
                return Ok(());
            }
        }
    }

    /// Reads an atom without its fields. Returns `None` if none starts here.
    fn bare_atom<'a>(&mut self, s: &mut Scanner<'a>) -> ParseResult<Option<Expression<'a>>> {
        let start = s.pos;
        let form = match s.rest().as_bytes() {
            [b'(', ..] => return self.parenthesized(s).map(Some),
            [b'[', ..] => Form::List(self.items(s, ']')?),
            [b'"', ..] => Form::String(literal::string(s)?),
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => Form::Number(literal::number(s)?),
            _ if s.peek().is_some_and(is_name_char) => Form::Name(literal::qualified_name(s)?),
            _ => return Ok(None),
        };
        Ok(Some(Expression { form, range: start..s.pos }))
    }

    /// Reads a tuple, one enclosed name, or an expression in parentheses, preferred in that order.
    fn parenthesized<'a>(&mut self, s: &mut Scanner<'a>) -> ParseResult<Expression<'a>> {
        let start = s.pos;
        s.pos += 1;
        let inside = s.peek_while(|c| !matches!(c, ' ' | '\t' | '\n' | '\r' | '(' | ')'));
        s.pos = start;
        let name = &s.text[inside.clone()];
        let is_name = !name.is_empty() && s.text[inside.end..].starts_with(')');
        // The `)` after a quote may be inside a string, and the tuple may continue past it.
        let may_be_tuple = name.contains(',') || (name.contains('"') && self.retries < MAX_RETRIES);
        if !is_name || may_be_tuple {
            match self.items(s, ')') {
                Ok(items) if items.len() > 1 => {
                    return Ok(Expression { form: Form::Tuple(items), range: start..s.pos });
                }
                _ if is_name => {
                    if s.pos > inside.end + 1 {
                        self.retries += 1;
                    }
                }
                Ok(mut items) => {
                    return match items.pop() {
                        Some(expression) => Ok(expression),
                        None => fail(Refusal::BadExpression, start..s.pos),
                    };
                }
                Err(error) => return Err(error),
            }
        }
        s.seek(inside.end + 1);
        Ok(Expression { form: Form::Enclosed(name), range: inside })
    }

    /// Reads the expressions between the bracket at the scanner and `close`.
    fn items<'a>(&mut self, s: &mut Scanner<'a>, close: char) -> ParseResult<Vec<Expression<'a>>> {
        let open = s.pos..s.pos + 1;
        s.pos += 1;
        s.nested(|s| {
            let mut items = vec![];
            while !(items.is_empty() && s.peek() == Some(close)) {
                if !items.is_empty() && s.rest().trim_start_matches(is_blank).starts_with(close) {
                    return fail(Refusal::TrailingComma, s.pos - 1..s.pos);
                }
                items.push(self.expression(s)?);
                match s.peek() {
                    Some(',') => s.pos += 1,
                    Some(c) if c == close => break,
                    None | Some('\n' | '\r' | '}' | ')' | ']') => {
                        return fail(Refusal::UnclosedBracket, open);
                    }
                    _ => return self.unexpected_token(s),
                }
            }
            s.pos += 1;
            Ok(items)
        })
    }

    /// Returns the error for unexpected text after a complete expression.
    fn unexpected_token<T>(&self, s: &Scanner) -> ParseResult<T> {
        let operator = s.peek_while(is_operator_char);
        let before = &s.text[..operator.start];
        let after = &s.text[operator.end..];
        if self.stop_reason == StopReason::LeadingBracket && !s.at_line_end() {
            let blanks = s.peek_while(is_blank);
            let range = if blanks.is_empty() { s.next_char_range() } else { blanks };
            return fail(Refusal::AfterLeadingBracket, range);
        }
        reject_unsupported_syntax(s)?;
        let refusal = match &s.text[operator.clone()] {
            "" => return fail(Refusal::BadExpression, s.next_char_range()),
            ".." | "->" | "<-" | "=" | "|" | "\\" => Refusal::BadExpression,
            _ if !after.trim_start_matches(is_blank).starts_with(starts_atom) => {
                Refusal::MissingOperand
            }
            _ if self.stop_reason == StopReason::HasOperator => Refusal::SecondOperator,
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

/// Fails if backticks or an interpolation start here, neither of which an expression may contain.
fn reject_unsupported_syntax(s: &Scanner) -> ParseResult<()> {
    let (refusal, opener_len, closer) = match s.rest().as_bytes() {
        [b'`', ..] => (Refusal::Backticks, 1, '`'),
        [b'#' | b'@' | b'^', b'{', ..] => (Refusal::NestedInterpolation, 2, '}'),
        _ => return Ok(()),
    };
    let mut end = s.pos + opener_len;
    let inside = &s.text[end..];
    if let Some(len) = inside.find(['`', '{', '}', '\n', '\r'])
        && inside[len..].starts_with(closer)
    {
        end += len + 1;
    }
    fail(refusal, s.pos..end)
}

/// Returns the error for text that does not start an expression.
fn missing_atom<T>(s: &Scanner) -> ParseResult<T> {
    reject_unsupported_syntax(s)?;
    let operator = s.peek_while(is_operator_char);
    match &s.text[operator.clone()] {
        "" | "\\" => fail(Refusal::BadExpression, s.next_char_range()),
        _ => fail(Refusal::MissingOperand, operator),
    }
}

/// Applies the first atom to the others, if there are any.
fn application(mut atoms: Vec<Expression>, range: Range<usize>) -> Expression {
    match atoms.len() {
        1 => atoms.remove(0),
        _ => Expression { form: Form::Apply(atoms), range },
    }
}

/// Skips spaces, and returns whether another atom may follow. A parenthesis or a string needs none.
fn skip_separator(s: &mut Scanner) -> bool {
    !s.take_while(|c| c == ' ').is_empty() || s.rest().starts_with(['(', '"'])
}

fn with_fields<'a>(s: &mut Scanner<'a>, record: Expression<'a>) -> Expression<'a> {
    let mut fields = vec![];
    while starts_field(s.rest()) {
        s.pos += 1;
        fields.push(s.take_while(is_name_char));
    }
    if fields.is_empty() {
        return record;
    }
    Expression { range: record.range.start..s.pos, form: Form::Fields(Box::new(record), fields) }
}

fn starts_field(text: &str) -> bool {
    text.strip_prefix('.').is_some_and(|name| name.starts_with(|c| c == '_' || is_lower(c)))
}
