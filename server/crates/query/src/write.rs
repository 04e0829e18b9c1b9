//! Generates patterns in each language: for a name, and for a node of a sample.

use offside_text::display::capitalized;
use rustc_hash::FxHashSet;

use crate::clpflex::spell_atom;
use crate::sample::Node;
use crate::syntax::quote;
use crate::xcerpt::spell_label;
use crate::xcuery::{is_keyword, string_literal};
use crate::{Language, Value};

/// A longer text would make the pattern that identifies its element hard to read.
const MAX_KEY_LEN: usize = 60;
/// How many of an element's children are tried as its key.
const MAX_KEY_CANDIDATES: usize = 10;

/// Returns a pattern for any element or attribute of this name, and the cursor's offset in it.
pub fn name_pattern(language: Language, name: &str, is_attribute: bool) -> (String, usize) {
    let (before, after) = match (language, is_attribute) {
        (Language::Curry { .. }, false) => (format!("xml' {} ", string_literal(name)), "_"),
        (Language::Curry { .. }, true) => (format!("({}, ", string_literal(name)), "_)"),
        (Language::Xcerpt, _) => (spell_label(name), ""),
        (Language::Clpflex, _) => (spell_atom(name), ""),
    };
    (format!("{before}{after}"), before.len())
}

/// Returns a query on the file `sample` that selects `node`, or the element that contains it.
///
/// If the query has a name, it is none of the words in `existing`.
pub fn query_for(language: Language, node: &Node, sample: &str, existing: &str) -> String {
    let path: Vec<Value> =
        node.path().into_iter().map(Value::Node).filter(|it| it.name().is_some()).collect();
    let Some(selector) = selector(language, None, &path) else { return String::new() };
    let word = identifier(path.last().and_then(Value::name).unwrap_or_default());
    match language {
        Language::Curry { is_literate } => {
            let rule = curry_query(&selector, word, sample, existing);
            let prefix = if is_literate { "> " } else { "" };
            rule.lines().flat_map(|line| [prefix, line, "\n"]).collect()
        }
        Language::Xcerpt => xcerpt_query(&selector, &capitalized(&word), sample),
        Language::Clpflex => clpflex_query(&selector, &capitalized(&word), sample),
    }
}

/// A pattern for one element on the path to the node, in no particular language.
struct Selector {
    name: String,
    attribute: Option<(String, String)>,
    content: Content,
}

enum Content {
    /// These among others, in this order.
    Children(Vec<Selector>),
    Text(String),
    /// The variable is bound to the only child, which is a text.
    BoundText,
    /// The variable is bound to the element.
    Bound,
}

/// Returns the selector for `path[0]`. If `parent` has other children of the same name, the
/// selector includes a key that tells them apart: an attribute, or else a child with its text.
fn selector(language: Language, parent: Option<&Value>, path: &[Value]) -> Option<Selector> {
    let (element, below) = path.split_first()?;
    let name = element.name()?.to_owned();
    let has_attributes = match language {
        Language::Curry { .. } | Language::Xcerpt => true,
        Language::Clpflex => false,
    };
    let needs_key = same_name_siblings(parent, element).next().is_some();
    let attribute = if needs_key && has_attributes { key_attribute(parent, element) } else { None };

    let content = match selector(language, Some(element), below) {
        None if only_text(element).is_some() => Content::BoundText,
        None => Content::Bound,
        Some(next) => {
            let mut children = vec![next];
            if needs_key
                && attribute.is_none()
                && let Some(key) = key_child(parent, element, &below[0])
            {
                let is_first = key.node()?.id() < below[0].node()?.id();
                children.insert(if is_first { 0 } else { 1 }, text_selector(&key)?);
            }
            Content::Children(children)
        }
    };
    Some(Selector { name, attribute, content })
}

fn text_selector(element: &Value) -> Option<Selector> {
    let content = Content::Text(only_text(element)?);
    Some(Selector { name: element.name()?.to_owned(), attribute: None, content })
}

fn same_name_siblings(parent: Option<&Value>, element: &Value) -> impl Iterator<Item = Value> {
    let siblings = parent.into_iter().flat_map(Value::children);
    siblings.filter(|sibling| sibling.name() == element.name() && sibling.node() != element.node())
}

/// Returns an attribute that no sibling of the same name has.
fn key_attribute(parent: Option<&Value>, element: &Value) -> Option<(String, String)> {
    let (name, value) = element.attributes().find(|&(name, value)| {
        value.len() <= MAX_KEY_LEN
            && !same_name_siblings(parent, element)
                .any(|sibling| sibling.attributes().any(|other| other == (name, value)))
    })?;
    Some((name.to_owned(), value.to_owned()))
}

/// Returns a child, other than the one `on_path`, whose text no sibling of the same name has.
fn key_child(parent: Option<&Value>, element: &Value, on_path: &Value) -> Option<Value> {
    let candidates = element.children().filter(|child| child.node() != on_path.node());
    candidates.take(MAX_KEY_CANDIDATES).find(|child| {
        only_text(child).is_some_and(|text| text.len() <= MAX_KEY_LEN)
            && !same_name_siblings(parent, element).any(|sibling| has_child_like(&sibling, child))
    })
}

