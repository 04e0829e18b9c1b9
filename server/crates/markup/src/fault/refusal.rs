//! The syntax errors of Hamlet.

/// Why Hamlet's parser rejects a line. Each variant says what the error's span covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Covers the indentation from its first tab on.
    TabInIndentation,
    /// Covers a CR that no LF follows.
    LoneCarriageReturn,
    /// Covers the `<!--`.
    UnclosedComment,

    /// Covers the `$` and the word after it.
    UnknownCommand,
    /// Covers the text after `$doctype`.
    UnknownDoctype,
    /// Covers the text after `$newline`, or the keyword if the line break is missing.
    BadNewline,
    /// `$newline` is not on the first line. Covers the keyword.
    MisplacedNewline,
    /// Covers the keyword or the `<-` that nothing follows.
    MissingArgument,
    /// Covers the text found instead of `<-`, or the pattern if the line ends there.
    MissingArrow,
    /// Covers the rest of a line that should have ended.
    TextAfterControl,
    /// Covers a comma that no binding follows on its line.
    DanglingComma,
    /// The template ends after a `$with` line. Covers the keyword.
    WithAtEnd,
    /// `$with` reads the unindented line after it as more bindings. Covers the keyword.
    WithReadsOn,
    /// Covers the first token that is not valid in a pattern.
    BadPattern,

    /// A line starts with `</name>`. Covers that tag.
    ClosingTag,
    /// Covers the slash.
    SlashInTagName,
    /// Covers the tag up to where it probably should have ended.
    UnclosedTag,
    /// Covers the opening quote.
    UnclosedQuote,
    /// Covers the `#`.
    HashInShortcut,
    /// An `=` does not directly follow a name. Covers it and the blanks around it.
    StrayEquals,
    /// Covers a `*` that does not start `*{…}`.
    BadSpread,
    /// A condition lacks its second `:`. Covers the first and the word after it.
    UnclosedCondition,
    /// No attribute follows a condition. Covers the condition and the blanks after it.
    DanglingCondition,

    /// Covers the opener and as much text as parses as an expression.
    UnclosedInterpolation,
    /// Covers the interpolation.
    EmptyInterpolation,
    /// The quoter does not allow URLs. Covers the interpolation.
    ForbiddenUrl,
    /// The quoter does not allow messages. Covers the interpolation.
    ForbiddenMessage,
    /// Covers the line break and the whitespace around it.
    LineBreakInExpression,
    /// Covers the opening bracket.
    UnclosedBracket,
    /// Covers the opening quote.
    UnclosedString,
    /// Covers the backslash and the character after it.
    BadEscape,
    /// Covers the operator.
    SecondOperator,
    /// Covers the operator.
    UnspacedOperator,
    /// Covers the operator.
    MissingOperand,
    /// An expression continues after a leading list or tuple. Covers the blanks after the closing
    /// bracket, or else the next character.
    AfterLeadingBracket,
    /// Covers a name and its backticks.
    Backticks,
    /// Covers an interpolation inside an expression.
    NestedInterpolation,
    /// Covers the comma.
    TrailingComma,
    /// Covers the first token that is not valid in an expression.
    BadExpression,
    /// Covers the bracket or `$` at which an expression or a pattern exceeds the nesting limit.
    TooDeep,
}
