//! Finds the blocks in a Curry module.
//!
//! The scanner must see what the module's preprocessor sees, so under currypp it copies that
//! program's simplified handling of Curry's comments and literals.

use std::ops::Range;

use offside_text::lines::{column_after, line_break_len, line_end, lines, next_column};

use super::scan::{RegionScan, UnparsedBlock};
use crate::dialect::{Dialect, Language, Reading};
use crate::fault::{HostFault, HostFaultKind};
use crate::lexical::{PROSE_BYTE, count_primes, nested_comment_end};

/// The other languages that currypp translates.
const FOREIGN_TAGS: [&str; 6] = ["regex", "format", "printf", "sql", "sql*", "dummy"];

/// The bytes that can start a literal, a comment, a block or a line break.
const SIGNIFICANT_BYTES: &[u8] = b"\"'-{`\n\r";

pub(super) fn scan(
    text: &str,
    reading: Reading,
    max_depth: usize,
) -> impl Iterator<Item = RegionScan> {
    let mut scanner = CurryScanner {
        text,
        reading,
        max_depth,
        pos: 0,
        column: 0,
        region: RegionScan::default(),
        missing: MissingClosers::default(),
    };
    std::iter::from_fn(move || scanner.next_region())
}

struct CurryScanner<'a> {
    text: &'a str,
    reading: Reading,
    max_depth: usize,
    pos: usize,
    /// The column at `pos` as the preprocessor counts it, which determines a block's left edge.
    column: u32,
    region: RegionScan,
    missing: MissingClosers,
}

/// The closers that the rest of the text is known to lack, so that it is searched only once.
#[derive(Default)]
struct MissingClosers {
    quote: bool,
    currypp_comment_end: bool,
    any_comment_end: bool,
}

/// The offset at which the search for a block's closer stopped, and why.
#[derive(Clone, Copy)]
enum BlockEnd {
    /// As many quotes as the opener has backticks.
    Closer(usize),
    /// As many backticks as the opener has, or the end of the text.
    Unterminated(usize),
}

