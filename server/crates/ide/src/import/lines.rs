//! Cuts an element's content into lines, at the places where a line break changes nothing.

use offside_markup::Language;

use super::dom::{Data, Dom, Element, Id, ROOT};
use super::tags::is_strict;
use crate::html;

#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Text(&'a str),
    Space,
    Node(Id),
}

pub(super) type Line<'a> = Vec<Piece<'a>>;

/// How a line is written.
pub(super) enum Shape<'a> {
    /// As it is, with all its tags.
    Plain,
    /// A strict element alone.
    Strict(Id, &'a Element),
    /// An element alone, whose content fits beside its start tag.
    Beside(&'a Element, Line<'a>),
    /// An element alone, whose content follows on lines of its own.
    Below(&'a Element, Vec<Line<'a>>),
}

pub(super) fn is_space(c: char) -> bool {
    c.is_ascii_whitespace()
}

/// Whether white space around the element, and at both ends of its content, never shows.
pub(super) fn is_block(element: &Element) -> bool {
    element.is_html && html::display(&element.name) == html::Display::Block
}

/// Whether white space between the element's children never shows.
fn hides_space(element: &Element) -> bool {
    const SVG_GROUPS: [&str; 12] = [
        "clipPath",
        "defs",
        "feMerge",
        "filter",
        "g",
        "linearGradient",
        "marker",
        "mask",
        "pattern",
        "radialGradient",
        "svg",
        "symbol",
    ];
    element.is_html(&["head", "html"])
        || (!element.is_html && SVG_GROUPS.contains(&element.name.as_str()))
}

pub(super) fn shape<'a>(dom: &'a Dom, line: &Line<'a>) -> Shape<'a> {
    let [Piece::Node(id)] = line[..] else { return Shape::Plain };
    let Some(element) = dom.element(id) else { return Shape::Plain };
    if is_strict(dom, element) {
        return Shape::Strict(id, element);
    }
    if element.is_html(&["iframe", "noembed", "noframes"]) {
        return Shape::Plain;
    }
    let mut content = lines(dom, id);
    let is_flat = |piece: &Piece| !matches!(*piece, Piece::Node(child) if !is_flat(dom, child));
    match &content[..] {
        [] if dom.children(id).is_empty() => Shape::Plain,
        [only] if only.iter().all(is_flat) => Shape::Beside(element, content.remove(0)),
        _ => Shape::Below(element, content),
    }
}

/// Whether the node reads well within a line.
fn is_flat(dom: &Dom, id: Id) -> bool {
    match dom.data(id) {
        Data::Text(text) | Data::Verbatim(text) => !text.contains('\n'),
        Data::Element(element) if is_block(element) || !element.is_html => false,
        _ => dom.children(id).iter().all(|&child| is_flat(dom, child)),
    }
}

pub(super) fn lines(dom: &Dom, parent: Id) -> Vec<Line<'_>> {
    let mut lines = match dom.language {
        Language::Html => html_lines(dom, parent),
        Language::Xml => xml_lines(dom, parent),
    };
    for line in &mut lines {
        line.pop_if(|piece| matches!(piece, Piece::Space));
    }
    lines.retain(|line| !line.is_empty());
    lines
}

fn html_lines(dom: &Dom, parent: Id) -> Vec<Line<'_>> {
    let hides_space = dom.element(parent).is_some_and(hides_space);
    let (mut lines, mut line) = (Vec::new(), Line::new());
    for &child in dom.children(parent) {
        let Some(mut text) = dom.text(child) else {
            let is_doctype =
                matches!(dom.data(child), Data::Verbatim(text) if text.starts_with("<!DOCTYPE"));
            if hides_space || is_doctype || dom.element(child).is_some_and(is_block) {
                lines.extend([std::mem::take(&mut line), vec![Piece::Node(child)]]);
            } else {
                line.push(Piece::Node(child));
            }
            continue;
        };
        while let Some(first) = text.chars().next() {
            let (run, rest) =
                text.split_at(text.find(|c| is_space(c) != is_space(first)).unwrap_or(text.len()));
            if !is_space(first) {
                line.push(Piece::Text(run));
            } else if run.contains('\n') {
                lines.push(std::mem::take(&mut line));
            } else if !line.is_empty() {
                line.push(Piece::Space);
            }
            text = rest;
        }
    }
    lines.push(line);
    lines
}

/// Indentation between elements is dropped. Beside text, all white space is data.
fn xml_lines(dom: &Dom, parent: Id) -> Vec<Line<'_>> {
    let children = dom.children(parent);
    let is_indentation =
        |text: &str| text.chars().all(is_space) && (text.contains('\n') || parent == ROOT);
    let is_preserved = || {
        let attributes = |id| dom.element(id).into_iter().flat_map(|element| &element.attributes);
        let mut above =
            std::iter::successors(Some(parent), |&id| dom.nodes[id].parent).flat_map(attributes);
        above.find(|(name, _)| name == "xml:space").is_some_and(|(_, value)| value == "preserve")
    };
    if children.iter().all(|&child| dom.text(child).is_none_or(is_indentation)) && !is_preserved() {
        return children
            .iter()
            .filter(|&&child| dom.text(child).is_none())
            .map(|&id| vec![Piece::Node(id)])
            .collect();
    }
    let (mut lines, mut line) = (Vec::new(), Line::new());
    for &child in children {
        let Some(text) = dom.text(child) else {
            line.push(Piece::Node(child));
            continue;
        };
        // Two lines of text are joined by exactly one line feed.
        let (mut start, bytes) = (0, text.as_bytes());
        for (at, _) in text.match_indices('\n') {
            if at > start && bytes.get(at + 1).is_some_and(|next| !next.is_ascii_whitespace()) {
                line.push(Piece::Text(&text[start..at]));
                lines.push(std::mem::take(&mut line));
                start = at + 1;
            }
        }
        line.push(Piece::Text(&text[start..]));
    }
    lines.push(line);
    lines
}
