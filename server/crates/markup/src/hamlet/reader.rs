//! Reading one line into the tree.

use std::ops::Range;

use smol_str::SmolStr;

use super::chars::{is_blank, is_break, is_space};
use super::content::{parts, read_holes};
use super::inline::Inline;
use super::scanner::Scanner;
use super::{Quoter, Refusal, control, tag};
use crate::dialect::is_one_of;
use crate::parse::{Builder, Cursor};
use crate::text::{column_after, line_break_len, line_end};
use crate::tree::{Opening, Token};
use crate::{FaultKind, Keyword, Kind, Part, PartKind, Verbatim};

/// In the builder's mode: a line was read, so `$newline` comes too late.
const STARTED: u32 = 1;
/// In the builder's mode: a `$with` without bindings swallowed the next line's indentation.
const FLUSH: u32 = 2;
/// The mode's other bits are the depth of the open raw element, or 0.
const RAW_SHIFT: u32 = 2;

/// HTML ends each of these at the start of the next of its name.
const ENDED_BY_NEXT: [&str; 8] = ["p", "li", "dt", "dd", "option", "tr", "td", "th"];

/// False at the text's end.
pub(crate) fn read_line(cursor: &mut Cursor, builder: &mut Builder) -> bool {
    let s = Scanner::new(cursor.text, cursor.pos, cursor.dialect.max_depth);
    let mut reader = Reader {
        s,
        cursor,
        builder,
        start: 0,
        column: 0,
        line_column: 0,
        is_first: true,
        faults: 0,
    };
    let found = reader.line();
    if !found {
        reader.hand_over_faults();
    }
    found
}

struct Reader<'a, 'b> {
    s: Scanner<'a>,
    cursor: &'b mut Cursor<'a>,
    builder: &'b mut Builder,
    /// Where the next token starts, and in which column.
    start: usize,
    column: u32,
    line_column: u32,
    /// The next token is the line's first.
    is_first: bool,
    /// How many of the scanner's failures tokens have taken.
    faults: usize,
}

impl Reader<'_, '_> {
    fn line(&mut self) -> bool {
        let may_set_newlines = self.skip_lead();
        if self.s.peek().is_none() {
            return false;
        }
        let rest = self.s.rest();
        (self.start, self.line_column) = (self.s.pos, self.column);
        self.builder.mode = self.builder.mode & !FLUSH | STARTED;
        if rest.starts_with("$#") {
            self.remarks();
            return true;
        }
        self.close_by_column(self.column);
        match rest.as_bytes() {
            [b'!', b'!', b'!'] | [b'!', b'!', b'!', b'\n' | b'\r', ..] => {
                self.verbatim_line(Verbatim::Doctype);
            }
            [b'<', b'!', b'-', b'-', b'#', ..] => self.verbatim_line(Verbatim::Instruction),
            [b'<', b'!', b'-', b'-', ..] => self.comment_line(),
            [b'<', b'!', ..] => self.verbatim_line(Verbatim::Doctype),
            [b'$', ..] => self.control_line(may_set_newlines),
            [b'<', ..] => self.tag_line(),
            [b'\\'] | [b'\\', b'\n' | b'\r', ..] => {
                self.s.pos += 1;
                self.literal(self.start..self.s.pos, "\n");
            }
            _ => {
                self.s.eat("\\");
                self.content();
            }
        }
        true
    }

    /// Skips blank lines and indentation. True if `$newline` may follow them.
    fn skip_lead(&mut self) -> bool {
        let (s, mode) = (&mut self.s, self.builder.mode);
        if mode & FLUSH != 0 {
            s.take_while(is_space);
            return false;
        }
        let mut may_set_newlines = mode & STARTED == 0;
        if may_set_newlines && self.cursor.dialect.quoter == Quoter::File {
            s.eat("\u{feff}");
        }
        loop {
            let start = s.pos;
            let indent = s.take_while(is_blank);
            let is_directive = may_set_newlines && s.rest().starts_with("$newline ");
            if let Some(tab) = indent.find('\t').filter(|_| !is_directive) {
                s.refuse(Refusal::TabInIndentation, start + tab..s.pos);
            }
            match line_break_len(s.rest()) {
                0 => {
                    self.column = column_after(0, indent);
                    return may_set_newlines;
                }
                1 if s.peek() == Some('\r') => {
                    s.refuse(Refusal::LoneCarriageReturn, s.pos..s.pos + 1);
                    s.pos += 1;
                }
                len => s.pos += len,
            }
            may_set_newlines &= indent.is_empty();
        }
    }

