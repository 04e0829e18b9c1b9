//! The tag that starts a line.

use std::ops::Range;

use super::chars::{is_blank, is_break};
use super::content::{parts, read_holes, read_interpolation};
use super::expression::{Closer, read_until};
use super::scanner::Scanner;
use super::{Quoter, Refusal};
use crate::dialect::holds_only_text;
use crate::text::line_end;
use crate::{Attribute, AttributeForm, Element, EndTag, Kind, Part, PartKind, Value};

/// A faulty tag that ran on for more bytes keeps them all. Reading them again would be quadratic.
const MAX_REREAD: usize = 16 * 1024;

/// Whether Hamlet writes no end tag for an empty element of this name.
pub fn is_void(name: &str) -> bool {
    (crate::is_void(name) || matches!(name, "basefont" | "frame" | "isindex" | "keygen"))
        && !name.bytes().any(|byte| byte.is_ascii_uppercase())
}

fn is_tag_space(c: char) -> bool {
    is_blank(c) || is_break(c)
}

/// Reads from the `<` at the scanner to the tag's end.
pub(super) fn read(s: &mut Scanner, quoter: Quoter) -> Kind {
    let (start, known) = (s.pos, s.failures.len());
    s.pos += 1;
    let written = s.run(|c| !is_tag_space(c) && !matches!(c, '.' | '#' | '!' | '>'));
    let name = &s.text[written.clone()];
    s.pos = written.end;
    if let Some(name) = name.strip_prefix('/') {
        s.take_while(|c| !is_break(c) && !matches!(c, '<' | '>'));
        s.eat(">");
        s.refuse(Refusal::ClosingTag, start..s.pos);
        let name_span = s.span(written.start + 1..written.end);
        return Kind::EndTag(EndTag { name: name.into(), name_span, closes: false });
    }
    let mut pieces = Pieces::read(s, quoter, true);
    let refused = s.failures[known..].iter().any(|failure| !is_forbidden(failure.refusal));
    if let Some(quote) = pieces.long_quote.filter(|_| refused || !pieces.is_closed)
        && (s.pos - start <= MAX_REREAD || pieces.unclosed_quote == Some(quote))
    {
        s.failures.truncate(known);
        s.seek(written.end);
        pieces = Pieces::read(s, quoter, false);
    }
    if !pieces.is_closed {
        if s.pos - start <= MAX_REREAD {
            let end = pieces.plausible_end.unwrap_or(s.pos);
            let had_long_quote = pieces.unclosed_quote.is_none();
            s.failures.truncate(known);
            s.seek(written.end);
            pieces = s.up_to(end, |s| Pieces::read(s, quoter, had_long_quote));
        }
        // White space at the end is not the tag's, unless a value or a fault holds it.
        let trimmed = s.text[..s.pos].trim_end_matches(is_tag_space).len();
        let last_piece = pieces.attributes.last().map_or(0, |last| last.span().end);
        let held = last_piece.saturating_sub(s.span(trimmed..trimmed).end) as usize;
        let blamed = s.failures[known..].iter().map(|failure| failure.range.end.min(s.pos));
        s.seek(blamed.fold(trimmed + held, usize::max));
        if pieces.unclosed_quote.is_none() {
            s.refuse(Refusal::UnclosedTag, start..s.pos);
        }
    }
    let name_len = name.find('/').unwrap_or(name.len());
    if name_len < name.len() {
        s.refuse(Refusal::SlashInTagName, written.start + name_len..written.start + name_len + 1);
    }
    let name = if name.is_empty() { "div" } else { &name[..name_len] };
    Kind::Element(Box::new(Element {
        name: name.into(),
        name_span: s.span(written.start..written.start + name_len),
        attributes: pieces.attributes,
        void: is_void(name),
        raw: holds_only_text(name),
        ..Element::default()
    }))
}

fn is_forbidden(refusal: Refusal) -> bool {
    matches!(refusal, Refusal::ForbiddenUrl | Refusal::ForbiddenMessage)
}

/// What stands between a tag's name and its end.
struct Pieces {
    quoter: Quoter,
    allows_long_quotes: bool,
    attributes: Vec<Attribute>,
    is_closed: bool,
    /// The first opening quote that its line does not close.
    long_quote: Option<usize>,
    unclosed_quote: Option<usize>,
    /// The end of the line before the first one that starts with a bare word.
    plausible_end: Option<usize>,
}

impl Pieces {
    fn read(s: &mut Scanner, quoter: Quoter, allows_long_quotes: bool) -> Pieces {
        let mut pieces = Pieces {
            quoter,
            allows_long_quotes,
            attributes: vec![],
            is_closed: false,
            long_quote: None,
            unclosed_quote: None,
            plausible_end: None,
        };
        loop {
            let before = s.pos;
            let starts_line = s.take_while(is_tag_space).contains(is_break);
            let is_interpolation = s.rest().starts_with("#{");
            match s.peek() {
                None | Some('<') => return pieces,
                Some('>') => {
                    s.pos += 1;
                    return Pieces { is_closed: true, ..pieces };
                }
                Some('=') => pieces.stray_equals(s, before),
                Some(_) => pieces.piece(s),
            }
            let is_word = pieces
                .attributes
                .last()
                .is_none_or(|attribute| attribute.value.is_none() && attribute.condition.is_none());
            if starts_line && (is_word || is_interpolation) {
                pieces.plausible_end.get_or_insert(before);
            }
        }
    }

