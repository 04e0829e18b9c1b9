//! The generated tree as a Curry expression, for the packages `html2` and `xml`.

use std::fmt::Write;

use super::{Generated, GeneratedElement, Piece};
use crate::{Dialect, Language, PartKind, Reading, Verbatim};

/// The list that a block with these nodes becomes.
pub fn translate(nodes: &[Generated], dialect: Dialect) -> String {
    let mut translator = Translator { dialect, out: String::new() };
    translator.list(nodes);
    translator.out
}

struct Translator {
    dialect: Dialect,
    out: String,
}

impl Translator {
    fn is_xml(&self) -> bool {
        self.dialect.language == Language::Xml
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        write: impl Fn(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.out.push_str(separator);
            }
            write(self, item);
        }
    }

    fn list(&mut self, nodes: &[Generated]) {
        // `XmlExp` has no form for comments, doctypes and processing instructions.
        let is_xml = self.is_xml();
        let has_form = |node: &&Generated| {
            !is_xml || !matches!(node, Generated::Verbatim { kind, .. } if *kind != Verbatim::Cdata)
        };
        self.out.push('[');
        self.separated(nodes.iter().filter(has_form), ",", Self::node);
        self.out.push(']');
    }

    fn node(&mut self, node: &Generated) {
        match node {
            Generated::Element(element) => self.element(element),
            Generated::Content(pieces) if !self.is_xml() => {
                self.separated(pieces, ",", Self::piece)
            }
            Generated::Content(pieces)
                if pieces.iter().all(|piece| piece.kind != PartKind::Node) =>
            {
                self.out.push_str("XText ");
                self.concatenation(pieces);
            }
            Generated::Content(pieces) => {
                let only_line_end = |piece: &Piece| {
                    piece.kind == PartKind::Text && self.trimmed(&piece.value).is_empty()
                };
                let dropped = usize::from(pieces.last().is_some_and(only_line_end));
                self.separated(&pieces[..pieces.len() - dropped], ",", Self::piece);
            }
            Generated::Verbatim { text, .. } if self.is_xml() => {
                self.out.push_str("XText ");
                let inside = text.strip_prefix("<![CDATA[").unwrap_or(text);
                self.string(inside.strip_suffix("]]>").unwrap_or(inside));
            }
            Generated::Verbatim { text, .. } => {
                self.out.push_str("htmlText ");
                self.string(text);
            }
            Generated::Cut | Generated::Control(_) => self.out.push('…'),
        }
    }

    fn element(&mut self, element: &GeneratedElement) {
        self.out.push_str(if self.is_xml() { "XElem " } else { "htmlStruct " });
        self.string(&element.name);
        self.out.push_str(" [");
        self.separated(&element.attributes, ",", |this, attribute| {
            this.out.push('(');
            this.string(&attribute.name);
            this.out.push(',');
            this.concatenation(attribute.value.as_deref().unwrap_or_default());
            this.out.push(')');
        });
        self.out.push_str("] ");
        self.list(&element.children);
    }

    /// currypp drops the line end of a piece of text, in attribute values and in `xml`.
    fn trimmed<'a>(&self, text: &'a str) -> &'a str {
        text.strip_suffix('\n').filter(|_| self.dialect.reading == Reading::Currypp).unwrap_or(text)
    }

    fn piece(&mut self, piece: &Piece) {
        let is_xml = self.is_xml();
        let value = if is_xml { self.trimmed(&piece.value) } else { &piece.value };
        match piece.kind {
            PartKind::Text => {
                self.out.push_str(if is_xml { "XText " } else { "htmlText " });
                self.string(value);
            }
            PartKind::String => {
                self.out.extend([if is_xml { "xtxt (" } else { "htxt (" }, value, ")"])
            }
            _ => self.out.extend(["(", value, ")"]),
        }
    }

    fn concatenation(&mut self, pieces: &[Piece]) {
        if pieces.is_empty() {
            return self.string("");
        }
        self.out.push('(');
        self.separated(pieces, "++", |this, piece| match piece.kind {
            PartKind::Text => this.string(this.trimmed(&piece.value)),
            _ => this.out.extend(["(", &piece.value, ")"]),
        });
        self.out.push(')');
    }

    /// A string literal in ASCII, which no locale can misread.
    fn string(&mut self, text: &str) {
        self.out.push('"');
        let mut chars = text.chars().peekable();
        while let Some(c) = chars.next() {
            match c {
                '"' | '\\' => self.out.extend(['\\', c]),
                '\n' => self.out.push_str("\\n"),
                '\t' => self.out.push_str("\\t"),
                ' '..='~' => self.out.push(c),
                _ => {
                    let separator =
                        if chars.peek().is_some_and(char::is_ascii_digit) { "\\&" } else { "" };
                    let _ = write!(self.out, "\\{}{separator}", u32::from(c));
                }
            }
        }
        self.out.push('"');
    }
}
