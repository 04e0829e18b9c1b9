pub(crate) use offside_text::display::truncate as shortened;
pub(crate) use offside_text::markdown::{code, code_block};
