//! Completion of elements, end tags, attributes, values and entities.

use std::collections::BTreeSet;
use std::ops::Range;

use offside_markup::text::is_name_char;
use offside_markup::{At, Attribute, Block, Element, FaultKind, Kind, Language, PartKind};

use super::locate::{open_after, path_before, touches};
use crate::html::{self, Place, Values};
use crate::{Completion, CompletionKind, Context};

/// A name is never this long; reading no further keeps a huge line cheap.
const MAX_WORD_LEN: usize = 200;

struct Site<'a> {
    cx: Context<'a>,
    block: &'a Block,
    offset: usize,
    /// The name around the cursor.
    word: Range<usize>,
    /// The nodes down to the token that the word is in or after.
    path: Vec<At<'a>>,
}

pub(super) fn completions(cx: Context, offset: usize) -> Option<Vec<Completion>> {
    let block = cx.document.block_at(offset).filter(|block| touches(&block.body, offset))?;
    let (rope, cursor) = (cx.document.rope(), cx.document.rope().byte_to_char(offset));
    // In Hamlet a dot starts a class.
    let is_in_word = |c| is_name_char(c) && !(c == '.' && block.dialect().is_hamlet());
    let name_len = |chars: ropey::iter::Chars| {
        chars.take(MAX_WORD_LEN).take_while(|&c| is_in_word(c)).map(char::len_utf8).sum::<usize>()
    };
    let word = offset - name_len(rope.chars_at(cursor).reversed())
        ..offset + name_len(rope.chars_at(cursor));
    let site = Site {
        cx,
        block,
        offset,
        path: path_before(block, word.start.max(block.body.start + 1)),
        word,
    };
    let at = *site.path.last()?;
    let is_raw = site.path.iter().any(|at| at.element().is_some_and(|element| element.raw))
        && matches!(at.kind(), Kind::Text(_));
    match at.node.kind() {
        Kind::Text(parts)
            if parts.iter().any(|part| {
                part.kind != PartKind::Text && site.is_inside(at.locate(part.span))
            }) =>
        {
            None
        }
        Kind::Text(_) | Kind::EndTag(_) if site.follows("</") => Some(site.end_tags()),
        Kind::Element(element) if at.locate(element.name_span).start == site.word.start => {
            Some(site.elements())
        }
        Kind::Element(element) => site.in_tag(at, element),
        Kind::Text(_) if is_raw => None,
        Kind::Text(_) if site.follows("<") => Some(site.elements()),
        Kind::Text(_) if site.follows("&") => Some(site.entities()),
        _ => None,
    }
}

impl<'a> Site<'a> {
    fn is_html(&self) -> bool {
        self.block.dialect().language == Language::Html
    }

    fn is_inside(&self, range: Range<usize>) -> bool {
        range.start < self.offset && self.offset < range.end
    }

    fn has_at(&self, start: usize, text: &str) -> bool {
        text.bytes()
            .zip(start..)
            .all(|(byte, offset)| self.cx.document.rope().get_byte(offset) == Some(byte))
    }

    fn follows(&self, text: &str) -> bool {
        self.word.start.checked_sub(text.len()).is_some_and(|start| self.has_at(start, text))
    }

    /// Offers `names`, each with `suffix` unless that already follows the word.
    fn offer(
        &self,
        names: impl IntoIterator<Item = &'a str>,
        kind: CompletionKind,
        suffix: &str,
    ) -> Vec<Completion> {
        let suffix = if self.has_at(self.word.end, suffix) { "" } else { suffix };
        let item = |name: &str| Completion {
            insert: format!("{name}{suffix}"),
            ..Completion::new(name, kind, self.word.clone())
        };
        names.into_iter().map(item).collect()
    }

    fn place(&self) -> Place {
        Place::under(
            self.path[..self.path.len() - 1]
                .iter()
                .filter_map(|at| at.node.element())
                .map(|element| &*element.name),
        )
    }

