//! How JSON data represents Haskell values.
//!
//! An array is a list or a tuple. `null` is `Nothing`, and anything else is `Just`. Constructors are
//! as aeson writes them: a string if they have no arguments, and otherwise an object with a `"tag"`.

use std::borrow::Cow;

use serde_json::Value;

/// A value that is borrowed from the data, or was computed by an expression.
pub(super) type CowValue<'a> = Cow<'a, Value>;

pub(super) fn field<'a>(record: &CowValue<'a>, name: &str) -> Option<CowValue<'a>> {
    match record {
        Cow::Borrowed(record) => record.get(name).map(Cow::Borrowed),
        Cow::Owned(record) => record.get(name).cloned().map(Cow::Owned),
    }
}

/// Returns what a loop visits: the items of an array, nothing for `null`, and otherwise the value.
pub(super) fn items<'a>(value: &CowValue<'a>) -> Vec<CowValue<'a>> {
    match value {
        Cow::Borrowed(Value::Array(items)) => items.iter().map(Cow::Borrowed).collect(),
        Cow::Owned(Value::Array(items)) => items.iter().cloned().map(Cow::Owned).collect(),
        _ if value.is_null() => vec![],
        _ => vec![value.clone()],
    }
}

/// Whether `value` was built with `constructor`. An object without a `"tag"` matches any.
pub(super) fn has_tag(value: &Value, constructor: &str) -> bool {
    match value {
        Value::Object(fields) => fields.get("tag").is_none_or(|tag| tag == constructor),
        _ => value == constructor,
    }
}

/// Returns the arguments of `value` if it matches a pattern of `constructor` with `arity` arguments.
pub(super) fn constructor_arguments<'a>(
    constructor: &str,
    arity: usize,
    value: &CowValue<'a>,
) -> Option<Vec<CowValue<'a>>> {
    match (constructor, &**value) {
        ("True", Value::Bool(true)) | ("False", Value::Bool(false)) => Some(vec![]),
        ("Nothing", Value::Null) => Some(vec![]),
        ("Nothing", _) | ("Just", Value::Null) => None,
        ("Just", _) => Some(vec![value.clone()]),
        (":", Value::Array(list)) => {
            let tail = Value::Array(list.get(1..)?.to_vec());
            Some(vec![items(value).swap_remove(0), Cow::Owned(tail)])
        }
        (",", Value::Array(_)) => Some(items(value)),
        (_, Value::Array(list)) if arity > 1 && list.len() == arity => Some(items(value)),
        (_, Value::Object(_) | Value::String(_)) if has_tag(value, constructor) => {
            tagged_arguments(constructor, arity, value)
        }
        _ => None,
    }
}

/// Returns the arguments under the key `"contents"` or `constructor`, or else the record's fields.
fn tagged_arguments<'a>(
    constructor: &str,
    arity: usize,
    value: &CowValue<'a>,
) -> Option<Vec<CowValue<'a>>> {
    if arity == 0 {
        return Some(vec![]);
    }
    if let Some(contents) = field(value, "contents").or_else(|| field(value, constructor)) {
        return Some(if arity == 1 { vec![contents] } else { items(&contents) });
    }
    if matches!(constructor, "Left" | "Right") {
        return None;
    }
    let names = value.as_object()?.keys().filter(|name| *name != "tag");
    Some(names.filter_map(|name| field(value, name)).collect())
}
