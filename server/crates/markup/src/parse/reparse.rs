//! Parsing after an edit: from the last clean line before it, until the state meets the old one.

use std::borrow::Cow;

use ropey::RopeSlice;

use super::builder::open_after;
use super::{Builder, Cursor, Template, read_token};
use crate::{At, Node};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edit {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Edit {
    /// Where an offset at or after the edit's end stood before it.
    pub(crate) fn to_old(self, offset: usize) -> usize {
        offset - self.new_end + self.old_end
    }

    /// Where an offset at or after the edit's end stands now.
    pub(crate) fn to_new(self, offset: usize) -> usize {
        offset - self.old_end + self.new_end
    }
}

/// Whole lines of a rope as one string. Copying the rest of a file would cost more than the parse.
pub(crate) struct Window<'a> {
    pub text: Cow<'a, str>,
    /// More text follows, so what reaches the window's end must be read again in a larger one.
    pub is_cut: bool,
}

impl<'a> Window<'a> {
    /// Ever larger windows from `start`, the first of which reaches past `least_end`.
    pub(crate) fn growing(
        text: RopeSlice<'a>,
        start: usize,
        least_end: usize,
    ) -> impl Iterator<Item = Window<'a>> {
        // Once so much was read in vain, copying all the rest costs less than another attempt.
        const SLACKS: [usize; 4] = [512, 4 << 10, 32 << 10, usize::MAX];
        SLACKS.into_iter().map(move |slack| {
            let wanted = least_end.saturating_add(slack).min(text.len_bytes());
            let end = text.line_to_byte(text.byte_to_line(wanted) + 1);
            Window { text: text.byte_slice(start..end).into(), is_cut: end < text.len_bytes() }
        })
    }
}

pub(super) fn reparse(old: &Template, text: RopeSlice, edit: Edit) -> Node {
    let root = old.root_at(0);
    let restart = restart_point(root, edit.start);
    Window::growing(text, restart, edit.new_end)
        .find_map(|window| read_window(old, &window, restart, edit))
        .expect("a window that holds all the text gives a tree")
}

/// The start of the last line-starting node before which no token looked as far as `offset`.
fn restart_point(root: At, offset: usize) -> usize {
    let mut limit = first_token_seeing(root, offset).map_or(offset, |start| start.min(offset));
    while let Some(before) = limit.checked_sub(1) {
        let Some(&at) = root.path_to(before).last() else { break };
        // With its first character untouched, so is the end of the line before it.
        if at.starts_line() && at.start + at.lead().len() < offset {
            return at.start;
        }
        limit = at.start;
    }
    0
}

fn first_token_seeing(root: At, offset: usize) -> Option<usize> {
    let mut at = root;
    loop {
        let horizon = at.token().horizon as usize;
        if horizon > 0 && offset <= at.start + horizon {
            return Some(at.start + 1);
        }
        at = at.child(at.children().index_seeing(offset.saturating_sub(at.content_start()))?)?;
    }
}

/// The new tree, unless the window is too small to tell.
fn read_window(old: &Template, window: &Window, restart: usize, edit: Edit) -> Option<Node> {
    let (root, dialect) = (old.root_at(0), old.dialect);
    let (mut cursor, mut builder) = match restart.checked_sub(1) {
        None => (Cursor::new(&window.text, dialect), Builder::new(dialect)),
        Some(before) => {
            let path = root.path_to(before);
            let previous = path.last()?;
            let builder = Builder::resume(dialect, &open_after(&path), previous.token().mode);
            (Cursor::after(previous.source(), &window.text, dialect), builder)
        }
    };
    let (mut lines, mut next_try) = (0usize, 0);
    while read_token(&mut cursor, &mut builder) {
        if window.is_cut && cursor.pos.max(cursor.farthest) >= window.text.len() {
            return None;
        }
        let here = restart + cursor.pos;
        if here <= edit.new_end || !cursor.is_between_lines() {
            continue;
        }
        lines += 1;
        if lines < next_try {
            continue;
        }
        // Asking ever more rarely keeps an edit that changes everything as fast as a fresh parse.
        next_try = lines + lines / 8;
        let boundary = edit.to_old(here);
        let path = root.path_to(boundary - 1);
        let previous = path.last()?;
        let next_starts_line = root.path_to(boundary).last().is_some_and(|next| next.starts_line());
        let open = open_after(&path);
        if previous.content_start() == boundary
            && next_starts_line
            && builder.agrees_with(&open, previous.token().mode)
        {
            return Some(builder.splice(&open));
        }
    }
    (!window.is_cut).then(|| builder.finish(cursor.end_token()))
}
