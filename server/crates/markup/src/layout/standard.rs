//! The tokenizer of the standard reading.

use super::interpolation::{Place, read_parts, text_part};
use super::layouter::Context;
use super::standard_tag;
use crate::dialect::PROSE;
use crate::parse::Cursor;
use crate::text::{
    column_after, is_blank, is_line_break, is_name_start, line_break_len, line_end, line_start,
};
use crate::tree::Token;
use crate::{FaultKind, Kind, Part, PartKind, Verbatim};

pub(super) fn next_token(cursor: &mut Cursor, context: &Context) -> Option<Token> {
    match context {
        Context::Strict | Context::Raw(_) => cursor.skip_margin(),
        Context::Opening | Context::Layout => skip_layout(cursor, context),
    }
    cursor.peek()?;
    let (start, column) = (cursor.pos, cursor.column);
    let kind = match (context, markup_at(cursor.rest().as_bytes())) {
        (Context::Raw(name), _) if !is_end_tag_of(name, cursor.rest().as_bytes()) => {
            raw_text(cursor, name)
        }
        (_, Some(Markup::StartTag)) => standard_tag::start_tag(cursor),
        (_, Some(Markup::EndTag)) => standard_tag::end_tag(cursor),
        (_, Some(Markup::Verbatim(kind))) => verbatim(cursor, kind),
        (_, None) => text(cursor, matches!(context, Context::Strict)),
    };
    let written = &cursor.text[start..cursor.pos];
    cursor.column = match line_start(written, written.len()) {
        0 => column_after(column, written),
        last => column_after(0, &written[last + cursor.dialect.margin_len(&written[last..])..]),
    };
    Some(cursor.token(start, column, kind))
}

/// Skips white space at a line's end or start, or directly after an opening tag.
fn skip_layout(cursor: &mut Cursor, context: &Context) {
    if cursor.pos == 0 && cursor.rest().starts_with('\u{feff}') {
        cursor.pos = '\u{feff}'.len_utf8();
    }
    let at_start = cursor.text[..cursor.pos].trim_start_matches('\u{feff}').is_empty();
    let mut is_layout = at_start || cursor.before_margin || matches!(context, Context::Opening);
    loop {
        cursor.skip_margin();
        let rest = cursor.rest();
        let (blanks, after) = rest.split_at(rest.bytes().take_while(|&b| is_blank(b)).count());
        let line_break = line_break_len(after);
        if is_layout || line_break > 0 || after.is_empty() {
            cursor.column = column_after(cursor.column, blanks);
            cursor.pos += blanks.len() + line_break;
        }
        if line_break == 0 {
            return;
        }
        (is_layout, cursor.before_margin) = (true, true);
    }
}

enum Markup {
    StartTag,
    EndTag,
    Verbatim(Verbatim),
}

fn markup_at(bytes: &[u8]) -> Option<Markup> {
    let after = bytes.strip_prefix(b"<")?;
    let starts_name = |bytes: &[u8]| first_char(bytes).is_some_and(is_name_start);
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

fn first_char(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

fn strip_name<'a>(bytes: &'a [u8], name: &str) -> Option<&'a [u8]> {
    let (head, rest) = bytes.split_at_checked(name.len())?;
    head.eq_ignore_ascii_case(name.as_bytes()).then_some(rest)
}

fn is_end_tag_of(name: &str, bytes: &[u8]) -> bool {
    let rest = bytes.strip_prefix(b"</").and_then(|rest| strip_name(rest, name));
    rest.is_some_and(|rest| {
        rest.first().is_none_or(|&byte| is_tag_space(byte) || b"/>".contains(&byte))
    })
}

fn text(cursor: &mut Cursor, strict: bool) -> Kind {
    let stops =
        |rest: &[u8]| is_line_break(rest[0]) || (rest[0] == b'<' && markup_at(rest).is_some());
    let mut parts = read_parts(cursor, Place::Content, stops);
    if cursor.peek().is_none_or(is_line_break) {
        // The last piece of text takes the line break, or gives up its trailing blanks.
        let last = parts.pop_if(|part| part.kind == PartKind::Text);
        let start = cursor.pos - last.map_or(0, |part| part.span.range().len());
        cursor.pos = if strict {
            cursor.pos + line_break_len(cursor.rest())
        } else {
            start + cursor.text[start..cursor.pos].trim_end_matches([' ', '\t']).len()
        };
        parts.extend(text_part(cursor, start, cursor.pos));
    }
    Kind::Text(parts.into())
}

fn raw_text(cursor: &mut Cursor, element: &str) -> Kind {
    let (start, bytes) = (cursor.pos, cursor.text.as_bytes());
    let stop = (start..bytes.len())
        .find(|&i| is_line_break(bytes[i]) || is_end_tag_of(element, &bytes[i..]));
    cursor.pos = stop.unwrap_or(bytes.len());
    cursor.pos += line_break_len(cursor.rest());
    let value = (&*cursor.dialect.dedent(&cursor.text[start..cursor.pos])).into();
    Kind::Text(Box::new([Part {
        kind: PartKind::Text,
        span: cursor.span(start..cursor.pos),
        value,
    }]))
}

fn verbatim(cursor: &mut Cursor, kind: Verbatim) -> Kind {
    let start = cursor.pos;
    let (opener, terminator) = match kind {
        Verbatim::Comment | Verbatim::Remark => ("<!--".len(), "-->"),
        Verbatim::Cdata => ("<![CDATA[".len(), "]]>"),
        Verbatim::Instruction => ("<?".len(), "?>"),
        Verbatim::Doctype => ("<!doctype".len(), ">"),
    };
    let end = match kind {
        Verbatim::Doctype => doctype_end(cursor),
        _ => cursor.find_end(start + opener, terminator),
    };
    cursor.pos = end.unwrap_or_else(|| {
        cursor.fault(FaultKind::UnclosedVerbatim(terminator), start..start + opener);
        line_end(cursor.text, start)
    });
    Kind::Verbatim(kind)
}

/// A doctype ends at the first `>` outside quotes and outside its internal subset.
fn doctype_end(cursor: &mut Cursor) -> Option<usize> {
    let bytes = cursor.text.as_bytes();
    let (mut i, mut in_subset) = (cursor.pos + 2, false);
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
                cursor.looked_to(line_end(cursor.text, i));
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

/// White space inside a tag, where a literate file's prose lines count as blank.
pub(super) fn is_tag_space(byte: u8) -> bool {
    is_blank(byte) || is_line_break(byte) || byte == PROSE
}
