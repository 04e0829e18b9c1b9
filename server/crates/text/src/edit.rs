//! Replacements in a text. Ranges are byte offsets.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: Range<usize>,
    pub text: String,
}

impl TextEdit {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> TextEdit {
        TextEdit { range, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(offset..offset, text)
    }

    pub fn delete(range: Range<usize>) -> TextEdit {
        TextEdit::replace(range, "")
    }

    /// Returns `text` after `edits`, which must not overlap.
    pub fn apply_all(text: &str, edits: &[TextEdit]) -> String {
        let mut sorted: Vec<&TextEdit> = edits.iter().collect();
        sorted.sort_by_key(|edit| (edit.range.start, edit.range.end));
        let mut edited = String::with_capacity(text.len());
        let mut copied_up_to = 0;
        for edit in sorted {
            edited.push_str(&text[copied_up_to..edit.range.start]);
            edited.push_str(&edit.text);
            copied_up_to = edit.range.end;
        }
        edited + &text[copied_up_to..]
    }
}

/// Whether two ranges overlap or meet.
pub fn touches(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start <= b.end && b.start <= a.end
}

/// Returns the smallest range of `old`, and its replacement, that turn `old` into `new`.
pub fn difference<'a>(old: &str, new: &'a str) -> (Range<usize>, &'a str) {
    let start = new.floor_char_boundary(common_len(old.bytes(), new.bytes()));
    let common_suffix = common_len(old[start..].bytes().rev(), new[start..].bytes().rev());
    let new_end = new.ceil_char_boundary(new.len() - common_suffix);
    (start..old.len() - (new.len() - new_end), &new[start..new_end])
}

fn common_len(a: impl Iterator<Item = u8>, b: impl Iterator<Item = u8>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}

/// Like [`difference`], but replaces whole lines, so that the edit never splits a CRLF.
pub fn line_difference(old: &str, new: &str) -> TextEdit {
    let start = common_lines_len(old.split_inclusive('\n'), new.split_inclusive('\n'));
    let common_suffix = common_lines_len(
        old[start..].split_inclusive('\n').rev(),
        new[start..].split_inclusive('\n').rev(),
    );
    TextEdit::replace(start..old.len() - common_suffix, &new[start..new.len() - common_suffix])
}

fn common_lines_len<'a>(
    a: impl Iterator<Item = &'a str>,
    b: impl Iterator<Item = &'a str>,
) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(line, _)| line.len()).sum()
}
