//! Semantic tokens, which highlight templates in editors that have no grammar for them.

use std::ops::Range;

use offside_base::Context;
use offside_markup::{At, Dialect, Kind, Part, PartKind, Syntax, Value, Verbatim};

use super::hamlet;
use super::locate::blocks_in;
use crate::data::{SemanticToken, TokenKind};

pub(super) fn tokens(cx: Context, range: Range<usize>) -> Vec<SemanticToken> {
    let mut tokens = Vec::new();
    for block in blocks_in(cx, range.clone()) {
        let dialect = block.dialect();
        let mut tokens = Tokens { dialect, found: &mut tokens };
        tokens.add(block.opener.clone(), TokenKind::Keyword);
        let mut raw_end = 0;
        for at in block.root().descendants_in(range.clone()) {
            if at.element().is_some_and(|element| element.raw) {
                raw_end = at.start + at.text_len();
            }
            let is_raw_text = at.start < raw_end && matches!(at.kind(), Kind::Text(_));
            if !is_raw_text {
                tokens.add_node(at);
            }
            match dialect.syntax() {
                Syntax::Layout => {}
                Syntax::Hamlet => hamlet::add_code_tokens(&mut tokens, at, dialect.max_depth),
            }
        }
    }
    tokens
}

/// Collects the tokens of one block.
pub(crate) struct Tokens<'a> {
    dialect: Dialect,
    found: &'a mut Vec<SemanticToken>,
}

impl Tokens<'_> {
    pub(super) fn add(&mut self, range: Range<usize>, kind: TokenKind) {
        if !range.is_empty() {
            self.found.push(SemanticToken { range, kind });
        }
    }

    fn add_node(&mut self, at: At) {
        match at.kind() {
            Kind::Element(element) => {
                self.add(at.locate(element.name_span), TokenKind::Type);
                for attribute in &element.attributes {
                    self.add(at.locate(attribute.name_span), TokenKind::Property);
                    if let Some(value) = &attribute.value {
                        self.add_value(at, value);
                    }
                }
            }
            Kind::EndTag(tag) => self.add(at.locate(tag.name_span), TokenKind::Type),
            Kind::Text(parts) => {
                for part in parts {
                    self.add_text_part(at, part);
                }
            }
            Kind::Control(control) => self.add(at.locate(control.keyword_span), TokenKind::Keyword),
            Kind::Verbatim(Verbatim::Comment | Verbatim::Remark) => {
                self.add(at.token_range(), TokenKind::Comment);
            }
            Kind::Verbatim(Verbatim::Cdata) => self.add(at.token_range(), TokenKind::String),
            Kind::Verbatim(_) => self.add(at.token_range(), TokenKind::Macro),
            _ => {}
        }
    }

    fn add_value(&mut self, at: At, value: &Value) {
        let Range { mut start, end } = at.locate(value.span);
        for part in value.parts.iter().filter(|part| part.kind != PartKind::Text) {
            let interpolation = at.locate(part.span);
            self.add(start..interpolation.start, TokenKind::String);
            start = interpolation.end;
            self.add_interpolation(interpolation);
        }
        self.add(start..end, TokenKind::String);
    }

    fn add_text_part(&mut self, at: At, part: &Part) {
        let range = at.locate(part.span);
        if part.kind != PartKind::Text {
            self.add_interpolation(range);
            return;
        }
        let text = at.slice(part.span);
        for (index, _) in text.match_indices('&') {
            if let Some(len) = reference_len(&text[index..]) {
                self.add(range.start + index..range.start + index + len, TokenKind::Macro);
            }
        }
    }

    fn add_interpolation(&mut self, range: Range<usize>) {
        match self.dialect.syntax() {
            Syntax::Layout => self.add(range, TokenKind::Variable),
            // Its code is parsed, and gets finer tokens.
            Syntax::Hamlet => {}
        }
    }
}

/// Returns the length of the character reference that `text` starts with, such as `&amp;`.
fn reference_len(text: &str) -> Option<usize> {
    let name = text.strip_prefix('&')?;
    let name_len = name.bytes().take_while(|&it| it.is_ascii_alphanumeric() || it == b'#').count();
    if name_len == 0 || !name[name_len..].starts_with(';') {
        return None;
    }
    Some(name_len + "&;".len())
}

#[test]
fn each_kind_of_token_has_its_colour() {
    let fixture = offside_fixture::Fixture::new(
        "a.ohtml",
        "<a b=\"c{d}\">e &amp; {{f}}</a><!--g--><style>h&i;</style>",
    );
    let found = tokens(fixture.cx(), 0..100)
        .into_iter()
        .map(|token| format!("{:?} {}", token.kind, fixture.document.slice(token.range)));
    let expected = "Type a,Property b,String \"c,Variable {d},String \",Macro &amp;,Variable {{f}},Type a,Comment <!--g-->,Type style,Type style";
    assert_eq!(found.collect::<Vec<_>>().join(","), expected);
}