    fn close_by_column(&mut self, column: u32) {
        while self.builder.depth() > 0 && Some(column) < self.builder.top().content_column {
            self.close_to(self.builder.depth() - 1);
        }
    }

    fn close_to(&mut self, depth: usize) {
        self.builder.close_to(depth);
        self.leave_raw(depth);
    }

    /// Notes that only `depth` nodes stay open.
    fn leave_raw(&mut self, depth: usize) {
        if (self.builder.mode >> RAW_SHIFT) as usize > depth {
            self.builder.mode &= STARTED | FLUSH;
        }
    }

    fn raw_name(&mut self) -> Option<SmolStr> {
        let depth = (self.builder.mode >> RAW_SHIFT) as usize;
        self.builder.frame(depth).token.element().map(|element| element.name.clone())
    }

    /// Gives the token being gathered the failures that start before the scanner.
    fn hand_over_faults(&mut self) {
        let (end, origin) = (self.s.pos, self.s.origin);
        let takes_all = self.s.at_line_end();
        for failure in &self.s.failures[self.faults..] {
            if failure.range.start >= end && !takes_all {
                break;
            }
            let range =
                failure.range.start.clamp(origin, end)..failure.range.end.clamp(origin, end);
            self.cursor.fault(FaultKind::Hamlet(failure.refusal), range);
            self.faults += 1;
        }
    }

    /// Ends the token at the scanner.
    fn token(&mut self, kind: Kind) -> Token {
        self.hand_over_faults();
        let (s, text) = (&mut self.s, self.cursor.text);
        // Whatever was looked at on a later line, all of that line may have been.
        let horizon = text.ceil_char_boundary(std::mem::take(&mut s.horizon));
        if horizon > s.pos && text[s.pos..horizon].contains(is_break) {
            self.cursor.looked_to(line_end(text, horizon));
        }
        self.cursor.pos = s.pos;
        let mut token = self.cursor.token(self.start, self.column, kind);
        token.line_column = self.line_column;
        token.starts_line = std::mem::take(&mut self.is_first);
        self.column = column_after(self.column, &text[self.start..s.pos]);
        (self.start, s.origin) = (s.pos, s.pos);
        token
    }

    fn leaf(&mut self, kind: Kind) {
        let token = self.token(kind);
        self.builder.leaf(token);
    }

    fn open(&mut self, token: Token, content_column: Option<u32>) {
        let is_raw = token.element().is_some_and(|element| element.raw);
        if is_raw && self.builder.mode >> RAW_SHIFT == 0 && self.builder.has_room() {
            self.builder.mode |= (self.builder.depth() as u32 + 1) << RAW_SHIFT;
        }
        self.builder.open(token, Opening::Settled, content_column);
    }

    /// Adds a token that holds the deeper lines.
    fn open_line(&mut self, kind: Kind) {
        let token = self.token(kind);
        let content_column = token.column.saturating_add(1);
        self.open(token, Some(content_column));
    }

    fn literal(&mut self, range: Range<usize>, value: &str) {
        let part = Part { kind: PartKind::Text, span: self.s.span(range), value: value.into() };
        self.leaf(Kind::Text(Box::new([part])));
    }

    fn verbatim_line(&mut self, kind: Verbatim) {
        self.s.skip_line();
        self.leaf(Kind::Verbatim(kind));
    }

    /// Reads `$#` lines up to an outdented one. They close only what the next real line would.
    fn remarks(&mut self) {
        let (mut end, mut goes_on) = (self.s.pos, true);
        let next_column = loop {
            self.s.skip_line();
            if goes_on {
                end = self.s.pos;
            }
            let space = self.s.take_while(|c| is_blank(c) || is_break(c));
            let column = column_after(0, space);
            if !self.s.rest().starts_with("$#") {
                break self.s.peek().map_or(0, |_| column);
            }
            // Faults between the lines must fall to a lead.
            let is_clean = !space.contains('\t') && !space.replace("\r\n", "").contains('\r');
            goes_on &= column >= self.column && is_clean;
            if !goes_on && self.s.pos > end + 4096 {
                break u32::MAX;
            }
        };
        self.s.seek(end);
        self.close_by_column(self.column.max(next_column));
        self.leaf(Kind::Verbatim(Verbatim::Remark));
    }

