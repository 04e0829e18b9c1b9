//! The tokenizer of the currypp reading. It splits the text where currypp 3.2.0 does.

use offside_text::lines::{is_blank, is_line_break, line_break_len};

use super::currypp_tag;
use super::currypp_text::{SourceChar, parts};
use crate::cursor::Cursor;
use crate::kind::Kind;
use crate::tree::Token;

/// currypp has no tab stops: a tab in layout whitespace is always this many columns wide.
const TAB_WIDTH: u32 = 8;

pub(super) fn next_token(cursor: &mut Cursor) -> Option<Token> {
    let start = cursor.pos;
    let column = cursor.column;
    let kind = match cursor.peek()? {
        b'<' => {
            let chars = take_tag(cursor);
            currypp_tag::read(cursor, &chars).unwrap_or_else(|| Kind::Text(parts(cursor, &chars)))
        }
        blank if is_blank(blank) => {
            let chars = take_while(cursor, |byte| byte == blank);
            if blank == b'\t' {
                let extra_columns = (TAB_WIDTH - 1).saturating_mul(chars.len() as u32);
                cursor.column = cursor.column.saturating_add(extra_columns);
            }
            Kind::Text(parts(cursor, &chars))
        }
        _ => {
            let mut chars = take_while(cursor, |byte| byte != b'<' && !is_line_break(byte));
            if let Some(line_break) = take_char_if(cursor, is_line_break) {
                chars.push(line_break);
            }
            Kind::Text(parts(cursor, &chars))
        }
    };
    Some(cursor.finish_token(start, column, kind))
}

pub(super) fn skip_layout(cursor: &mut Cursor) {
    while let Some(skipped) = take_char_if(cursor, |byte| is_blank(byte) || is_line_break(byte)) {
        if skipped.value == '\t' {
            cursor.column = cursor.column.saturating_add(TAB_WIDTH - 1);
        }
        cursor.skip_margin();
    }
}

/// Returns the column of the first token after `token` that is not whitespace, and records the
/// lookahead in `token`. The cursor does not move.
pub(super) fn peek_next_column(cursor: &mut Cursor, token: &mut Token) -> u32 {
    let Cursor { pos, column, before_margin, .. } = *cursor;
    skip_layout(cursor);
    let next_column = cursor.column;
    cursor.max_lookahead = cursor.max_lookahead.max(cursor.pos);
    token.lookahead = (token.source.len() + cursor.pos - pos) as u32;
    cursor.pos = pos;
    cursor.column = column;
    cursor.before_margin = before_margin;
    next_column
}

fn take_char(cursor: &mut Cursor) -> Option<SourceChar> {
    let start = cursor.pos;
    let written = cursor.rest().chars().next()?;
    let line_break = line_break_len(cursor.rest());
    cursor.before_margin = line_break > 0;
    cursor.pos += line_break.max(written.len_utf8());
    cursor.column = cursor.column.saturating_add(1);
    let value = if line_break > 0 { '\n' } else { written };
    Some(SourceChar { value, start, end: cursor.pos })
}

/// Takes the next character if its first byte satisfies `predicate`.
fn take_char_if(cursor: &mut Cursor, predicate: impl Fn(u8) -> bool) -> Option<SourceChar> {
    if predicate(cursor.peek()?) { take_char(cursor) } else { None }
}

fn take_while(cursor: &mut Cursor, predicate: impl Fn(u8) -> bool) -> Vec<SourceChar> {
    let mut chars = vec![];
    while let Some(next) = take_char_if(cursor, &predicate) {
        chars.push(next);
    }
    chars
}

/// Takes the characters from `<` to the next `>` outside quotes, or to the end of the block.
fn take_tag(cursor: &mut Cursor) -> Vec<SourceChar> {
    let mut chars = vec![];
    let mut open_quote = None;
    while let Some(next) = take_char(cursor) {
        chars.push(next);
        let column = cursor.column;
        cursor.skip_margin();
        match (open_quote, next.value) {
            (None, '>') => break,
            (None, '"' | '\'') => open_quote = Some(next.value),
            (None, _) => {}
            (Some(quote), value) => {
                // A line break in quotes counts as one more column, and does not reset the count.
                cursor.column = column;
                if value == quote {
                    open_quote = None;
                }
            }
        }
    }
    chars
}
