//! The block finder for Curry modules.
//!
//! It must see what the module's preprocessor sees, so under currypp it shares that program's
//! simplifications of Curry's comments and literals.

use std::ops::Range;

use super::regions::{Finder, Scan, Site};
use crate::dialect::{PROSE, primes_at};
use crate::text::{column_after, line_break_len, line_end, lines, next_column};
use crate::{Dialect, HostFault, HostFaultKind, Language, Reading};

const FOREIGN_TAGS: [&str; 6] = ["regex", "format", "printf", "sql", "sql*", "dummy"];

/// A region ends before each line that starts in the first column, and each line after a block.
pub(super) fn scans(text: &str, finder: Finder) -> impl Iterator<Item = Scan> {
    let mut scanner = Scanner {
        text,
        finder,
        pos: 0,
        column: 0,
        scan: Scan::default(),
        missing: Missing::default(),
    };
    std::iter::from_fn(move || (scanner.pos < text.len()).then(|| scanner.region()))
}

struct Scanner<'a> {
    text: &'a str,
    finder: Finder,
    pos: usize,
    /// The column at `pos` as the preprocessor counts it, which fixes a block's left edge.
    column: u32,
    scan: Scan,
    missing: Missing,
}

/// The closers that the rest of the text is known to lack, so that it is searched only once.
#[derive(Default)]
struct Missing {
    quote: bool,
    currypp_comment_end: bool,
    any_comment_end: bool,
}

