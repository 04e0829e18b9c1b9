//! Questions about a single Hamlet token.

use offside_markup::{At, Element, Keyword, Kind, Span, Verbatim};

/// Returns the keyword of a control line.
pub(super) fn keyword(at: At) -> Option<Keyword> {
    at.control().map(|control| control.keyword)
}

/// Whether this is a start tag inside text, which Hamlet copies as plain HTML.
pub(super) fn is_inline(at: At) -> bool {
    at.element().is_some_and(Element::is_inline)
}

/// Whether this is a start tag that begins its line, which Hamlet closes automatically.
pub(super) fn is_tag_line(at: At) -> bool {
    at.element().is_some_and(|element| !element.is_inline())
}

/// Whether this is a run of `$#` comments.
pub(super) fn is_line_comment(at: At) -> bool {
    *at.kind() == Kind::Verbatim(Verbatim::Remark)
}

/// Whether this is a branch that needs an earlier `$if`, `$maybe` or `$case`.
pub(super) fn is_branch(at: At) -> bool {
    matches!(keyword(at), Some(Keyword::ElseIf | Keyword::Else | Keyword::Nothing | Keyword::Of))
}

/// Returns the offset at which the token ends, including its trailing whitespace.
pub(super) fn token_end(at: At) -> usize {
    at.start + at.source().len()
}

/// Returns the offset at which the token's text ends, before a trailing `#` if there is one.
pub(super) fn end_before_hash(at: At) -> usize {
    at.token_range().end - usize::from(at.text().ends_with('#'))
}

/// Returns the token's source before `span`, including its leading whitespace.
pub(super) fn source_before(at: At<'_>, span: Span) -> &str {
    &at.node.source()[..span.start as usize]
}

/// Returns the token's source after `span`.
pub(super) fn source_after(at: At<'_>, span: Span) -> &str {
    &at.node.source()[span.end as usize..]
}
