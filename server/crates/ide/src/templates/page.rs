//! The page that a template, or a part of it, renders to.

use std::collections::HashMap;
use std::ops::Range;

use offside_markup::hamlet::{self, Overrun};
use offside_markup::{At, Block, Generated, Piece, Rendered, Unfilled};
use serde_json::Value;

use crate::{Context, TextEdit};

/// Loops may make a Hamlet page so many times larger than a template may be.
const GROWTH: usize = 2;
/// The bytes that a hover or a preview may spend on one.
const GLANCE: usize = 8 << 20;

/// A part of a template, with the tree generated from its first `tokens` tokens.
pub(super) struct Extract<'a> {
    pub block: &'a Block,
    pub at: At<'a>,
    pub nodes: &'a [Generated],
    pub tokens: usize,
}

/// Hamlet is rendered from `data`, and layout markup through `fill`.
pub(super) fn page(
    cx: Context,
    extract: Extract,
    data: Option<&Value>,
    fill: &mut dyn FnMut(&Piece) -> Result<Value, String>,
) -> Rendered {
    let Extract { block, at, nodes, tokens } = extract;
    let (dialect, limits) = (block.dialect(), &cx.settings.limits);
    if !dialect.is_hamlet() {
        return offside_markup::render(nodes, dialect, fill);
    }
    let is_whole = tokens == usize::MAX;
    let budget = if is_whole { (limits.file_size as usize).saturating_mul(GROWTH) } else { GLANCE };
    let data = data.unwrap_or(&Value::Null);
    hamlet::render_part(block.root(), at, tokens, dialect, data, budget).unwrap_or_else(|overrun| {
        let reason = match overrun {
            Overrun::Size if is_whole => format!(
                "the page and its values pass {budget} bytes, {GROWTH} times `limits.file-size` in offside.toml"
            ),
            Overrun::Size => format!("the preview stops at {GLANCE} bytes; `offside render` prints more"),
            Overrun::Nesting => format!(
                "lines nest deeper than {} levels (`limits.nesting` in offside.toml)",
                dialect.max_depth
            ),
        };
        let unfilled = vec![Unfilled { range: block.range.clone(), reason }];
        Rendered { unfilled, ..Rendered::default() }
    })
}

/// The page with `data-offside="N"` on each element, and the source of each N.
pub(super) fn located(rendered: &Rendered) -> (String, Vec<Range<usize>>) {
    let (mut places, mut numbers) = (vec![], HashMap::new());
    let mut mark = |(offset, source): &(usize, Range<usize>)| {
        let number = numbers.entry(source.start).or_insert_with(|| {
            places.push(source.clone());
            places.len() - 1
        });
        TextEdit::insert(*offset, format!(" data-offside=\"{number}\""))
    };
    let marks: Vec<_> = rendered.elements.iter().map(&mut mark).collect();
    (TextEdit::apply_all(&rendered.text, &marks), places)
}
