//! The tag that starts a line.

use std::ops::Range;

use offside_text::lines::line_end;

use super::chars::{is_blank, is_break};
use super::content::{parts, read_interpolation, scan_text};
use super::expression::{Closer, read_until};
use super::scanner::Scanner;
use crate::dialect::Quoter;
use crate::elements::{self, is_text_only};
use crate::fault::Refusal;
use crate::kind::{Attribute, AttributeForm, Element, EndTag, Kind, Part, PartKind, Value};

/// An invalid tag that is longer than this is not read again in search of a better end, because
/// that would be quadratic.
const MAX_REREAD_LEN: usize = 16 * 1024;

/// How many bytes error recovery searches or rereads in an invalid condition.
const MAX_CONDITION_RECOVERY_LEN: usize = 256;

/// Whether Hamlet writes no end tag for an empty element with this name.
pub fn is_void(name: &str) -> bool {
    (elements::is_void(name) || matches!(name, "basefont" | "frame" | "isindex" | "keygen"))
        && !name.bytes().any(|byte| byte.is_ascii_uppercase())
}

fn is_tag_space(c: char) -> bool {
    is_blank(c) || is_break(c)
}

fn is_attribute_name_char(c: char) -> bool {
    !is_tag_space(c) && !matches!(c, '=' | '<' | '>')
}

/// Reads from the `<` at the scanner to the end of the tag.
pub(super) fn read(s: &mut Scanner, quoter: Quoter) -> Kind {
    let start = s.pos;
    s.pos += 1;
    let mut name = s.peek_while(|c| !is_tag_space(c) && !matches!(c, '.' | '#' | '!' | '>'));
    s.pos = name.end;
    let written = &s.text[name.clone()];
    if written.starts_with('/') {
        return end_tag(s, start, name.start + 1..name.end);
    }
    let attributes = read_attributes(s, quoter, start);
    if let Some(index) = written.find('/') {
        name.end = name.start + index;
        s.report(Refusal::SlashInTagName, name.end..name.end + 1);
    }
    let element_name = if written.is_empty() { "div" } else { &s.text[name.clone()] };
    Kind::Element(Box::new(Element {
        name: element_name.into(),
        name_span: s.span(name),
        attributes,
        void: is_void(element_name),
        raw: is_text_only(element_name),
        ..Element::default()
    }))
}

/// Reads the rest of an end tag, which Hamlet does not allow at the start of a line.
fn end_tag(s: &mut Scanner, start: usize, name: Range<usize>) -> Kind {
    s.take_while(|c| !is_break(c) && !matches!(c, '<' | '>'));
    s.eat(">");
    s.report(Refusal::ClosingTag, start..s.pos);
    let name_span = s.span(name.clone());
    Kind::EndTag(EndTag { name: s.text[name].into(), name_span, closes: false })
}

/// Reads from a tag's name to its end. An invalid tag is read again, to end where it most likely
/// should have.
fn read_attributes(s: &mut Scanner, quoter: Quoter, tag_start: usize) -> Vec<Attribute> {
    let start = s.pos;
    let earlier_errors = s.errors.len();
    let mut list = AttributeList::read(s, quoter, QuoteExtent::AnyLines);

    // In an invalid tag, a value that spans lines probably lacks its closing quote.
    let is_invalid = !list.is_closed
        || s.errors[earlier_errors..].iter().any(|error| !is_quoter_error(error.refusal));
    if is_invalid
        && let Some(quote) = list.multiline_quote
        && (s.pos - tag_start <= MAX_REREAD_LEN || list.unclosed_quote == Some(quote))
    {
        s.backtrack(start, earlier_errors);
        list = AttributeList::read(s, quoter, QuoteExtent::OneLine);
    }
    if list.is_closed {
        return list.attributes;
    }

    if s.pos - tag_start <= MAX_REREAD_LEN {
        let end = list.likely_end.unwrap_or(s.pos);
        let extent = match list.unclosed_quote {
            Some(_) => QuoteExtent::OneLine,
            None => QuoteExtent::AnyLines,
        };
        s.backtrack(start, earlier_errors);
        list = s.up_to(end, |s| AttributeList::read(s, quoter, extent));
    }
    s.seek(unclosed_tag_end(s, &list.attributes, earlier_errors));
    if list.unclosed_quote.is_none() {
        s.report(Refusal::UnclosedTag, tag_start..s.pos);
    }
    list.attributes
}

