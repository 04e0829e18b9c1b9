//! Colours for editors that have no grammar.

use std::ops::Range;

use offside_markup::{At, Kind, Part, PartKind, Verbatim};

use super::locate::blocks_in;
use crate::{Context, SemanticToken, TokenKind};

#[derive(Default)]
struct Tokens(Vec<SemanticToken>);

pub(super) fn tokens(cx: Context, range: Range<usize>) -> Vec<SemanticToken> {
    let mut tokens = Tokens::default();
    for block in blocks_in(cx, &range) {
        tokens.add(block.opener.clone(), TokenKind::Keyword);
        let mut raw_end = 0;
        for at in block.root().descendants_in(range.clone()) {
            if at.element().is_some_and(|element| element.raw) {
                raw_end = at.start + at.text_len();
            }
            if at.start >= raw_end || !matches!(at.kind(), Kind::Text(_)) {
                tokens.node(at);
            }
        }
    }
    tokens.0
}

impl Tokens {
    fn add(&mut self, range: Range<usize>, kind: TokenKind) {
        self.0.extend((!range.is_empty()).then_some(SemanticToken { range, kind }));
    }

    fn node(&mut self, at: At) {
        match at.kind() {
            Kind::Element(element) => {
                self.add(at.locate(element.name_span), TokenKind::Type);
                for attribute in &element.attributes {
                    self.add(at.locate(attribute.name_span), TokenKind::Property);
                    let Some(value) = &attribute.value else { continue };
                    let Range { mut start, end } = at.locate(value.span);
                    for part in value.parts.iter().filter(|part| part.kind != PartKind::Text) {
                        self.add(start..at.locate(part.span).start, TokenKind::String);
                        self.part(at, part);
                        start = at.locate(part.span).end;
                    }
                    self.add(start..end, TokenKind::String);
                }
            }
            Kind::EndTag(tag) => self.add(at.locate(tag.name_span), TokenKind::Type),
            Kind::Text(parts) => parts.iter().for_each(|part| self.part(at, part)),
            Kind::Verbatim(Verbatim::Comment) => self.add(at.token_range(), TokenKind::Comment),
            Kind::Verbatim(Verbatim::Cdata) => self.add(at.token_range(), TokenKind::String),
            Kind::Verbatim(_) => self.add(at.token_range(), TokenKind::Macro),
            _ => {}
        }
    }

    fn part(&mut self, at: At, part: &Part) {
        let (range, text) = (at.locate(part.span), at.slice(part.span));
        if part.kind != PartKind::Text {
            return self.add(range, TokenKind::Variable);
        }
        for (start, _) in text.match_indices('&') {
            let name = text[start + 1..]
                .bytes()
                .take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'#')
                .count();
            if name > 0 && text[start + 1 + name..].starts_with(';') {
                self.add(range.start + start..range.start + start + name + 2, TokenKind::Macro);
            }
        }
    }
}

#[test]
fn each_kind_of_token_has_its_colour() {
    let fixture = crate::testing::Fixture::new(
        "a.ohtml",
        "<a b=\"c{d}\">e &amp; {{f}}</a><!--g--><style>h&i;</style>",
    );
    let found = tokens(fixture.cx(), 0..100)
        .into_iter()
        .map(|token| format!("{:?} {}", token.kind, fixture.document.slice(token.range)));
    let expected = "Type a,Property b,String \"c,Variable {d},String \",Macro &amp;,Variable {{f}},Type a,Comment <!--g-->,Type style,Type style";
    assert_eq!(found.collect::<Vec<_>>().join(","), expected);
}
