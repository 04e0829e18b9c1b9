//! The syntax errors that the parsers find. Their wording, severity and fixes belong to the checks.

mod refusal;

use std::ops::Range;

use smol_str::SmolStr;

use crate::dialect::Reading;
use crate::kind::Span;
pub use refusal::Refusal;

/// A syntax error in one token. Its span is relative to the token's node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// A name contains a character that the reading does not allow. Covers the name as written.
    BadNameCharacter,
    /// currypp drops the digits that a name starts with. Covers them.
    DigitStartsName,
    /// Covers the text that is dropped before the tag's `>`.
    JunkAtTagEnd,
    /// `name=` with nothing after it.
    EmptyUnquotedValue,
    /// Covers the character.
    BadCharacterInUnquotedValue,
    /// Covers the first character after the previous attribute.
    UnseparatedAttributes,
    /// currypp reports a valid attribute after an unquoted value as unseparated. Covers that value.
    NeedlessSeparatorWarning,
    /// No open element has this end tag's name.
    StrayEndTag,
    /// In a strict element, currypp closed the named element at the end tag of another.
    WrongEndTagInStrict(SmolStr),
    /// In a strict element, an end tag that matches no open element crashes currypp.
    UnmatchedEndTagInStrict,
    /// A tag has no `>`. Crashes currypp.
    UnclosedTag,
    /// A quote in a tag is never closed. Crashes currypp. Covers the quote.
    UnclosedQuote,
    /// A comment, CDATA section, doctype or processing instruction lacks this terminator.
    UnclosedVerbatim(&'static str),
    /// The standard reading keeps it as text; currypp ends it where the text token ends.
    UnclosedInterpolation,
    /// The standard reading keeps it as text; currypp drops it.
    EmptyInterpolation,
    /// `{{e}}` in an attribute value, in the standard reading.
    NodeInAttribute,
    /// The element would nest deeper than the limit, and is left empty.
    NestingTooDeep,
    /// Hamlet's parser rejects the line.
    Hamlet(Refusal),
}

impl FaultKind {
    /// Whether a compiler with this reading rejects the template, or crashes on it.
    pub fn is_fatal(&self, reading: Reading) -> bool {
        match self {
            FaultKind::UnmatchedEndTagInStrict
            | FaultKind::UnclosedTag
            | FaultKind::UnclosedQuote
            | FaultKind::UnclosedVerbatim(_)
            | FaultKind::NodeInAttribute
            | FaultKind::Hamlet(_)
            | FaultKind::NestingTooDeep => true,
            FaultKind::UnclosedInterpolation | FaultKind::EmptyInterpolation => match reading {
                Reading::Standard | Reading::Hamlet => true,
                Reading::Currypp => false,
            },
            FaultKind::BadNameCharacter
            | FaultKind::DigitStartsName
            | FaultKind::JunkAtTagEnd
            | FaultKind::EmptyUnquotedValue
            | FaultKind::BadCharacterInUnquotedValue
            | FaultKind::UnseparatedAttributes
            | FaultKind::NeedlessSeparatorWarning
            | FaultKind::StrayEndTag
            | FaultKind::WrongEndTagInStrict(_) => false,
        }
    }
}

/// An error in how a host file embeds its blocks. Its range is in that file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HostFault {
    pub kind: HostFaultKind,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostFaultKind {
    /// Covers the opener.
    UnterminatedBlock,
    /// A block contains a run of as many backticks as opened it. Covers that run.
    BackticksInBlock,
    MissingLanguageTag,
    /// A tag that currypp has no translator for.
    UnknownLanguageTag,
    /// Another language's block in a module that `offside-pp` translates.
    NeedsCurrypp,
    /// Covers the line's text. `edge` is the block's left edge, counted from 0.
    LineLeftOfBlock {
        edge: u32,
    },
    UnterminatedComment,
    UnterminatedString,
    /// A Hamlet quasi-quote has no `|]`. Covers the opener.
    UnterminatedQuasiQuote,
    /// currypp reads the CR of a line ending as text. Only the first in a file is reported.
    CarriageReturn,
}

impl HostFaultKind {
    /// Whether the preprocessor rejects a module with this error.
    pub fn is_fatal(self) -> bool {
        self != HostFaultKind::CarriageReturn
    }
}
