//! Writes patterns: for a name, and for a node of a sample.

use rustc_hash::FxHashSet;

use crate::clpflex::spell_atom;
use crate::sample::Node;
use crate::syntax::quote;
use crate::xcerpt::spell_label;
use crate::xcuery::{is_keyword, string_literal};
use crate::{Language, Value};

/// A longer text makes a poor mark of its element.
const LONGEST_MARK: usize = 60;

/// A pattern for any element or attribute of this name, and where in it to go on typing.
pub fn name_pattern(language: Language, name: &str, is_attribute: bool) -> (String, usize) {
    let (before, after) = match (language, is_attribute) {
        (Language::Curry { .. }, false) => (format!("xml' {} ", string_literal(name)), "_"),
        (Language::Curry { .. }, true) => (format!("({}, ", string_literal(name)), "_)"),
        (Language::Xcerpt, _) => (spell_label(name), ""),
        (Language::Clpflex, _) => (spell_atom(name), ""),
    };
    (format!("{before}{after}"), before.len())
}

/// A pattern for one element on the way to the node.
struct Shape {
    name: String,
    attribute: Option<(String, String)>,
    content: Content,
}

enum Content {
    /// These among others, in this order.
    Children(Vec<Shape>),
    Text(String),
    /// The only child, which is a text, is bound.
    BoundText,
    /// The element is bound.
    Bound,
}

/// A whole query that selects the element that `node` is or lies in, from the file `sample`.
/// Its name, where it has one, is not among the words of `existing`.
pub fn query_for(language: Language, node: &Node, sample: &str, existing: &str) -> String {
    let path: Vec<Value> =
        node.path().into_iter().map(Value::Node).filter(|it| it.name().is_some()).collect();
    let Some(shape) = shape(language, None, &path) else { return String::new() };
    let word = identifier(path.last().and_then(Value::name).unwrap_or_default());
    let capitalized = word[..1].to_uppercase() + &word[1..];
    match language {
        Language::Curry { is_literate } => {
            let words: FxHashSet<&str> =
                existing.split(|char: char| !char.is_alphanumeric()).collect();
            let numbered = (2..).map(|number| format!("get{capitalized}{number}"));
            let mut names = std::iter::once(format!("get{capitalized}")).chain(numbered);
            let name = names.find(|name| !words.contains(name.as_str())).unwrap_or_default();
            // The variable must not hide what the pattern calls.
            let is_taken = is_keyword(&word) || matches!(word.as_str(), "xml" | "xtxt" | "with");
            let variable = if is_taken { word + "'" } else { word };
            let pattern = curry(&shape, &variable, 4);
            let rule = format!("-- sample: {sample}\n{name}\n  ({pattern})\n  = {variable}\n");
            let mark = if is_literate { "> " } else { "" };
            rule.lines().flat_map(|line| [mark, line, "\n"]).collect()
        }
        Language::Xcerpt => {
            let (resource, pattern) =
                (quote(&format!("file:{sample}"), '"'), xcerpt(&shape, &capitalized));
            format!(
                "GOAL\n  results[ all var {capitalized} ]\nFROM\n  in{{\n    resource{{ {resource} }},\n    {pattern}\n  }}\nEND\n"
            )
        }
        Language::Clpflex => {
            let document = if capitalized == "Doc" { "Document" } else { "Doc" };
            let (file, pattern) = (quote(sample, '\''), clpflex(&shape, &capitalized));
            format!("?- xml2pro({file}, {document}),\n   {document} =*= {pattern}.\n")
        }
    }
}