    /// The other elements of the file's templates in this language.
    fn elements_in_use(&self) -> impl Iterator<Item = &'a Element> {
        let (language, here) = (self.block.dialect().language, self.path.last().map(|at| at.id()));
        let blocks = self
            .cx
            .document
            .blocks()
            .iter()
            .filter(move |block| block.dialect().language == language);
        blocks
            .flat_map(|block| block.root().descendants())
            .filter(move |at| Some(at.id()) != here)
            .filter_map(|at| at.node.element())
    }

    fn attributes_in_use(&self, owner: &'a str) -> impl Iterator<Item = &'a Attribute> {
        self.elements_in_use()
            .filter(move |element| element.name == owner)
            .flat_map(|element| &element.attributes)
    }

    fn elements(&self) -> Vec<Completion> {
        let mut names: Vec<&str> = vec![];
        if self.is_html() {
            names.extend(self.place().elements());
            names.extend(
                self.cx
                    .settings
                    .html
                    .elements
                    .iter()
                    .map(String::as_str)
                    .filter(|name| !name.ends_with('*')),
            );
        } else {
            names.extend(
                self.elements_in_use().map(|element| &*element.name).collect::<BTreeSet<_>>(),
            );
        }
        self.offer(names, CompletionKind::Element, "")
    }

    /// The open elements, innermost first; but before all the one that the tag is lined up with.
    fn end_tags(&self) -> Vec<Completion> {
        let start = self.word.start - "</".len();
        let mut open = open_after(path_before(self.block, start));
        open.retain(|at| at.end_tag().is_none_or(|end_tag| end_tag.token_range().start == start));
        open.reverse();
        if self.block.dialect().is_hamlet() {
            let inline = open.iter().take_while(|at| at.element().is_some_and(Element::is_inline));
            open.truncate(inline.count());
        }
        let tag =
            self.path.last().filter(|tag| tag.starts_line() && tag.token_range().start == start);
        open.sort_by_key(|at| tag.is_none_or(|tag| tag.column() != at.column()));
        let mut seen = BTreeSet::new();
        let names = open
            .iter()
            .filter_map(|at| at.node.element())
            .map(|element| &*element.name)
            .filter(|name| seen.insert(*name));
        self.offer(names, CompletionKind::Element, ">")
    }

    fn entities(&self) -> Vec<Completion> {
        let names =
            if self.is_html() { html::entities() } else { vec!["amp", "lt", "gt", "quot", "apos"] };
        let mut items = self.offer(names, CompletionKind::Entity, ";");
        items.iter_mut().for_each(|item| {
            item.detail = html::entity(&item.label).map(|text| offside_query::printable(&text))
        });
        items
    }

    fn in_tag(&self, at: At<'a>, element: &'a Element) -> Option<Vec<Completion>> {
        let is_unclosed = at
            .faults()
            .iter()
            .any(|fault| matches!(fault.kind, FaultKind::UnclosedTag | FaultKind::UnclosedQuote));
        let is_hamlet = self.block.dialect().is_hamlet();
        let is_unclosed = is_unclosed || (is_hamlet && !at.text().ends_with('>'));
        let is_in_piece = at
            .parts()
            .any(|it| it.kind == PartKind::Condition && self.is_inside(at.locate(it.span)));
        if is_hamlet && (is_in_piece || self.follows(".") || self.follows("#") || self.follows("{"))
        {
            return None;
        }
        let tag = at.token_range();
        let same_line = self.cx.document.line_of(tag.end) == self.cx.document.line_of(self.offset);
        if self.offset >= tag.end && !(is_unclosed && same_line) {
            return None;
        }
        let in_value = element.attributes.iter().find_map(|attribute| {
            let value = attribute.value.as_ref()?;
            let range = at.locate(value.span);
            let is_closed = value
                .quote
                .is_some_and(|quote| range.len() > 1 && at.slice(value.span).ends_with(quote));
            let inside = range.start + usize::from(value.quote.is_some())
                ..range.end - usize::from(is_closed);
            touches(&inside, self.offset).then_some((attribute, value))
        });
        let Some((attribute, value)) = in_value else {
            return (!self.follows("\"") && !self.follows("'") && !self.follows("/"))
                .then(|| self.attributes(at, element));
        };
        if value
            .parts
            .iter()
            .any(|part| part.kind != PartKind::Text && self.is_inside(at.locate(part.span)))
        {
            return None;
        }
        if self.follows("&") {
            return Some(self.entities());
        }
        let values: Vec<&str> = if self.is_html() {
            html::attribute(&element.name, &attribute.name)?.values.keywords().collect()
        } else {
            let same_name =
                self.attributes_in_use(&element.name).filter(|other| other.name == attribute.name);
            same_name
                .filter_map(|other| other.value.as_ref()?.literal())
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect()
        };
        let fits = |text: &&str| {
            !text.is_empty()
                && !text.contains(['"', '\'', '{'])
                && (value.quote.is_some() || !text.contains([' ', '>']))
        };
        Some(self.offer(values.into_iter().filter(fits), CompletionKind::Value, ""))
    }

    fn attributes(&self, at: At<'a>, element: &'a Element) -> Vec<Completion> {
        let mut names: Vec<&str> = if self.is_html() {
            html::attribute_names(self.place(), &element.name)
        } else {
            self.attributes_in_use(&element.name)
                .map(|attribute| &*attribute.name)
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect()
        };
        let others = element
            .attributes
            .iter()
            .filter(|attribute| !touches(&at.locate(attribute.name_span), self.offset));
        let written: BTreeSet<&str> = others.map(|attribute| &*attribute.name).collect();
        names.retain(|name| !written.contains(name));
        let mut items = self.offer(names, CompletionKind::Attribute, "");
        let is_flag = |name: &str| {
            self.is_html()
                && html::attribute(&element.name, name)
                    .is_some_and(|known| matches!(known.values, Values::Flag))
        };
        for item in items
            .iter_mut()
            .filter(|item| !self.has_at(self.word.end, "=") && !is_flag(&item.label))
        {
            item.insert.push_str("=\"\"");
            item.cursor = Some(item.insert.len() - 1);
        }
        items
    }
}

