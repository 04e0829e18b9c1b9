//! The HTML that each kind of interpolation produces from its value.

use std::fmt::Write;

use serde_json::Value;

use super::functions;
use crate::kind::PartKind;

/// Returns `None` if `value` is not of the [`expected_type`].
pub(super) fn to_html(kind: PartKind, value: &Value) -> Option<String> {
    match kind {
        PartKind::Node => value.as_str().map(String::from),
        PartKind::Attributes => attributes(value),
        PartKind::UrlWithQuery => url_with_query(value).map(|url| escape(&url)),
        _ => functions::to_text(value).map(|text| escape(&text)),
    }
}

/// Describes the values that this kind of interpolation accepts, for a message.
pub(super) fn expected_type(kind: PartKind) -> &'static str {
    match kind {
        PartKind::Node => "a string of HTML",
        PartKind::Attributes => "a pair of strings or a list of such pairs",
        PartKind::UrlWithQuery => "a URL and a list of pairs",
        _ => "text, a number or a boolean",
    }
}

/// Escapes `text` as Hamlet does, which is the same in content and in attribute values.
pub(super) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            _ => out.push(c),
        }
    }
    out
}

fn attributes(value: &Value) -> Option<String> {
    let mut out = String::new();
    for (name, value) in pairs(value)? {
        let _ = write!(out, " {name}=\"{}\"", escape(value));
    }
    Some(out)
}

fn pair(value: &Value) -> Option<(&str, &str)> {
    match value.as_array()?.as_slice() {
        [name, value] => name.as_str().zip(value.as_str()),
        _ => None,
    }
}

/// Reads one pair of strings, or a list of them.
fn pairs(value: &Value) -> Option<Vec<(&str, &str)>> {
    match pair(value) {
        Some(only) => Some(vec![only]),
        None => value.as_array()?.iter().map(pair).collect(),
    }
}

/// Hamlet leaves the format of the query to the application. This is Yesod's.
fn url_with_query(value: &Value) -> Option<String> {
    let [url, query] = value.as_array()?.as_slice() else { return None };
    let mut out = String::from(url.as_str()?);
    for (index, (name, value)) in pairs(query)?.into_iter().enumerate() {
        out.push(if index == 0 { '?' } else { '&' });
        percent_encode(&mut out, name);
        if !value.is_empty() {
            out.push('=');
            percent_encode(&mut out, value);
        }
    }
    Some(out)
}

fn percent_encode(out: &mut String, text: &str) {
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
            out.push(byte as char);
        } else {
            let _ = write!(out, "%{byte:02X}");
        }
    }
}
