//! Splits a route table into lines and words.

use std::ops::Range;

use offside_markup::hamlet::is_space;

use super::{RouteError, RouteErrorKind, Word};

/// A line without carriage returns, joined with the lines that continue it.
#[derive(Default)]
pub(super) struct Line {
    pub text: String,
    /// The offset in the file of each byte of `text`.
    offsets: Vec<usize>,
}

/// The words of a line, as ranges in its text.
#[derive(Default)]
pub(super) struct Words {
    pub words: Vec<Range<usize>>,
    /// The blanks that end the line, if Yesod reads them as an empty word.
    pub empty_word: Option<Range<usize>>,
    pub comment: Option<Range<usize>>,
    pub brace_error: Option<RouteError>,
}

/// Returns the lines of `body` that contain more than spaces.
pub(super) fn lines(text: &str, body: Range<usize>) -> Vec<Line> {
    let mut lines = vec![];
    let mut line = Line::default();
    let mut ends_in_backslash = false;
    let end = body.start + text[body.clone()].trim_end_matches('\r').len();
    for (index, c) in text[body.start..end].char_indices() {
        let offset = body.start + index;
        match c {
            '\r' => continue,
            '\u{feff}' if offset == 0 => {}
            '\n' if ends_in_backslash && offset + 1 < end => {
                line.text.pop();
                line.offsets.pop();
            }
            '\n' => lines.push(std::mem::take(&mut line)),
            _ => {
                line.text.push(c);
                line.offsets.extend(offset..offset + c.len_utf8());
            }
        }
        ends_in_backslash = c == '\\';
    }
    lines.push(line);
    lines.retain(|line| line.indent() < line.text.len());
    lines
}

impl Line {
    pub(super) fn indent(&self) -> usize {
        self.text.len() - self.text.trim_start_matches(' ').len()
    }

    /// Converts a range in the line, which is not empty, to a range in the file.
    pub(super) fn file_range(&self, range: Range<usize>) -> Range<usize> {
        self.offsets[range.start]..self.offsets[range.end - 1] + 1
    }

    pub(super) fn word(&self, range: Range<usize>) -> Word {
        Word { text: self.text[range.clone()].into(), range: self.file_range(range) }
    }

    pub(super) fn error(&self, kind: RouteErrorKind, range: Range<usize>) -> RouteError {
        RouteError { kind, range: self.file_range(range) }
    }

    pub(super) fn split(&self) -> Words {
        let mut result = Words::default();
        let mut offset = 0;
        loop {
            let blanks = &self.text[offset..];
            let rest = blanks.trim_start_matches(is_space);
            if rest.is_empty() {
                if blanks.chars().nth(1).is_some() {
                    result.empty_word = Some(offset..self.text.len());
                }
                return result;
            }
            let start = self.text.len() - rest.len();
            // Yesod reads the whole first word of a comment, so its braces must match too.
            offset = self.word_end(start, &mut result.brace_error);
            if rest.starts_with("--") {
                result.comment = Some(start..self.text.len());
                return result;
            }
            result.words.push(start..offset);
        }
    }

    /// Returns the end of the word at `start`. After an unclosed brace, braces are ordinary text.
    fn word_end(&self, start: usize, error: &mut Option<RouteError>) -> usize {
        let mut offset = start;
        loop {
            let Some(len) = self.text[offset..].find(|c| c == '{' || is_space(c)) else {
                return self.text.len();
            };
            offset += len;
            if !self.text[offset..].starts_with('{') {
                return offset;
            }
            offset += 1;
            if error.is_some() {
                continue;
            }
            match self.text[offset..].find(['{', '}']).map(|len| offset + len) {
                Some(close) if self.text[close..].starts_with('}') => offset = close + 1,
                Some(inner) if !self.text[offset..inner].contains('/') => {
                    *error = Some(self.error(RouteErrorKind::NestedBrace, inner..inner + 1));
                    let segment = self.text[inner..].split('/').next().unwrap_or_default();
                    offset = inner + segment.rfind('}').unwrap_or(0);
                }
                _ => *error = Some(self.error(RouteErrorKind::UnclosedBrace, offset - 1..offset)),
            }
        }
    }
}