/// Returns the scanner's position without the whitespace before it, except for whitespace that is
/// part of a value or of one of the tag's errors.
fn unclosed_tag_end(s: &Scanner, attributes: &[Attribute], earlier_errors: usize) -> usize {
    let mut end = s.text[..s.pos].trim_end_matches(is_tag_space).len();
    if let Some(last) = attributes.last() {
        end = end.max(s.origin + last.span().end as usize);
    }
    for error in &s.errors[earlier_errors..] {
        end = end.max(error.range.end.min(s.pos));
    }
    end
}

/// Whether the syntax is valid, and only the quoter rejects it.
fn is_quoter_error(refusal: Refusal) -> bool {
    matches!(refusal, Refusal::ForbiddenUrl | Refusal::ForbiddenMessage)
}

/// How far a quoted value may reach.
#[derive(Clone, Copy, PartialEq)]
enum QuoteExtent {
    AnyLines,
    OneLine,
}

/// The text between a tag's name and its end.
struct AttributeList {
    quoter: Quoter,
    quote_extent: QuoteExtent,
    attributes: Vec<Attribute>,
    /// It ends with `>`.
    is_closed: bool,
    /// The first opening quote that is not closed on its line.
    multiline_quote: Option<usize>,
    /// The first opening quote that is not closed at all.
    unclosed_quote: Option<usize>,
    /// The end of the line before the first one that starts like text.
    likely_end: Option<usize>,
}

impl AttributeList {
    fn read(s: &mut Scanner, quoter: Quoter, quote_extent: QuoteExtent) -> AttributeList {
        let mut list = AttributeList {
            quoter,
            quote_extent,
            attributes: vec![],
            is_closed: false,
            multiline_quote: None,
            unclosed_quote: None,
            likely_end: None,
        };
        loop {
            let previous_end = s.pos;
            let starts_line = s.take_while(is_tag_space).contains(is_break);
            let is_interpolation = s.rest().starts_with("#{");
            match s.peek() {
                None | Some('<') => return list,
                Some('>') => {
                    s.pos += 1;
                    list.is_closed = true;
                    return list;
                }
                Some('=') => list.stray_equals(s, previous_end),
                Some(_) => list.attribute(s),
            }
            if starts_line && (is_interpolation || list.attributes.last().is_none_or(is_bare_word))
            {
                list.likely_end.get_or_insert(previous_end);
            }
        }
    }

    fn attribute(&mut self, s: &mut Scanner) {
        let start = s.pos;
        let condition = if s.eat(":") { read_condition(s) } else { None };
        // Only a class or a named attribute may follow a condition.
        let follows_colon = s.pos > start;
        let attribute = match s.peek() {
            Some('.') => self.shortcut(s, "class"),
            Some('#') if !follows_colon => self.shortcut(s, "id"),
            Some('*') if !follows_colon && s.rest().starts_with("*{") => spread(s),
            Some(first) if is_attribute_name_char(first) => {
                if first == '*' && !follows_colon {
                    s.report(Refusal::BadSpread, s.pos..s.pos + 1);
                }
                self.named(s)
            }
            _ => {
                s.report(Refusal::DanglingCondition, start..s.peek_while(is_blank).end);
                return;
            }
        };
        self.attributes.push(Attribute { condition, ..attribute });
    }

    fn shortcut(&mut self, s: &mut Scanner, name: &str) -> Attribute {
        let name_span = s.span(s.pos..s.pos + 1);
        s.pos += 1;
        let form = AttributeForm::Shortcut;
        let value = Some(self.value(s, form));
        Attribute { name: name.into(), name_span, value, form, condition: None }
    }

    fn named(&mut self, s: &mut Scanner) -> Attribute {
        let start = s.pos;
        let name = s.take_while(is_attribute_name_char);
        let name_span = s.span(start..s.pos);
        let form = AttributeForm::Named;
        let value = if s.eat("=") { Some(self.value(s, form)) } else { None };
        Attribute { name: name.into(), name_span, value, form, condition: None }
    }

    /// Reports a detached `=`, and assigns the value after it to the attribute before it.
    fn stray_equals(&mut self, s: &mut Scanner, previous_end: usize) {
        s.pos += 1;
        s.take_while(is_blank);
        s.report(Refusal::StrayEquals, previous_end..s.pos);
        let value = self.value(s, AttributeForm::Named);
        if let Some(last) = self.attributes.last_mut() {
            last.value.get_or_insert(value);
        }
    }

