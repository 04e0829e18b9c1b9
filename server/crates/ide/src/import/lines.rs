//! Splits an element's content into lines, wherever a line break does not change the document.

use std::mem::take;

use offside_html::{Display, display};
use offside_markup::Language;

use super::dom::{Dom, Element, NodeData, NodeId, ROOT};

#[derive(Clone, Copy)]
pub(super) enum LinePiece<'a> {
    Text(&'a str),
    Space,
    Node(NodeId),
}

pub(super) type Line<'a> = Vec<LinePiece<'a>>;

/// How a line is written.
pub(super) enum LineShape<'a> {
    /// As it is, with all its tags.
    Plain,
    /// A strict element alone.
    Strict(NodeId, &'a Element),
    /// An element alone, whose content follows its start tag on the same line.
    Beside(&'a Element, Line<'a>),
    /// An element alone, whose content follows on lines of its own.
    Below(&'a Element, Vec<Line<'a>>),
}

pub(super) fn is_space(c: char) -> bool {
    c.is_ascii_whitespace()
}

/// Whether whitespace around the element, and at both ends of its content, is invisible.
pub(super) fn is_block(element: &Element) -> bool {
    element.is_html && display(&element.name) == Display::Block
}

/// Whether whitespace between the element's children is invisible.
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
    element.is_html_named(&["head", "html"])
        || (!element.is_html && SVG_GROUPS.contains(&element.name.as_str()))
}

pub(super) fn shape<'a>(dom: &'a Dom, line: &Line<'a>) -> LineShape<'a> {
    let [LinePiece::Node(id)] = line[..] else { return LineShape::Plain };
    let Some(element) = dom.element(id) else { return LineShape::Plain };
    if dom.is_strict(element) {
        return LineShape::Strict(id, element);
    }
    if element.has_fallback_text() {
        return LineShape::Plain;
    }
    let mut content = lines(dom, id);
    match &content[..] {
        [] if dom.children(id).is_empty() => LineShape::Plain,
        [only] if is_flat_line(dom, only) => LineShape::Beside(element, content.remove(0)),
        _ => LineShape::Below(element, content),
    }
}

fn is_flat_line(dom: &Dom, line: &Line) -> bool {
    line.iter().all(|piece| match *piece {
        LinePiece::Node(id) => is_flat(dom, id),
        LinePiece::Text(_) | LinePiece::Space => true,
    })
}

/// Whether the node is inline content without line breaks.
fn is_flat(dom: &Dom, id: NodeId) -> bool {
    match dom.data(id) {
        NodeData::Text(text) | NodeData::Verbatim(text) => !text.contains('\n'),
        NodeData::Element(element) if is_block(element) || !element.is_html => false,
        _ => dom.children(id).iter().all(|&child| is_flat(dom, child)),
    }
}

pub(super) fn lines(dom: &Dom, parent: NodeId) -> Vec<Line<'_>> {
    let mut lines = match dom.language {
        Language::Html => html_lines(dom, parent),
        Language::Xml => xml_lines(dom, parent),
    };
    for line in &mut lines {
        line.pop_if(|piece| matches!(piece, LinePiece::Space));
    }
    lines.retain(|line| !line.is_empty());
    lines
}

fn html_lines(dom: &Dom, parent: NodeId) -> Vec<Line<'_>> {
    let hides_space = dom.element(parent).is_some_and(hides_space);
    let mut lines = Vec::new();
    let mut line = Line::new();
    for &child in dom.children(parent) {
        if let Some(text) = dom.text(child) {
            add_html_text(text, &mut line, &mut lines);
        } else if hides_space || needs_own_line(dom, child) {
            lines.push(take(&mut line));
            lines.push(vec![LinePiece::Node(child)]);
        } else {
            line.push(LinePiece::Node(child));
        }
    }
    lines.push(line);
    lines
}

fn needs_own_line(dom: &Dom, id: NodeId) -> bool {
    match dom.data(id) {
        NodeData::Element(element) => is_block(element),
        NodeData::Verbatim(text) => text.starts_with("<!DOCTYPE"),
        NodeData::Root | NodeData::Text(_) => false,
    }
}

/// Adds the words of `text` to `line`, which moves to `lines` at each line break.
fn add_html_text<'a>(mut text: &'a str, line: &mut Line<'a>, lines: &mut Vec<Line<'a>>) {
    while let Some(first) = text.chars().next() {
        let run_len = text.find(|c| is_space(c) != is_space(first)).unwrap_or(text.len());
        let (run, rest) = text.split_at(run_len);
        if !is_space(first) {
            line.push(LinePiece::Text(run));
        } else if run.contains('\n') {
            lines.push(take(line));
        } else if !line.is_empty() {
            line.push(LinePiece::Space);
        }
        text = rest;
    }
}

/// Indentation between elements is dropped. Next to text, all whitespace is data.
fn xml_lines(dom: &Dom, parent: NodeId) -> Vec<Line<'_>> {
    let children = dom.children(parent);
    let mut texts = children.iter().filter_map(|&child| dom.text(child));
    if texts.all(|text| is_indentation(text, parent)) && !preserves_space(dom, parent) {
        let nodes = children.iter().filter(|&&child| dom.text(child).is_none());
        return nodes.map(|&id| vec![LinePiece::Node(id)]).collect();
    }
    let mut lines = Vec::new();
    let mut line = Line::new();
    for &child in children {
        match dom.text(child) {
            Some(text) => add_xml_text(text, &mut line, &mut lines),
            None => line.push(LinePiece::Node(child)),
        }
    }
    lines.push(line);
    lines
}

fn is_indentation(text: &str, parent: NodeId) -> bool {
    text.chars().all(is_space) && (text.contains('\n') || parent == ROOT)
}

/// Whether `xml:space="preserve"` applies to the element.
fn preserves_space(dom: &Dom, id: NodeId) -> bool {
    std::iter::successors(Some(id), |&id| dom.nodes[id].parent)
        .filter_map(|id| dom.element(id))
        .flat_map(|element| &element.attributes)
        .find(|(name, _)| name == "xml:space")
        .is_some_and(|(_, value)| value == "preserve")
}

/// A template joins two lines of text with exactly one line feed, so only a line feed that is not
/// followed by whitespace can start a new line.
fn add_xml_text<'a>(text: &'a str, line: &mut Line<'a>, lines: &mut Vec<Line<'a>>) {
    let mut start = 0;
    for (index, _) in text.match_indices('\n') {
        if index > start && text[index + 1..].starts_with(|c| !is_space(c)) {
            line.push(LinePiece::Text(&text[start..index]));
            lines.push(take(line));
            start = index + 1;
        }
    }
    line.push(LinePiece::Text(&text[start..]));
}
