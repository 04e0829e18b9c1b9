//! The generated tree, drawn as a tree.

use offside_markup::{Generated, GeneratedElement, PartKind, Piece};
use offside_query::printable;

use crate::markdown::shortened;

/// One line for each node, none with more than `width` characters of label.
pub(super) fn tree(nodes: &[Generated], width: usize) -> String {
    let mut out = String::new();
    for node in shown(nodes) {
        draw(&mut out, node, &mut String::new(), width);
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

fn draw(out: &mut String, node: &Generated, prefix: &mut String, width: usize) {
    out.extend([&shortened(&label(node), width), "\n"]);
    let children = shown(children(node));
    for (index, child) in children.iter().enumerate() {
        let (branch, below) =
            if index + 1 == children.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        out.extend([prefix.as_str(), branch]);
        prefix.push_str(below);
        draw(out, child, prefix, width);
        prefix.truncate(prefix.len() - below.len());
    }
}

pub(super) fn label(node: &Generated) -> String {
    printable(&match node {
        Generated::Element(element) => start_tag(element),
        Generated::Content(pieces) => {
            let piece = |piece: &Piece| match piece.kind {
                PartKind::Text => format!("\"{}\"", piece.value),
                _ => piece.written(),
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

fn start_tag(element: &GeneratedElement) -> String {
    let attributes = element.attributes.iter().map(|attribute| match &attribute.value {
        Some(pieces) => format!(
            " {}=\"{}\"",
            attribute.name,
            pieces.iter().map(Piece::written).collect::<String>()
        ),
        None => format!(" {}", attribute.name),
    });
    element.name.clone() + &attributes.collect::<String>()
}
