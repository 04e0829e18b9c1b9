//! Reports a line whose nesting depends on the tab width.

use offside_base::BlockContext;
use offside_base::edits::indentation;
use offside_markup::{At, Kind};
use offside_text::edit::TextEdit;
use offside_text::lines::next_column;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::open_elements;

rule! {
    /// Tabs and spaces are mixed in a way that makes the nesting depend on the tab width.
    ///
    /// ## Why
    ///
    /// A tab advances to the next multiple of 8 columns. An editor with narrower tabs shows a
    /// different nesting from the one that is built. Only the first such line is reported.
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

const EDITOR_TAB_WIDTHS: [u32; 2] = [4, 2];
/// The rule is not reported again while it is among this many of the block's latest diagnostics.
const MAX_DIAGNOSTICS_SEARCHED: usize = 64;

pub(crate) fn check(previous: Option<At>, node: NodeContext, report: &mut Report) {
    if !node.at.is_content() {
        return;
    }
    let Some(own) = indentation(node.at, node.dialect) else { return };
    let last_descendants = std::iter::successors(previous, |at| at.children_back().next());
    let mut earlier = last_descendants.filter_map(|at| indentation(at, node.dialect));
    if are_inconsistent(own, &node.ancestors.indentation)
        || own.contains(" \t")
        || earlier.any(|other| are_inconsistent(own, other))
    {
        report.revisit(node.at, check_tab_widths);
    }
}

/// Whether neither indentation is a prefix of the other.
fn are_inconsistent(a: &str, b: &str) -> bool {
    !a.starts_with(b) && !b.starts_with(a)
}

fn check_tab_widths(cx: BlockContext, at: At, report: &mut Report) {
    if report.found().rev().take(MAX_DIAGNOSTICS_SEARCHED).any(|found| found.code == RULE.code) {
        return;
    }
    let path = cx.path(at);
    let built = nesting_decisions(cx, &path, |at| at.column());
    let misleading_width = EDITOR_TAB_WIDTHS
        .into_iter()
        .find(|&width| nesting_decisions(cx, &path, |at| displayed_column(cx, at, width)) != built);
    let Some(width) = misleading_width else { return };
    let message = format!(
        "mixed tabs and spaces: a tab counts as 8 columns, but this line nests differently at a \
         tab width of {width}"
    );
    let end = at.token_range().start;
    let start = end - indentation(at, cx.dialect()).map_or(0, str::len);
    report.add(&RULE, start..end, message).fix(expand_tabs);
}

/// Returns the result of each column comparison that decides where the last node of `path` nests.
fn nesting_decisions(cx: BlockContext, path: &[At], column: impl Fn(At) -> u32) -> Vec<bool> {
    let [ref above @ .., parent, at] = *path else { return Vec::new() };
    let grandparent = above.last();
    // An element without content has `None`, which compares as left of every column.
    let content_column = |element: At| content_start(element).map(&column);
    let own_column = Some(column(at));

    let Some(previous) = at.index.checked_sub(1).and_then(|index| parent.child(index)) else {
        let Some(&grandparent) = grandparent else { return Vec::new() };
        return vec![own_column > content_column(grandparent)];
    };
    let is_in_parent = *parent.kind() == Kind::Root || own_column >= content_column(parent);
    let Some((open, _)) = open_elements(previous).next() else { return vec![is_in_parent] };
    let reaches_previous = match content_column(open) {
        Some(content) => own_column >= Some(content),
        None => own_column > content_column(parent),
    };
    // At the top level, currypp does not compare columns to decide on an element's first content.
    let is_compared = open.content_column().is_some() || !cx.is_currypp() || grandparent.is_some();
    vec![is_in_parent, reaches_previous && is_compared]
}

/// Returns the token that sets the element's content column.
fn content_start(element: At) -> Option<At> {
    element.content_column().and(element.child(0))
}

/// Returns the token's column in an editor with this tab width.
fn displayed_column(cx: BlockContext, at: At, tab_width: u32) -> u32 {
    let start = at.token_range().start;
    let line_start = cx.document.line_range(start).start;
    let line = cx.text_between(line_start.max(cx.block.body.start), start);
    let margin = if line_start < cx.block.body.start { 0 } else { cx.dialect().margin_len(&line) };
    line[margin..].chars().fold(0, |column, c| match c {
        '\t' => (column / tab_width + 1) * tab_width,
        _ => next_column(column, c),
    })
}

fn expand_tabs(cx: BlockContext) -> Option<Fix> {
    let mut edits = Vec::new();
    for at in cx.block.root().descendants() {
        let Some(indentation) = indentation(at, cx.dialect()) else { continue };
        if indentation.contains('\t') && *at.kind() != Kind::End {
            let end = at.token_range().start;
            let spaces = " ".repeat(at.column() as usize);
            edits.push(TextEdit::replace(end - indentation.len()..end, spaces));
        }
    }
    Fix::safe("Convert the indentation to spaces", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_only_where_the_tab_width_matters() {
        check(
            "ohtml",
            &[
                "<ul>\n\t<li>a\n        <li>b\n        <li>c",
                "<div>\n  <p>a\n\tb\r\n<pre>\tc</pre>",
            ],
            expect![[r#"
                warning mixed-indent "        ": mixed tabs and spaces: a tab counts as 8 columns, but this line nests differently at a tab width of 4
                  safe Convert the indentation to spaces: "<ul>\n        <li>a\n        <li>b\n        <li>c"
                warning mixed-indent "\t": mixed tabs and spaces: a tab counts as 8 columns, but this line nests differently at a tab width of 4
                  safe Convert the indentation to spaces: "<div>\n  <p>a\n        b\r\n<pre>\tc</pre>"
            "#]],
        );
        check(
            "html",
            &["<div>\n    <div>\n\t<p>a"],
            expect![[r#"
                warning mixed-indent "\t": mixed tabs and spaces: a tab counts as 8 columns, but this line nests differently at a tab width of 4
                  safe Convert the indentation to spaces: "<div>\n    <div>\n        <p>a"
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
