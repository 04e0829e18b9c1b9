//! What the parsers find wrong. Wording, severity and repairs belong to the checks.

use std::ops::Range;

use smol_str::SmolStr;

use crate::Span;
use crate::hamlet::Refusal;

/// A fault of one token, placed relative to its node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// A name holds a character that the reading does not take. Covers the name as written.
    BadNameCharacter,
    /// currypp drops the digits that a name starts with. Covers them.
    DigitStartsName,
    /// Covers what is dropped before the tag's `>`.
    JunkAtTagEnd,
    /// `name=` with nothing after it.
    EmptyUnquotedValue,
    /// Covers the character.
    BadCharacterInUnquotedValue,
    /// Covers the first character after the previous attribute.
    UnseparatedAttributes,
    /// currypp says "unseparated" of a sound attribute after an unquoted value. Covers that value.
    NeedlessSeparatorWarning,
    /// No open element has this end tag's name.
    StrayEndTag,
    /// In a strict element, currypp closed the named element at another's end tag.
    WrongEndTagInStrict(SmolStr),
    /// In a strict element, an end tag that fits nothing crashes currypp.
    UnmatchedEndTagInStrict,
    /// A tag has no `>`. Crashes currypp.
    UnclosedTag,
    /// A quote in a tag has no partner. Crashes currypp. Covers the quote.
    UnclosedQuote,
    /// A comment, CDATA section, doctype or processing instruction lacks this terminator.
    UnclosedVerbatim(&'static str),
    /// The standard reading keeps it as text; currypp ends it with its piece of text.
    UnclosedInterpolation,
    /// The standard reading keeps it as text; currypp drops it.
    EmptyInterpolation,
    /// `{{e}}` in an attribute value, in the standard reading.
    NodeInAttribute,
    /// The element would nest deeper than the limit, and is left empty.
    NestingTooDeep,
    /// Hamlet's parser refuses it.
    Hamlet(Refusal),
}

/// A fault in how a host file holds its blocks, placed in that file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HostFault {
    pub kind: HostFaultKind,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostFaultKind {
    /// Covers the opener.
    UnterminatedBlock,
    /// A run of as many backticks as opened the block. Covers that run.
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
    /// currypp takes the CR of a line end for text. Only a file's first is reported.
    CarriageReturn,
}

impl HostFaultKind {
    /// Whether the preprocessor refuses the module for it.
    pub fn is_fatal(self) -> bool {
        self != HostFaultKind::CarriageReturn
    }
}

impl FaultKind {
    /// Whether a compiler with this reading refuses the template, or crashes on it.
    pub fn is_fatal(&self, reading: crate::Reading) -> bool {
        match self {
            FaultKind::UnmatchedEndTagInStrict
            | FaultKind::UnclosedTag
            | FaultKind::UnclosedQuote
            | FaultKind::UnclosedVerbatim(_)
            | FaultKind::NodeInAttribute
            | FaultKind::Hamlet(_)
            | FaultKind::NestingTooDeep => true,
            FaultKind::UnclosedInterpolation | FaultKind::EmptyInterpolation => {
                reading != crate::Reading::Currypp
            }
            _ => false,
        }
    }
}
