//! The tokenizer of the standard reading.

use offside_text::lines::{
    column_after, is_blank, is_line_break, line_break_len, line_end, line_start,
};
use offside_text::names::is_name_start;

use super::interpolation::{TextContext, push_text, read_parts};
use super::nesting::TokenContext;
use super::standard_tag::{self, is_tag_space};
use crate::cursor::Cursor;
use crate::fault::FaultKind;
use crate::kind::{Kind, Part, PartKind, Verbatim};
use crate::lexical::BYTE_ORDER_MARK;
use crate::tree::Token;

pub(super) fn next_token(cursor: &mut Cursor, context: &TokenContext) -> Option<Token> {
    match context {
        TokenContext::Strict | TokenContext::Raw(_) => cursor.skip_margin(),
        TokenContext::AfterStartTag | TokenContext::Layout => skip_layout(cursor, context),
    }
    let rest = cursor.rest().as_bytes();
    if rest.is_empty() {
        return None;
    }
    let start = cursor.pos;
    let column = cursor.column;
    let kind = match (context, markup_at(rest)) {
        (TokenContext::Raw(name), _) if !is_end_tag_of(name, rest) => raw_text(cursor, name),
        (_, Some(Markup::StartTag)) => standard_tag::start_tag(cursor),
        (_, Some(Markup::EndTag)) => standard_tag::end_tag(cursor),
        (_, Some(Markup::Verbatim(kind))) => verbatim(cursor, kind),
        (_, None) => text(cursor, context),
    };
    let written = &cursor.text[start..cursor.pos];
    let last_line = &written[line_start(written, written.len())..];
    cursor.column = if last_line.len() == written.len() {
        column_after(column, written)
    } else {
        column_after(0, &last_line[cursor.dialect.margin_len(last_line)..])
    };
    Some(cursor.finish_token(start, column, kind))
}

/// Skips whitespace at the start or end of a line, or directly after a start tag.
fn skip_layout(cursor: &mut Cursor, context: &TokenContext) {
    if cursor.pos == 0 && cursor.rest().starts_with(BYTE_ORDER_MARK) {
        cursor.pos = BYTE_ORDER_MARK.len_utf8();
    }
    let at_text_start = cursor.text[..cursor.pos].trim_start_matches(BYTE_ORDER_MARK).is_empty();
    let mut is_leading =
        at_text_start || cursor.before_margin || matches!(context, TokenContext::AfterStartTag);
    loop {
        cursor.skip_margin();
        let rest = cursor.rest();
        let (blanks, after) = rest.split_at(rest.bytes().take_while(|&b| is_blank(b)).count());
        let line_break = line_break_len(after);
        let is_trailing = line_break > 0 || after.is_empty();
        if is_leading || is_trailing {
            cursor.column = column_after(cursor.column, blanks);
            cursor.pos += blanks.len() + line_break;
        }
        if line_break == 0 {
            return;
        }
        is_leading = true;
        cursor.before_margin = true;
    }
}

enum Markup {
    StartTag,
    EndTag,
    Verbatim(Verbatim),
}

/// Returns the kind of markup that `bytes` starts with, or `None` for text.
fn markup_at(bytes: &[u8]) -> Option<Markup> {
    let after = bytes.strip_prefix(b"<")?;
    Some(match after {
        [b'/', name @ ..] if starts_name(name) => Markup::EndTag,
        [b'?', name @ ..] if starts_name(name) => Markup::Verbatim(Verbatim::Instruction),
        [b'!', b'-', b'-', ..] => Markup::Verbatim(Verbatim::Comment),
        [b'!', rest @ ..] if rest.starts_with(b"[CDATA[") => Markup::Verbatim(Verbatim::Cdata),
        [b'!', rest @ ..] if strip_name(rest, "doctype").is_some() => {
            Markup::Verbatim(Verbatim::Doctype)
        }
        _ if starts_name(after) => Markup::StartTag,
        _ => return None,
    })
}

fn starts_name(bytes: &[u8]) -> bool {
    first_char(bytes).is_some_and(is_name_start)
}

fn first_char(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(char::MAX_LEN_UTF8)].utf8_chunks().next()?.valid().chars().next()
}