    fn piece(&mut self, s: &mut Scanner) {
        let start = s.pos;
        let condition = s.eat(":").then(|| read_condition(s)).flatten();
        let here = s.pos;
        let (form, name, value) = match s.peek() {
            Some(sigil @ ('.' | '#')) if sigil == '.' || here == start => {
                s.pos += 1;
                let name = if sigil == '.' { "class" } else { "id" };
                (AttributeForm::Shortcut, name, Some(self.value(s, true)))
            }
            Some('*') if here == start && s.rest().starts_with("*{") => {
                let hole = read_interpolation(s, PartKind::Attributes);
                let (span, parts) = (s.span(hole.range.clone()), Box::new([hole.part(s)]));
                (AttributeForm::Spread, "", Some(Value { span, quote: None, parts }))
            }
            first => {
                if first == Some('*') && here == start {
                    s.refuse(Refusal::BadSpread, here..here + 1);
                }
                let name = s.take_while(|c| !is_tag_space(c) && !matches!(c, '=' | '<' | '>'));
                if name.is_empty() {
                    return s.refuse(Refusal::DanglingCondition, start..s.run(is_blank).end);
                }
                (AttributeForm::Named, name, s.eat("=").then(|| self.value(s, false)))
            }
        };
        let written = if form == AttributeForm::Shortcut { 1 } else { name.len() };
        let name_span = s.span(here..here + written);
        self.attributes.push(Attribute { name: name.into(), name_span, value, form, condition });
    }

    /// Gives the value after a detached `=` to the name before it.
    fn stray_equals(&mut self, s: &mut Scanner, before: usize) {
        s.pos += 1;
        s.take_while(is_blank);
        s.refuse(Refusal::StrayEquals, before..s.pos);
        let value = self.value(s, false);
        if let Some(last) = self.attributes.last_mut() {
            last.value.get_or_insert(value);
        }
    }

    fn value(&mut self, s: &mut Scanner, is_shortcut: bool) -> Value {
        let start = s.pos;
        if s.eat("\"") {
            return self.quoted_value(s);
        }
        let holes = read_holes(s, self.quoter, |rest| {
            is_tag_space(rest[0] as char)
                || rest[0] == b'>'
                || (is_shortcut && matches!(rest[0], b'.' | b'#'))
        });
        if s.peek() == Some('#') {
            s.refuse(Refusal::HashInShortcut, s.next_char());
        }
        Value { span: s.span(start..s.pos), quote: None, parts: parts(s, start..s.pos, &holes) }
    }

    fn quoted_value(&mut self, s: &mut Scanner) -> Value {
        let (quote, known) = (s.pos - 1, s.failures.len());
        let mut holes =
            read_holes(s, self.quoter, |rest| rest[0] == b'"' || is_break(rest[0] as char));
        if s.at_line_end() {
            self.long_quote.get_or_insert(quote);
            if self.allows_long_quotes {
                holes.extend(read_holes(s, self.quoter, |rest| rest[0] == b'"'));
            }
        }
        if s.peek() != Some('"') {
            self.unclosed_quote.get_or_insert(quote);
            if !self.allows_long_quotes {
                s.failures.truncate(known);
                s.seek(quote + 1);
                holes = read_holes(s, self.quoter, |rest| matches!(rest[0], b'>' | b'\n' | b'\r'));
            }
            s.refuse(Refusal::UnclosedQuote, quote..quote + 1);
        }
        let parts = parts(s, quote + 1..s.pos, &holes);
        s.eat("\"");
        Value { span: s.span(quote..s.pos), quote: Some('"'), parts }
    }
}

/// Reads what follows a condition's first colon. `None` leaves that to be read as a name.
fn read_condition(s: &mut Scanner) -> Option<Part> {
    let inside = s.pos;
    let end = match s.blaming_first_line(|s| read_until(s, Closer::Colon)) {
        Ok((_, end)) => end,
        Err(failure) => {
            let stuck = s.pos;
            let Some(colon) = second_colon(s) else {
                s.seek(inside);
                let word = s.run(|c| !is_tag_space(c) && !matches!(c, '=' | '<' | '>'));
                s.refuse(Refusal::UnclosedCondition, inside - 1..word.end);
                return (word.is_empty() || stuck > word.end + 256).then(|| {
                    s.seek(if word.is_empty() { inside } else { stuck });
                    condition(s, inside..s.pos, s.pos)
                });
            };
            s.refuse(failure.refusal, failure.range.start..failure.range.end.min(colon + 1));
            colon
        }
    };
    s.seek(end + 1);
    Some(condition(s, inside..end, s.pos))
}

fn condition(s: &Scanner, expression: Range<usize>, end: usize) -> Part {
    let span = s.span(expression.start - 1..end);
    Part { kind: PartKind::Condition, span, value: s.text[expression].into() }
}

/// The colon that seems to end the faulty condition in which the scanner is stuck.
fn second_colon(s: &Scanner) -> Option<usize> {
    let near = &s.text[..s.text.floor_char_boundary(s.pos + 256)];
    let rest = &near[s.pos..line_end(near, s.pos)];
    let colon = rest.find(':')?;
    let (before, after) = (&rest[..colon], &rest[colon + 1..]);
    let is_next_piece =
        before.ends_with(' ') || before.starts_with("=\"") || before.starts_with('>');
    (!is_next_piece && after.starts_with(|c: char| c == '.' || c.is_alphabetic()))
        .then_some(s.pos + colon)
}