fn has_child_like(element: &Value, child: &Value) -> bool {
    element.children().any(|own| own.name() == child.name() && only_text(&own) == only_text(child))
}

/// Returns the text of an element whose only child is a text.
fn only_text(element: &Value) -> Option<String> {
    let mut children = element.children();
    match (children.next(), children.next()) {
        (Some(only), None) => only.as_text().map(str::to_owned),
        _ => None,
    }
}

/// Converts an XML name to lower camel case, in ASCII letters and digits.
fn identifier(name: &str) -> String {
    let local_name = name.rsplit(':').next().unwrap_or_default();
    let mut identifier = String::new();
    for word in local_name.split(['-', '_', '.']) {
        let mut chars = word.chars().filter(char::is_ascii_alphanumeric);
        let Some(first) = chars.next() else { continue };
        if identifier.is_empty() {
            identifier.push(first.to_ascii_lowercase());
        } else {
            identifier.push(first.to_ascii_uppercase());
        }
        identifier.extend(chars);
    }
    if identifier.starts_with(char::is_alphabetic) { identifier } else { "node".into() }
}

fn curry_query(selector: &Selector, word: String, sample: &str, existing: &str) -> String {
    let name = unused_name(&format!("get{}", capitalized(&word)), existing);
    // The variable must not shadow a function that the pattern calls.
    let is_reserved = is_keyword(&word) || matches!(word.as_str(), "xml" | "xtxt" | "with");
    let variable = if is_reserved { word + "'" } else { word };
    let pattern = curry_pattern(selector, &variable, 4);
    format!("-- sample: {sample}\n{name}\n  ({pattern})\n  = {variable}\n")
}

/// Returns `base`, with a number after it if it is a word of `existing`.
fn unused_name(base: &str, existing: &str) -> String {
    let words: FxHashSet<&str> = existing.split(|char: char| !char.is_alphanumeric()).collect();
    let numbered = (2..).map(|number| format!("{base}{number}"));
    let mut names = std::iter::once(base.to_owned()).chain(numbered);
    names.find(|name| !words.contains(name.as_str())).unwrap_or_default()
}

fn curry_pattern(selector: &Selector, variable: &str, indent: usize) -> String {
    let name = string_literal(&selector.name);
    let head = match &selector.attribute {
        Some((key, value)) => {
            format!("XElem {name} (with [({}, {})])", string_literal(key), string_literal(value))
        }
        None => format!("xml' {name}"),
    };
    match &selector.content {
        Content::Text(text) => format!("{head} [xtxt {}]", string_literal(text)),
        Content::BoundText => format!("{head} [xtxt {variable}]"),
        Content::Bound => format!("{variable}@({head} _)"),
        Content::Children(children) => {
            let opener = format!("{:indent$}(with [", "");
            let column = opener.len();
            let children: Vec<_> =
                children.iter().map(|child| curry_pattern(child, variable, column + 2)).collect();
            format!("{head}\n{opener}{}])", children.join(&format!(",\n{:column$}", "")))
        }
    }
}

fn xcerpt_query(selector: &Selector, variable: &str, sample: &str) -> String {
    let resource = quote(&format!("file:{sample}"), '"');
    let pattern = xcerpt_pattern(selector, variable);
    format!(
        "GOAL\n  results[ all var {variable} ]\nFROM\n  \
         in{{\n    resource{{ {resource} }},\n    {pattern}\n  }}\nEND\n"
    )
}

fn xcerpt_pattern(selector: &Selector, variable: &str) -> String {
    let mut parts = Vec::new();
    if let Some((key, value)) = &selector.attribute {
        parts.push(format!("attributes{{{{ {}{{ {} }} }}}}", spell_label(key), quote(value, '"')));
    }
    let mut binding = String::new();
    match &selector.content {
        Content::Text(text) => parts.push(quote(text, '"')),
        Content::BoundText => parts.push(format!("var {variable}")),
        Content::Bound => binding = format!("var {variable} ~> "),
        Content::Children(children) => {
            parts.extend(children.iter().map(|child| xcerpt_pattern(child, variable)));
        }
    }
    let inside = if parts.is_empty() { " ".to_owned() } else { format!(" {} ", parts.join(", ")) };
    format!("{binding}{}{{{{{inside}}}}}", spell_label(&selector.name))
}

fn clpflex_query(selector: &Selector, variable: &str, sample: &str) -> String {
    let document = if variable == "Doc" { "Document" } else { "Doc" };
    let file = quote(sample, '\'');
    let pattern = clpflex_pattern(selector, variable);
    format!("?- xml2pro({file}, {document}),\n   {document} =*= {pattern}.\n")
}

fn clpflex_pattern(selector: &Selector, variable: &str) -> String {
    let inside = match &selector.content {
        Content::Text(text) => quote(text, '\''),
        Content::BoundText | Content::Bound => variable.to_owned(),
        Content::Children(children) => {
            let children: Vec<_> =
                children.iter().map(|child| clpflex_pattern(child, variable)).collect();
            format!("_, {}, _", children.join(", _, "))
        }
    };
    format!("{}({inside})", spell_atom(&selector.name))
}
