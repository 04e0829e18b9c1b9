//! The formatter's rules for Hamlet, where a line's depth alone decides its column.

use std::ops::Range;

use offside_markup::hamlet::{Line, lines};
use offside_markup::{At, Control, Element, Keyword, Kind, Verbatim, text};

use super::format::Printer;
use offside_base::edits::spaces;

impl Printer<'_> {
    pub(super) fn hamlet(&mut self) {
        let root = self.block.root();
        let (step, base) = (self.cx.settings.format.indent as u32, self.base_column(&lines(root)));
        // The columns that the open lines had.
        let mut open: Vec<u32> = vec![];
        // A `$with` without bindings swallows the next line's indentation.
        let mut is_flush = false;
        for at in root.descendants().skip(1) {
            if *at.kind() == Kind::End {
                return self.end(At { index: usize::from(at.start > root.start), ..at });
            }
            if !at.starts_line() {
                continue;
            }
            let depth = open.partition_point(|column| *column < at.column());
            let is_setting = at.control().is_some_and(|it| it.keyword == Keyword::Newline);
            if !is_setting && *at.kind() != Kind::Verbatim(Verbatim::Remark) {
                open.truncate(depth);
                open.push(at.column());
            }
            let mut shift = 0;
            let is_bare =
                at.control().is_some_and(|it| it.keyword == Keyword::With && it.clauses.is_empty());
            if !std::mem::replace(&mut is_flush, is_bare)
                && (self.block.opener.is_empty() || at.follows_line_break())
            {
                self.column = base + step * depth as u32;
                self.start_line(at);
                shift = i64::from(self.column) - i64::from(at.column());
            }
            match at.kind() {
                Kind::Element(element) => self.hamlet_tag(at, element, shift),
                Kind::Control(control) if !is_setting => self.control(at, control),
                Kind::Verbatim(Verbatim::Remark) => {
                    self.shift_within(at, at.lead().len()..at.source().len(), shift)
                }
                _ => {}
            }
        }
    }

    /// The column of the outermost lines. A quasi-quote keeps its own.
    fn base_column(&self, lines: &[Line]) -> u32 {
        let step = self.cx.settings.format.indent as u32;
        match lines {
            [first, rest @ ..] if !self.block.opener.is_empty() => match rest.first() {
                // The first line stands beside the opener, and holds all the others.
                Some(second)
                    if !first.first.follows_line_break() && first.held.end == lines.len() =>
                {
                    second.first.column().saturating_sub(step).max(first.first.column())
                }
                _ => first.first.column(),
            },
            _ => 0,
        }
    }

    /// Moves the lines that start within `range` of the token's source.
    fn shift_within(&mut self, at: At, range: Range<usize>, shift: i64) {
        let written = &at.source()[range.clone()];
        for line in text::lines(written).skip(1) {
            let indent = written[line.clone()].bytes().take_while(|byte| *byte == b' ').count();
            let is_blank = line.end < written.len() && indent == line.len();
            let wanted = if is_blank { 0 } else { (indent as i64 + shift).max(0) as u32 };
            let start = range.start + line.start;
            self.set(at, start..start + indent, &spaces(wanted));
        }
    }

    /// One space between pieces. Those on later lines keep their place relative to the tag.
    fn hamlet_tag(&mut self, at: At, element: &Element, shift: i64) {
        let is_one_line = !at.text().contains(['\n', '\r']);
        let pieces = element.attributes.iter().map(|attribute| {
            let start =
                attribute.condition.as_ref().map_or(attribute.name_span, |it| it.span).start;
            (start as usize..attribute.span().end as usize, " ")
        });
        let (closer, mut end) = (at.source().len() - ">".len(), element.name_span.end as usize);
        for (piece, gap) in pieces.chain([(closer..closer, "")]) {
            if !is_one_line {
                self.shift_within(at, end..piece.start, shift);
            } else if end < piece.start {
                self.set(at, end..piece.start, gap);
            }
            end = piece.end;
        }
    }

    fn control(&mut self, at: At, control: &Control) {
        if at.text().contains(['\n', '\r']) {
            return;
        }
        let (mut end, mut gap) = (control.keyword_span.end as usize, " ");
        for clause in &control.clauses {
            for span in [clause.pattern, clause.expression].into_iter().flatten() {
                // A keyword that runs into its argument may be a slip, which a check points out.
                if end < span.start as usize {
                    self.set(at, end..span.start as usize, gap);
                }
                (end, gap) = (span.end as usize, " <- ");
            }
            gap = ", ";
        }
        self.set(at, end..at.source().len(), "");
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde_json::json;

    use offside_fixture::Fixture;
    use offside_fixture::seeded;

    fn formatted(name: &str, text: &str) -> String {
        let fixture = Fixture::new(name, text);
        fixture.after(&crate::format(fixture.cx(), None).edits)
    }

    #[test]
    fn lines_go_to_their_depth_and_text_keeps_its_blanks() {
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
