//! Text with interpolations, in a line or in an attribute's value.

use std::ops::Range;

use smol_str::SmolStr;

use super::chars::{is_blank, is_break};
use super::expression::{Closer, read_until};
use super::scanner::{Scanner, SyntaxError};
use crate::dialect::Quoter;
use crate::fault::Refusal;
use crate::kind::{Part, PartKind};

/// How many bytes are searched for the closing brace of an invalid interpolation.
const MAX_RECOVERY_LEN: usize = 1024;

/// An interpolation, at its range in the text. The `#` that ends a line counts as one, with the kind
/// `Text` and an empty value.
pub(super) struct Interpolation {
    pub kind: PartKind,
    pub range: Range<usize>,
    pub value: SmolStr,
}

impl Interpolation {
    pub(super) fn to_part(&self, s: &Scanner) -> Part {
        Part { kind: self.kind, span: s.span(self.range.clone()), value: self.value.clone() }
    }
}

/// A `#{…}` outside a template, as in a message file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StandaloneInterpolation {
    pub range: Range<usize>,
    /// What is between the braces.
    pub code: Range<usize>,
    pub error: Option<(Refusal, Range<usize>)>,
}

impl StandaloneInterpolation {
    /// Reads the interpolation whose `#{` is at `offset`. An invalid one ends where it most likely
    /// should have.
    pub fn read(text: &str, offset: usize, max_depth: usize) -> StandaloneInterpolation {
        let mut scanner = Scanner::new(text, offset, max_depth);
        let Interpolation { kind, range, value } =
            read_interpolation(&mut scanner, PartKind::String);
        let start = offset + kind.opener().len();
        let error = scanner.errors.pop().map(|error| (error.refusal, error.range));
        StandaloneInterpolation { range, code: start..start + value.len(), error }
    }
}

/// Where the expression of an interpolation ends.
struct ExpressionEnd {
    offset: usize,
    has_closing_brace: bool,
}

/// Moves to the first byte outside interpolations where `stops` is true, or to the end of the text.
/// Returns the interpolations on the way.
pub(super) fn scan_text(
    s: &mut Scanner,
    quoter: Quoter,
    stops: impl Fn(&[u8]) -> bool,
) -> Vec<Interpolation> {
    let bytes = s.text.as_bytes();
    let mut interpolations = vec![];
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
                interpolations.push(Interpolation {
                    kind: PartKind::Text,
                    range,
                    value: SmolStr::default(),
                });
                continue;
            }
            ref rest if stops(rest) => break,
            _ => {
                s.pos += 1;
                continue;
            }
        };
        let interpolation = read_interpolation(s, kind);
        if !quoter.allows(kind) {
            let refusal = match kind {
                PartKind::Message => Refusal::ForbiddenMessage,
                _ => Refusal::ForbiddenUrl,
            };
            s.report(refusal, interpolation.range.clone());
        }
        interpolations.push(interpolation);
    }
    interpolations
}

/// Reads the interpolation at the scanner. An invalid one ends where it most likely should have.
pub(super) fn read_interpolation(s: &mut Scanner, kind: PartKind) -> Interpolation {
    let opener = s.pos..s.pos + kind.opener().len();
    s.pos = opener.end;
    let end = match s.preferring_first_line(|s| read_until(s, Closer::Brace)) {
        Ok((_, offset)) => ExpressionEnd { offset, has_closing_brace: true },
        Err(error) => recover(s, opener.clone(), error),
    };
    s.seek(end.offset + usize::from(end.has_closing_brace));
    Interpolation { kind, range: opener.start..s.pos, value: s.text[opener.end..end.offset].into() }
}

/// Reports the most likely cause of `error`, and guesses where the expression ends.
fn recover(s: &mut Scanner, opener: Range<usize>, error: SyntaxError) -> ExpressionEnd {
    let text = s.text;
    let stopped_at =
        if error.refusal == Refusal::UnclosedString { error.range.start } else { s.pos };
    if let Some(closer) = find_closing_brace(s, stopped_at)
        && let Some(cause) = error_before_brace(text, &opener, stopped_at..closer, &error)
    {
        s.errors.push(cause);
        return ExpressionEnd { offset: closer, has_closing_brace: true };
    }
    let offset;
    if matches!(error.refusal, Refusal::UnclosedString | Refusal::BadEscape | Refusal::TooDeep) {
        offset = error.range.end.max(stopped_at);
        s.errors.push(error);
    } else {
        offset = text[..stopped_at].trim_end_matches(is_blank).len();
        s.report(Refusal::UnclosedInterpolation, opener.start..offset);
    }
    ExpressionEnd { offset, has_closing_brace: false }
}

