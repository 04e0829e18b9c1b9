//! The outline of a file's templates.

use offside_base::Context;
use offside_markup::{At, Block, Element, Kind};
use offside_text::display::{printable, truncate};

use super::labels::{block_title, selector};
use crate::data::{Symbol, SymbolKind};

/// Deeper elements are listed as siblings, because clients reject deeply nested JSON.
const MAX_DEPTH: usize = 32;
const MAX_NAME_CHARS: usize = 60;
const MAX_DETAIL_CHARS: usize = 40;

pub(super) fn symbols(cx: Context) -> Vec<Symbol> {
    cx.document.blocks().iter().flat_map(|block| block_symbols(cx, block)).collect()
}

fn block_symbols(cx: Context, block: &Block) -> Vec<Symbol> {
    let mut children = Vec::new();
    collect(block.root(), 0, &mut children);
    if block.opener.is_empty() {
        return children;
    }
    let line = cx.document.line_range(block.opener.start);
    let before_opener = cx.document.slice(line.start..block.opener.start);
    vec![Symbol {
        name: block_title(block),
        detail: non_empty(printable(before_opener.trim().trim_end_matches(['=', ' ']))),
        kind: SymbolKind::Block,
        range: block.range.clone(),
        name_range: block.opener.clone(),
        is_landmark: false,
        children,
    }]
}

fn collect(parent: At, depth: usize, out: &mut Vec<Symbol>) {
    for at in parent.child_nodes() {
        let Some(mut symbol) = symbol(at, depth) else {
            collect(at, depth, out);
            continue;
        };
        if depth < MAX_DEPTH {
            collect(at, depth + 1, &mut symbol.children);
            out.push(symbol);
        } else {
            out.push(symbol);
            collect(at, depth, out);
        }
    }
}

fn symbol(at: At, depth: usize) -> Option<Symbol> {
    match at.kind() {
        Kind::Element(element) => Some(Symbol {
            name: selector(element),
            detail: leading_text(at, element),
            kind: SymbolKind::Element,
            range: at.range(),
            name_range: at.locate(element.name_span),
            is_landmark: depth == 0 || has_literal_id(element),
            children: Vec::new(),
        }),
        Kind::Control(control) if at.content_column().is_some() => Some(Symbol {
            name: token_text(at, MAX_NAME_CHARS),
            detail: None,
            kind: SymbolKind::Control,
            range: at.range(),
            name_range: at.locate(control.keyword_span),
            is_landmark: false,
            children: Vec::new(),
        }),
        _ => None,
    }
}

/// Returns the text that an element starts with, unless that is a script or a style sheet.
fn leading_text(at: At, element: &Element) -> Option<String> {
    let first = at.child(0)?;
    if element.raw || !matches!(first.kind(), Kind::Text(_)) {
        return None;
    }
    non_empty(token_text(first, MAX_DETAIL_CHARS))
}

fn has_literal_id(element: &Element) -> bool {
    let id = element.attributes.iter().find(|it| it.name.eq_ignore_ascii_case("id"));
    id.and_then(|id| id.value.as_ref()?.literal()).is_some()
}

fn token_text(at: At, max_chars: usize) -> String {
    truncate(&printable(at.text().trim()), max_chars)
}

fn non_empty(text: String) -> Option<String> {
    if text.is_empty() { None } else { Some(text) }
}

#[test]
fn the_outline_follows_the_tree() {
    let fixture = offside_fixture::Fixture::new(
        "a.curry",
        "page x = ``html\n  <ul id=\"m\" class=\"a b\">\n    <li>Rye''",
    );
    let block = &symbols(fixture.cx())[0];
    let list = &block.children[0];
    let item = &list.children[0];
    assert_eq!([&block.name, &list.name, &item.name], ["html block", "ul#m.a.b", "li"]);
    assert_eq!([block.detail.as_deref(), item.detail.as_deref()], [Some("page x"), Some("Rye")]);
}
