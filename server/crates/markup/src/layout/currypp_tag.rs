//! What currypp makes of the characters from a `<` to its `>`.

use std::ops::Range;

use super::currypp::{Char, parts};
use crate::dialect::is_one_of;
use crate::parse::Cursor;
use crate::{Attribute, Element, EndTag, FaultKind, Kind, Value};

/// The tag, or `None` where currypp takes all of it for text.
pub(super) fn read(cursor: &mut Cursor, chars: &[Char]) -> Option<Kind> {
    let mut tag = Tag { cursor, chars, at: 1, open_quote: None };
    let is_end_tag = tag.eat('/');
    let digits = tag.take_while(|c| c.is_ascii_digit());
    if !digits.is_empty() {
        tag.fault(FaultKind::DigitStartsName, digits.clone());
    }
    if tag.peek().is_none() {
        tag.crash();
    }
    tag.peek().filter(char::is_ascii_alphabetic)?;
    Some(if is_end_tag { tag.end_tag(digits.start) } else { tag.start_tag(digits.start) })
}

struct Tag<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    chars: &'a [Char],
    at: usize,
    /// The quote of a value that runs to the end.
    open_quote: Option<usize>,
}

impl Tag<'_, '_> {
    fn peek(&self) -> Option<char> {
        self.chars.get(self.at).map(|c| c.value)
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += usize::from(found);
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Range<usize> {
        let start = self.at;
        self.at += self.chars[start..].iter().take_while(|c| wanted(c.value)).count();
        start..self.at
    }

    fn skip_spaces(&mut self) {
        self.take_while(|c| c == ' ');
    }

    fn values(&self, range: Range<usize>) -> impl Iterator<Item = char> {
        self.chars[range].iter().map(|c| c.value)
    }

    /// The bytes of the file that a range of characters stands for.
    fn bytes(&self, range: Range<usize>) -> Range<usize> {
        let end = self.chars[range.end.max(1) - 1].end;
        if range.is_empty() { end..end } else { self.chars[range.start].start..end }
    }

    fn fault(&mut self, kind: FaultKind, range: Range<usize>) {
        self.cursor.fault(kind, self.bytes(range));
    }

    /// currypp has run out of characters in the middle of the tag.
    fn crash(&mut self) {
        self.cursor.retract_faults();
        match self.open_quote.or_else(|| self.unpaired_quote()) {
            Some(quote) => self.fault(FaultKind::UnclosedQuote, quote..quote + 1),
            None => {
                let name = self.values(1..self.chars.len()).take_while(|c| !c.is_whitespace());
                self.fault(FaultKind::UnclosedTag, 0..1 + name.count());
            }
        }
    }

    fn unpaired_quote(&self) -> Option<usize> {
        self.chars.iter().enumerate().fold(None, |open: Option<usize>, (index, c)| match open {
            None => matches!(c.value, '"' | '\'').then_some(index),
            Some(quote) => open.filter(|_| self.chars[quote].value != c.value),
        })
    }

    /// Blames what stands from here on, unless it is just the tag's last character.
    fn blame_junk(&mut self, from: usize) {
        let end = self.chars.len() - usize::from(self.chars[self.chars.len() - 1].value == '>');
        self.fault(FaultKind::JunkAtTagEnd, from..end.max(from + 1));
    }

    fn name(&mut self, start: usize, ends: &[char]) -> Range<usize> {
        let name = self.take_while(|c| !ends.contains(&c));
        if !self.values(name.clone()).all(|c| c.is_ascii_alphanumeric()) {
            self.fault(FaultKind::BadNameCharacter, start..name.end);
        }
        name
    }

    fn end_tag(mut self, name_start: usize) -> Kind {
        let name = self.name(name_start, &['>', ' ']);
        if self.peek().is_none() {
            self.crash();
        }
        self.skip_spaces();
        if self.at + 1 < self.chars.len() {
            self.blame_junk(self.at);
        }
        let name_span = self.cursor.span(self.bytes(name_start..name.end));
        Kind::EndTag(EndTag { name: self.values(name).collect(), name_span, closes: false })
    }

    fn start_tag(mut self, name_start: usize) -> Kind {
        let name = self.name(name_start, &['>', ' ', '/']);
        let mut element = Element {
            name: self.values(name.clone()).filter(char::is_ascii_alphanumeric).collect(),
            name_span: self.cursor.span(self.bytes(name_start..name.end)),
            ..Element::default()
        };
        element.strict = is_one_of(&element.name, &["script", "style", "pre"]);
        self.skip_spaces();
        while self.peek().is_some_and(|c| c != '/' && c != '>') {
            element
                .attributes
                .extend(Some(self.attribute()).filter(|found| !found.name.is_empty()));
            self.skip_spaces();
        }
        let end = self.at;
        element.self_closing = self.eat('/');
        match self.peek() {
            None => self.crash(),
            Some('>') if self.at + 1 == self.chars.len() => {}
            Some(_) => self.blame_junk(end),
        }
        Kind::Element(Box::new(element))
    }

    fn attribute(&mut self) -> Attribute {
        let name = self.take_while(|c| !matches!(c, ' ' | '=' | '>'));
        self.skip_spaces();
        let value = self.eat('=').then(|| self.value(name.start));
        let name_span = self.cursor.span(self.bytes(name.clone()));
        Attribute { name: self.values(name).collect(), name_span, value, ..Attribute::default() }
    }

    fn value(&mut self, attribute_start: usize) -> Value {
        let after_equals = self.at;
        self.skip_spaces();
        let start = self.at;
        let quote = self.peek().filter(|c| matches!(c, '"' | '\''));
        let content = match quote {
            Some(quote) => self.quoted(quote),
            None if self.peek() == Some('>') => {
                self.fault(FaultKind::EmptyUnquotedValue, attribute_start..after_equals);
                vec![]
            }
            None => self.unquoted(),
        };
        let written = start..self.at;
        // An unquoted value uses up the space that ends it, and then another is wanted.
        let after_space = quote.is_none() && self.eat(' ');
        if self.peek().is_some_and(|c| !matches!(c, ' ' | '/' | '>')) {
            match after_space {
                true => self.fault(FaultKind::NeedlessSeparatorWarning, written.clone()),
                false => self.fault(FaultKind::UnseparatedAttributes, self.at..self.at + 1),
            }
        }
        let span = self.cursor.span(self.bytes(written));
        Value { span, quote, parts: parts(self.cursor, &content) }
    }

    fn quoted(&mut self, quote: char) -> Vec<Char> {
        self.at += 1;
        let content = self.take_while(|c| c != quote);
        if !self.eat(quote) {
            self.open_quote = Some(content.start - 1);
        }
        self.chars[content].to_vec()
    }

    fn unquoted(&mut self) -> Vec<Char> {
        let written = self.take_while(|c| !matches!(c, ' ' | '/' | '>'));
        let is_dropped = |c: char| matches!(c, '"' | '\'' | '=');
        let dropped = self.values(written.clone()).position(is_dropped);
        if let Some(index) = dropped.map(|index| written.start + index) {
            self.fault(FaultKind::BadCharacterInUnquotedValue, index..index + 1);
        }
        self.chars[written].iter().copied().filter(|c| !is_dropped(c.value)).collect()
    }
}
