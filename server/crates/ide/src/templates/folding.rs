//! Folding ranges of blocks, elements and comments.

use offside_base::Context;
use offside_markup::{At, Kind, Syntax, Verbatim};

use super::hamlet;
use super::locate::is_strict;
use crate::data::Fold;

pub(super) fn folds(cx: Context) -> Vec<Fold> {
    let mut folds = Vec::new();
    for block in cx.document.blocks() {
        if !block.opener.is_empty() {
            let range = block.opener.start..block.root().range().end;
            folds.push(Fold { range, is_comment: false });
        }
        folds.extend(block.root().descendants().skip(1).filter(may_span_lines).map(fold));
        match block.dialect().syntax() {
            Syntax::Layout => {}
            Syntax::Hamlet => folds.extend(hamlet::text_folds(block)),
        }
    }
    folds
}

fn may_span_lines(at: &At) -> bool {
    !at.children().is_empty() || at.text().trim_end().contains(['\n', '\r'])
}

fn fold(at: At) -> Fold {
    let mut range = at.range();
    // An end tag on a line of its own stays visible, as in any HTML editor.
    if at.end_tag().is_some_and(|end_tag| end_tag.starts_line() || is_strict(&at)) {
        let content = at.children_back().skip(1).find(|child| !child.token_range().is_empty());
        range.end = content.map_or(at.token_range().end, |content| content.range().end);
    }
    let is_comment = matches!(at.kind(), Kind::Verbatim(Verbatim::Comment | Verbatim::Remark));
    Fold { range, is_comment }
}

#[cfg(test)]
mod tests {
    use offside_fixture::Fixture;

    fn lines(name: &str, text: &str) -> Vec<(usize, usize)> {
        let fixture = Fixture::new(name, text);
        let line = |offset| fixture.document.line_of(offset);
        let folds = super::folds(fixture.cx())
            .into_iter()
            .map(|fold| (line(fold.range.start), line(fold.range.end)));
        folds.filter(|(start, end)| start < end).collect()
    }

    #[test]
    fn elements_and_comments_fold_without_trailing_blank_lines() {
        let page =
            "<ul>\n  <li>a\n      b\n\n<!-- c\n-->\n<div>\n  d\n\n</div>\n<pre>\ne\n\n</pre>\n\n";
        assert_eq!(lines("a.ohtml", page), [(0, 2), (1, 2), (4, 5), (6, 7), (10, 11)]);
    }

    #[test]
    fn in_a_module_only_blocks_fold() {
        assert_eq!(
            lines("a.curry", "f = do\n  a\nx = ``html\n  <p>\n    b\n\n  ''\n"),
            [(2, 4), (3, 4)]
        );
    }
}
