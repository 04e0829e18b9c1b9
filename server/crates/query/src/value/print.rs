//! Prints values as JSON, as XML and on one line.

use std::fmt::{self, Write};

use offside_text::display::{is_unprintable, printable, truncate_output};
use serde_json::{Map, Value as Json, json};

use super::Value;

impl Value {
    /// Returns the value in the command line's JSON form.
    pub fn to_json(&self) -> Json {
        if let Some(text) = self.as_text() {
            return text.into();
        }
        match self {
            Value::Char(char) => char.to_string().into(),
            Value::Int(number) => (*number).into(),
            Value::Float(number) if number.is_finite() => (*number).into(),
            Value::Float(number) => number.to_string().into(),
            Value::Bool(truth) => (*truth).into(),
            Value::List(items) | Value::Tuple(items) => items.iter().map(Value::to_json).collect(),
            Value::Variable(name) => json!({ "variable": name.as_str() }),
            Value::Constructor(term) if term.1.is_empty() => term.0.as_str().into(),
            Value::Constructor(term) => {
                json_element(&term.0, Map::new(), term.1.iter().map(Value::to_json).collect())
            }
            _ => json_element(
                self.name().unwrap_or_default(),
                self.attributes().map(|(name, value)| (name.to_owned(), value.into())).collect(),
                self.children().map(|child| child.to_json()).collect(),
            ),
        }
    }

    /// Returns the value as XML with a final line break. Elements without text are indented.
    pub fn to_xml(&self) -> String {
        let mut xml = String::new();
        match self {
            Value::List(items) | Value::Tuple(items) => xml.extend(items.iter().map(Value::to_xml)),
            _ => {
                // Writing to a string cannot fail.
                let _ = self.write_xml(&mut xml, Some(0));
                xml.push('\n');
            }
        }
        xml
    }

    /// Returns the value on one line, truncated with `…` after `width` characters.
    pub fn abridged(&self, width: usize) -> String {
        truncate_output(width, |out| write!(out, "{self}"))
    }

    /// Like [`Self::abridged`], but an element is indented over several lines.
    pub fn abridged_xml(&self, length: usize) -> String {
        match self.name() {
            Some(_) => truncate_output(length, |out| self.write_xml(out, Some(0))),
            None => self.abridged(length),
        }
    }

    /// Without an `indent`, everything is written on one line.
    fn write_xml(&self, out: &mut dyn Write, indent: Option<usize>) -> fmt::Result {
        let Some(name) = self.name() else {
            return match self {
                Value::List(items) => items.iter().try_for_each(|item| item.write_xml(out, None)),
                _ => match self.as_text() {
                    Some(text) => write_escaped(out, text, XmlContext::Text),
                    None => write_escaped(out, &self.to_string(), XmlContext::Text),
                },
            };
        };
        out.write_char('<')?;
        write_escaped(out, name, XmlContext::Tag)?;
        for (name, value) in self.attributes() {
            out.write_char(' ')?;
            write_escaped(out, name, XmlContext::Tag)?;
            out.write_str("=\"")?;
            write_escaped(out, value, XmlContext::Tag)?;
            out.write_char('"')?;
        }
        if self.children().next().is_none() {
            return out.write_str("/>");
        }
        out.write_char('>')?;
        // Indentation would change the text of mixed content.
        let indent = match indent {
            Some(_) if self.children().any(|child| child.name().is_none()) => None,
            _ => indent,
        };
        let inner = indent.map(|indent| indent + 2);
        for child in self.children() {
            write_line_start(out, inner)?;
            child.write_xml(out, inner)?;
        }
        write_line_start(out, indent)?;
        out.write_str("</")?;
        write_escaped(out, name, XmlContext::Tag)?;
        out.write_char('>')
    }
}

fn json_element(name: &str, attributes: Map<String, Json>, children: Vec<Json>) -> Json {
    // `json!` would copy the children, once for each level above them.
    let fields = [
        ("element", name.into()),
        ("attributes", attributes.into()),
        ("children", children.into()),
    ];
    Json::Object(fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
}

fn write_line_start(out: &mut dyn Write, indent: Option<usize>) -> fmt::Result {
    match indent {
        Some(indent) => write!(out, "\n{:indent$}", ""),
        None => Ok(()),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum XmlContext {
    Text,
    Tag,
}

fn write_escaped(out: &mut dyn Write, text: &str, context: XmlContext) -> fmt::Result {
    text.chars().try_for_each(|char| match char {
        '&' => out.write_str("&amp;"),
        '<' => out.write_str("&lt;"),
        '>' => out.write_str("&gt;"),
        '"' if context == XmlContext::Tag => out.write_str("&quot;"),
        _ if is_unprintable(char) => write!(out, "&#{};", u32::from(char)),
        _ => out.write_char(char),
    })
}

/// Writes `text` between quotes, on one line and with its control characters escaped.
fn write_quoted(out: &mut dyn Write, text: &str, quote: char) -> fmt::Result {
    out.write_char(quote)?;
    for char in text.chars() {
        if char == quote || char == '\\' {
            write!(out, "\\{char}")?;
        } else if is_unprintable(char) {
            write!(out, "{}", char.escape_default())?;
        } else {
            out.write_char(char)?;
        }
    }
    out.write_char(quote)
}

fn write_items(out: &mut dyn Write, open: char, items: &[Value], close: char) -> fmt::Result {
    out.write_char(open)?;
    for (index, item) in items.iter().enumerate() {
        let separator = if index == 0 { "" } else { ", " };
        write!(out, "{separator}{item}")?;
    }
    out.write_char(close)
}

/// One line without control characters: strings in quotes, elements as XML.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(text) = self.as_text() {
            return write_quoted(f, text, '"');
        }
        match self {
            Value::List(items) => write_items(f, '[', items, ']'),
            Value::Tuple(items) => write_items(f, '(', items, ')'),
            Value::Char(char) => write_quoted(f, char.encode_utf8(&mut [0; 4]), '\''),
            Value::Int(number) => write!(f, "{number}"),
            Value::Float(number) => write!(f, "{number:?}"),
            Value::Bool(truth) => f.write_str(if *truth { "True" } else { "False" }),
            Value::Variable(name) => f.write_str(&printable(name)),
            Value::Constructor(term) => {
                let (name, fields) = &**term;
                f.write_str(&printable(name))?;
                fields.iter().try_for_each(|field| match field {
                    Value::Constructor(inner) if !inner.1.is_empty() => write!(f, " ({field})"),
                    _ => write!(f, " {field}"),
                })
            }
            _ => self.write_xml(f, None),
        }
    }
}
