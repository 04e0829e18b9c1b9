//! Formats templates. Only whitespace changes, and the result is checked to generate the same tree.

use std::ops::Range;

use offside_base::{BlockContext, Context};
use offside_markup::{HostFault, Syntax};
use offside_text::edit::TextEdit;

use super::locate::blocks_in;
use super::trial::{has_line_errors, keeps_tree};
use super::{hamlet, layout};
use crate::data::Formatted;

const EVERYTHING: Range<usize> = 0..usize::MAX;

/// Why a template is not formatted.
#[derive(Debug, thiserror::Error)]
enum FormatError {
    #[error("it has errors")]
    HasErrors,
    #[error("formatting would change its output")]
    ChangesTree,
}

/// Formats the templates, or the lines in `range` and as many around them as must move with them.
pub fn format(cx: Context, range: Option<Range<usize>>) -> Formatted {
    let range = match range {
        Some(range) => cx.document.line_range(range.start).start..range.end,
        None => EVERYTHING,
    };
    let host_faults = cx.document.source().map(|source| source.host_faults()).unwrap_or_default();
    let mut formatted = Formatted::default();
    for block in blocks_in(cx, range.clone()) {
        match format_block(BlockContext::new(cx, block), &host_faults, &range) {
            Ok(edits) => formatted.edits.extend(edits),
            Err(error) => formatted.skipped.push((block.range.clone(), error.to_string())),
        }
    }
    formatted
}

fn format_block(
    cx: BlockContext,
    host_faults: &[HostFault],
    range: &Range<usize>,
) -> Result<Vec<TextEdit>, FormatError> {
    if has_errors(cx, host_faults) {
        return Err(FormatError::HasErrors);
    }
    let all_edits = match cx.dialect().syntax() {
        Syntax::Layout => layout::format(cx),
        Syntax::Hamlet => hamlet::format(cx),
    };
    let mut tried_count = None;
    for scope in growing_scopes(cx, range) {
        let edits: Vec<_> =
            all_edits.iter().filter(|edit| scope.contains(&edit.range.start)).cloned().collect();
        // A wider scope that adds no edit would fail again.
        if edits.is_empty() || (tried_count != Some(edits.len()) && keeps_tree(cx, &edits)) {
            return Ok(edits);
        }
        tried_count = Some(edits.len());
    }
    Err(FormatError::ChangesTree)
}

fn has_errors(cx: BlockContext, host_faults: &[HostFault]) -> bool {
    let block = cx.block;
    let reading = cx.dialect().reading;
    let mut own_faults = block.root().descendants().flat_map(|at| at.node.faults());
    host_faults
        .iter()
        .any(|fault| fault.kind.is_fatal() && block.range.contains(&fault.range.start))
        || has_line_errors(cx)
        || own_faults.any(|fault| fault.kind.is_fatal(reading))
}

/// Returns `range`, then each node around its start, and finally the whole file.
fn growing_scopes(cx: BlockContext, range: &Range<usize>) -> Vec<Range<usize>> {
    let mut scopes = vec![range.clone()];
    for at in cx.block.root().path_to(range.start).into_iter().skip(1).rev() {
        scopes.push(at.start..at.range().end.max(range.end));
    }
    scopes.push(EVERYTHING);
    scopes
}

#[cfg(test)]
mod tests {
    use offside_fixture::{Fixture, seeded};
    use proptest::prelude::*;

    use super::*;

    fn formatted(name: &str, text: &str) -> String {
        let fixture = Fixture::new(name, text);
        let range = if fixture.range.is_empty() { None } else { Some(fixture.range.clone()) };
        fixture.after(&format(fixture.cx(), range).edits)
    }

    #[test]
    fn indentation_and_blank_lines_are_made_regular() {
        let page = "\n\n <ul>  \n\t<li>  a\n\t      b\n\n\n\n\t<!-- c -->\n   </ul>\n\n";
        assert_eq!(formatted("a.ohtml", page), "<ul>\n  <li>a\n      b\n\n  <!-- c -->\n</ul>\n");
        assert_eq!(formatted("a.oxml", "\r\n<a>\n<b>\n\n"), "<a>\n<b>\n");
        assert_eq!(formatted("a.oxml", "<a>\r\n     <b/>"), "<a>\r\n  <b/>\r\n");
    }

    #[test]
    fn tags_lose_redundant_space_and_their_content_follows() {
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
    fn a_range_grows_only_as_far_as_the_tree_requires() {
        let page = "<a>\n    <b>\n    ^^^\n    <c>\n<d>\n     <e>\n";
        assert_eq!(formatted("a.oxml", page), "<a>\n  <b>\n  <c>\n<d>\n     <e>\n");
    }

    #[rustfmt::skip]
    const FRAGMENTS: &[&str] = &[
        "\n", "\n ", "\n  ", "\n    ", "\n       ", "\n\t", "\n\n\n  ", " ", "word", "é", "{x}", "<p>", "<div>", "<b  a = 'c'>", "<i\n  x>",
        "</p>", "</div>", "</b>", "<br>", "<x />", "<pre>", "</pre>", "<!-- a\n b -->",
    ];

    proptest! {
        #![proptest_config(seeded(256))]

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
