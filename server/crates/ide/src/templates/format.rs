//! The formatter. It changes layout white space only, and proves that the tree stays.

use std::ops::Range;

use offside_markup::text::{column_after, line_break_len, line_end, line_start, lines};
use offside_markup::{At, Block, Element, Kind, Reading};

use super::locate::{blocks_in, is_strict};
use super::trial::{is_refused_hamlet, keeps_tree};
use crate::{Context, FileType, Formatted, TextEdit};
use offside_base::BlockContext;
use offside_base::edits::{indentation_range, new_line, spaces};

/// Formats the templates, or the lines in `range` with as much around them as the tree demands.
pub fn format(cx: Context, range: Option<Range<usize>>) -> Formatted {
    let mut formatted = Formatted::default();
    let range =
        range.map_or(0..usize::MAX, |range| cx.document.line_range(range.start).start..range.end);
    let host_faults = cx.document.source().map(|source| source.host_faults()).unwrap_or_default();
    for block in blocks_in(cx, &range) {
        let reading = block.dialect().reading;
        let is_broken = host_faults
            .iter()
            .any(|fault| fault.kind.is_fatal() && block.range.contains(&fault.range.start))
            || is_refused_hamlet(cx, block)
            || block
                .root()
                .descendants()
                .any(|at| at.faults().iter().any(|fault| fault.kind.is_fatal(reading)));
        match (!is_broken).then(|| format_block(cx, block, &range)) {
            Some(Some(edits)) => formatted.edits.extend(edits),
            Some(None) => formatted
                .skipped
                .push((block.range.clone(), "formatting would change what it builds".into())),
            None => formatted.skipped.push((block.range.clone(), "it has errors".into())),
        }
    }
    formatted
}

fn format_block(cx: Context, block: &Block, range: &Range<usize>) -> Option<Vec<TextEdit>> {
    let mut printer = Printer { cx, block, column: 0, edits: vec![], ends_strict: false };
    if block.dialect().is_hamlet() {
        printer.hamlet();
    } else {
        printer.children(block.root(), 0, false);
    }
    let around = block
        .root()
        .path_to(range.start)
        .into_iter()
        .skip(1)
        .rev()
        .map(|at| at.start..at.range().end.max(range.end));
    let mut scopes = std::iter::once(range.clone()).chain(around).chain(Some(0..usize::MAX));
    let mut tried = None;
    scopes.find_map(|scope| {
        let in_scope = printer
            .edits
            .iter()
            .filter(|edit| scope.start <= edit.range.start && edit.range.start < scope.end);
        let edits: Vec<TextEdit> = in_scope.cloned().collect();
        let is_new = tried.replace(edits.len()) != Some(edits.len());
        (edits.is_empty() || (is_new && keeps_tree(cx, block, &edits))).then_some(edits)
    })
}

pub(super) struct Printer<'a> {
    pub cx: Context<'a>,
    pub block: &'a Block,
    /// The column that the formatted text has reached.
    pub column: u32,
    edits: Vec<TextEdit>,
    /// The last element was strict and has no end tag, so all that follows is its text.
    ends_strict: bool,
}

