//! Prints the generated tree of layout markup as HTML or XML.

use offside_text::display::quoted;
use offside_text::names::is_name;
use serde_json::Value;

use super::entities::{EscapeContext, escape, escape_xml};
use super::generated::trim_currypp_newline;
use super::{Generated, GeneratedAttribute, GeneratedElement, Piece};
use crate::dialect::{Dialect, Language, Reading};
use crate::elements::{is_text_only, is_void};
use crate::kind::PartKind;
use crate::rendered::{Rendered, Unfilled, type_name};

type Fill<'a> = &'a mut dyn FnMut(&Piece) -> Result<Value, String>;

/// Why an interpolation cannot be printed.
#[derive(Debug, thiserror::Error)]
enum FillError {
    /// The caller has no value for it, and gave this reason.
    #[error("{0}")]
    NoValue(String),
    #[error("expected text, found {0}")]
    NotText(&'static str),
    #[error("expected a node: text, a list, or an object with an `element` name")]
    NotANode,
    #[error("the `attributes` of {} must be an object", quoted(.element))]
    AttributesNotAnObject { element: String },
    #[error("{} is not a valid name", quoted(.0))]
    InvalidName(String),
}

/// Prints the `nodes` of layout markup without adding whitespace.
///
/// `fill` returns each interpolation's value, or the reason why it has none.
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
                Generated::Content(pieces) => self.pieces(pieces, EscapeContext::Content),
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
        for attribute in &element.attributes {
            self.attribute(attribute);
        }
        if element.children.is_empty() {
            self.finish_empty_element(&element.name);
            return;
        }
        self.push(">");
        let element_count = self.out.elements.len();
        self.nodes(&element.children);
        if is_text_only(&element.name) {
            self.out.elements.truncate(element_count);
        }
        self.end_tag(&element.name);
    }

    fn attribute(&mut self, attribute: &GeneratedAttribute) {
        self.push(" ");
        self.push(&attribute.name);
        let may_omit_value = match self.dialect.reading {
            Reading::Standard => self.dialect.language == Language::Html,
            Reading::Currypp | Reading::Hamlet => false,
        };
        if attribute.value.is_none() && may_omit_value {
            return;
        }
        self.push("=\"");
        self.pieces(attribute.value.as_deref().unwrap_or_default(), EscapeContext::Attribute);
        self.push("\"");
    }

    /// Prints what follows the attributes of an element without children.
    fn finish_empty_element(&mut self, name: &str) {
        match self.dialect.language {
            Language::Xml => self.push("/>"),
            Language::Html => {
                self.push(">");
                if !is_void(name) {
                    self.end_tag(name);
                }
            }
        }
    }

    fn end_tag(&mut self, name: &str) {
        self.out.text.extend(["</", name, ">"]);
    }

    fn pieces(&mut self, pieces: &[Piece], context: EscapeContext) {
        for piece in pieces {
            if piece.kind == PartKind::Text {
                self.text(&piece.value, context);
                continue;
            }
            let start = self.out.text.len();
            if let Err(error) = self.interpolation(piece, context) {
                self.out.text.truncate(start);
                escape(&mut self.out.text, &piece.written(), context);
                let reason = error.to_string();
                self.out.unfilled.push(Unfilled { range: piece.range.clone(), reason });
            }
        }
    }

    fn text(&mut self, text: &str, context: EscapeContext) {
        let trimmed = trim_currypp_newline(text, self.dialect.reading);
        match (self.dialect.language, context) {
            (Language::Xml, _) => escape_xml(&mut self.out.text, trimmed, context),
            (Language::Html, EscapeContext::Attribute) => {
                self.push(&trimmed.replace('"', "&quot;"));
            }
            (Language::Html, EscapeContext::Content) => self.push(text),
        }
    }

    fn interpolation(&mut self, piece: &Piece, context: EscapeContext) -> Result<(), FillError> {
        let value = (self.fill)(piece).map_err(FillError::NoValue)?;
        if piece.kind == PartKind::Node && context == EscapeContext::Content {
            self.node_value(&value)
        } else {
            self.text_value(&value, context)
        }
    }

    fn text_value(&mut self, value: &Value, context: EscapeContext) -> Result<(), FillError> {
        match value {
            Value::String(text) => match self.dialect.language {
                Language::Html => escape(&mut self.out.text, text, context),
                Language::Xml => escape_xml(&mut self.out.text, text, context),
            },
            Value::Number(_) | Value::Bool(_) => self.push(&value.to_string()),
            Value::Null | Value::Array(_) | Value::Object(_) => {
                return Err(FillError::NotText(type_name(value)));
            }
        }
        Ok(())
    }

    fn node_value(&mut self, value: &Value) -> Result<(), FillError> {
        match value {
            Value::Array(items) => items.iter().try_for_each(|item| self.node_value(item)),
            Value::Object(_) => self.element_value(value),
            _ => self.text_value(value, EscapeContext::Content),
        }
    }

    fn element_value(&mut self, value: &Value) -> Result<(), FillError> {
        let name = value["element"].as_str().ok_or(FillError::NotANode)?;
        self.push("<");
        self.name_from_data(name)?;
        match &value["attributes"] {
            Value::Null => {}
            Value::Object(attributes) => {
                for (name, value) in attributes {
                    self.push(" ");
                    self.name_from_data(name)?;
                    self.push("=\"");
                    self.text_value(value, EscapeContext::Attribute)?;
                    self.push("\"");
                }
            }
            _ => return Err(FillError::AttributesNotAnObject { element: name.into() }),
        }
        let children = &value["children"];
        if children.is_null() || children.as_array().is_some_and(Vec::is_empty) {
            self.finish_empty_element(name);
        } else {
            self.push(">");
            self.node_value(children)?;
            self.end_tag(name);
        }
        Ok(())
    }

    /// Prints `name` if it is valid. Names cannot be escaped, so any other could inject markup.
    fn name_from_data(&mut self, name: &str) -> Result<(), FillError> {
        if !is_name(name) {
            return Err(FillError::InvalidName(name.into()));
        }
        self.push(name);
        Ok(())
    }
}
