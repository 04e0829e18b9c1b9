//! Completion of the names that the sample has at the cursor's position in a pattern.

use offside_query::{Language, preview, write};
use offside_runner::{Purpose, Session};
use offside_text::display::count;
use offside_text::names::is_name_char;

use crate::data::{Completion, CompletionKind};

pub(super) fn complete(session: &Session, offset: usize) -> Option<Vec<Completion>> {
    if is_in_comment(session, offset) || session.cx().document.block_at(offset).is_some() {
        return None;
    }
    let text = session.text();
    let language = session.language();
    let names = session.within(Purpose::Glance, |documents, budget| {
        preview::names_at((language, text, session.program()), offset, documents, budget)
    })?;
    let start = text[..offset].trim_end_matches(is_name_char).len();
    let is_quoted = ends_with_quote(&text[..start], language);
    let is_in_word = if is_quoted { is_name_char } else { is_identifier_char };
    let end = text.len() - text[offset..].trim_start_matches(is_in_word).len();
    let kind =
        if names.are_attributes { CompletionKind::Attribute } else { CompletionKind::Element };

    let mut completions = Vec::new();
    for (name, occurrences) in &names.found {
        let mut completion = Completion::new(name.as_str(), kind, start..end);
        completion.detail = Some(format!("{} in the sample", count(*occurrences, "time")));
        if !is_quoted {
            let (pattern, cursor) = write::name_pattern(language, name, names.are_attributes);
            if cursor < pattern.len() {
                completion.cursor = Some(cursor);
            }
            completion.insert = pattern;
        }
        completions.push(completion);
    }
    Some(completions)
}

fn is_in_comment(session: &Session, offset: usize) -> bool {
    let comments = &session.program().outline().comments;
    comments.iter().any(|comment| comment.start < offset && offset <= comment.end)
}

fn ends_with_quote(text: &str, language: Language) -> bool {
    match language {
        Language::Curry { .. } | Language::Xcerpt => text.ends_with('"'),
        Language::Clpflex => text.ends_with(['"', '\'']),
    }
}

fn is_identifier_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