impl Printer<'_> {
    fn is_standard(&self) -> bool {
        self.block.dialect().reading == Reading::Standard
    }

    /// Has `range` of the node's source read `text`.
    pub(super) fn set(&mut self, at: At, range: Range<usize>, text: &str) {
        if at.source()[range.clone()] != *text {
            self.edits.push(TextEdit::replace(at.start + range.start..at.start + range.end, text));
        }
    }

    fn pass(&mut self, text: &str) {
        self.column = column_after(self.column, &self.block.dialect().dedent(text));
    }

    /// Prints the children of `parent`, which is at `parent_column`.
    fn children(&mut self, parent: At, parent_column: u32, strict: bool) {
        let is_root = *parent.kind() == Kind::Root;
        let mut content_column = is_root.then_some(0);
        for at in parent.child_nodes() {
            if strict {
                self.pass(at.source());
                self.children(at, 0, true);
                continue;
            }
            if *at.kind() == Kind::End {
                return self.end(at);
            }
            if at.starts_line() {
                let below =
                    content_column.unwrap_or(parent_column + self.cx.settings.format.indent as u32);
                self.column = match at.kind() {
                    Kind::EndTag(tag) if self.is_standard() => {
                        if tag.closes {
                            parent_column
                        } else {
                            at.column()
                        }
                    }
                    _ => below,
                };
                self.start_line(at);
            } else if self.is_standard() {
                self.set(at, 0..at.lead().len(), "");
            } else {
                // currypp drops this space, but the author meant it: a check says so.
                self.pass(at.lead());
            }
            let column = self.column;
            content_column.get_or_insert(column);
            match at.element() {
                Some(element) if self.is_standard() && at.faults().is_empty() => {
                    self.start_tag(at, element)
                }
                _ => self.pass(at.text()),
            }
            self.children(at, column, is_strict(&at));
            self.ends_strict |= is_strict(&at) && at.end_tag().is_none();
        }
    }

    /// Drops trailing blanks and all blank lines but one, and indents to the current column.
    pub(super) fn start_line(&mut self, at: At) {
        let indentation = indentation_range(self.block, at);
        let indentation = indentation.start - at.start..indentation.end - at.start;
        let mark_len = at.lead().len() - at.lead().trim_start_matches('\u{feff}').len();
        let above = mark_len..line_start(at.lead(), at.lead().len()).max(mark_len);
        // In a literate file the lines between may be prose.
        if self.cx.document.file_type() != FileType::LiterateCurry {
            let ends_previous_line = at.start > self.cx.document.line_range(at.start).start;
            let most = if at.start == self.block.body.start {
                // A quasi-quote's text starts beside its opener.
                usize::from(self.block.dialect().is_hamlet() && !self.block.opener.is_empty())
            } else {
                1 + usize::from(ends_previous_line)
            };
            let text = &at.lead()[above.clone()];
            let breaks = lines(text)
                .zip(lines(text).skip(1))
                .map(|(line, next)| &text[line.end..next.start]);
            self.set(at, above, &breaks.take(most).collect::<String>());
        }
        self.set(at, indentation, &spaces(self.column));
    }

    /// One space between attributes; those on later lines line up with the first.
    fn start_tag(&mut self, at: At, element: &Element) {
        let source = at.source();
        let mut end = element.name_span.end as usize;
        self.pass(&source[at.lead().len()..end]);
        let aligned = match element.attributes.first() {
            Some(first) if source[end..first.name_span.start as usize].contains(['\n', '\r']) => {
                self.column - 1 - element.name.chars().count() as u32
                    + self.cx.settings.format.indent as u32
            }
            _ => self.column + 1,
        };
        for attribute in &element.attributes {
            self.gap(at, end..attribute.name_span.start as usize, " ", aligned);
            self.pass(&attribute.name);
            end = attribute.name_span.end as usize;
            if let Some(value) = &attribute.value {
                self.gap(at, end..value.span.start as usize, "=", 0);
                self.pass(at.slice(value.span));
                end = value.span.end as usize;
            }
        }
        let closer = source.len() - if element.self_closing { "/>".len() } else { ">".len() };
        self.set(at, end..closer, if element.self_closing && end < closer { " " } else { "" });
        self.pass(&source[closer..]);
        self.column += u32::from(element.self_closing && end < closer);
    }

    /// Has the space in a tag read `text`, or if it is a line break, lead to `column`.
    fn gap(&mut self, at: At, range: Range<usize>, text: &str, column: u32) {
        let written = &at.source()[range.clone()];
        if !written.contains(['\n', '\r']) || text == "=" {
            self.set(at, range, text);
            self.pass(text);
        } else if self.cx.document.file_type() == FileType::LiterateCurry {
            self.pass(written);
        } else {
            self.set(at, range, &new_line(BlockContext::new(self.cx, self.block), column));
            self.column = column;
        }
    }

    /// A standalone file ends in one line break. What stands before a block's closer stays.
    pub(super) fn end(&mut self, at: At) {
        if self.block.opener.is_empty() && !self.ends_strict && at.index > 0 {
            // Keeping the one that is there makes a file with mixed line ends stable.
            let rest = &at.lead()[line_end(at.lead(), 0)..];
            let own = Some(&rest[..line_break_len(rest)]).filter(|own| !own.is_empty());
            self.set(at, 0..at.lead().len(), own.unwrap_or(self.cx.document.line_break()));
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use offside_fixture::Fixture;

    fn formatted(name: &str, text: &str) -> String {
        let fixture = Fixture::new(name, text);
        fixture.after(
            &format(fixture.cx(), Some(fixture.range.clone()).filter(|range| !range.is_empty()))
                .edits,
        )
    }

    #[test]
    fn indentation_and_blank_lines_are_made_regular() {
        let page = "\n\n <ul>  \n\t<li>  a\n\t      b\n\n\n\n\t<!-- c -->\n   </ul>\n\n";
        assert_eq!(formatted("a.ohtml", page), "<ul>\n  <li>a\n      b\n\n  <!-- c -->\n</ul>\n");
        assert_eq!(formatted("a.oxml", "\r\n<a>\n<b>\n\n"), "<a>\n<b>\n");
        assert_eq!(formatted("a.oxml", "<a>\r\n     <b/>"), "<a>\r\n  <b/>\r\n");
    }

    #[test]
    fn tags_lose_needless_space_and_their_content_follows() {
        assert_eq!(
            formatted("a.ohtml", "<a  b = 'c'\n d >x\n    y\n"),
            "<a b='c'\n   d>x\n     y\n"
        );
    }

    #[test]
    fn strict_text_stays() {
        let page = "<div>\n     <pre>\n a  \n\n\n   </pre>\n";
        assert_eq!(formatted("a.ohtml", page), "<div>\n  <pre>\n a  \n\n\n   </pre>\n");
    }

    #[test]
    fn host_code_stays() {
        let module =
            "f  =  1  \nx = ``html\n   <ul>\n         <li>a\n\n\n         <li>b''  ++ y\n\n\n";
        assert_eq!(
            formatted("a.curry", module),
            "f  =  1  \nx = ``html\n   <ul>\n     <li>a\n\n     <li>b''  ++ y\n\n\n"
        );
        let literate = "> x = ``xml\n>   <a>\n\nProse.\n\n>          <b>''\n";
        assert_eq!(
            formatted("a.lcurry", literate),
            "> x = ``xml\n>   <a>\n\nProse.\n\n>     <b>''\n"
        );
    }

    #[test]
    fn a_template_with_errors_is_left_alone() {
        let fixture = Fixture::new("a.ohtml", "<ul>\n     <li a=\"");
        assert_eq!(
            format(fixture.cx(), None),
            Formatted { edits: vec![], skipped: vec![(0..17, "it has errors".into())] }
        );
    }

    #[test]
    fn a_range_takes_along_only_what_it_must() {
        let page = "<a>\n    <b>\n    ^^^\n    <c>\n<d>\n     <e>\n";
        assert_eq!(formatted("a.oxml", page), "<a>\n  <b>\n  <c>\n<d>\n     <e>\n");
    }

    #[rustfmt::skip]
    const FRAGMENTS: &[&str] = &[
        "\n", "\n ", "\n  ", "\n    ", "\n       ", "\n\t", "\n\n\n  ", " ", "word", "é", "{x}", "<p>", "<div>", "<b  a = 'c'>", "<i\n  x>",
        "</p>", "</div>", "</b>", "<br>", "<x />", "<pre>", "</pre>", "<!-- a\n b -->",
    ];

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn formatting_keeps_the_tree_and_is_stable(
            fragments in prop::collection::vec(prop::sample::select(FRAGMENTS), 0..25),
            name in prop::sample::select(&["a.ohtml", "a.oxml", "a.curry"][..]),
        ) {
            let text = match name {
                "a.curry" => format!("x = ``html\n  <div>{}''\n", fragments.concat().replace('\n', "\n  ")),
                _ => format!("<div>{}", fragments.concat()),
            };
            let trees = |text: &str| crate::trees(Fixture::new(name, text).cx()).map(|tree| tree.to_json()).collect::<Vec<_>>();
            let once = formatted(name, &text);
            prop_assert_eq!(trees(&once), trees(&text));
            prop_assert_eq!(formatted(name, &once), once);
        }
    }
}
