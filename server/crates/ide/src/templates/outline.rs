//! The elements of a file, as an outline.

use offside_markup::{At, Block, Kind};
use offside_query::printable;

use super::locate::{literal, selector, title};
use crate::markdown::shortened;
use crate::{Context, Symbol, SymbolKind};

/// Deeper elements are listed side by side, because clients refuse deeply nested JSON.
const MAX_DEPTH: usize = 32;

pub(super) fn symbols(cx: Context) -> Vec<Symbol> {
    cx.document.blocks().iter().flat_map(|block| block_symbols(cx, block)).collect()
}

fn block_symbols(cx: Context, block: &Block) -> Vec<Symbol> {
    let mut children = vec![];
    collect(block.root(), 0, &mut children);
    if block.opener.is_empty() {
        return children;
    }
    let line = cx.document.line_range(block.opener.start);
    let before = cx.document.slice(line.start..block.opener.start);
    vec![Symbol {
        name: title(block),
        detail: Some(printable(before.trim().trim_end_matches(['=', ' '])))
            .filter(|detail| !detail.is_empty()),
        kind: SymbolKind::Block,
        range: block.range.clone(),
        name_range: block.opener.clone(),
        is_landmark: false,
        children,
    }]
}

fn symbol(at: At, depth: usize) -> Option<Symbol> {
    let short = |at: At, limit| shortened(&printable(at.text().trim()), limit);
    let (name, kind, name_span) = match at.kind() {
        Kind::Element(element) => (selector(element), SymbolKind::Element, element.name_span),
        Kind::Control(control) if at.content_column().is_some() => {
            (short(at, 60), SymbolKind::Control, control.keyword_span)
        }
        _ => return None,
    };
    let has_prose = at.element().is_some_and(|element| !element.raw);
    let text = at.child(0).filter(|first| has_prose && matches!(first.kind(), Kind::Text(_)));
    Some(Symbol {
        name,
        detail: text.map(|text| short(text, 40)).filter(|text| !text.is_empty()),
        kind,
        range: at.range(),
        name_range: at.locate(name_span),
        is_landmark: at.element().is_some_and(|it| depth == 0 || literal(it, "id").is_some()),
        children: vec![],
    })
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

#[test]
fn the_outline_follows_the_tree() {
    let fixture = offside_fixture::Fixture::new(
        "a.curry",
        "page x = ``html\n  <ul id=\"m\" class=\"a b\">\n    <li>Rye''",
    );
    let block = &symbols(fixture.cx())[0];
    let (list, item) = (&block.children[0], &block.children[0].children[0]);
    assert_eq!([&block.name, &list.name, &item.name], ["html block", "ul#m.a.b", "li"]);
    assert_eq!([block.detail.as_deref(), item.detail.as_deref()], [Some("page x"), Some("Rye")]);
}
