//! Comments that switch rules off for a line, a block or a file. They are the same in every language.

use std::ops::Range;
use std::sync::Arc;

use offside_base::edits::first_word;
use offside_base::{Diagnostic, Document, FileType};
use offside_markup::{At, Kind};
use offside_text::search::find_all;
use ropey::Rope;

pub(crate) const MARKER: &str = "offside-ignore";
const COMMENT_OPENERS: [&str; 6] = ["<!--", "--", "{-", "/*", "%", "#"];
/// How far from its marker a comment is read, in bytes.
const MAX_REACH: usize = 512;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Line,
    Block,
    File,
}

/// A first word that starts with the marker, but names no [`Extent`].
pub(crate) struct UnknownKeyword {
    pub len: usize,
}

/// `offside-ignore[-block|-file] [CODE, …] [: reason]`
pub(crate) struct Directive<'a> {
    pub extent: Result<Extent, UnknownKeyword>,
    /// Each with its offset from the marker. An empty list means every rule.
    pub codes: Vec<(usize, &'a str)>,
    /// Only the comment's opener comes before it on its line.
    is_alone: bool,
}

impl<'a> Directive<'a> {
    /// Reads the directive whose marker is at `offset` of `text`, if the marker starts a comment.
    pub(crate) fn read(text: &'a str, offset: usize) -> Option<Directive<'a>> {
        let before = text[..offset].trim_end_matches([' ', '\t']);
        let before = COMMENT_OPENERS.iter().find_map(|opener| before.strip_suffix(opener))?;
        let before = before.trim_end_matches([' ', '\t', '$', '-', '%', '#', '\u{feff}']);
        // In a literate file the line starts with `>`.
        let before = before.strip_suffix('>').unwrap_or(before);
        let is_alone = before.is_empty() || before.ends_with(['\n', '\r']);

        let mut codes = words(&text[offset..]);
        let (_, keyword) = codes.next()?;
        let extent = match keyword.strip_prefix(MARKER)? {
            "" => Ok(Extent::Line),
            "-block" => Ok(Extent::Block),
            "-file" => Ok(Extent::File),
            _ => Err(UnknownKeyword { len: keyword.len() }),
        };
        Some(Directive { extent, codes: codes.collect(), is_alone })
    }
}

/// Returns the words that `text` starts with, and their offsets, up to a reason or the comment's end.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    const SEPARATORS: [char; 3] = [' ', '\t', ','];
    let end =
        text.find(|c: char| !c.is_alphanumeric() && !"-_".contains(c) && !SEPARATORS.contains(&c));
    let list = &text[..end.unwrap_or(text.len())];
    list.split(SEPARATORS)
        .filter(|word| !word.is_empty())
        .map(move |word| (word.as_ptr().addr() - list.as_ptr().addr(), word.trim_end_matches('-')))
        // Dashes alone start a reason or end the comment.
        .take_while(|(_, word)| !word.is_empty())
}

/// Returns the directives in a token of a template, each with its marker's offset in the file.
pub(crate) fn in_token(at: At<'_>) -> Vec<(usize, Directive<'_>)> {
    let text = at.node.text();
    if !matches!(at.kind(), Kind::Text(_) | Kind::Verbatim(_)) || !text.contains(MARKER) {
        return Vec::new();
    }
    let start = at.token_range().start;
    text.match_indices(MARKER)
        .filter_map(|(offset, _)| Some((start + offset, Directive::read(text, offset)?)))
        .collect()
}

/// The offset of every [`MARKER`] in a document, whether or not it starts a comment.
pub(crate) struct Markers(pub Vec<usize>);

pub(crate) fn all_markers(document: &Document) -> Arc<Markers> {
    document.cached(|| {
        let mut markers = find_all(document.rope(), MARKER);
        if document.file_type() == FileType::Messages {
            // Anywhere else, the directive would be shown as part of a message.
            markers.retain(|&marker| line_around(document, marker).0.trim_start().starts_with('#'));
        }
        Markers(markers)
    })
}

/// Returns the part of its line that is near `offset`, and where `offset` is in that.
pub(crate) fn line_around(document: &Document, offset: usize) -> (String, usize) {
    let line = document.line_range(offset);
    let start =
        floor_char_boundary(document.rope(), line.start.max(offset.saturating_sub(MAX_REACH)));
    let end = floor_char_boundary(document.rope(), line.end.min(offset + MAX_REACH));
    (document.slice(start..end), offset - start)
}

fn floor_char_boundary(rope: &Rope, offset: usize) -> usize {
    rope.char_to_byte(rope.byte_to_char(offset))
}

/// Removes the diagnostics that the comments at `markers` suppress. They must be sorted by start.
pub(crate) fn apply(document: &Document, markers: &[usize], found: &mut Vec<Diagnostic>) {
    let mut is_suppressed = vec![false; found.len()];
    for &marker in markers {
        let (line, offset) = line_around(document, marker);
        let Some(Directive { extent: Ok(extent), codes, is_alone }) =
            Directive::read(&line, offset)
        else {
            continue;
        };
        let range = covered_range(document, marker, extent, is_alone);
        let first = found.partition_point(|diagnostic| diagnostic.range.start < range.start);
        let end = found.partition_point(|diagnostic| diagnostic.range.start <= range.end);
        for index in first..end {
            is_suppressed[index] |=
                codes.is_empty() || codes.iter().any(|&(_, code)| code == found[index].code);
        }
    }
    let mut is_suppressed = is_suppressed.into_iter();
    found.retain(|_| is_suppressed.next() == Some(false));
}

