//! Incremental parsing. It starts at the last unaffected line before an edit, and stops as soon as
//! the parser's state matches the one it had at the same point of the old text.

use ropey::RopeSlice;

use super::{Edit, Template, Window, read_token};
use crate::cursor::Cursor;
use crate::tree::{At, Builder, Node, open_after};

/// After `n` lines, the next comparison with the old state waits for `n / BACKOFF_DIVISOR` more.
/// This keeps an edit that changes everything as fast as a fresh parse.
const BACKOFF_DIVISOR: usize = 8;

pub(super) fn reparse(old: &Template, text: RopeSlice, edit: Edit) -> Node {
    let root = old.root_at(0);
    let restart = restart_point(root, edit.start);
    Window::growing(text, restart, edit.new_end)
        .find_map(|window| reparse_window(old, &window, restart, edit))
        .expect("the last window contains all the text")
}

/// Returns the start of the last node that starts a line, and before which no token depends on the
/// text at `offset`.
fn restart_point(root: At, offset: usize) -> usize {
    let mut limit = match first_node_looking_at(root, offset) {
        // The limit is exclusive, and parsing may restart at this very node.
        Some(at) => offset.min(at.start + 1),
        None => offset,
    };
    while limit > 0 {
        let Some(&at) = root.path_to(limit - 1).last() else { break };
        // If the token's first character is untouched, so is the end of the line before it.
        if at.starts_line() && at.start + at.lead().len() < offset {
            return at.start;
        }
        limit = at.start;
    }
    0
}

/// Returns the first node whose own token looked ahead as far as `offset`.
fn first_node_looking_at(root: At, offset: usize) -> Option<At> {
    let mut at = root;
    loop {
        let lookahead = at.token().lookahead as usize;
        if lookahead > 0 && offset <= at.start + lookahead {
            return Some(at);
        }
        let offset_in_content = offset.saturating_sub(at.content_start());
        at = at.child(at.children().index_looking_at(offset_in_content)?)?;
    }
}

/// Returns the new tree, or `None` if the window is too small.
fn reparse_window(old: &Template, window: &Window, restart: usize, edit: Edit) -> Option<Node> {
    let root = old.root_at(0);
    let (mut cursor, mut builder) = state_at(old, restart, &window.text)?;
    let mut lines_after_edit = 0;
    let mut next_comparison = 0;
    while read_token(&mut cursor, &mut builder) {
        if window.is_too_small_for(cursor.pos.max(cursor.max_lookahead)) {
            return None;
        }
        let offset = restart + cursor.pos;
        if offset <= edit.new_end || !cursor.is_between_lines() {
            continue;
        }
        lines_after_edit += 1;
        if lines_after_edit < next_comparison {
            continue;
        }
        next_comparison = lines_after_edit + lines_after_edit / BACKOFF_DIVISOR;

        let old_offset = edit.to_old(offset);
        let path = root.path_to(old_offset - 1);
        let previous = path.last()?;
        let open = open_after(&path);
        if previous.content_start() == old_offset
            && root.path_to(old_offset).last().is_some_and(|next| next.starts_line())
            && builder.agrees_with(&open, previous.token().mode)
        {
            return Some(builder.splice(&open));
        }
    }
    if window.is_truncated {
        return None;
    }
    Some(builder.finish(cursor.end_token()))
}

/// Restores the parser's state at `offset` in `old`, to continue with `text` from there.
fn state_at<'a>(old: &Template, offset: usize, text: &'a str) -> Option<(Cursor<'a>, Builder)> {
    let dialect = old.dialect;
    if offset == 0 {
        return Some((Cursor::new(text, dialect), Builder::new(dialect)));
    }
    let path = old.root_at(0).path_to(offset - 1);
    let previous = path.last()?;
    let builder = Builder::resume(dialect, &open_after(&path), previous.token().mode);
    Some((Cursor::after(previous.source(), text, dialect), builder))
}
