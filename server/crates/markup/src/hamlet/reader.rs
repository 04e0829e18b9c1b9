//! Reads one line into the tree.

use std::ops::Range;

use offside_text::lines::{column_after, line_break_len, line_end};
use smol_str::SmolStr;

use super::chars::{is_blank, is_break, is_space};
use super::content::{parts, scan_text};
use super::inline::InlineText;
use super::mode::Mode;
use super::scanner::Scanner;
use super::{control, tag};
use crate::cursor::Cursor;
use crate::dialect::Quoter;
use crate::elements::is_one_of;
use crate::fault::{FaultKind, Refusal};
use crate::kind::{Keyword, Kind, Part, PartKind, Verbatim};
use crate::lexical::BYTE_ORDER_MARK;
use crate::tree::{Builder, Opening, Token};

/// HTML closes each of these elements at the next start tag with the same name.
const CLOSED_BY_SIBLING: [&str; 8] = ["p", "li", "dt", "dd", "option", "tr", "td", "th"];

/// How many bytes of further `$#` lines are skipped in search of the next other line.
const MAX_REMARK_LOOKAHEAD: usize = 4096;

/// Returns `false` at the end of the text.
pub(crate) fn read_line(cursor: &mut Cursor, builder: &mut Builder) -> bool {
    let scanner = Scanner::new(cursor.text, cursor.pos, cursor.dialect.max_depth);
    let mut reader = LineReader {
        scanner,
        cursor,
        builder,
        token_start: 0,
        column: 0,
        line_column: 0,
        is_first_token: true,
        flushed_errors: 0,
    };
    let found = reader.line();
    if !found {
        reader.flush_errors();
    }
    found
}

struct LineReader<'a, 'b> {
    scanner: Scanner<'a>,
    cursor: &'b mut Cursor<'a>,
    builder: &'b mut Builder,
    token_start: usize,
    /// The column at `token_start`.
    column: u32,
    line_column: u32,
    /// The current token is the first of its line.
    is_first_token: bool,
    /// How many of the scanner's errors are already attached to tokens.
    flushed_errors: usize,
}

impl LineReader<'_, '_> {
    fn mode(&self) -> Mode {
        Mode::from_bits(self.builder.mode)
    }

    fn set_mode(&mut self, mode: Mode) {
        self.builder.mode = mode.to_bits();
    }