/// Returns the error for an interpolation with the text `unparsed` before a closing brace, or `None`
/// if that brace probably belongs to something else.
fn error_before_brace(
    text: &str,
    opener: &Range<usize>,
    unparsed: Range<usize>,
    error: &SyntaxError,
) -> Option<SyntaxError> {
    let closer = unparsed.end;
    if let Some(line_break) = text[unparsed.clone()].find(is_break) {
        let stopped_at_break =
            text[unparsed.start..].trim_start_matches(is_blank).starts_with(is_break);
        if !stopped_at_break && error.refusal != Refusal::MissingOperand {
            return None;
        }
        let (before, after) = text[..closer].split_at(unparsed.start + line_break);
        let range = before.trim_end_matches(is_blank).len()..closer - after.trim_start().len();
        return Some(SyntaxError { refusal: Refusal::LineBreakInExpression, range });
    }
    let end = closer + 1;
    if text[opener.end..closer].trim().is_empty() {
        return Some(SyntaxError {
            refusal: Refusal::EmptyInterpolation,
            range: opener.start..end,
        });
    }
    let range = if error.range.is_empty() {
        unparsed.start..end
    } else {
        error.range.start..error.range.end.min(end)
    };
    Some(SyntaxError { refusal: error.refusal, range })
}

/// Returns the first unmatched `}` after `from`, unless a tag line or a control line comes first.
fn find_closing_brace(s: &mut Scanner, from: usize) -> Option<usize> {
    let mut depth = 0usize;
    let mut at_line_start = false;
    s.lookahead = s.lookahead.max(from);
    for (offset, byte) in (from..).zip(s.text.as_bytes()[from..].iter().take(MAX_RECOVERY_LEN)) {
        s.lookahead = s.lookahead.max(offset + 1);
        match byte {
            b'}' if depth == 0 => return Some(offset),
            b'<' | b'$' if at_line_start => return None,
            b'}' => depth -= 1,
            b'{' => depth += 1,
            _ => {}
        }
        let c = char::from(*byte);
        at_line_start = is_break(c) || (at_line_start && is_blank(c));
    }
    None
}

/// Splits `range` into parts. `interpolations` must be sorted, and none may cross an end of `range`.
pub(super) fn parts(
    s: &Scanner,
    range: Range<usize>,
    interpolations: &[Interpolation],
) -> Box<[Part]> {
    let first = interpolations.partition_point(|it| it.range.start < range.start);
    let mut parts = vec![];
    let mut text_start = range.start;
    for interpolation in interpolations[first..].iter().take_while(|it| it.range.start < range.end)
    {
        push_text(&mut parts, s, text_start..interpolation.range.start);
        parts.push(interpolation.to_part(s));
        text_start = interpolation.range.end;
    }
    push_text(&mut parts, s, text_start..range.end);
    parts.into()
}

fn push_text(parts: &mut Vec<Part>, s: &Scanner, range: Range<usize>) {
    if !range.is_empty() {
        let value = unescape(&s.text[range.clone()]);
        parts.push(Part { kind: PartKind::Text, span: s.span(range), value });
    }
}

fn unescape(text: &str) -> SmolStr {
    if !text.contains('\\') {
        return text.into();
    }
    text.char_indices().filter(|&(i, c)| c != '\\' || !is_escape(text, i)).map(|(_, c)| c).collect()
}

/// Whether the backslash at `offset` is that of `#\`, `@\`, `_\` or `^\{`.
fn is_escape(text: &str, offset: usize) -> bool {
    let before = &text[..offset];
    before.ends_with(['#', '@', '_'])
        || (before.ends_with('^') && text[offset + 1..].starts_with('{'))
}