impl Scanner<'_> {
    fn is_currypp(&self) -> bool {
        self.finder.reading == Reading::Currypp
    }

    fn advance_to(&mut self, end: usize) {
        self.column = column_after(self.column, &self.text[self.pos..end]);
        self.pos = end;
    }

    fn fault(&mut self, kind: HostFaultKind, range: Range<usize>) {
        self.scan.faults.push(HostFault { kind, range });
    }

    fn region(&mut self) -> Scan {
        while self.pos < self.text.len() {
            let rest = &self.text[self.pos..];
            match rest.as_bytes() {
                [b'"', ..] => self.string(),
                [b'\'', ..] => self.character(),
                [b'-', b'-', ..] => self.advance_to(line_end(self.text, self.pos)),
                [b'{', b'-', ..] => self.comment(),
                [b'`', b'`', ..] => self.block(),
                [b'\n' | b'\r', ..] => {
                    let (line_break, next) = rest.split_at(line_break_len(rest));
                    self.advance_to(self.pos + line_break.len());
                    if !self.scan.sites.is_empty() || !next.starts_with([' ', '\t']) {
                        break;
                    }
                }
                _ => {
                    let next = rest.bytes().skip(1).position(|byte| b"\"'-{`\n\r".contains(&byte));
                    self.advance_to(self.pos + next.map_or(rest.len(), |skipped| skipped + 1));
                }
            }
        }
        self.scan.end = self.pos;
        std::mem::take(&mut self.scan)
    }

    /// Blames the opener of what runs to the file's end.
    fn unterminated(&mut self, kind: HostFaultKind, opener_len: usize) {
        self.fault(kind, self.pos..self.pos + opener_len);
        self.scan.horizon = self.text.len();
    }

    fn string(&mut self) {
        let bytes = self.text.as_bytes();
        let mut i = if self.missing.quote { bytes.len() } else { self.pos + 1 };
        loop {
            match bytes[i.min(bytes.len())..] {
                [b'"', ..] => return self.advance_to(i + 1),
                [b'\\', b' ' | b'\t' | b'\n' | b'\r', ..] if !self.is_currypp() => {
                    // A gap: white space between two backslashes.
                    i += 1 + bytes[i + 1..].iter().take_while(|byte| is_space(**byte)).count();
                    i += usize::from(bytes.get(i) == Some(&b'\\'));
                }
                [b'\\', ..] => i += 2,
                // Curry's own compiler has the better message for this.
                [b'\n' | b'\r', ..] if !self.is_currypp() => return self.advance_to(i),
                [] if !self.is_currypp() => return self.advance_to(bytes.len()),
                [] => {
                    self.missing.quote = true;
                    self.unterminated(HostFaultKind::UnterminatedString, 1);
                    return self.advance_to(self.pos + 1);
                }
                _ => i += 1,
            }
        }
    }

    fn character(&mut self) {
        let after = &self.text[self.pos + 1..];
        let mut chars = after.char_indices().take(3).take_while(|(_, c)| !matches!(c, '\n' | '\r'));
        let primes = if self.is_currypp() { 0 } else { primes_at(self.text, self.pos) };
        if primes > 0 {
            return self.advance_to(self.pos + primes);
        }
        let closer = match (chars.next(), chars.next(), chars.next()) {
            (Some((_, '\\')), Some(_), Some((closer, '\''))) | (_, Some((closer, '\'')), _) => {
                Some(closer)
            }
            _ => None,
        };
        self.advance_to(self.pos + 1 + closer.map_or(0, |closer| closer + 1));
        // currypp counts a character literal one column too wide.
        self.column = self.column.saturating_add(u32::from(closer.is_some() && self.is_currypp()));
    }

    fn comment(&mut self) {
        let (text, inside) = (self.text, self.pos + 2);
        if !self.is_currypp() {
            return self.advance_to(nested_comment_end(text, self.pos).unwrap_or(text.len()));
        }
        // Past its own dashes, this search would only repeat one that failed.
        let own_dashes = text[inside..].bytes().take_while(|&byte| byte == b'-').count();
        let limit =
            if self.missing.currypp_comment_end { inside + own_dashes + 1 } else { text.len() };
        if let Some(end) = currypp_comment_end(&text[..text.floor_char_boundary(limit)], self.pos) {
            return self.advance_to(end);
        }
        self.missing.currypp_comment_end = true;
        self.unterminated(HostFaultKind::UnterminatedComment, 2);
        // Going on where Curry would end the comment shows whether the module holds blocks.
        let found = if self.missing.any_comment_end { None } else { text[inside..].find("-}") };
        self.missing.any_comment_end = found.is_none();
        self.advance_to(inside + found.map_or(0, |found| found + 2));
    }

    fn block(&mut self) {
        let (start, bytes) = (self.pos, self.text.as_bytes());
        let ticks = bytes[start..].iter().take_while(|&&byte| byte == b'`').count();
        let tag_start = start + ticks;
        let closer = find_closer(bytes, tag_start, ticks);
        let (Ok(limit) | Err(limit)) = closer;
        let tag_end =
            tag_start + bytes[tag_start..limit].iter().take_while(|&&byte| !is_space(byte)).count();
        let body_start =
            tag_end + bytes[tag_end..limit].iter().take_while(|&&byte| is_space(byte)).count();
        let opener = start..tag_end;
        let margin = column_after(self.column, &self.text[start..body_start]);
        let dialect = |language| Dialect {
            margin,
            max_depth: self.finder.max_depth,
            ..Dialect::new(language, self.finder.reading)
        };
        let (html, xml) = (dialect(Language::Html), dialect(Language::Xml));
        let (body, end) = match closer {
            Ok(closer) => {
                let body =
                    body_start..body_start + without_line_end(&self.text[body_start..closer]).len();
                self.check_edge(body.clone(), html);
                (body, closer + ticks)
            }
            Err(stop) => self.unterminated_body(opener.clone(), ticks, body_start..stop, html),
        };
        match &self.text[tag_start..tag_end] {
            tag @ ("html" | "xml") => {
                let dialect = if tag == "html" { html } else { xml };
                self.scan.sites.push(Site { range: start..end, opener, body, dialect });
            }
            tag => {
                self.scan.foreign.push(start..end);
                match tag {
                    "" => self.fault(HostFaultKind::MissingLanguageTag, opener),
                    _ if !FOREIGN_TAGS.contains(&tag) => {
                        self.fault(HostFaultKind::UnknownLanguageTag, opener)
                    }
                    _ if !self.is_currypp() => self.fault(HostFaultKind::NeedsCurrypp, opener),
                    _ => {}
                }
            }
        }
        self.advance_to(end);
    }

    /// The lines that keep to the left edge, as the best guess at an unclosed block, and its end.
    fn unterminated_body(
        &mut self,
        opener: Range<usize>,
        ticks: usize,
        rest: Range<usize>,
        dialect: Dialect,
    ) -> (Range<usize>, usize) {
        self.scan.horizon = self.scan.horizon.max(rest.end + ticks);
        let outside = left_of_edge(self.text, rest.clone(), dialect).next();
        if outside.is_none() && rest.end < self.text.len() && dialect.margin > 0 {
            self.fault(HostFaultKind::BackticksInBlock, rest.end..rest.end + ticks);
            // The run is no opener: skipping it spares the user a second, misleading error.
            let end = rest.end + ticks;
            return (rest, end);
        }
        self.fault(HostFaultKind::UnterminatedBlock, opener);
        let kept = &self.text[rest.start..outside.map_or(rest.end, |line| line.start)];
        let end =
            rest.start + kept.trim_end_matches(|c: char| c.is_ascii() && is_space(c as u8)).len();
        (rest.start..end, end)
    }

    fn check_edge(&mut self, body: Range<usize>, dialect: Dialect) {
        for line in left_of_edge(self.text, body.clone(), dialect) {
            self.fault(HostFaultKind::LineLeftOfBlock { edge: dialect.margin }, line);
        }
        let carriage_return = self.text[body.clone()].find('\r').filter(|_| self.is_currypp());
        if let Some(at) = carriage_return.map(|at| body.start + at) {
            self.fault(HostFaultKind::CarriageReturn, at..at + line_break_len(&self.text[at..]));
        }
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | 0x0b | 0x0c | PROSE)
}

