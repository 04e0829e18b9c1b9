//! The names that the sample has at the cursor's place in a pattern.

use offside_markup::text::is_name_char;
use offside_query::{Language, preview, write};

use super::{Purpose, Session};
use crate::{Completion, CompletionKind};
use offside_runner::counted;

pub(super) fn complete(session: &Session, offset: usize) -> Option<Vec<Completion>> {
    let (text, language) = (session.text(), session.language());
    let is_commented =
        session.program().outline().comments.iter().any(|it| it.start < offset && offset <= it.end);
    if is_commented || session.cx().document.block_at(offset).is_some() {
        return None;
    }
    let names = session.within(Purpose::Glance, |finder, budget| {
        preview::names_at((language, text, session.program()), offset, finder, budget)
    })?;
    let start = text[..offset].trim_end_matches(is_name_char).len();
    let is_quoted = text[..start].ends_with('"')
        || language == Language::Clpflex && text[..start].ends_with('\'');
    let is_part = |char: char| {
        if is_quoted { is_name_char(char) } else { char.is_alphanumeric() || char == '_' }
    };
    let end = text.len() - text[offset..].trim_start_matches(is_part).len();
    let kind =
        if names.are_attributes { CompletionKind::Attribute } else { CompletionKind::Element };
    let completion = |(name, count): &(smol_str::SmolStr, usize)| {
        let plain = Completion::new(name.as_str(), kind, start..end);
        let detail = Some(format!("{} in the sample", counted(*count, "time", "times")));
        if is_quoted {
            return Completion { detail, ..plain };
        }
        let (insert, cursor) = write::name_pattern(language, name, names.are_attributes);
        Completion { cursor: (cursor < insert.len()).then_some(cursor), insert, detail, ..plain }
    };
    Some(names.found.iter().map(completion).collect())
}
