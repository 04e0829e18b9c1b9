//! The result of rendering a template with data, in any language.

use std::ops::Range;

use serde_json::Value;

#[derive(Debug, Default, PartialEq)]
pub struct Rendered {
    pub text: String,
    /// The interpolations that have no usable value, and so appear in `text` as written.
    pub unfilled: Vec<Unfilled>,
    /// For each element that a browser sees: the offset in `text` where its name ends, and its range
    /// in the source.
    pub elements: Vec<(usize, Range<usize>)>,
}

/// An expression that could not be filled in from the data.
#[derive(Clone, Debug, PartialEq)]
pub struct Unfilled {
    pub range: Range<usize>,
    pub reason: String,
}

/// Names the type of `value` for a message.
pub(crate) fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "a boolean",
        Value::Number(_) => "a number",
        Value::String(_) => "a string",
        Value::Array(_) => "a list",
        Value::Object(_) => "an object",
    }
}