/// Returns the range in which a diagnostic must start to be suppressed, including its end.
fn covered_range(
    document: &Document,
    marker: usize,
    extent: Extent,
    is_alone: bool,
) -> Range<usize> {
    if extent == Extent::File {
        return 0..usize::MAX;
    }
    let own_line = document.line_of(marker);
    let target = if is_alone {
        first_words_from(document, own_line + 1)
            .find(|&(start, _)| !is_lone_directive(document, start))
    } else {
        first_word(document, own_line)
    };
    let Some((start, column)) = target else { return marker..marker };
    let line = document.line_range(start);
    let mut end = end_of_last_token(document, line.end);
    if extent == Extent::Block {
        end = end_of_indented_block(document, start, column, end);
    }
    line.start..end.max(line.end)
}

fn first_words_from(document: &Document, line: usize) -> impl Iterator<Item = (usize, u32)> {
    (line..document.rope().len_lines()).filter_map(|line| first_word(document, line))
}

fn is_lone_directive(document: &Document, word_start: usize) -> bool {
    let (line, _) = line_around(document, word_start);
    let directive = line.find(MARKER).and_then(|offset| Directive::read(&line, offset));
    directive.is_some_and(|directive| directive.is_alone)
}

/// A tag that starts on a line counts as part of it.
fn end_of_last_token(document: &Document, line_end: usize) -> usize {
    let last = document.block_at(line_end).and_then(|block| block.root().path_to(line_end).pop());
    match last.map(At::token_range) {
        Some(token) if token.start < line_end => token.end,
        _ => line_end,
    }
}

/// Returns the end of what is indented under the word at `start`, whose own line ends at `line_end`.
fn end_of_indented_block(document: &Document, start: usize, column: u32, line_end: usize) -> usize {
    let mut later_words = first_words_from(document, document.line_of(start) + 1);
    let end = match later_words.find(|&(_, later_column)| later_column <= column) {
        Some((next, _)) => line_end.max(document.line_range(next).start.saturating_sub(1)),
        None => usize::MAX,
    };
    if let Some(block) = document.block_at(start).filter(|block| block.body.start <= start) {
        // An element's end tag may be lined up with it, and a strict one's text may be anywhere.
        return end.max(block.root().path_to(start).pop().map_or(0, |at| at.range().end));
    }
    document.block_at(end).map_or(end, |block| block.range.end)
}

#[cfg(test)]
mod tests {
    use crate::tests::harness::lines_of;

    #[test]
    fn hamlet_and_haskell_comments_suppress() {
        assert_eq!(
            lines_of(
                "hamlet",
                "$# offside-ignore-block\n$if a\n  <aaa1>\n$# why\n$# offside-ignore\n<aaa2>\n<aaa3>"
            ),
            [7]
        );
        let text = "-- offside-ignore-block\nv = [hamlet|\n<aaa1>\n|]\nw = [hamlet|\n$# offside-ignore\n<aaa2>\n<aaa3>\n|]";
        assert_eq!(lines_of("hs", text), [8]);
    }

    #[test]
    fn a_comment_covers_the_next_line_or_its_own() {
        let text = "<!-- offside-ignore unknown-element -->\n<!-- offside-ignore missing-alt: a spacer -->\n\n\
            <aaa1><img>\n<aaa2>x <!--offside-ignore-->\n<aaa3>x <!-- offside-ignore missing-alt -- why -->\n\
            <!-- offside-ignore -->\n<p\n  foo>\n  <aaa4>\n<aaa5>offside-ignore";
        assert_eq!(lines_of("ohtml", text), [6, 10, 11]);
    }

    #[test]
    fn a_block_is_a_line_with_what_is_below_it() {
        let text = "<!-- offside-ignore-block unknown-element, missing-alt -->\n<div>\n  <aaa1>\n\n  <img>\n<aaa2>";
        assert_eq!(lines_of("ohtml", text), [6]);
        let text =
            "-- offside-ignore-block\nv = ``html\n  <aaa1>x\n  <aaa2>x''\nw = ``html\n  <aaa3>x''";
        assert_eq!(lines_of("curry", text), [6]);
        let text = "> {- offside-ignore-block -}\n\nProse.\n\n> v = ``html\n>   <aaa1>x''\n> w = ``html <aaa2>x''";
        assert_eq!(lines_of("lcurry", text), [7]);
    }

    #[test]
    fn a_file_comment_may_be_anywhere() {
        let text = "v = ``html\n  <aaa1>x\n  <p><img/>''\n-- offside-ignore-file unknown-element";
        assert_eq!(lines_of("curry", text), [3]);
    }
}
