//! Renders Hamlet within a size limit.

use offside_base::Context;
use offside_markup::hamlet::{Overrun, render_part};
use offside_markup::{Rendered, Unfilled};
use serde_json::Value;

use crate::templates::page::Fragment;

/// Loops may make a page this many times larger than `limits.file-size`.
const MAX_GROWTH: usize = 2;
/// The size limit for a hover or a preview.
const MAX_PREVIEW_BYTES: usize = 8 << 20;

/// If a limit is exceeded, the page is empty and the whole block counts as unfilled.
pub(crate) fn render(cx: Context, fragment: &Fragment, data: Option<&Value>) -> Rendered {
    let Fragment { block, at, max_tokens, .. } = *fragment;
    let dialect = block.dialect();
    let max_bytes = if fragment.is_whole() {
        (cx.settings.limits.file_size as usize).saturating_mul(MAX_GROWTH)
    } else {
        MAX_PREVIEW_BYTES
    };
    let data = data.unwrap_or(&Value::Null);
    let reason = match render_part(block.root(), at, max_tokens, dialect, data, max_bytes) {
        Ok(rendered) => return rendered,
        Err(Overrun::Size) if fragment.is_whole() => format!(
            "the page and its values exceed {max_bytes} bytes, \
             {MAX_GROWTH} times `limits.file-size` in offside.toml"
        ),
        Err(Overrun::Size) => {
            format!("the preview is limited to {max_bytes} bytes; `offside render` prints more")
        }
        Err(Overrun::Nesting) => format!(
            "lines nest deeper than {} levels (`limits.nesting` in offside.toml)",
            dialect.max_depth
        ),
    };
    let unfilled = vec![Unfilled { range: block.range.clone(), reason }];
    Rendered { unfilled, ..Rendered::default() }
}