    fn value(&mut self, s: &mut Scanner, form: AttributeForm) -> Value {
        if s.peek() == Some('"') {
            return self.quoted_value(s);
        }
        let start = s.pos;
        let interpolations = scan_text(s, self.quoter, |rest| {
            is_tag_space(rest[0] as char)
                || rest[0] == b'>'
                || (form == AttributeForm::Shortcut && matches!(rest[0], b'.' | b'#'))
        });
        if s.peek() == Some('#') {
            s.report(Refusal::HashInShortcut, s.next_char_range());
        }
        let parts = parts(s, start..s.pos, &interpolations);
        Value { span: s.span(start..s.pos), quote: None, parts }
    }

    fn quoted_value(&mut self, s: &mut Scanner) -> Value {
        let quote = s.pos;
        let earlier_errors = s.errors.len();
        s.pos += 1;
        let mut interpolations =
            scan_text(s, self.quoter, |rest| matches!(rest[0], b'"' | b'\n' | b'\r'));
        if s.at_line_end() {
            self.multiline_quote.get_or_insert(quote);
            if self.quote_extent == QuoteExtent::AnyLines {
                interpolations.extend(scan_text(s, self.quoter, |rest| rest[0] == b'"'));
            }
        }
        if s.peek() != Some('"') {
            self.unclosed_quote.get_or_insert(quote);
            if self.quote_extent == QuoteExtent::OneLine {
                s.backtrack(quote + 1, earlier_errors);
                interpolations =
                    scan_text(s, self.quoter, |rest| matches!(rest[0], b'>' | b'\n' | b'\r'));
            }
            s.report(Refusal::UnclosedQuote, quote..quote + 1);
        }
        let parts = parts(s, quote + 1..s.pos, &interpolations);
        s.eat("\"");
        Value { span: s.span(quote..s.pos), quote: Some('"'), parts }
    }
}

fn is_bare_word(attribute: &Attribute) -> bool {
    attribute.value.is_none() && attribute.condition.is_none()
}

fn spread(s: &mut Scanner) -> Attribute {
    let name_span = s.span(s.pos..s.pos);
    let part = read_interpolation(s, PartKind::Attributes).to_part(s);
    let value = Some(Value { span: part.span, quote: None, parts: Box::new([part]) });
    Attribute { name_span, value, form: AttributeForm::Spread, ..Attribute::default() }
}

/// Reads a condition after its first colon. With `None`, the text is left to be read as a name.
fn read_condition(s: &mut Scanner) -> Option<Part> {
    let start = s.pos;
    let end = match s.preferring_first_line(|s| read_until(s, Closer::Colon)) {
        Ok((_, end)) => end,
        Err(error) => {
            let Some(colon) = find_second_colon(s) else { return unclosed_condition(s, start) };
            s.report(error.refusal, error.range.start..error.range.end.min(colon + 1));
            colon
        }
    };
    s.seek(end + 1);
    Some(condition_part(s, start..end))
}

/// Recovers from a condition without a second colon, whose expression begins at `start`.
fn unclosed_condition(s: &mut Scanner, start: usize) -> Option<Part> {
    let stopped_at = s.pos;
    s.seek(start);
    let word = s.peek_while(is_attribute_name_char);
    s.report(Refusal::UnclosedCondition, start - 1..word.end);
    if !word.is_empty() {
        if stopped_at <= word.end + MAX_CONDITION_RECOVERY_LEN {
            return None;
        }
        s.seek(stopped_at);
    }
    Some(condition_part(s, start..s.pos))
}

/// Returns the condition that runs from the colon before `expression` to the scanner.
fn condition_part(s: &Scanner, expression: Range<usize>) -> Part {
    let span = s.span(expression.start - 1..s.pos);
    Part { kind: PartKind::Condition, span, value: s.text[expression].into() }
}

/// Returns the colon that probably ends the invalid condition in which the scanner stopped.
fn find_second_colon(s: &Scanner) -> Option<usize> {
    let text = &s.text[..s.text.floor_char_boundary(s.pos + MAX_CONDITION_RECOVERY_LEN)];
    let (before, after) = text[s.pos..line_end(text, s.pos)].split_once(':')?;
    let is_past_condition =
        before.ends_with(' ') || before.starts_with("=\"") || before.starts_with('>');
    if is_past_condition || !after.starts_with(|c: char| c == '.' || c.is_alphabetic()) {
        return None;
    }
    Some(s.pos + before.len())
}
