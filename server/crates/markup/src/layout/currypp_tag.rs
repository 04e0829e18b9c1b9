//! Parses the characters from a `<` to its `>` as currypp does.

use std::ops::Range;

use super::currypp_text::{SourceChar, parts};
use crate::cursor::Cursor;
use crate::elements::is_one_of;
use crate::fault::FaultKind;
use crate::kind::{Attribute, Element, EndTag, Kind, Value};

/// Returns the tag, or `None` if currypp reads all of `chars` as text.
pub(super) fn read(cursor: &mut Cursor, chars: &[SourceChar]) -> Option<Kind> {
    let mut parser = TagParser { cursor, chars, index: 1, open_quote: None };
    let is_end_tag = parser.eat('/');
    let digits = parser.take_while(|c| c.is_ascii_digit());
    if !digits.is_empty() {
        parser.fault(FaultKind::DigitStartsName, digits.clone());
    }
    let Some(first) = parser.peek() else {
        parser.report_crash();
        return None;
    };
    if !first.is_ascii_alphabetic() {
        return None;
    }
    Some(if is_end_tag { parser.end_tag(digits.start) } else { parser.start_tag(digits.start) })
}

/// Its positions and ranges are indices into `chars`, not byte offsets.
struct TagParser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    chars: &'a [SourceChar],
    index: usize,
    /// The opening quote of a value that is never closed.
    open_quote: Option<usize>,
}

impl TagParser<'_, '_> {
    fn peek(&self) -> Option<char> {
        self.chars.get(self.index).map(|c| c.value)
    }

    fn eat(&mut self, expected: char) -> bool {
        let found = self.peek() == Some(expected);
        if found {
            self.index += 1;
        }
        found
    }

    fn take_while(&mut self, predicate: impl Fn(char) -> bool) -> Range<usize> {
        let start = self.index;
        self.index += self.chars[start..].iter().take_while(|c| predicate(c.value)).count();
        start..self.index
    }

    fn skip_spaces(&mut self) {
        self.take_while(|c| c == ' ');
    }

    fn values(&self, range: Range<usize>) -> impl Iterator<Item = char> {
        self.chars[range].iter().map(|c| c.value)
    }

    /// Converts a range of characters to a range of bytes in the text.
    fn bytes(&self, range: Range<usize>) -> Range<usize> {
        let end = self.chars[range.end.max(1) - 1].end;
        if range.is_empty() { end..end } else { self.chars[range.start].start..end }
    }

    fn fault(&mut self, kind: FaultKind, range: Range<usize>) {
        self.cursor.fault(kind, self.bytes(range));
    }

    /// Reports that the text ends inside the tag. This crashes currypp, so no other error applies.
    fn report_crash(&mut self) {
        self.cursor.clear_faults();
        match self.open_quote.or_else(|| self.unpaired_quote()) {
            Some(quote) => self.fault(FaultKind::UnclosedQuote, quote..quote + 1),
            None => {
                let name = self.values(1..self.chars.len()).take_while(|c| !c.is_whitespace());
                self.fault(FaultKind::UnclosedTag, 0..1 + name.count());
            }
        }
    }

    fn unpaired_quote(&self) -> Option<usize> {
        let mut open: Option<usize> = None;
        for (index, c) in self.chars.iter().enumerate() {
            match open {
                None if matches!(c.value, '"' | '\'') => open = Some(index),
                Some(quote) if self.chars[quote].value == c.value => open = None,
                _ => {}
            }
        }
        open
    }

    /// Reports the characters from `from` to the final `>`, and at least one.
    fn report_junk(&mut self, from: usize) {
        let ends_with_bracket = self.chars.last().is_some_and(|last| last.value == '>');
        let end = self.chars.len() - usize::from(ends_with_bracket);
        self.fault(FaultKind::JunkAtTagEnd, from..end.max(from + 1));
    }

    /// Reads a name up to one of `terminators`. `start` is before its leading digits, if it has any.
    fn name(&mut self, start: usize, terminators: &[char]) -> Range<usize> {
        let name = self.take_while(|c| !terminators.contains(&c));
        if !self.values(name.clone()).all(|c| c.is_ascii_alphanumeric()) {
            self.fault(FaultKind::BadNameCharacter, start..name.end);
        }
        name
    }

    fn end_tag(mut self, name_start: usize) -> Kind {
        let name = self.name(name_start, &['>', ' ']);
        if self.peek().is_none() {
            self.report_crash();
        }
        self.skip_spaces();
        if self.index + 1 < self.chars.len() {
            self.report_junk(self.index);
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
            let attribute = self.attribute();
            if !attribute.name.is_empty() {
                element.attributes.push(attribute);
            }
            self.skip_spaces();
        }
        let end = self.index;
        element.self_closing = self.eat('/');
        match self.peek() {
            None => self.report_crash(),
            Some('>') if self.index + 1 == self.chars.len() => {}
            Some(_) => self.report_junk(end),
        }
        Kind::Element(Box::new(element))
    }

    fn attribute(&mut self) -> Attribute {
        let name = self.take_while(|c| !matches!(c, ' ' | '=' | '>'));
        self.skip_spaces();
        let value = if self.eat('=') { Some(self.value(name.start)) } else { None };
        let name_span = self.cursor.span(self.bytes(name.clone()));
        Attribute { name: self.values(name).collect(), name_span, value, ..Attribute::default() }
    }

    fn value(&mut self, attribute_start: usize) -> Value {
        let after_equals = self.index;
        self.skip_spaces();
        let start = self.index;
        let quote = self.peek().filter(|c| matches!(c, '"' | '\''));
        let content = match quote {
            Some(quote) => self.quoted(quote),
            None if self.peek() == Some('>') => {
                self.fault(FaultKind::EmptyUnquotedValue, attribute_start..after_equals);
                vec![]
            }
            None => self.unquoted(),
        };
        let written = start..self.index;
        // currypp consumes the space that ends an unquoted value, and then expects another.
        let after_space = quote.is_none() && self.eat(' ');
        if self.peek().is_some_and(|c| !matches!(c, ' ' | '/' | '>')) {
            if after_space {
                self.fault(FaultKind::NeedlessSeparatorWarning, written.clone());
            } else {
                self.fault(FaultKind::UnseparatedAttributes, self.index..self.index + 1);
            }
        }
        let span = self.cursor.span(self.bytes(written));
        Value { span, quote, parts: parts(self.cursor, &content) }
    }

    fn quoted(&mut self, quote: char) -> Vec<SourceChar> {
        self.index += 1;
        let content = self.take_while(|c| c != quote);
        if !self.eat(quote) {
            self.open_quote = Some(content.start - 1);
        }
        self.chars[content].to_vec()
    }

    fn unquoted(&mut self) -> Vec<SourceChar> {
        let written = self.take_while(|c| !matches!(c, ' ' | '/' | '>'));
        let first_dropped = self.values(written.clone()).position(is_dropped_when_unquoted);
        if let Some(position) = first_dropped {
            let index = written.start + position;
            self.fault(FaultKind::BadCharacterInUnquotedValue, index..index + 1);
        }
        self.chars[written].iter().copied().filter(|c| !is_dropped_when_unquoted(c.value)).collect()
    }
}

fn is_dropped_when_unquoted(c: char) -> bool {
    matches!(c, '"' | '\'' | '=')
}