impl CurryScanner<'_> {
    fn is_currypp(&self) -> bool {
        match self.reading {
            Reading::Currypp => true,
            Reading::Standard | Reading::Hamlet => false,
        }
    }

    fn advance_to(&mut self, end: usize) {
        self.column = column_after(self.column, &self.text[self.pos..end]);
        self.pos = end;
    }

    fn fault(&mut self, kind: HostFaultKind, range: Range<usize>) {
        self.region.faults.push(HostFault { kind, range });
    }

    fn next_region(&mut self) -> Option<RegionScan> {
        if self.pos >= self.text.len() {
            return None;
        }
        while self.pos < self.text.len() {
            let rest = &self.text[self.pos..];
            match rest.as_bytes() {
                [b'"', ..] if self.is_currypp() => self.currypp_string(),
                [b'"', ..] => self.advance_to(string_end(self.text, self.pos)),
                [b'\'', ..] => self.char_literal(),
                [b'-', b'-', ..] => self.advance_to(line_end(self.text, self.pos)),
                [b'{', b'-', ..] if self.is_currypp() => self.currypp_comment(),
                [b'{', b'-', ..] => {
                    let end = nested_comment_end(self.text, self.pos);
                    self.advance_to(end.unwrap_or(self.text.len()));
                }
                [b'`', b'`', ..] => self.block(),
                [b'\n' | b'\r', ..] => {
                    let (line_break, next_line) = rest.split_at(line_break_len(rest));
                    self.advance_to(self.pos + line_break.len());
                    if self.region.ends_before(next_line) {
                        break;
                    }
                }
                _ => {
                    let next = rest.bytes().skip(1).position(|b| SIGNIFICANT_BYTES.contains(&b));
                    self.advance_to(self.pos + next.map_or(rest.len(), |skipped| skipped + 1));
                }
            }
        }
        self.region.end = self.pos;
        Some(std::mem::take(&mut self.region))
    }

    /// Reports that the `opener` at the scanner is not closed anywhere in the file.
    fn report_unterminated(&mut self, kind: HostFaultKind, opener: &str) {
        self.fault(kind, self.pos..self.pos + opener.len());
        self.region.lookahead = self.text.len();
    }

    fn currypp_string(&mut self) {
        if !self.missing.quote
            && let Some(end) = currypp_string_end(self.text, self.pos)
        {
            self.advance_to(end);
            return;
        }
        self.missing.quote = true;
        self.report_unterminated(HostFaultKind::UnterminatedString, "\"");
        self.advance_to(self.pos + 1);
    }

    fn char_literal(&mut self) {
        let primes = if self.is_currypp() { 0 } else { count_primes(self.text, self.pos) };
        if primes > 0 {
            self.advance_to(self.pos + primes);
            return;
        }
        let Some(len) = char_literal_len(&self.text[self.pos..]) else {
            self.advance_to(self.pos + 1);
            return;
        };
        self.advance_to(self.pos + len);
        if self.is_currypp() {
            // currypp counts a character literal one column too wide.
            self.column = self.column.saturating_add(1);
        }
    }

    fn currypp_comment(&mut self) {
        let text = self.text;
        let inside = self.pos + "{-".len();
        let mut limit = text.len();
        if self.missing.currypp_comment_end {
            // Past the comment's leading dashes, this search would repeat one that failed.
            let dashes = text[inside..].bytes().take_while(|&byte| byte == b'-').count();
            limit = text.floor_char_boundary(inside + dashes + 1);
        }
        if let Some(end) = currypp_comment_end(&text[..limit], self.pos) {
            self.advance_to(end);
            return;
        }
        self.missing.currypp_comment_end = true;
        self.report_unterminated(HostFaultKind::UnterminatedComment, "{-");
        // The error only counts in a module with blocks, so continue where Curry ends the comment.
        let closer = if self.missing.any_comment_end { None } else { text[inside..].find("-}") };
        self.missing.any_comment_end = closer.is_none();
        self.advance_to(inside + closer.map_or(0, |closer| closer + "-}".len()));
    }

    fn block(&mut self) {
        let bytes = self.text.as_bytes();
        let start = self.pos;
        let ticks = count_while(&bytes[start..], |byte| byte == b'`');
        let tag_start = start + ticks;
        let block_end = find_block_end(bytes, tag_start, ticks);
        let (BlockEnd::Closer(limit) | BlockEnd::Unterminated(limit)) = block_end;
        let tag_end = tag_start + count_while(&bytes[tag_start..limit], |byte| !is_space(byte));
        let body_start = tag_end + count_while(&bytes[tag_end..limit], is_space);
        let opener = start..tag_end;
        let dialect = Dialect {
            margin: column_after(self.column, &self.text[start..body_start]),
            max_depth: self.max_depth,
            ..Dialect::new(Language::Html, self.reading)
        };
        let (body, end) = match block_end {
            BlockEnd::Closer(closer) => {
                let len = without_line_ending(&self.text[body_start..closer]).len();
                let body = body_start..body_start + len;
                self.check_lines(body.clone(), dialect);
                (body, closer + ticks)
            }
            BlockEnd::Unterminated(stop) => {
                self.unterminated_body(opener.clone(), ticks, body_start..stop, dialect)
            }
        };
        let block = UnparsedBlock { range: start..end, opener, body, dialect };
        match &self.text[tag_start..tag_end] {
            "html" => self.region.blocks.push(block),
            "xml" => {
                let dialect = Dialect { language: Language::Xml, ..dialect };
                self.region.blocks.push(UnparsedBlock { dialect, ..block });
            }
            tag => self.foreign_block(tag, block),
        }
        self.advance_to(end);
    }

    fn foreign_block(&mut self, tag: &str, block: UnparsedBlock) {
        self.region.foreign.push(block.range);
        if tag.is_empty() {
            self.fault(HostFaultKind::MissingLanguageTag, block.opener);
        } else if !FOREIGN_TAGS.contains(&tag) {
            self.fault(HostFaultKind::UnknownLanguageTag, block.opener);
        } else if !self.is_currypp() {
            self.fault(HostFaultKind::NeedsCurrypp, block.opener);
        }
    }

    /// Reports an unclosed block, and guesses that it ends before the first line of `rest` that is
    /// left of its edge. Returns its body and its end.
    fn unterminated_body(
        &mut self,
        opener: Range<usize>,
        ticks: usize,
        rest: Range<usize>,
        dialect: Dialect,
    ) -> (Range<usize>, usize) {
        self.region.lookahead = self.region.lookahead.max(rest.end + ticks);
        let first_outside = lines_left_of_edge(self.text, rest.clone(), dialect).next();
        if first_outside.is_none() && rest.end < self.text.len() && dialect.margin > 0 {
            // Skipping the backticks avoids a second, misleading error about another block.
            let end = rest.end + ticks;
            self.fault(HostFaultKind::BackticksInBlock, rest.end..end);
            return (rest, end);
        }
        self.fault(HostFaultKind::UnterminatedBlock, opener);
        let body = &self.text[rest.start..first_outside.map_or(rest.end, |line| line.start)];
        let end =
            rest.start + body.trim_end_matches(|c: char| c.is_ascii() && is_space(c as u8)).len();
        (rest.start..end, end)
    }

    /// Reports lines left of the block's edge, and the first CR that currypp would read as text.
    fn check_lines(&mut self, body: Range<usize>, dialect: Dialect) {
        for line in lines_left_of_edge(self.text, body.clone(), dialect) {
            self.fault(HostFaultKind::LineLeftOfBlock { edge: dialect.margin }, line);
        }
        if self.is_currypp()
            && let Some(index) = self.text[body.clone()].find('\r')
        {
            let start = body.start + index;
            let end = start + line_break_len(&self.text[start..]);
            self.fault(HostFaultKind::CarriageReturn, start..end);
        }
    }
}

