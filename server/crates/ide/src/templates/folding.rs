//! Folds by the layout rule.

use offside_markup::hamlet::{self, LineKind};
use offside_markup::{At, Kind, Verbatim};

use crate::{Context, Fold};

pub(super) fn folds(cx: Context) -> Vec<Fold> {
    let mut folds = vec![];
    for block in cx.document.blocks() {
        if !block.opener.is_empty() {
            folds.push(Fold {
                range: block.opener.start..block.root().range().end,
                is_comment: false,
            });
        }
        let nodes = block.root().descendants().skip(1);
        folds.extend(
            nodes
                .filter(|at| {
                    !at.children().is_empty() || at.text().trim_end().contains(['\n', '\r'])
                })
                .map(fold),
        );
        let lines = if block.dialect().is_hamlet() { hamlet::lines(block.root()) } else { vec![] };
        // In the tree, a text line does not hold the deeper ones.
        let texts = lines
            .iter()
            .filter(|line| matches!(line.kind(), LineKind::Text) && !line.held.is_empty());
        folds.extend(texts.map(|line| Fold {
            range: line.first.token_range().start
                ..lines[line.held.end - 1].last().token_range().end,
            is_comment: false,
        }));
    }
    folds
}

fn fold(at: At) -> Fold {
    let mut range = at.range();
    // An end tag on a line of its own stays visible, as in any HTML editor.
    if at.end_tag().is_some_and(|end_tag| {
        end_tag.starts_line() || at.element().is_some_and(|element| element.strict)
    }) {
        let content = at.children_back().skip(1).find(|child| !child.token_range().is_empty());
        range.end = content.map_or(at.token_range().end, |content| content.range().end);
    }
    Fold {
        range,
        is_comment: matches!(at.kind(), Kind::Verbatim(Verbatim::Comment | Verbatim::Remark)),
    }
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
