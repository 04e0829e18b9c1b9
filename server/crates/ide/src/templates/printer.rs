//! Collects a formatter's edits. The formatters of all template languages share this.

use std::ops::Range;

use offside_base::edits::{indentation_range, spaces};
use offside_base::{BlockContext, FileType};
use offside_markup::{At, Syntax};
use offside_text::edit::TextEdit;
use offside_text::lines::{line_break_len, line_end, line_start, lines};

pub(super) struct Printer<'a> {
    pub cx: BlockContext<'a>,
    pub edits: Vec<TextEdit>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(cx: BlockContext<'a>) -> Self {
        Printer { cx, edits: Vec::new() }
    }

    /// Returns the number of columns for each level of nesting.
    pub(super) fn indent_width(&self) -> u32 {
        self.cx.settings.format.indent as u32
    }

    /// Whether the template is a whole file, and not embedded in a module.
    pub(super) fn is_standalone(&self) -> bool {
        self.cx.block.opener.is_empty()
    }

    /// Whether there may be prose between the template's lines.
    pub(super) fn is_literate(&self) -> bool {
        self.cx.document.file_type() == FileType::LiterateCurry
    }

    /// Replaces `range` in the node's source with `text`.
    pub(super) fn replace(&mut self, at: At, range: Range<usize>, text: &str) {
        if at.source()[range.clone()] != *text {
            self.edits.push(TextEdit::replace(at.start + range.start..at.start + range.end, text));
        }
    }

    /// Indents a token that starts a line to `column`, and tidies the whitespace above it.
    pub(super) fn start_line(&mut self, at: At, column: u32) {
        if !self.is_literate() {
            self.tidy_lines_above(at);
        }
        let indentation = indentation_range(self.cx.block, at);
        self.replace(at, indentation.start - at.start..indentation.end - at.start, &spaces(column));
    }

    /// Removes trailing whitespace, and all blank lines but one.
    fn tidy_lines_above(&mut self, at: At) {
        let lead = at.lead();
        let bom_len = lead.len() - lead.trim_start_matches('\u{feff}').len();
        let above = bom_len..line_start(lead, lead.len()).max(bom_len);
        let text = &lead[above.clone()];
        let line_breaks: String = lines(text)
            .zip(lines(text).skip(1))
            .map(|(line, next)| &text[line.end..next.start])
            .take(self.max_line_breaks_before(at))
            .collect();
        self.replace(at, above, &line_breaks);
    }

    fn max_line_breaks_before(&self, at: At) -> usize {
        if at.start != self.cx.block.body.start {
            let ends_previous_line = at.start > self.cx.document.line_range(at.start).start;
            return 1 + usize::from(ends_previous_line);
        }
        match self.cx.dialect().syntax() {
            Syntax::Layout => 0,
            // A quasi-quote's body starts on the line of its opener.
            Syntax::Hamlet => usize::from(!self.is_standalone()),
        }
    }

    /// Ends a standalone file in one line break. The whitespace before a block's closer stays.
    pub(super) fn finish(&mut self, end: At) {
        if !self.is_standalone() {
            return;
        }
        // Keeping the existing line break makes formatting stable with mixed line endings.
        let rest = &end.lead()[line_end(end.lead(), 0)..];
        let line_break = match line_break_len(rest) {
            0 => self.cx.document.line_break(),
            len => &rest[..len],
        };
        self.replace(end, 0..end.lead().len(), line_break);
    }
}