#[cfg(test)]
mod tests {
    use offside_fixture::Fixture;

    fn inserts(name: &str, text: &str) -> Vec<String> {
        let fixture = Fixture::new(name, text);
        super::completions(fixture.cx(), fixture.offset())
            .unwrap_or_default()
            .into_iter()
            .map(|item| item.insert)
            .collect()
    }

    #[track_caller]
    fn check(text: &str, offered: &str, withheld: &str) {
        let found = inserts("a.ohtml", text);
        assert!(
            found.iter().any(|item| item == offered) && !found.iter().any(|item| item == withheld),
            "{found:?}"
        );
    }

    #[test]
    fn elements_are_those_allowed_here() {
        check("<ul>\n  <\n   |\n", "li", "div");
        check("<p>a <s\n       |\n<p>b", "span", "section");
        assert!(
            inserts("a.curry", "x = ``html\n  <ul>\n    <l\n      |\n  <p>a''")
                .contains(&"li".into())
        );
    }

    #[test]
    fn attributes_and_their_values() {
        check("<input type=text \n                 |\n<p>", "disabled", "type=\"\"");
        check("<a h>x\n    |", "href=\"\"", "src=\"\"");
        check("<input type=\"\">\n             |", "checkbox", "disabled");
        check("<input type=\"ch\n               |\n<p>", "checkbox", "disabled");
    }

    #[test]
    fn the_end_tag_that_is_lined_up_comes_first() {
        assert_eq!(inserts("a.ohtml", "<div>\n  <p><b>a</\n           |"), ["b>", "p>", "div>"]);
        assert_eq!(inserts("a.ohtml", "<div>\n  <p>a\n</\n  |"), ["div>", "p>"]);
    }

    #[test]
    fn entities() {
        check("<p>a &nb\n        |", "nbsp;", "div");
        assert_eq!(inserts("a.oxml", "<a>&\n    |").len(), 5);
    }

    #[test]
    fn xml_offers_the_names_in_use() {
        let shop = "<shop>\n  <item kind=\"rye\">\n";
        assert_eq!(inserts("a.oxml", &format!("{shop}  <i\n    |")), ["item", "shop"]);
        assert_eq!(inserts("a.oxml", &format!("{shop}  <item >\n        |")), ["kind=\"\""]);
        assert_eq!(
            inserts("a.oxml", &format!("{shop}  <item kind=\"\">\n              |")),
            ["rye"]
        );
    }

    #[test]
    fn code_and_plain_text_get_nothing() {
        for text in [
            "<p>word\n       |",
            "<p>{a <b}\n       |",
            "<script>a <\n           |",
            "<!-- <a -->\n      |",
            "<p>\n   |",
        ] {
            assert_eq!(inserts("a.ohtml", text), [""; 0], "{text}");
        }
        assert_eq!(inserts("a.curry", "x = a <\n       |"), [""; 0]);
    }
}