    fn line(&mut self) -> bool {
        let allows_newline_directive = self.skip_lead();
        let rest = self.scanner.rest();
        if rest.is_empty() {
            return false;
        }
        self.token_start = self.scanner.pos;
        self.line_column = self.column;
        self.set_mode(Mode { has_started: true, skips_indentation: false, ..self.mode() });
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
            [b'$', ..] => self.control_line(allows_newline_directive),
            [b'<', ..] => self.tag_line(),
            [b'\\'] | [b'\\', b'\n' | b'\r', ..] => {
                self.scanner.pos += 1;
                self.literal(self.token_start..self.scanner.pos, "\n");
            }
            _ => {
                self.scanner.eat("\\");
                self.content();
            }
        }
        true
    }

    /// Skips blank lines and indentation. Returns whether `$newline` is allowed after them.
    fn skip_lead(&mut self) -> bool {
        let mode = self.mode();
        let s = &mut self.scanner;
        if mode.skips_indentation {
            s.take_while(is_space);
            return false;
        }
        let mut allows_newline_directive = !mode.has_started;
        if !mode.has_started
            && self.cursor.dialect.quoter == Quoter::File
            && s.peek() == Some(BYTE_ORDER_MARK)
        {
            s.pos += BYTE_ORDER_MARK.len_utf8();
        }
        loop {
            let start = s.pos;
            let indent = s.take_while(is_blank);
            let is_directive = allows_newline_directive && s.rest().starts_with("$newline ");
            if !is_directive && let Some(tab) = indent.find('\t') {
                s.report(Refusal::TabInIndentation, start + tab..s.pos);
            }
            match line_break_len(s.rest()) {
                0 => {
                    self.column = column_after(0, indent);
                    return allows_newline_directive;
                }
                1 if s.peek() == Some('\r') => {
                    s.report(Refusal::LoneCarriageReturn, s.pos..s.pos + 1);
                    s.pos += 1;
                }
                len => s.pos += len,
            }
            allows_newline_directive &= indent.is_empty();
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

    /// Leaves the raw element unless it is among the `depth` nodes that stay open.
    fn leave_raw(&mut self, depth: usize) {
        if self.mode().raw_depth > depth {
            self.set_mode(Mode { raw_depth: 0, ..self.mode() });
        }
    }

    fn raw_name(&mut self) -> Option<SmolStr> {
        let depth = self.mode().raw_depth;
        self.builder.frame(depth).token.element().map(|element| element.name.clone())
    }

    /// Attaches the errors that start before the scanner to the current token. The last token of a
    /// line gets all that are left.
    fn flush_errors(&mut self) {
        let start = self.scanner.origin;
        let end = self.scanner.pos;
        let is_last_token = self.scanner.at_line_end();
        for error in &self.scanner.errors[self.flushed_errors..] {
            if error.range.start >= end && !is_last_token {
                break;
            }
            let range = error.range.start.clamp(start, end)..error.range.end.clamp(start, end);
            self.cursor.fault(FaultKind::Hamlet(error.refusal), range);
            self.flushed_errors += 1;
        }
    }

    /// Ends the current token at the scanner.
    fn finish_token(&mut self, kind: Kind) -> Token {
        self.flush_errors();
        let text = self.cursor.text;
        let s = &mut self.scanner;
        // If the scanner looked into a later line, it may have peeked at all of that line.
        let lookahead = text.ceil_char_boundary(std::mem::take(&mut s.lookahead));
        if lookahead > s.pos && text[s.pos..lookahead].contains(is_break) {
            self.cursor.record_lookahead(line_end(text, lookahead));
        }
        self.cursor.pos = s.pos;
        let mut token = self.cursor.finish_token(self.token_start, self.column, kind);
        token.line_column = self.line_column;
        token.starts_line = std::mem::take(&mut self.is_first_token);
        self.column = column_after(self.column, &text[self.token_start..s.pos]);
        self.token_start = s.pos;
        s.origin = s.pos;
        token
    }

    fn leaf(&mut self, kind: Kind) {
        let token = self.finish_token(kind);
        self.builder.leaf(token);
    }

    fn open(&mut self, token: Token, content_column: Option<u32>) {
        let is_raw = token.element().is_some_and(|element| element.raw);
        if is_raw && self.mode().raw_depth == 0 && self.builder.has_room() {
            self.set_mode(Mode { raw_depth: self.builder.depth() + 1, ..self.mode() });
        }
        self.builder.open(token, Opening::Settled, content_column);
    }

    /// Adds a token whose children are the deeper lines.
    fn open_line(&mut self, kind: Kind) {
        let token = self.finish_token(kind);
        let content_column = token.column.saturating_add(1);
        self.open(token, Some(content_column));
    }

    fn literal(&mut self, range: Range<usize>, value: &str) {
        let part =
            Part { kind: PartKind::Text, span: self.scanner.span(range), value: value.into() };
        self.leaf(Kind::Text(Box::new([part])));
    }

    fn verbatim_line(&mut self, kind: Verbatim) {
        self.scanner.skip_line();
        self.leaf(Kind::Verbatim(kind));
    }

    /// Reads `$#` lines as one token, up to an outdented one. They only close the nodes that the next
    /// other line would close too.
    fn remarks(&mut self) {
        let s = &mut self.scanner;
        let mut end = s.pos;
        let mut extends_token = true;
        let next_column = loop {
            s.skip_line();
            if extends_token {
                end = s.pos;
            }
            let space = s.take_while(|c| is_blank(c) || is_break(c));
            if s.peek().is_none() {
                break 0;
            }
            let column = column_after(0, space);
            if !s.rest().starts_with("$#") {
                break column;
            }
            // Invalid whitespace is only reported in a token's lead, so it must end this token.
            extends_token &= column >= self.column && is_valid_lead(space);
            if !extends_token && s.pos > end + MAX_REMARK_LOOKAHEAD {
                break u32::MAX;
            }
        };
        s.seek(end);
        self.close_by_column(self.column.max(next_column));
        self.leaf(Kind::Verbatim(Verbatim::Remark));
    }

    /// Reads a line that starts with `<!--`. Text beside its comments is copied literally.
    fn comment_line(&mut self) {
        while !self.scanner.at_line_end() {
            let start = self.scanner.pos;
            if self.scanner.eat("<!--") {
                match self.cursor.find_end(self.scanner.pos, "-->") {
                    Some(end) => self.scanner.pos = end,
                    None => {
                        self.scanner.report(Refusal::UnclosedComment, start..self.scanner.pos);
                        self.scanner.skip_line();
                    }
                }
                self.leaf(Kind::Verbatim(Verbatim::Comment));
                continue;
            }
            while !self.scanner.at_line_end() && !self.scanner.rest().starts_with("<!--") {
                self.scanner.pos = self.scanner.next_char_range().end;
            }
            let text = self.scanner.text;
            self.literal(start..self.scanner.pos, &text[start..self.scanner.pos]);
        }
    }

    fn control_line(&mut self, allows_newline_directive: bool) {
        let lead_errors = std::mem::take(&mut self.scanner.errors);
        let kind = control::read(&mut self.scanner, allows_newline_directive);
        let mut has_children = false;
        if let Kind::Control(control) = &kind {
            has_children = control.keyword != Keyword::Newline;
            if control::is_empty_with(&self.scanner, control) {
                self.set_mode(Mode { skips_indentation: true, ..self.mode() });
                self.cursor.record_lookahead(line_end(self.scanner.text, self.scanner.lookahead));
            }
        }
        self.scanner.errors.splice(0..0, lead_errors);
        if has_children { self.open_line(kind) } else { self.leaf(kind) }
    }

    fn tag_line(&mut self) {
        match tag::read(&mut self.scanner, self.cursor.dialect.quoter) {
            kind @ Kind::Element(_) => self.open_line(kind),
            kind => self.leaf(kind),
        }
        self.content();
    }

    /// Reads the rest of the line as text and inline tags.
    fn content(&mut self) {
        let start = self.scanner.pos;
        let quoter = self.cursor.dialect.quoter;
        let interpolations = scan_text(&mut self.scanner, quoter, |rest| is_break(rest[0] as char));
        let line = InlineText {
            text: self.scanner.text,
            end: self.scanner.pos,
            interpolations: &interpolations,
        };
        self.scanner.pos = start;
        while self.scanner.pos < line.end {
            let from = self.scanner.pos;
            let tag = line.next_tag(from, self.raw_name().as_deref());
            self.scanner.pos = tag.unwrap_or(line.end);
            if self.token_start < self.scanner.pos {
                self.leaf(Kind::Text(parts(
                    &self.scanner,
                    from..self.scanner.pos,
                    &interpolations,
                )));
            }
            if tag.is_some() {
                let kind = line.read_tag(&mut self.scanner);
                self.inline_tag(kind);
            }
        }
    }

    /// Returns the depth of the open inline element with this name, within the innermost open line.
    fn inline_depth(&mut self, name: &str) -> Option<usize> {
        for depth in (1..=self.builder.depth()).rev() {
            let element = self.builder.frame(depth).token.element()?;
            if !element.is_inline() {
                return None;
            }
            if element.name.eq_ignore_ascii_case(name) {
                return Some(depth);
            }
        }
        None
    }

    fn inline_tag(&mut self, kind: Kind) {
        let mut token = self.finish_token(kind);
        match &mut token.kind {
            Kind::EndTag(tag) => {
                let Some(depth) = self.inline_depth(&tag.name) else {
                    self.builder.leaf(token);
                    return;
                };
                tag.closes = true;
                self.close_to(depth);
                self.leave_raw(depth - 1);
                self.builder.leaf(token);
                self.close_to(depth - 1);
            }
            Kind::Element(element) if !element.void && !element.self_closing => {
                let depth = self.builder.depth();
                if is_one_of(&element.name, &CLOSED_BY_SIBLING)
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

/// Whether the whitespace between two lines has no tab and no CR without an LF.
fn is_valid_lead(space: &str) -> bool {
    space.split("\r\n").all(|piece| !piece.contains(['\t', '\r']))
}