/// Like `strip_prefix`, but ignores ASCII case.
fn strip_name<'a>(bytes: &'a [u8], name: &str) -> Option<&'a [u8]> {
    let (head, rest) = bytes.split_at_checked(name.len())?;
    head.eq_ignore_ascii_case(name.as_bytes()).then_some(rest)
}

fn is_end_tag_of(name: &str, bytes: &[u8]) -> bool {
    let Some(rest) = bytes.strip_prefix(b"</").and_then(|rest| strip_name(rest, name)) else {
        return false;
    };
    rest.first().is_none_or(|&byte| is_tag_space(byte) || b"/>".contains(&byte))
}

fn ends_text(rest: &[u8]) -> bool {
    is_line_break(rest[0]) || (rest[0] == b'<' && markup_at(rest).is_some())
}

fn text(cursor: &mut Cursor, context: &TokenContext) -> Kind {
    let mut parts = read_parts(cursor, TextContext::Content, ends_text);
    if cursor.peek().is_none_or(is_line_break) {
        // In a strict element the last part gains the line break. Elsewhere it loses trailing blanks.
        let last = parts.pop_if(|part| part.kind == PartKind::Text);
        let start = cursor.pos - last.map_or(0, |part| part.span.range().len());
        cursor.pos = if matches!(context, TokenContext::Strict) {
            cursor.pos + line_break_len(cursor.rest())
        } else {
            start + cursor.text[start..cursor.pos].trim_end_matches([' ', '\t']).len()
        };
        push_text(&mut parts, cursor, start..cursor.pos);
    }
    Kind::Text(parts.into())
}

/// Reads one line of a raw element's text, or less if the element ends on that line.
fn raw_text(cursor: &mut Cursor, element_name: &str) -> Kind {
    let start = cursor.pos;
    let bytes = cursor.text.as_bytes();
    cursor.pos = (start..bytes.len())
        .find(|&i| is_line_break(bytes[i]) || is_end_tag_of(element_name, &bytes[i..]))
        .unwrap_or(bytes.len());
    cursor.pos += line_break_len(cursor.rest());
    let span = cursor.span(start..cursor.pos);
    let value = (&*cursor.dialect.dedent(&cursor.text[start..cursor.pos])).into();
    Kind::Text(Box::new([Part { kind: PartKind::Text, span, value }]))
}

fn verbatim(cursor: &mut Cursor, kind: Verbatim) -> Kind {
    let start = cursor.pos;
    let (opener_len, terminator) = match kind {
        Verbatim::Comment | Verbatim::Remark => ("<!--".len(), "-->"),
        Verbatim::Cdata => ("<![CDATA[".len(), "]]>"),
        Verbatim::Instruction => ("<?".len(), "?>"),
        Verbatim::Doctype => ("<!doctype".len(), ">"),
    };
    let end = match kind {
        Verbatim::Doctype => doctype_end(cursor),
        _ => cursor.find_end(start + opener_len, terminator),
    };
    cursor.pos = end.unwrap_or_else(|| {
        cursor.fault(FaultKind::UnclosedVerbatim(terminator), start..start + opener_len);
        line_end(cursor.text, start)
    });
    Kind::Verbatim(kind)
}

/// A doctype ends at the first `>` outside quotes and outside its internal subset.
fn doctype_end(cursor: &mut Cursor) -> Option<usize> {
    let bytes = cursor.text.as_bytes();
    let mut in_subset = false;
    let mut i = cursor.pos + "<!".len();
    loop {
        i = match bytes[i..] {
            [b'>', ..] if !in_subset => return Some(i + 1),
            [b'"', ..] => cursor.find_end(i + 1, "\"")?,
            [b'\'', ..] => cursor.find_end(i + 1, "'")?,
            [b'<', b'!', b'-', b'-', ..] if in_subset => cursor.find_end(i + 4, "-->")?,
            [b'<', b'!', ref rest @ ..] if in_subset && strip_name(rest, "doctype").is_none() => {
                i + 2
            }
            [b'<', b'?', ..] if in_subset => i + 2,
            [] | [b'<', ..] => {
                cursor.record_lookahead(line_end(cursor.text, i));
                return None;
            }
            [bracket @ (b'[' | b']'), ..] => {
                in_subset = bracket == b'[';
                i + 1
            }
            _ => i + 1,
        };
    }
}