    /// Reads comments, and the text beside them, which is copied as it stands.
    fn comment_line(&mut self) {
        while !self.s.at_line_end() {
            let start = self.s.pos;
            if self.s.eat("<!--") {
                match self.cursor.find_end(self.s.pos, "-->") {
                    Some(end) => self.s.pos = end,
                    None => {
                        self.s.refuse(Refusal::UnclosedComment, start..self.s.pos);
                        self.s.skip_line();
                    }
                }
                self.leaf(Kind::Verbatim(Verbatim::Comment));
                continue;
            }
            while !self.s.at_line_end() && !self.s.rest().starts_with("<!--") {
                self.s.pos = self.s.next_char().end;
            }
            let text = self.s.text;
            self.literal(start..self.s.pos, &text[start..self.s.pos]);
        }
    }

    fn control_line(&mut self, may_set_newlines: bool) {
        let lead_failures = std::mem::take(&mut self.s.failures);
        let kind = control::read(&mut self.s, may_set_newlines);
        let is_sound = self.s.failures.is_empty();
        self.s.failures.splice(0..0, lead_failures);
        match &kind {
            Kind::Control(control) if control.keyword != Keyword::Newline => {
                if control.keyword == Keyword::With && control.clauses.is_empty() && is_sound {
                    self.builder.mode |= FLUSH;
                    self.cursor.looked_to(line_end(self.s.text, self.s.horizon));
                }
                self.open_line(kind);
            }
            _ => self.leaf(kind),
        }
    }

    fn tag_line(&mut self) {
        match tag::read(&mut self.s, self.cursor.dialect.quoter) {
            kind @ Kind::Element(_) => self.open_line(kind),
            kind => self.leaf(kind),
        }
        self.content();
    }

    /// Reads the rest of the line as text and inline tags.
    fn content(&mut self) {
        let (from, quoter) = (self.s.pos, self.cursor.dialect.quoter);
        let holes = read_holes(&mut self.s, quoter, |rest| is_break(rest[0] as char));
        let line = Inline { text: self.s.text, end: self.s.pos, holes: &holes };
        self.s.pos = from;
        while self.s.pos < line.end {
            let (from, raw) = (self.s.pos, self.raw_name());
            let tag = line.next_tag(from, raw.as_deref());
            self.s.pos = tag.unwrap_or(line.end);
            if self.start < self.s.pos {
                self.leaf(Kind::Text(parts(&self.s, from..self.s.pos, &holes)));
            }
            if tag.is_some() {
                let kind = line.read_tag(&mut self.s);
                self.inline_tag(kind);
            }
        }
    }

    /// The depth of the inline element of this name, if no open line stands in between.
    fn inline_depth(&mut self, name: &str) -> Option<usize> {
        for depth in (1..=self.builder.depth()).rev() {
            let token = &self.builder.frame(depth).token;
            if token.element().filter(|open| open.is_inline())?.name.eq_ignore_ascii_case(name) {
                return Some(depth);
            }
        }
        None
    }

    fn inline_tag(&mut self, kind: Kind) {
        let mut token = self.token(kind);
        match &mut token.kind {
            Kind::EndTag(tag) => {
                let Some(depth) = self.inline_depth(&tag.name) else {
                    return self.builder.leaf(token);
                };
                tag.closes = true;
                self.close_to(depth);
                self.leave_raw(depth - 1);
                self.builder.leaf(token);
                self.close_to(depth - 1);
            }
            Kind::Element(element) if !element.void && !element.self_closing => {
                let depth = self.builder.depth();
                if is_one_of(&element.name, &ENDED_BY_NEXT)
                    && self.inline_depth(&element.name) == Some(depth)
                {
                    self.close_to(depth - 1);
                }
                let content_column = self.builder.top().content_column;
                self.open(token, content_column);
            }
            _ => self.builder.leaf(token),
        }
    }
}
