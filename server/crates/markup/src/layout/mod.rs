//! Layout markup: a tokenizer for each reading, and the layout rule that both feed.

mod currypp;
mod currypp_tag;
mod interpolation;
mod layouter;
mod standard;
mod standard_tag;

use crate::parse::{Builder, Cursor};
use crate::tree::Opening;

pub(crate) fn read_standard(cursor: &mut Cursor, builder: &mut Builder) -> bool {
    let context = layouter::context(builder);
    let Some(token) = standard::next_token(cursor, &context) else { return false };
    layouter::place(token, cursor.dialect, builder);
    true
}

pub(crate) fn read_currypp(cursor: &mut Cursor, builder: &mut Builder) -> bool {
    let strict = layouter::is_strict(builder);
    let Some(mut token) = currypp::next_token(cursor, strict) else { return false };
    if layouter::outlasts_strictness(&token, builder) {
        let content_column = currypp::column_ahead(cursor, &mut token);
        builder.open(token, Opening::Settled, Some(content_column));
    } else {
        layouter::place(token, cursor.dialect, builder);
    }
    true
}
