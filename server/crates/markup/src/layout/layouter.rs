//! The layout rule: which open element takes each token.
//!
//! The builder's mode is the depth of the element at which strictness began, or 0.

use smol_str::SmolStr;

use crate::parse::Builder;
use crate::tree::{Opening, Token};
use crate::{Dialect, FaultKind, Kind, Reading};

/// What the standard tokenizer must know of the open elements.
pub(super) enum Context {
    /// Directly after a start tag that can take children.
    Opening,
    Layout,
    Strict,
    /// Inside the raw element of this name.
    Raw(SmolStr),
}

pub(super) fn is_strict(builder: &Builder) -> bool {
    builder.mode != 0
}

/// Whether `token` opens an element further out than where strictness began.
///
/// Only currypp gets there. Columns count again for such an element once strictness ends.
pub(super) fn outlasts_strictness(token: &Token, builder: &Builder) -> bool {
    builder.depth() + 1 < builder.mode as usize
        && token.element().is_some_and(|element| !element.self_closing)
}

pub(super) fn context(builder: &mut Builder) -> Context {
    let strict = is_strict(builder);
    let top = builder.top();
    match top.token.element() {
        Some(element) if element.raw => Context::Raw(element.name.clone()),
        _ if strict => Context::Strict,
        _ if top.pending => Context::Opening,
        _ => Context::Layout,
    }
}

pub(super) fn place(token: Token, dialect: Dialect, builder: &mut Builder) {
    if !is_strict(builder) {
        close_by_column(&token, dialect, builder);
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
            place_end_tag(token, depth, dialect, builder);
        }
        _ => builder.leaf(token),
    }
}

fn close_by_column(token: &Token, dialect: Dialect, builder: &mut Builder) {
    let standard = dialect.reading == Reading::Standard;
    let depth = builder.depth();
    let exempt_end_tag = match &token.kind {
        Kind::EndTag(tag) if standard => Some(&tag.name),
        _ => None,
    };
    // Under currypp the root has no content column, which puts it left of everything.
    if standard {
        builder.frame(0).content_column.get_or_insert(token.column);
    }
    if std::mem::take(&mut builder.top().pending) {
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

fn place_end_tag(mut token: Token, depth: Option<usize>, dialect: Dialect, builder: &mut Builder) {
    let currypp_strict = dialect.reading == Reading::Currypp && is_strict(builder);
    let Some(depth) = depth else {
        token.blame(if currypp_strict {
            FaultKind::UnmatchedEndTagInStrict
        } else {
            FaultKind::StrayEndTag
        });
        return builder.leaf(token);
    };
    if currypp_strict && depth < builder.depth() {
        let innermost = builder.top().token.element().map(|element| element.name.clone());
        token.blame(FaultKind::WrongEndTagInStrict(innermost.unwrap_or_default()));
    }
    let strict_depth = builder.mode as usize;
    // currypp stays strict when an end tag closes more than the strict element.
    if depth == strict_depth || (depth < strict_depth && !currypp_strict) {
        builder.mode = 0;
    }
    if let Kind::EndTag(tag) = &mut token.kind {
        tag.closes = true;
    }
    builder.close_to(depth);
    builder.leaf(token);
    builder.close_to(depth - 1);
}
