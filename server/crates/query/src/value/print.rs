//! Values as JSON, as XML and on one line.

use std::fmt::{self, Write};

use serde_json::{Map, Value as Json, json};

use super::Value;

impl Value {
    /// The value in the command line's JSON form.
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

    /// The value as XML that ends in a line end. Elements without text are indented.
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

    /// The value on one line, cut with `…` after `width` characters.
    pub fn abridged(&self, width: usize) -> String {
        Abridged::of(width, |out| write!(out, "{self}"))
    }

    /// As [`Self::abridged`], but an element is indented over several lines.
    pub fn abridged_xml(&self, length: usize) -> String {
        match self.name() {
            Some(_) => Abridged::of(length, |out| self.write_xml(out, Some(0))),
            None => self.abridged(length),
        }
    }

    fn write_xml(&self, out: &mut dyn Write, indent: Option<usize>) -> fmt::Result {
        let Some(name) = self.name() else {
            return match self {
                Value::List(items) => items.iter().try_for_each(|item| item.write_xml(out, None)),
                _ => match self.as_text() {
                    Some(text) => write_escaped(out, text, false),
                    None => write_escaped(out, &self.to_string(), false),
                },
            };
        };
        out.write_char('<')?;
        write_escaped(out, name, true)?;
        for (name, value) in self.attributes() {
            out.write_char(' ')?;
            write_escaped(out, name, true)?;
            out.write_str("=\"")?;
            write_escaped(out, value, true)?;
            out.write_char('"')?;
        }
        if self.children().next().is_none() {
            return out.write_str("/>");
        }
        out.write_char('>')?;
        let indent = indent.filter(|_| self.children().all(|child| child.name().is_some()));
        let inner = indent.map(|indent| indent + 2);
        for child in self.children() {
            write_line_start(out, inner)?;
            child.write_xml(out, inner)?;
        }
        write_line_start(out, indent)?;
        out.write_str("</")?;
        write_escaped(out, name, true)?;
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
    indent.map_or(Ok(()), |indent| write!(out, "\n{:indent$}", ""))
}

/// Characters that would drive a terminal, or reorder the text around them.
fn is_unprintable(char: char) -> bool {
    char.is_control() || matches!(char, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn write_escaped(out: &mut dyn Write, text: &str, in_tag: bool) -> fmt::Result {
    text.chars().try_for_each(|char| match char {
        '&' => out.write_str("&amp;"),
        '<' => out.write_str("&lt;"),
        '>' => out.write_str("&gt;"),
        '"' if in_tag => out.write_str("&quot;"),
        _ if is_unprintable(char) => write!(out, "&#{};", u32::from(char)),
        _ => out.write_char(char),
    })
}

/// Writes text so that it stays on one line and holds no control character.
fn write_printable(out: &mut dyn Write, text: &str, quote: Option<char>) -> fmt::Result {
    quote.map_or(Ok(()), |quote| out.write_char(quote))?;
    for char in text.chars() {
        if quote.is_some_and(|quote| char == quote || char == '\\') {
            write!(out, "\\{char}")?;
        } else if is_unprintable(char) {
            write!(out, "{}", char.escape_default())?;
        } else {
            out.write_char(char)?;
        }
    }
    quote.map_or(Ok(()), |quote| out.write_char(quote))
}

/// The text with its control characters spelled out, safe for a terminal.
pub fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    // Writing to a string cannot fail.
    let _ = write_printable(&mut line, text, None);
    line
}

/// One line without control characters: strings in quotes, elements as XML.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(text) = self.as_text() {
            return write_printable(f, text, Some('"'));
        }
        let mut write_items = |open: char, items: &[Value], close: char| {
            f.write_char(open)?;
            for (index, item) in items.iter().enumerate() {
                write!(f, "{}{item}", if index == 0 { "" } else { ", " })?;
            }
            f.write_char(close)
        };
        match self {
            Value::List(items) => write_items('[', items, ']'),
            Value::Tuple(items) => write_items('(', items, ')'),
            Value::Char(char) => write_printable(f, char.encode_utf8(&mut [0; 4]), Some('\'')),
            Value::Int(number) => write!(f, "{number}"),
            Value::Float(number) => write!(f, "{number:?}"),
            Value::Bool(truth) => f.write_str(if *truth { "True" } else { "False" }),
            Value::Variable(name) => write_printable(f, name, None),
            Value::Constructor(term) => {
                write_printable(f, &term.0, None)?;
                term.1.iter().try_for_each(|field| match field {
                    Value::Constructor(inner) if !inner.1.is_empty() => write!(f, " ({field})"),
                    _ => write!(f, " {field}"),
                })
            }
            _ => self.write_xml(f, None),
        }
    }
}

/// Fails once it is full, which ends the printing of a large value early.
struct Abridged {
    text: String,
    room: usize,
}

impl Abridged {
    fn of(room: usize, write: impl FnOnce(&mut Abridged) -> fmt::Result) -> String {
        let mut out = Abridged { text: String::new(), room };
        if write(&mut out).is_err() {
            out.text.push('…');
        }
        out.text
    }
}

impl Write for Abridged {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for char in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(char);
        }
        Ok(())
    }
}
