//! The tree that the compiler builds, free of layout. Ranges are offsets in the file.

use std::ops::Range;

use serde_json::{Value, json};

use crate::dialect::Reading;
use crate::kind::{PartKind, Verbatim};

#[derive(Clone, Debug, PartialEq)]
pub enum Generated {
    Element(GeneratedElement),
    /// Text and interpolations. The standard reading merges adjacent text tokens into one of these.
    Content(Vec<Piece>),
    Verbatim {
        kind: Verbatim,
        text: String,
        range: Range<usize>,
    },
    Control(GeneratedControl),
    /// Replaces the siblings that the limit left out.
    Cut,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GeneratedElement {
    pub name: String,
    pub attributes: Vec<GeneratedAttribute>,
    pub children: Vec<Generated>,
    pub range: Range<usize>,
}

/// One of Hamlet's `$` lines.
#[derive(Clone, Debug, PartialEq)]
pub struct GeneratedControl {
    /// Includes the `$`.
    pub keyword: String,
    pub arguments: String,
    pub children: Vec<Generated>,
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GeneratedAttribute {
    /// Empty for Hamlet's `*{e}`.
    pub name: String,
    /// The expression in Hamlet's `:e:` before the attribute.
    pub condition: Option<String>,
    /// `None` if the attribute is written without a value.
    pub value: Option<Vec<Piece>>,
}

/// Text, or an expression. In the standard reading of `xml`, text has its entities decoded.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub kind: PartKind,
    pub value: String,
    pub range: Range<usize>,
}

impl Piece {
    /// Returns an interpolation with its braces, or the text itself.
    pub fn written(&self) -> String {
        match self.kind {
            PartKind::Text => self.value.clone(),
            PartKind::String => format!("{{{}}}", self.value),
            PartKind::Node => format!("{{{{{}}}}}", self.value),
            _ => self.written_in_hamlet(),
        }
    }

    /// Like [`Self::written`], with Hamlet's sigils.
    pub fn written_in_hamlet(&self) -> String {
        match self.kind {
            PartKind::Text => self.value.clone(),
            PartKind::Condition => format!(":{}:", self.value),
            kind => format!("{}{}}}", kind.opener(), self.value),
        }
    }

    fn to_json(&self) -> Value {
        let key = match self.kind {
            PartKind::Text => "text",
            PartKind::String => "string",
            PartKind::Node => "node",
            PartKind::Url => "url",
            PartKind::UrlWithQuery => "url_with_query",
            PartKind::Message => "message",
            PartKind::Attributes => "attributes",
            PartKind::Condition => "condition",
        };
        json!({ key: self.value })
    }
}

impl Generated {
    /// Returns the node as `offside tree --format json` prints it.
    pub fn to_json(&self) -> Value {
        match self {
            Generated::Element(element) => {
                let attributes: Value =
                    element.attributes.iter().map(GeneratedAttribute::to_json).collect();
                let mut node = json!({"element": element.name, "attributes": attributes});
                // Inside `json!` the children would be copied again at each level.
                node["children"] = element.children.iter().map(Generated::to_json).collect();
                node
            }
            Generated::Control(control) => {
                let mut node = json!({"control": control.keyword, "arguments": control.arguments});
                node["children"] = control.children.iter().map(Generated::to_json).collect();
                node
            }
            Generated::Content(pieces) => json!({"content": pieces_to_json(pieces)}),
            Generated::Verbatim { text, .. } => {
                json!({"content": [{"text": text}], "verbatim": true})
            }
            Generated::Cut => json!({"content": [], "cut": true}),
        }
    }
}

impl GeneratedAttribute {
    fn to_json(&self) -> Value {
        let value = pieces_to_json(self.value.as_deref().unwrap_or_default());
        let mut json = json!({"name": self.name, "value": value});
        if let Some(condition) = &self.condition {
            json["condition"] = json!(condition);
        }
        json
    }
}

fn pieces_to_json(pieces: &[Piece]) -> Value {
    pieces.iter().map(Piece::to_json).collect()
}

/// Removes the line ending of a piece of text, as currypp does in attribute values and in `xml`.
pub(super) fn trim_currypp_newline(text: &str, reading: Reading) -> &str {
    match reading {
        Reading::Currypp => text.strip_suffix('\n').unwrap_or(text),
        Reading::Standard | Reading::Hamlet => text,
    }
}
