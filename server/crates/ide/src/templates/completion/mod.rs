//! Completion of elements, end tags, attributes, values and entities.

mod context;
mod tag;

use std::collections::BTreeSet;

use offside_base::Context;
use offside_markup::{Element, Kind, Syntax};

use super::locate::{open_after, path_before};
use crate::data::{Completion, CompletionKind};
use context::CompletionContext;

pub(super) fn completions(cx: Context, offset: usize) -> Option<Vec<Completion>> {
    let cx = &CompletionContext::new(cx, offset)?;
    let at = *cx.path.last()?;
    match at.node.kind() {
        Kind::Text(parts) if cx.is_in_interpolation(at, parts) => None,
        Kind::Text(_) | Kind::EndTag(_) if cx.follows("</") => Some(end_tags(cx)),
        Kind::Element(element) if at.locate(element.name_span).start == cx.word.start => {
            Some(elements(cx))
        }
        Kind::Element(element) => tag::completions(cx, at, element),
        Kind::Text(_) if is_in_raw_element(cx) => None,
        Kind::Text(_) if cx.follows("<") => Some(elements(cx)),
        Kind::Text(_) if cx.follows("&") => Some(cx.entities()),
        _ => None,
    }
}

fn is_in_raw_element(cx: &CompletionContext) -> bool {
    cx.path.iter().any(|at| at.element().is_some_and(|element| element.raw))
}

fn elements(cx: &CompletionContext) -> Vec<Completion> {
    let mut names: Vec<&str> = Vec::new();
    if cx.is_html() {
        names.extend(cx.html_place().elements());
        let configured = cx.settings.html.elements.iter().map(String::as_str);
        names.extend(configured.filter(|name| !name.ends_with('*')));
    } else {
        names = tag::sorted_unique(cx.elements_in_use().map(|element| &*element.name));
    }
    cx.offer(names, CompletionKind::Element, "")
}

/// Offers the open elements, innermost first. One that the end tag is aligned with comes before all.
fn end_tags(cx: &CompletionContext) -> Vec<Completion> {
    let tag_start = cx.word.start - "</".len();
    let mut open = open_after(path_before(cx.block, tag_start));
    open.retain(|at| at.end_tag().is_none_or(|end_tag| end_tag.token_range().start == tag_start));
    open.reverse();
    match cx.block.dialect().syntax() {
        Syntax::Layout => {}
        // Only the plain HTML tags in a line's text have end tags.
        Syntax::Hamlet => {
            let inline = open.iter().take_while(|at| at.element().is_some_and(Element::is_inline));
            open.truncate(inline.count());
        }
    }
    if let Some(tag) = cx.path.last()
        && tag.starts_line()
        && tag.token_range().start == tag_start
    {
        open.sort_by_key(|at| at.column() != tag.column());
    }
    let mut names: Vec<&str> =
        open.iter().filter_map(|at| at.node.element()).map(|element| &*element.name).collect();
    let mut seen = BTreeSet::new();
    names.retain(|name| seen.insert(*name));
    cx.offer(names, CompletionKind::Element, ">")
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
    fn the_end_tag_that_is_aligned_comes_first() {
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
