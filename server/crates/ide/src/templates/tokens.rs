//! Colours for editors that have no grammar.

use std::ops::Range;

use offside_markup::hamlet::{Code, Expression, Form, Pattern, code_of};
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
            let known = tokens.0.len();
            if at.start >= raw_end || !matches!(at.kind(), Kind::Text(_)) {
                tokens.node(at);
            }
            if block.dialect().is_hamlet() {
                tokens.hamlet_code(at, known, block.dialect().max_depth);
            }
        }
    }
    tokens.0
}

impl Tokens {
    fn add(&mut self, range: Range<usize>, kind: TokenKind) {
        self.0.extend((!range.is_empty()).then_some(SemanticToken { range, kind }));
    }

    /// Replaces the tokens for whole interpolations, from `first` on, with those of their code.
    fn hamlet_code(&mut self, at: At, first: usize, max_depth: usize) {
        let own = self.0.split_off(first);
        self.0.extend(own.into_iter().filter(|token| token.kind != TokenKind::Variable));
        for part in at.parts().filter(|part| part.kind != PartKind::Text) {
            let Range { start, end } = at.locate(part.span);
            let inside = start + part.kind.opener().len();
            self.add(start..inside, TokenKind::Macro);
            self.add(inside + part.value.len()..end, TokenKind::Macro);
        }
        for code in code_of(at) {
            if code.is_pattern {
                let pattern = Pattern::parse(code.text, max_depth);
                for binder in pattern.iter().flat_map(Pattern::binders) {
                    self.add(code.locate(&binder.range), TokenKind::Variable);
                }
            } else if let Some(whole) = Expression::parse(code.text, max_depth) {
                self.expression(code, &whole);
            }
        }
    }

    fn expression(&mut self, code: Code, whole: &Expression) {
        let mut function = None;
        for inner in whole.walk() {
            let kind = match &inner.form {
                Form::Apply(atoms) => {
                    function = atoms.first().map(|atom| &atom.range);
                    continue;
                }
                Form::Name(name) | Form::Enclosed(name) => match name.rsplit('.').next() {
                    Some(name) if name.starts_with(char::is_uppercase) => TokenKind::Type,
                    _ if function == Some(&inner.range) => TokenKind::Function,
                    _ => TokenKind::Variable,
                },
                Form::Operator(_) => TokenKind::Operator,
                Form::Number(_) => TokenKind::Number,
                Form::String(_) => TokenKind::String,
                _ => continue,
            };
            self.add(code.locate(&inner.range), kind);
        }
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
            Kind::Control(control) => self.add(at.locate(control.keyword_span), TokenKind::Keyword),
            Kind::Verbatim(Verbatim::Comment | Verbatim::Remark) => {
                self.add(at.token_range(), TokenKind::Comment)
            }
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
