//! A message with a range, as programs and samples report them.

use std::ops::Range;

/// A message about a range of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    pub message: String,
    pub range: Range<usize>,
}
