//! The formatter for layout markup, where content on a tag's line sets the column of later lines.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::new_line;
use offside_markup::{At, Element, Kind};
use offside_text::edit::TextEdit;
use offside_text::lines::column_after;

use crate::templates::locate::is_strict;
use crate::templates::printer::Printer;

pub(crate) fn format(cx: BlockContext) -> Vec<TextEdit> {
    let mut formatter =
        LayoutFormatter { printer: Printer::new(cx), column: 0, has_unclosed_strict: false };
    formatter.children(cx.block.root(), 0);
    formatter.printer.edits
}

struct LayoutFormatter<'a> {
    printer: Printer<'a>,
    /// The column that the formatted text has reached.
    column: u32,
    /// A strict element without an end tag has been seen, so all that follows is its text.
    has_unclosed_strict: bool,
}

impl LayoutFormatter<'_> {
    fn is_currypp(&self) -> bool {
        self.printer.cx.is_currypp()
    }

    /// Moves the column past `text`.
    fn advance(&mut self, text: &str) {
        self.column = column_after(self.column, &self.printer.cx.dialect().dedent(text));
    }

    fn advance_past_children(&mut self, parent: At) {
        for at in parent.child_nodes() {
            self.advance(at.source());
            self.advance_past_children(at);
        }
    }

    /// Formats the children of `parent`, which is at `parent_column` after formatting.
    fn children(&mut self, parent: At, parent_column: u32) {
        let mut content_column = if *parent.kind() == Kind::Root { Some(0) } else { None };
        for at in parent.child_nodes() {
            if *at.kind() == Kind::End {
                if at.index > 0 && !self.has_unclosed_strict {
                    self.printer.finish(at);
                }
                return;
            }
            if at.starts_line() {
                self.column = self.line_column(at, parent_column, content_column);
                self.printer.start_line(at, self.column);
            } else if self.is_currypp() {
                // currypp drops this space, but the author meant it, and a rule reports it.
                self.advance(at.lead());
            } else {
                self.printer.replace(at, 0..at.lead().len(), "");
            }
            content_column.get_or_insert(self.column);
            self.node(at);
        }
    }

    /// Returns the column for a token that starts a line.
    fn line_column(&self, at: At, parent_column: u32, content_column: Option<u32>) -> u32 {
        match at.kind() {
            Kind::EndTag(tag) if !self.is_currypp() && tag.closes => parent_column,
            Kind::EndTag(_) if !self.is_currypp() => at.column(),
            _ => content_column.unwrap_or(parent_column + self.printer.indent_width()),
        }
    }

    fn node(&mut self, at: At) {
        let column = self.column;
        match at.element() {
            Some(element) if !self.is_currypp() && at.faults().is_empty() => {
                self.start_tag(at, element);
            }
            _ => self.advance(at.text()),
        }
        if is_strict(&at) {
            self.advance_past_children(at);
            self.has_unclosed_strict |= at.end_tag().is_none();
        } else {
            self.children(at, column);
        }
    }

    /// Puts one space between attributes, and aligns those on later lines with the first.
    fn start_tag(&mut self, at: At, element: &Element) {
        let source = at.source();
        let mut end = element.name_span.end as usize;
        self.advance(&source[at.lead().len()..end]);
        let attribute_column = match element.attributes.first() {
            Some(first) if source[end..first.name_span.start as usize].contains(['\n', '\r']) => {
                let tag_column = self.column - 1 - element.name.chars().count() as u32;
                tag_column + self.printer.indent_width()
            }
            _ => self.column + 1,
        };
        for attribute in &element.attributes {
            self.attribute_gap(at, end..attribute.name_span.start as usize, attribute_column);
            self.advance(&attribute.name);
            end = attribute.name_span.end as usize;
            if let Some(value) = &attribute.value {
                self.write(at, end..value.span.start as usize, "=");
                self.advance(at.slice(value.span));
                end = value.span.end as usize;
            }
        }
        let closer = if element.self_closing { "/>" } else { ">" };
        let closer_start = source.len() - closer.len();
        let keeps_space = element.self_closing && end < closer_start;
        self.write(at, end..closer_start, if keeps_space { " " } else { "" });
        self.advance(&source[closer_start..]);
    }

    /// Formats the whitespace before an attribute. After a line break, it leads to `column`.
    fn attribute_gap(&mut self, at: At, range: Range<usize>, column: u32) {
        let written = &at.source()[range.clone()];
        if !written.contains(['\n', '\r']) {
            self.write(at, range, " ");
        } else if self.printer.is_literate() {
            self.advance(written);
        } else {
            self.printer.replace(at, range, &new_line(self.printer.cx, column));
            self.column = column;
        }
    }

    /// Replaces `range` in the node's source with `text`, and moves the column past it.
    fn write(&mut self, at: At, range: Range<usize>, text: &str) {
        self.printer.replace(at, range, text);
        self.advance(text);
    }
}
