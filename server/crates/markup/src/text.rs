//! Re-exports from `offside-text`, kept for compatibility.

pub use offside_text::edit::difference;
pub use offside_text::lines::{
    column_after, is_blank, is_line_break, line_break_len, line_end, line_start, lines, next_column,
};
pub use offside_text::names::{is_name, is_name_char, is_name_start};
