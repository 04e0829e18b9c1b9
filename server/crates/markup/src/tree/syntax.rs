//! What a token says.

use std::ops::Range;

use smol_str::SmolStr;

/// A stretch of a node's own source, which starts with the white space before its token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Root,
    /// A start tag. The element's content, and then its end tag, are the node's children.
    Element(Box<Element>),
    EndTag(EndTag),
    /// Text up to a tag or the line's end. It holds the line break where that is text too.
    Text(Box<[Part]>),
    Verbatim(Verbatim),
    /// The white space at the template's end. Always the root's last child.
    End,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Element {
    /// The name in the generated tree, which under currypp may differ from what is written.
    pub name: SmolStr,
    pub name_span: Span,
    pub attributes: Vec<Attribute>,
    /// Written `<x/>`.
    pub self_closing: bool,
    /// This reading gives it no children because of its name.
    pub void: bool,
    /// Columns count for nothing inside it.
    pub strict: bool,
    /// It holds neither tags nor interpolations.
    pub raw: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attribute {
    pub name: SmolStr,
    pub name_span: Span,
    pub value: Option<Value>,
}

impl Attribute {
    /// From the name's start to the value's end.
    pub fn span(&self) -> Span {
        let end = self.value.as_ref().map_or(self.name_span.end, |value| value.span.end);
        Span { start: self.name_span.start, end }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    /// With its quotes.
    pub span: Span,
    pub quote: Option<char>,
    pub parts: Box<[Part]>,
}

impl Value {
    /// The text, unless something is interpolated.
    pub fn literal(&self) -> Option<&str> {
        match &*self.parts {
            [] => Some(""),
            [Part { kind: PartKind::Text, value, .. }] => Some(value),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EndTag {
    pub name: SmolStr,
    pub name_span: Span,
    /// It closes the node's parent. Otherwise it is stray.
    pub closes: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub kind: PartKind,
    /// With an interpolation's braces.
    pub span: Span,
    /// The text or the expression, with escapes resolved and entities as written.
    pub value: SmolStr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PartKind {
    Text,
    /// `{e}`
    String,
    /// `{{e}}`
    Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verbatim {
    Comment,
    Doctype,
    Instruction,
    Cdata,
}
