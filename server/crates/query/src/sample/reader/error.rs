//! The ways in which a document can be ill-formed or exceed a limit.

#[derive(Debug, thiserror::Error)]
pub(super) enum XmlError {
    #[error("a sample cannot be larger than 4 GiB")]
    TooLarge,
    #[error("the document has no root element")]
    NoRoot,
    #[error("a document can have only one root element")]
    SecondRoot,
    #[error("text is not allowed outside the root element")]
    TextOutsideRoot,
    #[error("CDATA is not allowed outside the root element")]
    CdataOutsideRoot,

    #[error("`<` does not start a tag; write `&lt;` for the character")]
    StrayLessThan,
    #[error("expected `>`, or a space and an attribute, in `<{0}`")]
    MalformedStartTag(String),
    #[error("expected `>` after `</{0}`")]
    MalformedEndTag(String),
    #[error("missing end tag for `<{0}>`")]
    MissingEndTag(String),
    #[error("`</{0}>` has no start tag")]
    MissingStartTag(String),
    #[error("expected `</{expected}>` for the start tag on line {line}, found `</{found}>`")]
    MismatchedEndTag { expected: String, line: usize, found: String },
    #[error("elements are nested more than {0} levels deep (`limits.nesting`)")]
    ElementsTooDeep(usize),

    #[error("expected a quoted value for the attribute `{0}`")]
    UnquotedValue(String),
    #[error("the value of `{0}` has no closing quote before `<`")]
    UnclosedValue(String),
    #[error("duplicate attribute `{0}`")]
    DuplicateAttribute(String),

    #[error("`&` does not start a reference; write `&amp;` for the character")]
    StrayAmpersand,
    #[error("invalid character reference `&{0};`")]
    InvalidCharacter(String),
    #[error("the entity `&{0};` refers to itself")]
    RecursiveEntity(String),
    #[error("entities expand to more than {0} bytes (`limits.entity-expansion`)")]
    ExpansionTooLarge(usize),
    #[error("entities are nested more than {0} levels deep (`limits.nesting`)")]
    EntitiesTooDeep(usize),

    #[error("a doctype must come before the root element")]
    LateDoctype,
    #[error("unclosed doctype")]
    UnclosedDoctype,
    #[error("`<!` does not start a comment, a CDATA section or a doctype")]
    UnknownDeclaration,
    #[error("unclosed `{opener}`: expected `{closer}`")]
    UnclosedSection { opener: &'static str, closer: &'static str },
}
