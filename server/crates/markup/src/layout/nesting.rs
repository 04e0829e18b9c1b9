//! The layout rule, which decides the parent of each token.
//!
//! The builder's mode is the depth of the outermost open strict element, or [`NOT_STRICT`].

use smol_str::SmolStr;

use crate::fault::FaultKind;
use crate::kind::Kind;
use crate::tree::{Builder, Opening, Token};

const NOT_STRICT: u32 = 0;

/// The two readings of layout markup.
#[derive(Clone, Copy)]
pub(super) enum LayoutReading {
    Standard,
    Currypp,
}

/// What the standard tokenizer needs to know about the open elements.
pub(super) enum TokenContext {
    /// Directly after a start tag that can take children.
    AfterStartTag,
    Layout,
    Strict,
    /// Inside the raw element with this name.
    Raw(SmolStr),
}

pub(super) fn is_strict(builder: &Builder) -> bool {
    builder.mode != NOT_STRICT
}

/// Whether `token` opens an element at a smaller depth than where strictness began.
///
/// This only happens in currypp. Columns apply to such an element again once strictness ends.
pub(super) fn outlasts_strictness(token: &Token, builder: &Builder) -> bool {
    builder.depth() + 1 < builder.mode as usize
        && token.element().is_some_and(|element| !element.self_closing)
}

pub(super) fn token_context(builder: &mut Builder) -> TokenContext {
    let strict = is_strict(builder);
    let top = builder.top();
    match top.token.element() {
        Some(element) if element.raw => TokenContext::Raw(element.name.clone()),
        _ if strict => TokenContext::Strict,
        _ if top.pending => TokenContext::AfterStartTag,
        _ => TokenContext::Layout,
    }
}

/// Closes the elements that end before `token`, and adds it to the tree.
pub(super) fn add_token(token: Token, reading: LayoutReading, builder: &mut Builder) {
    if !is_strict(builder) {
        close_by_column(&token, reading, builder);
    }
    match &token.kind {
        Kind::Element(element) if !element.self_closing && !element.void => {
            if element.strict && !is_strict(builder) && builder.has_room() {
                builder.mode = builder.depth() as u32 + 1;
            }
            let opening = if is_strict(builder) { Opening::Settled } else { Opening::Pending };
            builder.open(token, opening, None);
        }
        Kind::EndTag(tag) => {
            let depth = builder.depth_of(&tag.name);
            add_end_tag(token, depth, reading, builder);
        }
        _ => builder.leaf(token),
    }
}

fn close_by_column(token: &Token, reading: LayoutReading, builder: &mut Builder) {
    // The name of the token, if it is an end tag that columns do not apply to.
    let mut exempt_end_tag = None;
    match reading {
        LayoutReading::Standard => {
            builder.frame(0).content_column.get_or_insert(token.column);
            if let Kind::EndTag(tag) = &token.kind {
                exempt_end_tag = Some(&tag.name);
            }
        }
        // The root has no content column, and `None` compares as left of every column.
        LayoutReading::Currypp => {}
    }
    if std::mem::take(&mut builder.top().pending) {
        let depth = builder.depth();
        if exempt_end_tag.is_some_and(|name| builder.depth_of(name) == Some(depth)) {
            return;
        }
        if Some(token.column) > builder.frame(depth - 1).content_column {
            builder.top().content_column = Some(token.column);
        } else {
            builder.close_to(depth - 1);
        }
    }
    if exempt_end_tag.is_none() {
        while builder.depth() > 0 && Some(token.column) < builder.top().content_column {
            builder.close_to(builder.depth() - 1);
        }
    }
}

/// Adds an end tag. `depth` is that of the open element it matches, if there is one.
fn add_end_tag(
    mut token: Token,
    depth: Option<usize>,
    reading: LayoutReading,
    builder: &mut Builder,
) {
    let is_strict_currypp = match reading {
        LayoutReading::Standard => false,
        LayoutReading::Currypp => is_strict(builder),
    };
    let Some(depth) = depth else {
        token.add_fault(if is_strict_currypp {
            FaultKind::UnmatchedEndTagInStrict
        } else {
            FaultKind::StrayEndTag
        });
        builder.leaf(token);
        return;
    };
    if is_strict_currypp && depth < builder.depth() {
        let innermost = builder.top().token.element().map(|element| element.name.clone());
        token.add_fault(FaultKind::WrongEndTagInStrict(innermost.unwrap_or_default()));
    }
    let strict_depth = builder.mode as usize;
    // currypp stays strict when an end tag closes more than the strict element.
    if depth == strict_depth || (depth < strict_depth && !is_strict_currypp) {
        builder.mode = NOT_STRICT;
    }
    if let Kind::EndTag(tag) = &mut token.kind {
        tag.closes = true;
    }
    builder.close_to(depth);
    builder.leaf(token);
    builder.close_to(depth - 1);
}
