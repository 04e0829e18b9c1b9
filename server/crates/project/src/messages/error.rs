//! What shakespeare or the compiler rejects in any message file.

use std::ops::Range;

use offside_markup::hamlet::Refusal;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MessageError {
    pub kind: MessageErrorKind,
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MessageErrorKind {
    /// Covers the mark, which shakespeare reads as part of the first line.
    ByteOrderMark,
    /// A line starts like a comment of another language. Covers the line.
    ForeignComment,
    /// Covers the line.
    MissingColon,
    /// Covers the colon.
    MissingName,
    /// Covers the name.
    InvalidName,
    /// Covers the second name. `first` is the range of the first.
    DuplicateMessage {
        first: Range<usize>,
    },
    /// Covers the parameter with its type.
    InvalidParameter,
    /// Covers an `@` and the blanks next to it.
    SpacedAt,
    /// Covers the `@` and the type.
    InvalidType,
    /// Covers the second name.
    DuplicateParameter,
    Interpolation(Refusal),
    /// Covers a parameter in a list, a tuple or a field access, where it is not in scope.
    HiddenParameter,
    /// Covers a variable that is nearly the name of an unused parameter, which is at `parameter`.
    MisspeltParameter {
        parameter: Range<usize>,
    },
}
