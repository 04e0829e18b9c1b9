//! Why a document cannot be imported.

use std::ops::Range;

use quick_xml::events::attributes::AttrError;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ImportError {
    /// Byte offsets in the imported text.
    pub range: Range<usize>,
    pub message: String,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum InputError {
    #[error("elements nest deeper than {0} levels (`limits.nesting` in offside.toml)")]
    TooDeep(usize),

    // HTML.
    #[error("a template cannot preserve the text of the obsolete element `{0}`; use `pre`")]
    ObsoleteElement(String),
    #[error(
        "`{}` is not a valid element name; write `&lt;` for a `<` that does not start a tag",
        .0.escape_debug()
    )]
    InvalidElementName(String),
    #[error(
        "`{}` is not a valid attribute name; is the `>` of `{}` missing?",
        attribute.escape_debug(),
        element.escape_debug()
    )]
    InvalidAttributeName { attribute: String, element: String },

    // XML.
    #[error(transparent)]
    Syntax(#[from] quick_xml::Error),
    #[error("invalid attribute at the tag's {0}")]
    InvalidAttribute(#[from] AttrError),
    #[error("`{}` is not a valid XML name", .0.escape_debug())]
    InvalidXmlName(String),
    #[error("missing end tag for `{0}`")]
    MissingEndTag(String),
    #[error("expected `</{expected}>`")]
    MismatchedEndTag { expected: String },
    #[error("this end tag has no start tag")]
    StrayEndTag,
    #[error("unescaped `&`; write `&amp;`")]
    BareAmpersand,
    #[error("cannot expand `{}` to text: {cause}", reference.escape_debug())]
    InvalidEntity { reference: String, cause: String },
    #[error(
        "`{}` is not declared in this document; write the character or a numeric reference",
        .0.escape_debug()
    )]
    UndeclaredEntity(String),
    #[error("entities expand past the limit (`limits.entity-expansion` in offside.toml)")]
    ExpansionLimit,
}

impl InputError {
    pub(super) fn at(self, range: Range<usize>) -> ImportError {
        ImportError { range, message: self.to_string() }
    }
}
