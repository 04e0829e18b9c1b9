//! Message files, as shakespeare 2.0.30 reads them.

use std::ops::Range;

use smol_str::SmolStr;

/// Ranges are byte offsets in the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MessageFile {
    /// In source order.
    pub messages: Vec<Message>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// As written, so without `Msg`.
    pub name: SmolStr,
    pub name_range: Range<usize>,
    /// The whole line, trimmed.
    pub range: Range<usize>,
    pub parameters: Vec<Parameter>,
    /// What follows the colon, without leading whitespace.
    pub text: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub name: SmolStr,
    pub name_range: Range<usize>,
    pub type_name: Option<SmolStr>,
}
