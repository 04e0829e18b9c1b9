//! The formatter for Hamlet, where a line's depth alone determines its column.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::spaces;
use offside_markup::{At, Control, Element, Keyword, Kind, Verbatim, hamlet};
use offside_text::edit::TextEdit;
use offside_text::lines::lines;

use crate::templates::printer::Printer;

pub(crate) fn format(cx: BlockContext) -> Vec<TextEdit> {
    let printer = Printer::new(cx);
    let mut formatter = HamletFormatter {
        base_column: base_column(&printer),
        printer,
        open_columns: Vec::new(),
        follows_empty_with: false,
    };
    let root = cx.block.root();
    for at in root.descendants().skip(1) {
        if *at.kind() == Kind::End {
            if at.start > root.start {
                formatter.printer.finish(at);
            }
            break;
        }
        if at.starts_line() {
            formatter.line(at);
        }
    }
    formatter.printer.edits
}

/// Returns the column of the outermost lines. A quasi-quote keeps the one it has.
fn base_column(printer: &Printer) -> u32 {
    if printer.is_standalone() {
        return 0;
    }
    let lines = hamlet::lines(printer.cx.block.root());
    match &lines[..] {
        [] => 0,
        // The first line is next to the opener, and contains all the others.
        [first, second, ..]
            if !first.first.follows_line_break() && first.held.end == lines.len() =>
        {
            second.first.column().saturating_sub(printer.indent_width()).max(first.first.column())
        }
        [first, ..] => first.first.column(),
    }
}

struct HamletFormatter<'a> {
    printer: Printer<'a>,
    base_column: u32,
    /// The columns, before formatting, of the lines that later lines can nest in.
    open_columns: Vec<u32>,
    /// A `$with` without bindings consumes the next line's indentation, which must then stay.
    follows_empty_with: bool,
}

impl HamletFormatter<'_> {
    /// Formats the line that starts with `at`.
    fn line(&mut self, at: At) {
        let is_setting = at.control().is_some_and(|it| it.keyword == Keyword::Newline);
        let is_comment = *at.kind() == Kind::Verbatim(Verbatim::Remark);
        let depth = self.open_columns.partition_point(|column| *column < at.column());
        if !is_setting && !is_comment {
            self.open_columns.truncate(depth);
            self.open_columns.push(at.column());
        }
        let shift = self.indent(at, depth as u32);
        self.follows_empty_with =
            at.control().is_some_and(|it| it.keyword == Keyword::With && it.clauses.is_empty());
        match at.kind() {
            Kind::Element(element) => self.tag(at, element, shift),
            Kind::Control(control) if !is_setting => self.control(at, control),
            _ if is_comment => self.shift_lines(at, at.lead().len()..at.source().len(), shift),
            _ => {}
        }
    }

    /// Indents a line, and returns by how many columns it moved to the right.
    fn indent(&mut self, at: At, depth: u32) -> i64 {
        let is_next_to_opener = !self.printer.is_standalone() && !at.follows_line_break();
        if self.follows_empty_with || is_next_to_opener {
            return 0;
        }
        let column = self.base_column + self.printer.indent_width() * depth;
        self.printer.start_line(at, column);
        i64::from(column) - i64::from(at.column())
    }

    /// Moves the lines that start within `range` of the token's source.
    fn shift_lines(&mut self, at: At, range: Range<usize>, shift: i64) {
        let written = &at.source()[range.clone()];
        for line in lines(written).skip(1) {
            let indent = written[line.clone()].bytes().take_while(|byte| *byte == b' ').count();
            let is_blank = line.end < written.len() && indent == line.len();
            let wanted = if is_blank { 0 } else { (indent as i64 + shift).max(0) as u32 };
            let start = range.start + line.start;
            self.printer.replace(at, start..start + indent, &spaces(wanted));
        }
    }

    /// Puts one space between attributes. In a tag that spans lines, they only move with the tag.
    fn tag(&mut self, at: At, element: &Element, shift: i64) {
        let spans_lines = at.text().contains(['\n', '\r']);
        let mut gaps = Vec::new();
        let mut end = element.name_span.end as usize;
        for attribute in &element.attributes {
            let first_span = attribute.condition.as_ref().map_or(attribute.name_span, |it| it.span);
            gaps.push((end..first_span.start as usize, " "));
            end = attribute.span().end as usize;
        }
        gaps.push((end..at.source().len() - ">".len(), ""));
        for (gap, text) in gaps {
            if spans_lines {
                self.shift_lines(at, gap, shift);
            } else if !gap.is_empty() {
                self.printer.replace(at, gap, text);
            }
        }
    }

    fn control(&mut self, at: At, control: &Control) {
        if at.text().contains(['\n', '\r']) {
            return;
        }
        let mut end = control.keyword_span.end as usize;
        let mut separator = " ";
        for clause in &control.clauses {
            for span in [clause.pattern, clause.expression].into_iter().flatten() {
                // A keyword that runs into its argument may be a typo, which a rule reports.
                if end < span.start as usize {
                    self.printer.replace(at, end..span.start as usize, separator);
                }
                end = span.end as usize;
                separator = " <- ";
            }
            separator = ", ";
        }
        self.printer.replace(at, end..at.source().len(), "");
    }
}

