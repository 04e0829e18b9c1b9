//! Edits that keep a template's nesting. Both the rules' fixes and the refactorings use them.
//!
//! In these languages a line's column decides its parent, so moving or widening one line often
//! means moving others.

mod alignment;
mod indentation;
mod lines;

pub use alignment::{follow_edits, keep_aligned};
pub use indentation::{
    first_word, indentation, indentation_range, line_starts, shift_lines, shift_right, spaces,
};
pub use lines::{delete_with_line, line_prefix, new_line};
