//! The names in an element's start and end tags.

use std::ops::Range;

use offside_markup::text::is_name;

use super::locate::{tag_path, touches};
use crate::{Context, Rename, TextEdit};
use offside_base::BlockContext;
use offside_base::edits::follow_edits;

pub(super) fn names(cx: Context, offset: usize) -> Option<Rename> {
    let at = *tag_path(cx.document.block_at(offset)?, offset)?.last()?;
    let occurrences = at.name_ranges();
    let range = occurrences.iter().find(|name| touches(name, offset))?.clone();
    Some(Rename { range, occurrences })
}

/// The protocol wants linked ranges to hold the very same text.
pub(super) fn linked_names(cx: Context, offset: usize) -> Option<Vec<Range<usize>>> {
    let names = names(cx, offset)?.occurrences;
    matches!(&names[..], [start, end] if cx.document.slice(start.clone()) == cx.document.slice(end.clone())).then_some(names)
}

/// A name of another length moves what follows it on its line, so the lines below move along.
pub(super) fn rename(cx: Context, found: &Rename, new_name: &str) -> Result<Vec<TextEdit>, String> {
    let is_hamlet =
        cx.document.block_at(found.range.start).is_some_and(|it| it.dialect().is_hamlet());
    // In Hamlet a dot starts a class.
    if !is_name(new_name) || (is_hamlet && new_name.contains('.')) {
        return Err(format!("{new_name:?} is not a valid element name"));
    }
    let mut edits: Vec<_> =
        found.occurrences.iter().map(|name| TextEdit::replace(name.clone(), new_name)).collect();
    if let Some(block) = cx.document.block_at(found.range.start) {
        edits.extend(follow_edits(BlockContext::new(cx, block), &edits));
    }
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
    fn a_bad_name_is_refused() {
        assert_eq!(renamed("<p>a\n |", "a b").unwrap_err(), "\"a b\" is not a valid element name");
    }
}