#[cfg(test)]
mod tests {
    use offside_fixture::{Fixture, seeded};
    use proptest::prelude::*;
    use serde_json::json;

    fn formatted(name: &str, text: &str) -> String {
        let fixture = Fixture::new(name, text);
        fixture.after(&crate::format(fixture.cx(), None).edits)
    }

    #[test]
    fn lines_go_to_their_depth_and_text_keeps_its_spaces() {
        let page = "\n <ul   .a  >\n      $forall  x<-xs \n       <li>a \n           b\n\n\n      $# c\n        $# d\n   <a href=#\n      .e>f";
        let wanted = "<ul .a>\n  $forall x <- xs\n    <li>a \n      b\n\n  $# c\n    $# d\n  <a href=#\n     .e>f\n";
        assert_eq!(formatted("a.hamlet", page), wanted);
    }

    #[test]
    fn a_quote_keeps_its_column_and_its_module() {
        let module = "a  = [hamlet|\n\n    <p>\n          b\n  |]\nc = [hamlet|<p>\n      <b>\n           d|]";
        let wanted =
            "a  = [hamlet|\n    <p>\n      b\n  |]\nc = [hamlet|<p>\n      <b>\n        d|]";
        assert_eq!(formatted("a.hs", module), wanted);
    }

    #[rustfmt::skip]
    const LINES: &[&str] = &[
        "<p>", "<br> ", "<a  b=#\n c>d #", "text ", "\\", "\\ <b>", "$if  a", "$else", "$with x<-a", "$with", "$forall x <- xs ",
        "$# c", "<!-- a\n b -->", "", "#{x}", "<p t=\"a\n  b\">", "<p  .a :a:.b >",
    ];

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn formatting_keeps_the_page_and_is_stable(
            lines in prop::collection::vec((0..7usize, prop::sample::select(LINES)), 0..9),
            is_quoted: bool,
        ) {
            let body: String = lines.iter().map(|(indent, line)| format!("{:indent$}{line}\n", "")).collect();
            let (name, text) = if is_quoted { ("a.hs", format!("a = [hamlet|{body}|]")) } else { ("a.hamlet", body) };
            let data = json!({"a": true, "x": 1, "xs": [2, 3]});
            let page = |text: &str| crate::render(Fixture::new(name, text).cx(), Some(&data)).ok();
            let once = formatted(name, &text);
            prop_assert_eq!(page(&once), page(&text));
            prop_assert_eq!(formatted(name, &once), once);
        }
    }
}
