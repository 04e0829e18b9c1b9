//! Why Hamlet's parser refuses a line. Each variant says what its fault covers.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The indentation from its first tab on.
    TabInIndentation,
    /// A CR without an LF.
    LoneCarriageReturn,
    /// The `<!--`.
    UnclosedComment,

    /// The `$` and the word after it.
    UnknownCommand,
    /// What follows `$doctype`.
    UnknownDoctype,
    /// What follows `$newline`, or the keyword where a line break is missing.
    BadNewline,
    /// The keyword.
    MisplacedNewline,
    /// The keyword or the `<-` that nothing follows.
    MissingArgument,
    /// What stands in the place of `<-`, or the pattern where the line ends.
    MissingArrow,
    /// The rest of a line that should have ended.
    TextAfterControl,
    /// The comma that no binding follows on its line.
    DanglingComma,
    /// The `$with`, which the template's end follows.
    WithAtEnd,
    /// The `$with`, which takes the unindented line after it for more bindings.
    WithReadsOn,
    /// The first thing that fits no pattern.
    BadPattern,

    /// A line's `</name>`.
    ClosingTag,
    /// The slash.
    SlashInTagName,
    /// The tag as far as it seems meant.
    UnclosedTag,
    /// The opening quote.
    UnclosedQuote,
    /// The `#`.
    HashInShortcut,
    /// An `=` that follows no name directly, with the blanks around it.
    StrayEquals,
    /// The `*` of what is no `*{…}`.
    BadSpread,
    /// The `:` and what follows it of a condition without a second one.
    UnclosedCondition,
    /// The condition, and the blanks after it.
    DanglingCondition,

    /// The opener and as much as reads as an expression.
    UnclosedInterpolation,
    /// The interpolation.
    EmptyInterpolation,
    /// The interpolation.
    ForbiddenUrl,
    /// The interpolation.
    ForbiddenMessage,
    /// The line break and the white space around it.
    LineBreakInExpression,
    /// The bracket.
    UnclosedBracket,
    /// The opening quote.
    UnclosedString,
    /// The backslash and its character.
    BadEscape,
    /// The operator.
    SecondOperator,
    /// The operator.
    UnspacedOperator,
    /// The operator, which lacks one side.
    MissingOperand,
    /// What follows a list or tuple that starts an expression, up to its first character.
    AfterLeadingBracket,
    /// A name with its backticks.
    Backticks,
    /// An interpolation inside an expression.
    NestedInterpolation,
    /// The comma.
    TrailingComma,
    /// The first thing that fits no expression.
    BadExpression,
    /// The bracket or `$` at which an expression or a pattern passes the nesting limit.
    TooDeep,
}
