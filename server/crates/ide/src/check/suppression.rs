//! Comments that switch rules off for a line, a block or a file. They read alike in every language.

use std::ops::Range;

use memchr::memmem::Finder;
use ropey::Rope;

use super::walk;
use crate::{Context, Diagnostic, Document};

pub(crate) const MARKER: &str = "offside-ignore";
const OPENERS: [&str; 6] = ["<!--", "--", "{-", "/*", "%", "#"];
/// How far from its marker a comment is read.
const REACH: usize = 512;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Line,
    Block,
    File,
}

/// `offside-ignore[-block|-file] [CODE, …] [: reason]`
pub(crate) struct Directive<'a> {
    /// `Err` has the length of a first word that is none of the three.
    pub extent: Result<Extent, usize>,
    /// With their offsets from the marker. None means every rule.
    pub codes: Vec<(usize, &'a str)>,
    /// Nothing but the comment stands before it on its line.
    is_alone: bool,
}

impl<'a> Directive<'a> {
    /// Reads the directive whose marker is at `offset` of `text`, if it starts a comment there.
    pub(crate) fn read(text: &'a str, offset: usize) -> Option<Directive<'a>> {
        let before = text[..offset].trim_end_matches([' ', '\t']);
        let before = OPENERS.iter().find_map(|opener| before.strip_suffix(opener))?;
        let before = before.trim_end_matches([' ', '\t', '$', '-', '%', '#', '\u{feff}']);
        // A literate file's mark may precede it.
        let before = before.strip_suffix('>').unwrap_or(before);
        let is_alone = before.is_empty() || before.ends_with(['\n', '\r']);

        let is_in_word = |c: char| c.is_alphanumeric() || c == '-' || c == '_';
        let rest = &text[offset..];
        let list = &rest[..rest
            .find(|c| !is_in_word(c) && !matches!(c, ' ' | '\t' | ','))
            .unwrap_or(rest.len())];
        let words = list.split([' ', '\t', ',']).scan(0, |at, word| {
            *at += word.len() + 1;
            Some((*at - word.len() - 1, word))
        });
        // Dashes alone start a reason or end the comment.
        let mut words = (words.filter(|(_, word)| !word.is_empty()))
            .map(|(at, word)| (at, word.trim_end_matches('-')))
            .take_while(|(_, word)| !word.is_empty());
        let first = words.next()?.1;
        let extent = match first.strip_prefix(MARKER)? {
            "" => Ok(Extent::Line),
            "-block" => Ok(Extent::Block),
            "-file" => Ok(Extent::File),
            _ => Err(first.len()),
        };
        Some(Directive { extent, codes: words.collect(), is_alone })
    }
}

/// Drops the diagnostics that a comment suppresses. They must be sorted by their starts.
pub(super) fn apply(cx: Context, found: &mut Vec<Diagnostic>) {
    if found.is_empty() || crate::rules::past_size_limit(cx).is_some() {
        return;
    }
    let document = cx.document;
    let markers = match document.blocks() {
        [block] if !document.file_type().is_host() => walk::comments(cx, block),
        _ => markers(document.rope()),
    };
    let mut is_suppressed = vec![false; found.len()];
    for marker in markers {
        let (text, offset) = line_around(document, marker);
        let Some(Directive { extent: Ok(extent), codes, is_alone }) =
            Directive::read(&text, offset)
        else {
            continue;
        };
        let range = covered(document, marker, extent, is_alone);
        let first = found.partition_point(|diagnostic| diagnostic.range.start < range.start);
        for (index, diagnostic) in found.iter().enumerate().skip(first) {
            if diagnostic.range.start > range.end {
                break;
            }
            is_suppressed[index] |=
                codes.is_empty() || codes.iter().any(|&(_, code)| code == diagnostic.code);
        }
    }
    let mut is_suppressed = is_suppressed.into_iter();
    found.retain(|_| is_suppressed.next() == Some(false));
}

fn markers(rope: &Rope) -> Vec<usize> {
    let finder = Finder::new(MARKER);
    let (mut found, mut start, mut seam) = (Vec::new(), 0, Vec::new());
    for chunk in rope.chunks().map(str::as_bytes) {
        // Too short on either side to hold a whole marker, the seam shows only one that spans it.
        let before = seam.len();
        seam.extend_from_slice(&chunk[..chunk.len().min(MARKER.len() - 1)]);
        found.extend(finder.find(&seam).map(|at| start - before + at));
        found.extend(finder.find_iter(chunk).map(|at| start + at));
        seam.clear();
        seam.extend_from_slice(&chunk[chunk.len().saturating_sub(MARKER.len() - 1)..]);
        start += chunk.len();
    }
    found
}

/// The line near `offset`, and where `offset` is in it.
fn line_around(document: &Document, offset: usize) -> (String, usize) {
    let (line, rope) = (document.line_range(offset), document.rope());
    let boundary = |offset| rope.char_to_byte(rope.byte_to_char(offset));
    let start = boundary(line.start.max(offset.saturating_sub(REACH)));
    (document.slice(start..boundary(line.end.min(offset + REACH))), offset - start)
}

/// Where a line's first word starts, and that word's column; `None` for a blank line.
pub(super) fn first_word(document: &Document, line: usize) -> Option<(usize, u32)> {
    let code = document.source().map_or(document.rope(), |source| source.code());
    let mut column = 0;
    for (index, byte) in code.get_line(line)?.bytes().enumerate() {
        match byte {
            b' ' | b'\t' => column = offside_markup::text::next_column(column, byte.into()),
            b'\n' | b'\r' | 0x1a => break,
            _ => return Some((code.line_to_byte(line) + index, column)),
        }
    }
    None
}

fn covered(document: &Document, marker: usize, extent: Extent, is_alone: bool) -> Range<usize> {
    let words_from = |line: usize| {
        (line..document.rope().len_lines()).filter_map(|line| first_word(document, line))
    };
    let is_directive = |&(start, _): &(usize, u32)| {
        let (text, _) = line_around(document, start);
        text.find(MARKER)
            .and_then(|at| Directive::read(&text, at))
            .is_some_and(|directive| directive.is_alone)
    };
    let own_line = document.line_of(marker);
    let target = match extent {
        Extent::File => return 0..usize::MAX,
        _ if is_alone => words_from(own_line + 1).find(|word| !is_directive(word)),
        _ => first_word(document, own_line),
    };
    let Some((start, column)) = target else { return marker..marker };
    let line = document.line_range(start);
    // A tag that starts on the line counts as part of it.
    let last_token =
        document.block_at(line.end).and_then(|block| block.root().path_to(line.end).pop());
    let mut end = last_token
        .map(|at| at.token_range())
        .filter(|token| token.start < line.end)
        .map_or(line.end, |token| token.end);
    if extent == Extent::Block {
        let next_line = words_from(document.line_of(start) + 1).find(|&(_, later)| later <= column);
        end = end.max(
            next_line
                .map_or(usize::MAX, |(next, _)| document.line_range(next).start.saturating_sub(1)),
        );
        if let Some(block) = document.block_at(start).filter(|block| block.body.start <= start) {
            // The element's end tag may be lined up with it, and a strict one's text may stand anywhere.
            end = end.max(block.root().path_to(start).pop().map_or(0, |at| at.range().end));
        } else if let Some(block) = document.block_at(end) {
            end = block.range.end;
        }
    }
    line.start..end.max(line.end)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::harness::lines_of;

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
    fn a_file_comment_may_stand_anywhere() {
        let text = "v = ``html\n  <aaa1>x\n  <p><img/>''\n-- offside-ignore-file unknown-element";
        assert_eq!(lines_of("curry", text), [3]);
    }

    #[test]
    fn markers_are_found_across_the_ropes_chunks() {
        let text = format!("ä{MARKER}.").repeat(1000);
        let expected: Vec<usize> = text.match_indices(MARKER).map(|(at, _)| at).collect();
        assert_eq!(markers(&Rope::from_str(&text)), expected);
    }
}
