use offside_base::BlockContext;
use offside_base::edits::indentation;
use offside_markup::{At, Kind};
use offside_text::edit::TextEdit;
use offside_text::lines::next_column;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::open_elements;

rule! {
    /// Tabs and spaces are mixed so that the tree depends on the width of a tab.
    ///
    /// ## Why
    ///
    /// A tab counts up to the next multiple of 8 columns. An editor that shows tabs narrower
    /// shows another nesting than the one that is built. Only the first such line is reported.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <div>
    ///     <div>
    /// 	<p>Rye
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <div>
    ///     <div>
    ///         <p>Rye
    /// ```
    pub(crate) static RULE = "mixed-indent", Warning;
}

const OTHER_WIDTHS: [u32; 2] = [4, 2];
/// So many other findings must lie between two of this rule.
const SPACING: usize = 64;

pub(crate) fn check(previous: Option<At>, node: NodeContext, report: &mut Report) {
    let Some(own) = indentation(node.at, node.dialect).filter(|_| node.at.is_content()) else {
        return;
    };
    let clashes = |other: &str| !own.starts_with(other) && !other.starts_with(own);
    let earlier = std::iter::successors(previous, |at| at.children_back().next());
    if clashes(&node.ancestors.indentation)
        || own.contains(" \t")
        || earlier.filter_map(|at| indentation(at, node.dialect)).any(clashes)
    {
        report.revisit(node.at, revisit);
    }
}

fn revisit(cx: BlockContext, at: At, report: &mut Report) {
    if report.found().rev().take(SPACING).any(|found| found.code == RULE.code) {
        return;
    }
    let path = cx.path(at);
    let built = placement(cx, &path, |at| at.column());
    let differs = |&width: &u32| placement(cx, &path, |at| column(cx, at, width)) != built;
    if let Some(width) = OTHER_WIDTHS.into_iter().find(differs) {
        let message = format!(
            "this line nests differently with tabs of {width} columns; the tree is built with tabs of 8"
        );
        let start = at.token_range().start;
        let blanks = indentation(at, cx.dialect()).map_or(0, str::len);
        report.add(&RULE, start - blanks..start, message).fix(expand_tabs);
    }
}

/// The outcome of each comparison of columns that decides where the last node of `path` goes.
fn placement(cx: BlockContext, path: &[At], column: impl Fn(At) -> u32) -> Vec<bool> {
    let [.., parent, at] = *path else { return Vec::new() };
    let content = |open: At| open.child(0).filter(|_| open.content_column().is_some()).map(&column);
    let own = Some(column(at));
    let Some(previous) = at.index.checked_sub(1).and_then(|index| parent.child(index)) else {
        return path.iter().rev().nth(2).map(|&above| own > content(above)).into_iter().collect();
    };
    let mut outcomes = vec![*parent.kind() == Kind::Root || own >= content(parent)];
    if let Some((open, _)) = open_elements(previous).next() {
        let takes_it =
            content(open).map_or_else(|| own > content(parent), |content| own >= Some(content));
        // At the top of a block, currypp lets an element take its own column.
        outcomes.push(
            takes_it && (open.content_column().is_some() || !cx.is_currypp() || path.len() > 2),
        );
    }
    outcomes
}

/// The token's column in an editor whose tabs have this width.
fn column(cx: BlockContext, at: At, width: u32) -> u32 {
    let start = at.token_range().start;
    let line_start = cx.document.line_range(start).start;
    let line = cx.text_between(line_start.max(cx.block.body.start), start);
    let margin = if line_start < cx.block.body.start { 0 } else { cx.dialect().margin_len(&line) };
    line[margin..].chars().fold(0, |column, c| match c {
        '\t' => (column / width + 1) * width,
        _ => next_column(column, c),
    })
}

fn expand_tabs(cx: BlockContext) -> Option<Fix> {
    let edit = |at: At| {
        let blanks = indentation(at, cx.dialect())
            .filter(|blanks| blanks.contains('\t') && *at.kind() != Kind::End)?;
        let start = at.token_range().start;
        Some(TextEdit::replace(start - blanks.len()..start, " ".repeat(at.column() as usize)))
    };
    Fix::safe(
        "Replace the indenting tabs by spaces",
        cx.block.root().descendants().filter_map(edit).collect::<Vec<_>>(),
    )
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn only_where_the_width_matters() {
        check(
            "ohtml",
            &[
                "<ul>\n\t<li>a\n        <li>b\n        <li>c",
                "<div>\n  <p>a\n\tb\r\n<pre>\tc</pre>",
            ],
            expect![[r#"
                warning mixed-indent "        ": this line nests differently with tabs of 4 columns; the tree is built with tabs of 8
                  safe Replace the indenting tabs by spaces: "<ul>\n        <li>a\n        <li>b\n        <li>c"
                warning mixed-indent "\t": this line nests differently with tabs of 4 columns; the tree is built with tabs of 8
                  safe Replace the indenting tabs by spaces: "<div>\n  <p>a\n        b\r\n<pre>\tc</pre>"
            "#]],
        );
        check(
            "html",
            &["<div>\n    <div>\n\t<p>a"],
            expect![[r#"
            warning mixed-indent "\t": this line nests differently with tabs of 4 columns; the tree is built with tabs of 8
              safe Replace the indenting tabs by spaces: "<div>\n    <div>\n        <p>a"
        "#]],
        );
        quiet(
            "ohtml",
            &[
                "<ul>\n\t<li>\n\t\ta\n\t<li>b\n\t    c",
                "<div>\n\t<p>a\n<div>\n  <p>b",
                "<div>\n <div>\n\t<p>a",
            ],
        );
    }
}