fn without_line_end(text: &str) -> &str {
    let text = text.strip_suffix('\n').unwrap_or(text);
    text.strip_suffix('\r').unwrap_or(text)
}

/// Where `count` quotes start; or as the error, where as many backticks start or the text ends.
fn find_closer(bytes: &[u8], mut from: usize, count: usize) -> Result<usize, usize> {
    while let Some(start) = memchr::memchr2(b'\'', b'`', &bytes[from..]).map(|found| from + found) {
        let run =
            bytes[start..].iter().take(count).take_while(|&&byte| byte == bytes[start]).count();
        if run == count {
            return if bytes[start] == b'\'' { Ok(start) } else { Err(start) };
        }
        from = start + run;
    }
    Err(bytes.len())
}

/// The text of each line of `body`, but the first, that starts left of the edge.
fn left_of_edge(
    text: &str,
    body: Range<usize>,
    dialect: Dialect,
) -> impl Iterator<Item = Range<usize>> {
    let start = body.start;
    lines(&text[body]).skip(1).filter_map(move |line| {
        let line = start + line.start..start + line.end;
        let (margin, rest) = text[line.clone()].split_at(dialect.margin_len(&text[line.clone()]));
        let is_left = !rest.is_empty() && margin.chars().fold(0, next_column) < dialect.margin;
        is_left.then(|| line.start + margin.len()..line.end)
    })
}

/// currypp takes the first `-}` whose dash does not follow a dash that it tried already.
fn currypp_comment_end(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut from = start + 2;
    loop {
        let dash = from + memchr::memchr(b'-', bytes.get(from..)?)?;
        from = dash + 2;
        if bytes.get(dash + 1) == Some(&b'}') {
            return Some(from);
        }
    }
}

pub(super) fn nested_comment_end(text: &str, start: usize) -> Option<usize> {
    let (bytes, mut i, mut depth) = (text.as_bytes(), start, 0usize);
    loop {
        match bytes[i..] {
            [] => return None,
            [b'{', b'-', ..] => (i, depth) = (i + 2, depth + 1),
            [b'-', b'}', ..] if depth == 1 => return Some(i + 2),
            [b'-', b'}', ..] => (i, depth) = (i + 2, depth - 1),
            _ => i += 1,
        }
    }
}
