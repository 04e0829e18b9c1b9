//! Text with interpolations, in a line or in an attribute's value.

use std::ops::Range;

use smol_str::SmolStr;

use super::chars::{is_blank, is_break};
use super::expression::{Closer, read_until};
use super::scanner::{Failure, Scanner};
use super::{Quoter, Refusal};
use crate::{Part, PartKind};

/// How far a faulty interpolation's closing brace is looked for.
const MAX_RECOVERY: usize = 1024;

/// An interpolation, or as an empty text the `#` that ends a line.
pub(super) struct Hole {
    pub kind: PartKind,
    pub range: Range<usize>,
    pub value: SmolStr,
}

/// Moves to the first byte outside interpolations at which `stops` holds, or to the text's end.
pub(super) fn read_holes(
    s: &mut Scanner,
    quoter: Quoter,
    stops: impl Fn(&[u8]) -> bool,
) -> Vec<Hole> {
    let (bytes, mut holes) = (s.text.as_bytes(), vec![]);
    while s.pos < bytes.len() {
        let kind = match bytes[s.pos..] {
            [b'#', b'{', ..] => PartKind::String,
            [b'^', b'{', ..] => PartKind::Node,
            [b'_', b'{', ..] => PartKind::Message,
            [b'@', b'{', ..] => PartKind::Url,
            [b'@', b'?', b'{', ..] => PartKind::UrlWithQuery,
            [b'#'] | [b'#', b'\n' | b'\r', ..] => {
                let range = s.pos..s.pos + 1;
                s.pos = range.end;
                holes.push(Hole { kind: PartKind::Text, range, value: SmolStr::default() });
                continue;
            }
            ref rest if stops(rest) => break,
            _ => {
                s.pos += 1;
                continue;
            }
        };
        let hole = read_interpolation(s, kind);
        if !quoter.allows(kind) {
            let is_message = kind == PartKind::Message;
            let refusal =
                if is_message { Refusal::ForbiddenMessage } else { Refusal::ForbiddenUrl };
            s.refuse(refusal, hole.range.clone());
        }
        holes.push(hole);
    }
    holes
}

/// Reads the interpolation at the scanner. A faulty one is read as far as it seems meant.
pub(super) fn read_interpolation(s: &mut Scanner, kind: PartKind) -> Hole {
    let start = s.pos;
    let inside = start + kind.opener().len();
    s.pos = inside;
    let (end, is_closed) = match s.blaming_first_line(|s| read_until(s, Closer::Brace)) {
        Ok((_, end)) => (end, true),
        Err(failure) => recover(s, start..inside, failure),
    };
    s.seek(end + usize::from(is_closed));
    Hole { kind, range: start..s.pos, value: s.text[inside..end].into() }
}

/// Notes what is wrong, and gives the expression's end and whether a brace follows it.
fn recover(s: &mut Scanner, opener: Range<usize>, failure: Failure) -> (usize, bool) {
    let text = s.text;
    let in_string = matches!(failure.refusal, Refusal::UnclosedString | Refusal::BadEscape);
    let stuck =
        if failure.refusal == Refusal::UnclosedString { failure.range.start } else { s.pos };
    let closer = closing_brace(s, stuck);
    let line_break = closer.and_then(|closer| text[stuck..closer].find(is_break));
    let stuck_at_break = text[stuck..].trim_start_matches(is_blank).starts_with(is_break)
        || failure.refusal == Refusal::MissingOperand;
    match (closer, line_break) {
        (Some(closer), None) if text[opener.end..closer].trim().is_empty() => {
            s.refuse(Refusal::EmptyInterpolation, opener.start..closer + 1);
            (closer, true)
        }
        (Some(closer), None) => {
            let range = if failure.range.is_empty() { stuck..closer + 1 } else { failure.range };
            s.refuse(failure.refusal, range.start..range.end.min(closer + 1));
            (closer, true)
        }
        (Some(closer), Some(line_break)) if stuck_at_break => {
            let (before, after) = text[..closer].split_at(stuck + line_break);
            let range = before.trim_end_matches(is_blank).len()..closer - after.trim_start().len();
            s.refuse(Refusal::LineBreakInExpression, range);
            (closer, true)
        }
        _ if in_string || failure.refusal == Refusal::TooDeep => {
            let end = failure.range.end.max(stuck);
            s.failures.push(failure);
            (end, false)
        }
        _ => {
            let end = text[..stuck].trim_end_matches(is_blank).len();
            s.refuse(Refusal::UnclosedInterpolation, opener.start..end);
            (end, false)
        }
    }
}

/// The unmatched `}` after `from`, unless a line that starts like one of Hamlet's comes first.
fn closing_brace(s: &mut Scanner, from: usize) -> Option<usize> {
    let bytes = s.text.as_bytes();
    let (mut depth, mut starts_line, mut looked) = (0usize, false, from);
    let found = (from..bytes.len().min(from + MAX_RECOVERY)).find(|&i| {
        looked = i + 1;
        match bytes[i] {
            b'}' if depth == 0 => return true,
            b'<' | b'$' if starts_line => return true,
            b'}' => depth -= 1,
            b'{' => depth += 1,
            _ => {}
        }
        starts_line = is_break(bytes[i] as char) || (starts_line && is_blank(bytes[i] as char));
        false
    });
    s.horizon = s.horizon.max(looked);
    found.filter(|&i| bytes[i] == b'}')
}

/// The parts of `range`, whose ends must lie outside all of the ordered `holes`.
pub(super) fn parts(s: &Scanner, range: Range<usize>, holes: &[Hole]) -> Box<[Part]> {
    let text = |range: Range<usize>| {
        let value = unescape(&s.text[range.clone()]);
        (!range.is_empty()).then(|| Part { kind: PartKind::Text, span: s.span(range), value })
    };
    let (mut parts, mut done) = (vec![], range.start);
    let first = holes.partition_point(|hole| hole.range.start < range.start);
    for hole in holes[first..].iter().take_while(|hole| hole.range.start < range.end) {
        parts.extend(text(done..hole.range.start));
        parts.push(hole.part(s));
        done = hole.range.end;
    }
    parts.extend(text(done..range.end));
    parts.into()
}

impl Hole {
    pub(super) fn part(&self, s: &Scanner) -> Part {
        Part { kind: self.kind, span: s.span(self.range.clone()), value: self.value.clone() }
    }
}

fn unescape(text: &str) -> SmolStr {
    if !text.contains('\\') {
        return text.into();
    }
    let is_escape = |i: usize| {
        text[..i].ends_with(['#', '@', '_'])
            || (text[..i].ends_with('^') && text[i + 1..].starts_with('{'))
    };
    text.char_indices().filter(|&(i, c)| c != '\\' || !is_escape(i)).map(|(_, c)| c).collect()
}
