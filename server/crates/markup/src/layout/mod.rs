//! Layout markup: a tokenizer for each reading, and the layout rule that both feed.

mod currypp;
mod currypp_tag;
mod currypp_text;
mod interpolation;
mod nesting;
mod standard;
mod standard_tag;

use crate::cursor::Cursor;
use crate::tree::{Builder, Opening};
use nesting::LayoutReading;

/// Reads one token in the standard reading. Returns `false` at the end of the text.
pub(crate) fn read_standard(cursor: &mut Cursor, builder: &mut Builder) -> bool {
    let context = nesting::token_context(builder);
    let Some(token) = standard::next_token(cursor, &context) else { return false };
    nesting::add_token(token, LayoutReading::Standard, builder);
    true
}

/// Reads one token in the currypp reading. Returns `false` at the end of the text.
pub(crate) fn read_currypp(cursor: &mut Cursor, builder: &mut Builder) -> bool {
    cursor.skip_margin();
    if !nesting::is_strict(builder) {
        currypp::skip_layout(cursor);
    }
    let Some(mut token) = currypp::next_token(cursor) else { return false };
    if nesting::outlasts_strictness(&token, builder) {
        let content_column = currypp::peek_next_column(cursor, &mut token);
        builder.open(token, Opening::Settled, Some(content_column));
    } else {
        nesting::add_token(token, LayoutReading::Currypp, builder);
    }
    true
}
