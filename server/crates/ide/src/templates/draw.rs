//! Draws the generated tree as text.

use offside_markup::{Dialect, Generated, GeneratedElement, PartKind, Piece, Syntax};
use offside_text::display::{printable, truncate};

/// Returns one line for each node. Labels are truncated to `max_chars`.
pub(super) fn tree(nodes: &[Generated], dialect: Dialect, max_chars: usize) -> String {
    let mut drawing = Drawing { dialect, max_chars, prefix: String::new(), text: String::new() };
    for node in visible(nodes) {
        drawing.add(node);
    }
    drawing.text
}

struct Drawing {
    dialect: Dialect,
    max_chars: usize,
    /// The vertical lines of the current node's ancestors.
    prefix: String,
    text: String,
}

impl Drawing {
    fn add(&mut self, node: &Generated) {
        self.text.push_str(&truncate(&label(node, self.dialect), self.max_chars));
        self.text.push('\n');
        let prefix_len = self.prefix.len();
        let mut children = visible(children(node)).peekable();
        while let Some(child) = children.next() {
            let is_last = children.peek().is_none();
            self.text.push_str(&self.prefix);
            self.text.push_str(if is_last { "└─ " } else { "├─ " });
            self.prefix.push_str(if is_last { "   " } else { "│  " });
            self.add(child);
            self.prefix.truncate(prefix_len);
        }
    }
}

/// Returns all nodes except the line breaks between siblings, which would clutter the tree.
pub(super) fn visible(nodes: &[Generated]) -> impl Iterator<Item = &Generated> {
    nodes.iter().filter(|node| !is_line_break(node))
}

fn is_line_break(node: &Generated) -> bool {
    let Generated::Content(pieces) = node else { return false };
    pieces.iter().all(|piece| piece.kind == PartKind::Text && piece.value == "\n")
}

pub(super) fn children(node: &Generated) -> &[Generated] {
    match node {
        Generated::Element(element) => &element.children,
        Generated::Control(control) => &control.children,
        Generated::Content(_) | Generated::Verbatim { .. } | Generated::Cut => &[],
    }
}

/// Describes a node on one line, without its children.
pub(super) fn label(node: &Generated, dialect: Dialect) -> String {
    printable(&match node {
        Generated::Element(element) => element_label(element, dialect),
        Generated::Content(pieces) => {
            pieces.iter().map(|piece| piece_label(piece, dialect)).collect::<Vec<_>>().join(" ")
        }
        Generated::Verbatim { text, .. } => text.clone(),
        Generated::Control(control) => {
            format!("{} {}", control.keyword, control.arguments).trim_end().into()
        }
        Generated::Cut => "…".into(),
    })
}

fn piece_label(piece: &Piece, dialect: Dialect) -> String {
    match piece.kind {
        PartKind::Text => format!("\"{}\"", piece.value),
        _ => as_written(piece, dialect),
    }
}

fn as_written(piece: &Piece, dialect: Dialect) -> String {
    match dialect.syntax() {
        Syntax::Layout => piece.written(),
        Syntax::Hamlet => piece.written_in_hamlet(),
    }
}

fn element_label(element: &GeneratedElement, dialect: Dialect) -> String {
    let mut label = element.name.clone();
    for attribute in &element.attributes {
        let condition =
            attribute.condition.as_ref().map(|it| format!(":{it}:")).unwrap_or_default();
        let value: Option<String> = (attribute.value.as_ref())
            .map(|pieces| pieces.iter().map(|piece| as_written(piece, dialect)).collect());
        label += &match (attribute.name.as_str(), value) {
            ("", Some(pairs)) if pairs.starts_with("*{") => format!(" {pairs}"),
            (name, Some(value)) => format!(" {condition}{name}=\"{value}\""),
            (name, None) => format!(" {condition}{name}"),
        };
    }
    label
}
