//! A fix that changes the width of a line moves the content columns after it. The lines that are
//! aligned to those must move too, or they would change their parent.

use offside_markup::{At, Dialect, Reading, Template, text};

use super::Scene;
use super::edits::line_starts;
use super::suppression::first_word;
use crate::TextEdit;

/// No one aligns to a longer line, and reading it for each of its fixes would take quadratic time.
const LONGEST_ALIGNED_LINE: usize = 1024;

/// Adds to `edits` those that keep the later lines in their elements.
pub(super) fn keep_aligned(scene: Scene, edits: &mut Vec<TextEdit>) {
    let (document, body) = (scene.cx.document, &scene.block.body);
    let line = |edit: &TextEdit| document.line_of(edit.range.start);
    let is_within_line = |edit: &TextEdit| {
        body.start <= edit.range.start
            && line(edit) == document.line_of(edit.range.end)
            && !edit.text.bytes().any(text::is_line_break)
    };
    let indents = |edit: &TextEdit| {
        let next = scene.block.root().path_to(edit.range.end).pop();
        !edit.text.is_empty()
            && edit.text.bytes().all(text::is_blank)
            && next.is_some_and(|at| at.starts_line() && at.token_range().start == edit.range.end)
    };
    // A fix that indents or joins lines has seen to the columns itself.
    if scene.dialect().is_hamlet()
        || !edits.iter().all(|edit| is_within_line(edit) && !indents(edit))
    {
        return;
    }
    edits.sort_by_key(|edit| edit.range.start);
    // Moving one line's dependants moves the next edited line as a whole.
    let first_line = edits.chunk_by(|a, b| line(a) == line(b)).next().unwrap_or_default();
    let moves = moves(scene, first_line);
    let overlaps =
        |a: &TextEdit, b: &TextEdit| a.range.start <= b.range.end && b.range.start <= a.range.end;
    if !moves.iter().any(|moved| edits.iter().any(|edit| overlaps(moved, edit))) {
        edits.extend(moves);
    }
}

fn moves(scene: Scene, edits: &[TextEdit]) -> Vec<TextEdit> {
    let (document, mut moves) = (scene.cx.document, Vec::new());
    let Some(first_edit) = edits.first() else { return moves };
    let line = document.line_range(first_edit.range.start);
    let line_end = line.end.min(scene.block.body.end);
    if line.len() > LONGEST_ALIGNED_LINE {
        return moves;
    }
    let width = |range| document.rope().byte_slice(range).len_chars() as isize;
    // The lead of the next line's token may hold the line's end, so the line's last token is looked for.
    let last = scene.text_from(first_edit.range.start, line_end).trim_ascii_end().len()
        + first_edit.range.start;
    let written = scene.is_currypp().then(|| as_written(scene, first_edit.range.start));
    let root =
        written.as_ref().map_or(scene.block.root(), |(template, start)| template.root_at(*start));
    for open in root.path_to(last.saturating_sub(1)).into_iter().skip(1) {
        let content = open
            .child(0)
            .filter(|_| open.content_column().is_some())
            .map(|first| first.token_range().start);
        let Some(content) = content.filter(|&start| start < line_end) else { continue };
        let before =
            edits.iter().filter(|edit| edit.range.start < content && edit.range.end <= content);
        let growth: isize =
            before.map(|edit| edit.text.chars().count() as isize - width(edit.range.clone())).sum();
        if growth == 0 {
            continue;
        }
        let later = open.child_nodes().filter(|child| child.token_range().start > line_end);
        // An end tag that is lined up with its start tag stays.
        let is_aligned = |at: &At| Some(at.column()) >= open.content_column();
        moves.extend(line_starts(later).into_iter().filter(is_aligned).filter_map(|at| {
            let start = at.token_range().start;
            match usize::try_from(growth) {
                Ok(columns) => Some(TextEdit::insert(start, " ".repeat(columns))),
                Err(_) => (at.lead().ends_with(&" ".repeat(growth.unsigned_abs())))
                    .then(|| TextEdit::delete(start - growth.unsigned_abs()..start)),
            }
        }));
    }
    moves
}

/// The line at `offset` and the deeper ones after it as the author reads them, and where they start.
/// currypp's own tree is what the fix is to change.
fn as_written(scene: Scene, offset: usize) -> (Template, usize) {
    let (document, body) = (scene.cx.document, &scene.block.body);
    let dialect = Dialect { reading: Reading::Standard, ..scene.dialect() };
    let line = document.line_range(offset);
    let start =
        body.start.max(line.start + dialect.margin_len(&scene.text_from(line.start, offset)));
    let own_line = scene.text_from(start, offset);
    let column = dialect.margin
        + text::column_after(0, &own_line[..own_line.len() - own_line.trim_start().len()]);
    let mut later = (document.line_of(offset) + 1..=document.line_of(body.end))
        .filter_map(|line| first_word(document, line));
    let end = later.find(|&(_, later)| later <= column).map_or(body.end, |(word, _)| word);
    (Template::parse(&scene.text_from(start, end), dialect), start)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::check;

    #[test]
    fn aligned_lines_follow_their_content_column() {
        let grows = "<li clas=a><b>one\n              two\n           three\n</li>";
        let shrinks = "<p>a <strike>b\n             c</strike>\n   d";
        check(
            "ohtml",
            &[grows, shrinks],
            expect![[r#"
            hint unknown-attribute "clas": `li` has no attribute `clas`; did you mean `class`?
              guess Rename to `class`: "<li class=a><b>one\n               two\n            three\n</li>"
            warning obsolete-element "strike": `strike` is obsolete; use `s`
              guess Rename to `s`: "<p>a <s>b\n        c</s>\n   d"
        "#]],
        );
        check(
            "html",
            &["<a href=/b id=c>d\n                e", "<p><b>a</b> <i>b\n               c"],
            expect![[r#"
                warning slash-in-tag "/b id=c": currypp drops `/b id=c` and leaves the element empty
                  safe Quote the values: "<a href=\"/b\" id=\"c\">d\n                    e"
                warning lost-space " ": currypp drops this space, so the two sides run together
                  safe Write the space as `&#32;`: "<p><b>a</b>&#32;<i>b\n                   c"
            "#]],
        );
    }
}
