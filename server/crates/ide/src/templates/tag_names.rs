//! Highlighting, linked editing and renaming of the name in an element's start and end tags.

use std::ops::Range;

use offside_base::edits::follow_edits;
use offside_base::{BlockContext, Context};
use offside_markup::Syntax;
use offside_text::edit::TextEdit;
use offside_text::names::{is_name, is_name_char};

use super::locate::{element_at, touches_offset};
use crate::data::Rename;
use crate::rename::RenameError;

pub(super) fn is_tag_name_char(c: char, syntax: Syntax) -> bool {
    match syntax {
        Syntax::Layout => is_name_char(c),
        // A dot starts a class.
        Syntax::Hamlet => is_name_char(c) && c != '.',
    }
}

pub(super) fn occurrences(cx: Context, offset: usize) -> Option<Rename> {
    let occurrences = element_at(cx.document.block_at(offset)?, offset)?.name_ranges();
    let range = occurrences.iter().find(|name| touches_offset(name, offset))?.clone();
    Some(Rename { range, occurrences })
}

pub(super) fn linked_ranges(cx: Context, offset: usize) -> Option<Vec<Range<usize>>> {
    let names = occurrences(cx, offset)?.occurrences;
    let [start, end] = &names[..] else { return None };
    // The protocol requires identical text, but HTML's tags may differ in case.
    if cx.document.slice(start.clone()) != cx.document.slice(end.clone()) {
        return None;
    }
    Some(names)
}

/// A name of another length moves the content column, so the lines below move with it.
pub(super) fn rename(
    cx: Context,
    found: &Rename,
    new_name: &str,
) -> Result<Vec<TextEdit>, RenameError> {
    let block = cx.document.block_at(found.range.start).ok_or(RenameError::NothingToRename)?;
    let syntax = block.dialect().syntax();
    if !is_name(new_name) || !new_name.chars().all(|c| is_tag_name_char(c, syntax)) {
        return Err(RenameError::InvalidElementName(new_name.to_owned()));
    }
    let mut edits: Vec<_> =
        found.occurrences.iter().map(|name| TextEdit::replace(name.clone(), new_name)).collect();
    edits.extend(follow_edits(BlockContext::new(cx, block), &edits));
    Ok(edits)
}

#[cfg(test)]
mod tests {
    use offside_fixture::Fixture;

    fn renamed(text: &str, new_name: &str) -> Result<String, String> {
        let fixture = Fixture::new("a.ohtml", text);
        crate::rename(fixture.cx(), fixture.offset(), new_name)
            .unwrap()
            .map(|edits| fixture.after(&edits))
    }

    #[test]
    fn both_tags_are_renamed_and_the_children_stay_children() {
        assert_eq!(
            renamed("<p>a\n   b</p>\n      |\nc", "div").unwrap(),
            "<div>a\n     b</div>\nc"
        );
        assert_eq!(renamed("<div>\n |\n  a", "p").unwrap(), "<p>\n  a");
        assert_eq!(
            renamed("<b>a</b><i>c\n |\n           d", "em").unwrap(),
            "<em>a</em><i>c\n             d"
        );
    }

    #[test]
    fn the_lines_of_an_inner_element_move_too() {
        assert_eq!(renamed("<p><b>\n |\n    a\n   c", "div").unwrap(), "<div><b>\n      a\n     c");
        assert_eq!(renamed("<p><b>\n |\n   </b>", "div").unwrap(), "<div><b>\n     </b>");
        assert_eq!(renamed("<p><pre>\n |\n a</pre>", "div").unwrap(), "<div><pre>\n a</pre>");
    }

    #[test]
    fn a_bad_name_is_rejected() {
        assert_eq!(renamed("<p>a\n |", "a b").unwrap_err(), "`a b` is not a valid element name");
    }
}
