//! Prints the generated tree as a Curry expression, for the packages `html2` and `xml`.

use std::fmt::Write;

use super::generated::trim_currypp_newline;
use super::{Generated, GeneratedElement, Piece};
use crate::dialect::{Dialect, Language};
use crate::kind::{PartKind, Verbatim};

/// Returns the Curry list that a block with these nodes becomes.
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
        let is_xml = self.is_xml();
        let nodes = nodes.iter().filter(|node| !is_xml || has_xml_constructor(node));
        self.out.push('[');
        self.separated(nodes, ",", Self::node);
        self.out.push(']');
    }

    fn node(&mut self, node: &Generated) {
        match node {
            Generated::Element(element) => self.element(element),
            Generated::Content(pieces) if self.is_xml() => self.xml_content(pieces),
            Generated::Content(pieces) => self.separated(pieces, ",", Self::piece),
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

    fn xml_content(&mut self, mut pieces: &[Piece]) {
        if pieces.iter().all(|piece| piece.kind != PartKind::Node) {
            self.out.push_str("XText ");
            self.concatenation(pieces);
            return;
        }
        if let [rest @ .., last] = pieces
            && last.kind == PartKind::Text
            && self.trimmed(&last.value).is_empty()
        {
            pieces = rest;
        }
        self.separated(pieces, ",", Self::piece);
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

    fn trimmed<'a>(&self, text: &'a str) -> &'a str {
        trim_currypp_newline(text, self.dialect.reading)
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
                let function = if is_xml { "xtxt" } else { "htxt" };
                self.out.extend([function, " (", value, ")"]);
            }
            _ => self.out.extend(["(", value, ")"]),
        }
    }

    fn concatenation(&mut self, pieces: &[Piece]) {
        if pieces.is_empty() {
            self.string("");
            return;
        }
        self.out.push('(');
        self.separated(pieces, "++", |this, piece| match piece.kind {
            PartKind::Text => this.string(this.trimmed(&piece.value)),
            _ => this.out.extend(["(", &piece.value, ")"]),
        });
        self.out.push(')');
    }

    /// Prints a string literal. It is all ASCII, so that the compiler's locale does not matter.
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
                    let _ = write!(self.out, "\\{}", u32::from(c));
                    // The empty escape keeps a following digit out of the number.
                    if chars.peek().is_some_and(char::is_ascii_digit) {
                        self.out.push_str("\\&");
                    }
                }
            }
        }
        self.out.push('"');
    }
}

/// Whether `XmlExp` can represent `node`. It has no comments, doctypes or processing instructions.
fn has_xml_constructor(node: &Generated) -> bool {
    match node {
        Generated::Verbatim { kind, .. } => *kind == Verbatim::Cdata,
        _ => true,
    }
}