/// The pattern for `path[0]`, which is told from its namesakes under `parent` where that is possible.
fn shape(language: Language, parent: Option<&Value>, path: &[Value]) -> Option<Shape> {
    let (element, below) = path.split_first()?;
    let name = element.name()?;
    let namesakes = || {
        let siblings = parent.into_iter().flat_map(Value::children);
        siblings.filter(|sibling| sibling.name() == Some(name) && sibling.node() != element.node())
    };
    let needs_mark = namesakes().next().is_some();
    let is_unique = |attribute: &(&str, &str)| {
        attribute.1.len() <= LONGEST_MARK
            && !namesakes().any(|it| it.attributes().any(|other| other == *attribute))
    };
    let has_attributes = language != Language::Clpflex;
    let attribute = element.attributes().filter(|_| needs_mark && has_attributes).find(is_unique);
    let mark = || {
        let is_unique = |child: &Value| {
            let is_alike = |other: Value| {
                other.name() == child.name() && only_text(&other) == only_text(child)
            };
            only_text(child).is_some_and(|text| text.len() <= LONGEST_MARK)
                && !namesakes().any(|it| it.children().any(is_alike))
        };
        let others =
            element.children().filter(|child| child.node() != below.first().and_then(Value::node));
        others.take(10).filter(|_| needs_mark && attribute.is_none()).find(is_unique)
    };
    let marked = |mark: &Value| {
        let content = Content::Text(only_text(mark)?);
        Some(Shape { name: mark.name()?.to_owned(), attribute: None, content })
    };
    let content = match (shape(language, Some(element), below), mark()) {
        (None, _) if only_text(element).is_some() => Content::BoundText,
        (None, _) => Content::Bound,
        (Some(next), None) => Content::Children(vec![next]),
        (Some(next), Some(mark)) if mark.node()?.id() < below[0].node()?.id() => {
            Content::Children(vec![marked(&mark)?, next])
        }
        (Some(next), Some(mark)) => Content::Children(vec![next, marked(&mark)?]),
    };
    let attribute = attribute.map(|(name, value)| (name.to_owned(), value.to_owned()));
    Some(Shape { name: name.to_owned(), attribute, content })
}

fn only_text(element: &Value) -> Option<String> {
    let mut children = element.children();
    children.next().filter(|_| children.next().is_none())?.as_text().map(str::to_owned)
}

/// A name in camel case, of ASCII letters and digits, that starts in lower case.
fn identifier(name: &str) -> String {
    let local = name.rsplit(':').next().unwrap_or_default();
    let words = local
        .split(['-', '_', '.'])
        .map(|word| word.replace(|it: char| !it.is_ascii_alphanumeric(), ""));
    let mut identifier = String::new();
    for word in words.filter(|word| !word.is_empty()) {
        let (first, rest) = word.split_at(1);
        identifier +=
            &if identifier.is_empty() { first.to_lowercase() } else { first.to_uppercase() };
        identifier += rest;
    }
    if identifier.starts_with(|first: char| first.is_alphabetic()) {
        identifier
    } else {
        "node".into()
    }
}

fn curry(shape: &Shape, variable: &str, indent: usize) -> String {
    let name = string_literal(&shape.name);
    let head = match &shape.attribute {
        Some((key, value)) => {
            format!("XElem {name} (with [({}, {})])", string_literal(key), string_literal(value))
        }
        None => format!("xml' {name}"),
    };
    match &shape.content {
        Content::Text(text) => format!("{head} [xtxt {}]", string_literal(text)),
        Content::BoundText => format!("{head} [xtxt {variable}]"),
        Content::Bound => format!("{variable}@({head} _)"),
        Content::Children(children) => {
            let (margin, inner) = (" ".repeat(indent), indent + 2);
            let children: Vec<_> =
                children.iter().map(|child| curry(child, variable, inner + 7)).collect();
            format!("{head}\n{margin}(with [{}])", children.join(&format!(",\n{margin}       ")))
        }
    }
}

fn xcerpt(shape: &Shape, variable: &str) -> String {
    let attribute = |(key, value): &(String, String)| {
        format!("attributes{{{{ {}{{ {} }} }}}}", spell_label(key), quote(value, '"'))
    };
    let mut parts: Vec<String> = shape.attribute.iter().map(attribute).collect();
    let mut binding = String::new();
    match &shape.content {
        Content::Text(text) => parts.push(quote(text, '"')),
        Content::BoundText => parts.push(format!("var {variable}")),
        Content::Bound => binding = format!("var {variable} ~> "),
        Content::Children(children) => {
            parts.extend(children.iter().map(|child| xcerpt(child, variable)))
        }
    }
    let inside = if parts.is_empty() { " ".to_owned() } else { format!(" {} ", parts.join(", ")) };
    format!("{binding}{}{{{{{inside}}}}}", spell_label(&shape.name))
}

fn clpflex(shape: &Shape, variable: &str) -> String {
    let inside = match &shape.content {
        Content::Text(text) => quote(text, '\''),
        Content::BoundText | Content::Bound => variable.to_owned(),
        Content::Children(children) => children
            .iter()
            .fold("_".to_owned(), |list, child| format!("{list}, {}, _", clpflex(child, variable))),
    };
    format!("{}({inside})", spell_atom(&shape.name))
}
