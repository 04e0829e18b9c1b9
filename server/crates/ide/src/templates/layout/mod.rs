//! What only layout markup has: content columns and optional end tags.

mod end_tags;
mod format;
mod indent;
mod realign;

pub(super) use end_tags::{add_end_tags, remove_end_tags};
pub(super) use format::format;
pub(super) use indent::new_line_column;
pub(super) use realign::realign_children;
