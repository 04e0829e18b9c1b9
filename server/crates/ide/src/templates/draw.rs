//! The generated tree, drawn as a tree.

use offside_markup::{Dialect, Generated, GeneratedElement, PartKind, Piece};
use offside_query::printable;

use crate::markdown::shortened;

/// One line for each node, none with more than `width` characters of label.
pub(super) fn tree(nodes: &[Generated], dialect: Dialect, width: usize) -> String {
    let mut out = String::new();
    for node in shown(nodes) {
        draw(&mut out, node, &mut String::new(), dialect, width);
    }
    out
}

/// All but the line breaks between siblings, which would only be in the way.
pub(super) fn shown(nodes: &[Generated]) -> Vec<&Generated> {
    let is_line_break = |piece: &Piece| piece.kind == PartKind::Text && piece.value == "\n";
    nodes
        .iter()
        .filter(
            |node| !matches!(node, Generated::Content(pieces) if pieces.iter().all(is_line_break)),
        )
        .collect()
}

pub(super) fn children(node: &Generated) -> &[Generated] {
    match node {
        Generated::Element(element) => &element.children,
        Generated::Control(control) => &control.children,
        _ => &[],
    }
}

fn draw(out: &mut String, node: &Generated, prefix: &mut String, dialect: Dialect, width: usize) {
    out.extend([&shortened(&label(node, dialect), width), "\n"]);
    let children = shown(children(node));
    for (index, child) in children.iter().enumerate() {
        let (branch, below) =
            if index + 1 == children.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        out.extend([prefix.as_str(), branch]);
        prefix.push_str(below);
        draw(out, child, prefix, dialect, width);
        prefix.truncate(prefix.len() - below.len());
    }
}

pub(super) fn label(node: &Generated, dialect: Dialect) -> String {
    let written = if dialect.is_hamlet() { Piece::written_in_hamlet } else { Piece::written };
    printable(&match node {
        Generated::Element(element) => start_tag(element, written),
        Generated::Content(pieces) => {
            let piece = |piece: &Piece| match piece.kind {
                PartKind::Text => format!("\"{}\"", piece.value),
                _ => written(piece),
            };
            pieces.iter().map(piece).collect::<Vec<_>>().join(" ")
        }
        Generated::Verbatim { text, .. } => text.clone(),
        Generated::Control(control) => {
            format!("{} {}", control.keyword, control.arguments).trim_end().into()
        }
        Generated::Cut => "…".into(),
    })
}

fn start_tag(element: &GeneratedElement, written: fn(&Piece) -> String) -> String {
    let attributes = element.attributes.iter().map(|attribute| {
        let condition =
            attribute.condition.as_ref().map(|it| format!(":{it}:")).unwrap_or_default();
        let value = attribute.value.as_ref().map(|it| it.iter().map(written).collect::<String>());
        match (attribute.name.as_str(), value) {
            ("", Some(pairs)) if pairs.starts_with("*{") => format!(" {pairs}"),
            (name, Some(value)) => format!(" {condition}{name}=\"{value}\""),
            (name, None) => format!(" {condition}{name}"),
        }
    });
    element.name.clone() + &attributes.collect::<String>()
}
