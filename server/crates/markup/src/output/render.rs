//! The generated tree as HTML or XML.

use std::ops::Range;

use serde_json::Value;

use super::entities::{escape, escape_xml};
use super::{Generated, GeneratedElement, Piece};
use crate::dialect::holds_only_text;
use crate::text::is_name;
use crate::{Dialect, Language, PartKind, Reading, is_void};

#[derive(Debug, Default, PartialEq)]
pub struct Rendered {
    pub text: String,
    /// The interpolations that stand in `text` as they were written.
    pub unfilled: Vec<Unfilled>,
    /// For each element that a browser sees: where its name ends in `text`, and its source.
    pub elements: Vec<(usize, Range<usize>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unfilled {
    pub range: Range<usize>,
    pub reason: String,
}

type Fill<'a> = &'a mut dyn FnMut(&Piece) -> Result<Value, String>;

/// Prints layout markup's `nodes` with no added white space. `fill` gives each interpolation's value, or why not.
pub fn render(nodes: &[Generated], dialect: Dialect, fill: Fill) -> Rendered {
    let mut printer = Printer { dialect, fill, out: Rendered::default() };
    printer.nodes(nodes);
    printer.out
}

struct Printer<'a> {
    dialect: Dialect,
    fill: Fill<'a>,
    out: Rendered,
}

impl Printer<'_> {
    fn push(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    fn nodes(&mut self, nodes: &[Generated]) {
        for node in nodes {
            match node {
                Generated::Element(element) => self.element(element),
                Generated::Content(pieces) => self.pieces(pieces, false),
                Generated::Verbatim { text, .. } => self.push(text),
                Generated::Control(control) => self.nodes(&control.children),
                Generated::Cut => self.push("…"),
            }
        }
    }

    fn element(&mut self, element: &GeneratedElement) {
        self.push("<");
        self.push(&element.name);
        self.out.elements.push((self.out.text.len(), element.range.clone()));
        let bare =
            (self.dialect.language, self.dialect.reading) == (Language::Html, Reading::Standard);
        for attribute in &element.attributes {
            self.push(" ");
            self.push(&attribute.name);
            if attribute.value.is_some() || !bare {
                self.push("=\"");
                self.pieces(attribute.value.as_deref().unwrap_or_default(), true);
                self.push("\"");
            }
        }
        if self.end_start_tag(&element.name, element.children.is_empty()) {
            let known = self.out.elements.len();
            self.nodes(&element.children);
            if holds_only_text(&element.name) {
                self.out.elements.truncate(known);
            }
            self.end_tag(&element.name);
        }
    }

    /// Whether content and an end tag must follow.
    fn end_start_tag(&mut self, name: &str, is_empty: bool) -> bool {
        let is_xml = self.dialect.language == Language::Xml;
        self.push(if is_xml && is_empty { "/>" } else { ">" });
        !(is_empty && (is_xml || is_void(name)))
    }

    fn end_tag(&mut self, name: &str) {
        self.out.text.extend(["</", name, ">"]);
    }

    fn pieces(&mut self, pieces: &[Piece], in_attribute: bool) {
        for piece in pieces {
            if piece.kind == PartKind::Text {
                self.text(&piece.value, in_attribute);
                continue;
            }
            let start = self.out.text.len();
            let printed = (self.fill)(piece).and_then(|value| match piece.kind {
                PartKind::Node if !in_attribute => self.node_value(&value),
                _ => self.text_value(&value, in_attribute),
            });
            if let Err(reason) = printed {
                self.out.text.truncate(start);
                escape(&mut self.out.text, &piece.written(), in_attribute);
                self.out.unfilled.push(Unfilled { range: piece.range.clone(), reason });
            }
        }
    }

    fn text(&mut self, text: &str, in_attribute: bool) {
        let drops_line_end = self.dialect.reading == Reading::Currypp
            && (in_attribute || self.dialect.language == Language::Xml);
        let text = text.strip_suffix('\n').filter(|_| drops_line_end).unwrap_or(text);
        match self.dialect.language {
            Language::Xml => escape_xml(&mut self.out.text, text, in_attribute),
            Language::Html if in_attribute => self.push(&text.replace('"', "&quot;")),
            Language::Html => self.push(text),
        }
    }

    fn text_value(&mut self, value: &Value, in_attribute: bool) -> Result<(), String> {
        let found = match value {
            Value::String(text) => {
                let escape =
                    if self.dialect.language == Language::Xml { escape_xml } else { escape };
                escape(&mut self.out.text, text, in_attribute);
                return Ok(());
            }
            Value::Number(_) | Value::Bool(_) => {
                self.push(&value.to_string());
                return Ok(());
            }
            Value::Null => "null",
            Value::Array(_) => "a list",
            Value::Object(_) => "an object",
        };
        Err(format!("text is needed here, but the value is {found}"))
    }

    fn node_value(&mut self, value: &Value) -> Result<(), String> {
        match value {
            Value::Array(items) => items.iter().try_for_each(|item| self.node_value(item)),
            Value::Object(_) => self.element_value(value),
            _ => self.text_value(value, false),
        }
    }

    fn element_value(&mut self, value: &Value) -> Result<(), String> {
        let name = value["element"]
            .as_str()
            .ok_or("a node is text, a list, or an object with an \"element\" name")?;
        self.name("<", name)?;
        match &value["attributes"] {
            Value::Null => {}
            Value::Object(attributes) => {
                for (name, value) in attributes {
                    self.name(" ", name)?;
                    self.push("=\"");
                    self.text_value(value, true)?;
                    self.push("\"");
                }
            }
            _ => return Err(format!("the \"attributes\" of {name:?} must be an object")),
        }
        let children = &value["children"];
        if self.end_start_tag(
            name,
            children.is_null() || children.as_array().is_some_and(Vec::is_empty),
        ) {
            if !children.is_null() {
                self.node_value(children)?;
            }
            self.end_tag(name);
        }
        Ok(())
    }

    /// A name cannot be escaped, so one from data that would end its tag is refused.
    fn name(&mut self, before: &str, name: &str) -> Result<(), String> {
        self.out.text.extend([before, name]);
        if is_name(name) { Ok(()) } else { Err(format!("{name:?} is not a valid name")) }
    }
}
