//! Edits that several fixes share.

use std::ops::Range;

use offside_markup::{
    At, Attribute, Dialect, Element, FaultKind, Kind, Reading, Template, Value, text,
};

use super::{Fix, Scene};
use crate::{FileType, TextEdit};

/// The tokens within `nodes` that start a line, but not those before which white space is text.
pub(super) fn line_starts<'a>(nodes: impl IntoIterator<Item = At<'a>>) -> Vec<At<'a>> {
    let (mut starts, mut waiting) = (Vec::new(), Vec::from_iter(nodes));
    while let Some(at) = waiting.pop() {
        starts.extend(Some(at).filter(|at| at.starts_line() && !at.token_range().is_empty()));
        if !at.element().is_some_and(|element| element.strict) {
            waiting.extend(at.child_nodes());
        }
    }
    starts
}

/// Moves each line that starts within `nodes` to the right.
pub(crate) fn shift_right<'a>(
    nodes: impl IntoIterator<Item = At<'a>>,
    columns: u32,
) -> Vec<TextEdit> {
    let edit = |at: At| TextEdit::insert(at.token_range().start, " ".repeat(columns as usize));
    line_starts(nodes).into_iter().filter(|_| columns > 0).map(edit).collect()
}

/// Deletes `range`, and its line if nothing else of the template is on it.
pub(crate) fn delete_with_line(scene: Scene, range: Range<usize>) -> TextEdit {
    let (document, body) = (scene.cx.document, &scene.block.body);
    let (first, last) = (document.line_range(range.start), document.line_range(range.end));
    let is_blank =
        |range: Range<usize>| document.rope().byte_slice(range).bytes().all(text::is_blank);
    let is_literate = document.file_type() == FileType::LiterateCurry;
    let is_alone = first.start >= body.start
        && is_blank((first.start + usize::from(is_literate)).min(range.start)..range.start)
        && is_blank(range.end..last.end.min(body.end).max(range.end));
    let next_line = document.rope().line_to_byte(document.line_of(range.end) + 1);
    TextEdit::delete(match first.start.checked_sub(1) {
        _ if !is_alone => range,
        // The block's closer moves up, unless prose stands there.
        _ if last.end > body.end && is_literate => range,
        Some(before) if last.end > body.end => document.line_range(before).end..range.end,
        _ => first.start..next_line,
    })
}

/// Deletes an attribute with the white space before it.
pub(crate) fn remove_attribute(at: At, attribute: &Attribute) -> TextEdit {
    let before = &at.source()[..attribute.span().start as usize];
    let kept = before.trim_ascii_end();
    // A literate file's prose must stay on its lines.
    let start = if kept.ends_with('\u{1a}') { before.len() } else { kept.len() };
    TextEdit::delete(at.start + start..at.locate(attribute.span()).end)
}

/// Gives an element a new name, in both of its tags.
pub(crate) fn rename(at: At, element: &Element, name: &str) -> Vec<TextEdit> {
    let end_name = at.end_tag().and_then(|tag| match tag.kind() {
        Kind::EndTag(end) => Some(tag.locate(end.name_span)),
        _ => None,
    });
    let names = std::iter::once(at.locate(element.name_span)).chain(end_name);
    names.map(|range| TextEdit::replace(range, name)).collect()
}

/// Writes the tag at `at` as the standard reading takes it, in a form that currypp takes alike.
pub(crate) fn rewrite_tag(scene: Scene, at: At, title: &str) -> Option<Fix> {
    let start = at.token_range().start;
    let dialect = Dialect { reading: Reading::Standard, ..scene.dialect() };
    let template = Template::parse(&scene.text_near(start), dialect);
    let tag = template.root_at(start).child(0)?;
    let is_mended = |kind: &FaultKind| {
        matches!(
            kind,
            FaultKind::UnseparatedAttributes
                | FaultKind::EmptyUnquotedValue
                | FaultKind::StrayEndTag
        )
    };
    // Joining lines would drop a literate file's prose.
    if tag.text().contains('\u{1a}') || !tag.faults().iter().all(|fault| is_mended(&fault.kind)) {
        return None;
    }
    let written = match tag.kind() {
        Kind::EndTag(end) => format!("</{}>", end.name),
        Kind::Element(element) => {
            let mut written = format!("<{}", element.name);
            for attribute in &element.attributes {
                written.extend([" ", &attribute.name]);
                if let Some(value) = &attribute.value {
                    written.extend(["=", &in_quotes(tag, value)?]);
                }
            }
            let is_empty = element.self_closing || (element.void && scene.is_currypp());
            written + if is_empty { empty_tag_end(element) } else { ">" }
        }
        _ => return None,
    };
    Fix::safe(title, [TextEdit::replace(tag.token_range(), written)])
}

/// currypp would take a slash for part of an attribute's name.
pub(crate) fn empty_tag_end(element: &Element) -> &'static str {
    if element.attributes.last().is_some_and(|last| last.value.is_none()) { " />" } else { "/>" }
}

/// The value as written, in quotes that it does not hold.
pub(crate) fn in_quotes(at: At, value: &Value) -> Option<String> {
    let written = at.slice(value.span);
    let inner = value
        .quote
        .map_or(Some(written), |quote| written.strip_prefix(quote)?.strip_suffix(quote))?;
    let quote = ['"', '\''].into_iter().find(|&quote| !inner.contains(quote))?;
    (!inner.contains(['\n', '\r'])).then(|| format!("{quote}{inner}{quote}"))
}

/// Has `offside-pp` translate the module, which builds what is written.
pub(crate) fn leave_currypp(scene: Scene) -> Option<Fix> {
    const TITLE: &str = "Compile this module with offside-pp";
    let document = scene.cx.document;
    if !document.source()?.foreign_blocks().is_empty() {
        return None;
    }
    let header = document.slice(0..document.blocks().first()?.range.start);
    if let Some(at) = header.find("--pgmF") {
        let option = &header[at..text::line_end(&header, at)];
        // Its other translations, such as default rules, would be lost.
        let has_other_job =
            option.split("--optF=").skip(1).any(|job| !job.starts_with("foreigncode"));
        let start = at + option.find("=currypp").filter(|_| !has_other_job)? + 1;
        return Fix::guess(
            TITLE,
            [TextEdit::replace(start..start + "currypp".len(), "offside-pp")],
        );
    }
    let (start, line_break) =
        (header.len() - header.trim_start_matches('\u{feff}').len(), document.line_break());
    let pragma = format!("{{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}}{line_break}");
    let is_literate = document.file_type() == FileType::LiterateCurry;
    Fix::guess(
        TITLE,
        [TextEdit::insert(
            start,
            if is_literate { format!("> {pragma}{line_break}") } else { pragma },
        )],
    )
}
