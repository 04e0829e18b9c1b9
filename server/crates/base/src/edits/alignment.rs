//! An edit that changes the width of a line moves the content columns after it. The lines that are
//! aligned to those columns must move too, or they would get another parent.

use offside_markup::{At, Dialect, Reading, Syntax, Template};
use offside_text::edit::{TextEdit, touches};
use offside_text::lines::{column_after, is_blank, is_line_break};

use super::indentation::{Style, first_word, line_starts, shift_line};
use crate::context::BlockContext;

/// Nobody aligns to a longer line, and reading it for each of its fixes would take quadratic time.
const MAX_ALIGNED_LINE_LEN: usize = 1024;

/// Returns the edits that keep the tree the same after `edits`, which are sorted and each lie within
/// one line.
pub fn follow_edits(cx: BlockContext, edits: &[TextEdit]) -> Vec<TextEdit> {
    if !has_content_columns(cx.dialect()) {
        return Vec::new();
    }
    let mut moves: Vec<TextEdit> = by_line(cx, edits)
        .flat_map(|on_one_line| {
            move_aligned_lines(cx, cx.block.root(), on_one_line, Style::Refactoring)
        })
        .collect();
    // A line that two edited lines would move follows the first.
    moves.sort_by_key(|edit| edit.range.end);
    moves.dedup_by_key(|edit| edit.range.end);
    moves
}

/// Adds to a fix the edits that keep later lines in the elements that the author meant.
pub fn keep_aligned(cx: BlockContext, edits: &mut Vec<TextEdit>) {
    // A fix that indents or joins lines has taken care of the columns itself.
    if !has_content_columns(cx.dialect())
        || edits.iter().any(|edit| !is_within_line(cx, edit) || is_indenting(cx, edit))
    {
        return;
    }
    edits.sort_by_key(|edit| edit.range.start);
    // Later edited lines move as a whole with the lines that are aligned to the first.
    let Some(first_line) = by_line(cx, edits).next() else { return };
    let start = first_line[0].range.start;
    if cx.document.line_range(start).len() > MAX_ALIGNED_LINE_LEN {
        return;
    }
    let moves = if cx.is_currypp() {
        let (template, template_start) = parse_as_written(cx, start);
        move_aligned_lines(cx, template.root_at(template_start), first_line, Style::Fix)
    } else {
        move_aligned_lines(cx, cx.block.root(), first_line, Style::Fix)
    };
    if !moves.iter().any(|moved| edits.iter().any(|edit| touches(&moved.range, &edit.range))) {
        edits.extend(moves);
    }
}

/// Whether content that starts on a tag's line sets the column for the lines below.
fn has_content_columns(dialect: Dialect) -> bool {
    match dialect.syntax() {
        Syntax::Layout => true,
        Syntax::Hamlet => false,
    }
}

fn by_line<'a>(
    cx: BlockContext<'a>,
    edits: &'a [TextEdit],
) -> impl Iterator<Item = &'a [TextEdit]> {
    let document = cx.document;
    edits.chunk_by(|a, b| document.line_of(a.range.start) == document.line_of(b.range.start))
}

fn is_within_line(cx: BlockContext, edit: &TextEdit) -> bool {
    cx.block.body.start <= edit.range.start
        && cx.document.line_of(edit.range.start) == cx.document.line_of(edit.range.end)
        && !edit.text.bytes().any(is_line_break)
}

fn is_indenting(cx: BlockContext, edit: &TextEdit) -> bool {
    if edit.text.is_empty() || !edit.text.bytes().all(is_blank) {
        return false;
    }
    let next = cx.block.root().path_to(edit.range.end).pop();
    next.is_some_and(|at| at.starts_line() && at.token_range().start == edit.range.end)
}

/// `edits` are sorted, all on one line, and not empty.
fn move_aligned_lines(
    cx: BlockContext,
    root: At,
    edits: &[TextEdit],
    style: Style,
) -> Vec<TextEdit> {
    let start = edits[0].range.start;
    let line_end = cx.document.line_range(start).end.min(cx.block.body.end);
    // Trailing whitespace belongs to the next line's first token.
    let last_token_end = start + cx.text_between(start, line_end).trim_ascii_end().len();
    let mut moves = Vec::new();
    let mut growth = 0;
    for open in root.path_to(last_token_end.saturating_sub(1)).into_iter().skip(1) {
        if open.element().is_some_and(|element| element.strict) {
            break;
        }
        let Some(first_child) = open.child(0) else { continue };
        let content_start = first_child.token_range().start;
        // Content that starts on a later line moves as far as that of the element around it.
        if content_start < line_end {
            growth = growth_before(cx, edits, content_start);
        } else if style == Style::Fix {
            break;
        }
        if growth == 0 {
            continue;
        }
        let lines = open
            .child_nodes()
            .filter(|child| child.token_range().start > line_end)
            .flat_map(|child| line_starts(child, 0..usize::MAX))
            // An end tag that is lined up with its start tag closes it from either column.
            .filter(|line| style == Style::Refactoring || is_in_content(open, *line));
        moves.extend(lines.filter_map(|line| shift_line(cx.block, line, growth, style)));
    }
    moves
}

fn is_in_content(open: At, line: At) -> bool {
    open.content_column().is_some_and(|column| line.column() >= column)
}

/// Returns how many characters `edits` add before `offset`.
fn growth_before(cx: BlockContext, edits: &[TextEdit], offset: usize) -> isize {
    let mut growth = 0;
    for edit in edits.iter().filter(|edit| edit.range.start < offset && edit.range.end <= offset) {
        growth += edit.text.chars().count() as isize;
        growth -= cx.document.rope().byte_slice(edit.range.clone()).len_chars() as isize;
    }
    growth
}

/// Parses the line at `offset` and the deeper lines after it in the standard reading, and returns
/// where they start. currypp's own tree is no guide, because the fix is meant to change it.
fn parse_as_written(cx: BlockContext, offset: usize) -> (Template, usize) {
    let document = cx.document;
    let body = &cx.block.body;
    let dialect = Dialect { reading: Reading::Standard, ..cx.dialect() };
    let line_start = document.line_range(offset).start;
    let margin_len = dialect.margin_len(&cx.text_between(line_start, offset));
    let start = body.start.max(line_start + margin_len);
    let before = cx.text_between(start, offset);
    let indentation = &before[..before.len() - before.trim_start().len()];
    let own_column = dialect.margin + column_after(0, indentation);
    let end = (document.line_of(offset) + 1..=document.line_of(body.end))
        .filter_map(|line| first_word(document, line))
        .find(|&(_, column)| column <= own_column)
        .map_or(body.end, |(word_start, _)| word_start);
    (Template::parse(&cx.text_between(start, end), dialect), start)
}
