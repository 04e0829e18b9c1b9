//! The elements of a file, as an outline.

use offside_markup::{At, Block, Kind};
use offside_query::printable;

use super::locate::{literal, selector};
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
        name: format!("{} block", block.dialect().language.name()),
        detail: Some(printable(before.trim().trim_end_matches(['=', ' '])))
            .filter(|detail| !detail.is_empty()),
        kind: SymbolKind::Block,
        range: block.range.clone(),
        name_range: block.opener.clone(),
        is_landmark: false,
        children,
    }]
}

fn collect(parent: At, depth: usize, out: &mut Vec<Symbol>) {
    for at in parent.child_nodes() {
        let Some(element) = at.node.element() else {
            collect(at, depth, out);
            continue;
        };
        let text =
            at.child(0).filter(|first| matches!(first.kind(), Kind::Text(_)) && !element.raw);
        let mut symbol = Symbol {
            name: selector(element),
            detail: text
                .map(|text| shortened(&printable(text.text().trim()), 40))
                .filter(|text| !text.is_empty()),
            kind: SymbolKind::Element,
            range: at.range(),
            name_range: at.locate(element.name_span),
            is_landmark: depth == 0 || literal(element, "id").is_some(),
            children: vec![],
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
    let fixture = crate::testing::Fixture::new(
        "a.curry",
        "page x = ``html\n  <ul id=\"m\" class=\"a b\">\n    <li>Rye''",
    );
    let block = &symbols(fixture.cx())[0];
    let (list, item) = (&block.children[0], &block.children[0].children[0]);
    assert_eq!([&block.name, &list.name, &item.name], ["html block", "ul#m.a.b", "li"]);
    assert_eq!([block.detail.as_deref(), item.detail.as_deref()], [Some("page x"), Some("Rye")]);
}
