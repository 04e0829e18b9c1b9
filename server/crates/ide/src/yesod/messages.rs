//! Shows a message's text where it is used, and adds a message that is missing.

use std::ops::Range;
use std::sync::Arc;

use offside_base::Context;
use offside_markup::{At, Block, PartKind};
use offside_project::haskell::MessagesKind;
use offside_project::messages::Message;
use offside_project::template::{self, Name, Position};
use offside_project::{Catalog, File, MessageRef, View, library};
use offside_text::display::{printable, truncate};
use offside_text::edit::touches;

use super::{hamlet_block_at, is_hamlet_block};
use crate::data::{Action, ActionKind, InlayHint};

const MAX_HINT_CHARS: usize = 40;

pub(super) fn text_of<'a>(file: &'a File, message: &Message) -> &'a str {
    &file.text()[message.text.clone()]
}

/// Returns the message's text in the main language.
pub(super) fn main_text(message: &MessageRef) -> Option<&str> {
    let (file, line) = message.catalog.main_message(&message.name)?;
    Some(text_of(file, line))
}

/// Returns the catalog in which a new line defines a new constructor.
pub(super) fn catalog_for_new_message<'a>(view: &View<'a>) -> Option<&'a Arc<Catalog>> {
    view.catalogs().into_iter().find(|catalog| {
        defines_constructors(catalog)
            && (!view.has_scope() || view.reaches(catalog.module.as_ref()))
    })
}

pub(super) fn defines_constructors(catalog: &Catalog) -> bool {
    match catalog.kind {
        MessagesKind::Defines | MessagesKind::WithOptions => true,
        MessagesKind::Variant | MessagesKind::ForExistingType => false,
    }
}

/// The name that a `_{…}` starts with.
struct MessageUse {
    name: Name,
    /// Where the interpolation ends.
    end: usize,
}

fn uses_in(block: &Block, range: Range<usize>) -> Vec<MessageUse> {
    let tokens = block.root().descendants_in(range);
    tokens.flat_map(|at| uses_in_token(at, block.dialect().max_depth)).collect()
}

fn uses_in_token(at: At, max_depth: usize) -> Vec<MessageUse> {
    let parts = at.node.parts().filter(|part| part.kind == PartKind::Message);
    let mut ends: Vec<usize> = parts.map(|part| at.locate(part.span).end).collect();
    if ends.is_empty() {
        return Vec::new();
    }
    ends.sort_unstable();
    let mut uses = Vec::new();
    for name in template::names_in_token(at, max_depth) {
        if name.position == Position::Message
            && name.is_constructor()
            && let Some(&end) = ends.get(ends.partition_point(|&end| end < name.range.end))
        {
            uses.push(MessageUse { name, end });
        }
    }
    uses
}

pub(super) fn hints(cx: Context, range: Range<usize>) -> Option<Vec<InlayHint>> {
    let mut hints = Vec::new();
    for block in cx.document.blocks() {
        if !is_hamlet_block(block) || !touches(&block.range, &range) {
            continue;
        }
        let uses = uses_in(block, range.clone());
        if uses.is_empty() {
            continue;
        }
        let project = cx.project()?;
        let view = project.view(block.range.start)?;
        for MessageUse { name, end } in uses {
            let messages = view.message(name.qualifier.as_deref(), &name.text);
            if let Some(text) = messages.first().and_then(main_text).filter(|it| !it.is_empty()) {
                let label = printable(&truncate(text, MAX_HINT_CHARS));
                hints.push(InlayHint { offset: end, label });
            }
        }
    }
    Some(hints)
}

/// Offers what `unknown-message` offers, also where that rule cannot be sure or is switched off.
pub(super) fn add_missing(cx: Context, range: Range<usize>) -> Option<Action> {
    let block = hamlet_block_at(cx, range.start)?;
    let uses = uses_in(block, range.start.saturating_sub(1)..range.start + 1);
    let MessageUse { name, .. } = uses
        .into_iter()
        .find(|it| touches(&(it.name.range.start.saturating_sub("_{".len())..it.end), &range))?;
    let project = cx.project()?;
    let view = project.view(block.range.start)?;
    if name.qualifier.is_some()
        || library::has_message(&name.text)
        || !view.resolve(&name).is_empty()
    {
        return None;
    }
    let edit = catalog_for_new_message(&view)?.add_message(&name.text, name.arguments())?;
    let file_name = printable(&edit.0.path.file_name()?.to_string_lossy());
    let title = format!("Add the missing message to {file_name}");
    Some(Action { other_edits: vec![edit], ..Action::new(title, ActionKind::Rewrite, Vec::new()) })
}