fn is_space(byte: u8) -> bool {
    const VERTICAL_TAB: u8 = 0x0b;
    byte.is_ascii_whitespace() || matches!(byte, VERTICAL_TAB | PROSE_BYTE)
}

fn count_while(bytes: &[u8], predicate: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| predicate(byte)).count()
}

fn without_line_ending(text: &str) -> &str {
    let text = text.strip_suffix('\n').unwrap_or(text);
    text.strip_suffix('\r').unwrap_or(text)
}

/// Returns the end of the string that opens at `start`. An unclosed string ends with its line, and
/// is left for Curry's own compiler to report.
fn string_end(text: &str, start: usize) -> usize {
    let bytes = text.as_bytes();
    let mut i = start + 1;
    while i < bytes.len() {
        match bytes[i..] {
            [b'"', ..] => return i + 1,
            [b'\n' | b'\r', ..] => return i,
            [b'\\', b' ' | b'\t' | b'\n' | b'\r', ..] => {
                // A string gap is whitespace between two backslashes.
                i += 1 + count_while(&bytes[i + 1..], is_space);
                if bytes.get(i) == Some(&b'\\') {
                    i += 1;
                }
            }
            [b'\\', ..] => i += 2,
            _ => i += 1,
        }
    }
    bytes.len()
}

/// Like [`string_end`], but for currypp, whose strings span lines and have no gaps.
fn currypp_string_end(text: &str, start: usize) -> Option<usize> {
    let mut i = start + 1;
    loop {
        match text.as_bytes().get(i)? {
            b'"' => return Some(i + 1),
            b'\\' => i += 2,
            _ => i += 1,
        }
    }
}

/// Returns the length of the literal of the form `'a'` or `'\a'` that `text` starts with.
fn char_literal_len(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().skip(1).take_while(|(_, c)| !matches!(c, '\n' | '\r'));
    let (_, first) = chars.next()?;
    let second = chars.next()?;
    match (first, second, chars.next()) {
        ('\\', _, Some((closer, '\''))) | (_, (closer, '\''), _) => Some(closer + 1),
        _ => None,
    }
}

/// Finds the first run of `count` quotes or `count` backticks at or after `from`.
fn find_block_end(bytes: &[u8], mut from: usize, count: usize) -> BlockEnd {
    while let Some(index) = memchr::memchr2(b'\'', b'`', &bytes[from..]) {
        let start = from + index;
        let delimiter = bytes[start];
        let run = bytes[start..].iter().take(count).take_while(|&&byte| byte == delimiter).count();
        if run < count {
            from = start + run;
        } else if delimiter == b'\'' {
            return BlockEnd::Closer(start);
        } else {
            return BlockEnd::Unterminated(start);
        }
    }
    BlockEnd::Unterminated(bytes.len())
}

/// Returns each line of `body` after the first that starts left of the edge, without its indentation.
fn lines_left_of_edge(
    text: &str,
    body: Range<usize>,
    dialect: Dialect,
) -> impl Iterator<Item = Range<usize>> {
    let origin = body.start;
    let body = &text[body];
    lines(body).skip(1).filter_map(move |line| {
        let written = &body[line.clone()];
        let (margin, rest) = written.split_at(dialect.margin_len(written));
        if rest.is_empty() || margin.chars().fold(0, next_column) >= dialect.margin {
            return None;
        }
        Some(origin + line.start + margin.len()..origin + line.end)
    })
}

/// Returns where currypp ends the comment that opens at `start`. It skips the character after each
/// dash, so it misses the `-}` in `--}`.
fn currypp_comment_end(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut from = start + "{-".len();
    loop {
        let dash = from + memchr::memchr(b'-', bytes.get(from..)?)?;
        from = dash + 2;
        if bytes.get(dash + 1) == Some(&b'}') {
            return Some(from);
        }
    }
}
