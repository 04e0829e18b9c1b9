//! "Extract this text as a message".

use std::ops::Range;

use offside_base::haskell::is_variable_name;
use offside_base::{Context, Project};
use offside_markup::hamlet::{Expression, Form, is_name_char, is_space};
use offside_markup::{At, Block, Kind, Part, PartKind};
use offside_project::template::{self, Name};
use offside_project::{Catalog, Loader, View, library};
use offside_text::display::capitalized;
use offside_text::edit::TextEdit;
use offside_text::entities::{html_text, replace_references};

use super::hamlet_block_at;
use super::messages::catalog_for_new_message;
use crate::data::{Action, ActionKind};

const MAX_NAME_WORDS: usize = 4;
/// A text with more interpolations is no sentence to translate.
const MAX_PARAMETERS: usize = 16;
/// The type of a parameter whose value has no written signature.
const USUAL_TYPE: &str = "Text";
const TEXT_TYPES: [&str; 2] = ["Text", "String"];
/// Hamlet prints these as `show` does, but a message has to call it.
const SHOWN_TYPES: [&str; 7] = ["Int", "Int32", "Int64", "Integer", "Word", "Double", "Bool"];

enum Piece<'a> {
    /// As the reader sees it, so without escapes and entities.
    Text(String),
    /// The code of a `#{…}`.
    Value(&'a str),
}

struct Parameter<'a> {
    name: String,
    type_name: &'static str,
    code: &'a str,
    /// `code` as an argument.
    argument: String,
}

pub(super) fn extract(cx: Context, selection: Range<usize>) -> Option<Action> {
    let block = hamlet_block_at(cx, selection.start)?;
    let (at, range) = selected_text(cx, block, selection)?;
    let pieces = pieces(at, &range)?;
    let words = name_from(&pieces)?;
    let project = cx.project()?;
    if !allows_messages(&project, block) {
        return None;
    }
    let view = project.view(block.range.start)?;
    let catalog = catalog_for_new_message(&view)?;
    let name = first_free(&words, |name| is_taken(&view, catalog, name));
    let parameters = parameters(&view, catalog, block, &range, &pieces)?;

    let mut head = name.clone();
    let mut call = format!("{}{name}", catalog.prefix());
    for parameter in &parameters {
        head += &format!(" {}@{}", parameter.name, parameter.type_name);
        call += &format!(" {}", parameter.argument);
    }
    let line = catalog.append_line(&format!("{head}: {}", message_text(&pieces, &parameters)?))?;
    let edits = vec![TextEdit::replace(range, format!("_{{{call}}}"))];
    let action = Action::new("Extract this text as a message", ActionKind::Rewrite, edits);
    Some(Action { other_edits: vec![line], ..action })
}

/// Returns the text token at the selection, and the trimmed range to extract: the selection, or else
/// the whole token.
fn selected_text<'a>(
    cx: Context,
    block: &'a Block,
    selection: Range<usize>,
) -> Option<(At<'a>, Range<usize>)> {
    let offsets = if selection.is_empty() {
        vec![selection.start, selection.start.saturating_sub(1)]
    } else {
        vec![trim(cx, selection.clone()).start]
    };
    let path = offsets.into_iter().map(|offset| block.root().path_to(offset)).find(|path| {
        path.last().is_some_and(|at| {
            matches!(at.kind(), Kind::Text(_))
                && (!selection.is_empty() || at.token_range().start <= selection.start)
        })
    })?;
    if path.iter().any(is_script_or_style) {
        return None;
    }
    let at = *path.last()?;
    let is_line_join = |part: &&Part| part.kind == PartKind::Text && part.value.is_empty();
    let parts = || at.text_parts().iter().filter(|part| !is_line_join(part));
    let whole = at.locate(parts().next()?.span).start..at.locate(parts().next_back()?.span).end;
    let range = trim(cx, if selection.is_empty() { whole.clone() } else { selection });
    if whole.start <= range.start && range.end <= whole.end { Some((at, range)) } else { None }
}

fn is_script_or_style(at: &At) -> bool {
    at.element().is_some_and(|element| {
        ["script", "style"].iter().any(|name| element.name.eq_ignore_ascii_case(name))
    })
}

fn trim(cx: Context, range: Range<usize>) -> Range<usize> {
    let text = cx.document.slice(range.clone());
    let rest = text.trim_start_matches(is_space);
    let start = range.end - rest.len();
    start..start + rest.trim_end_matches(is_space).len()
}

/// Returns `None` if the range has another interpolation than `#{…}`, or only a part of one.
fn pieces<'a>(at: At<'a>, range: &Range<usize>) -> Option<Vec<Piece<'a>>> {
    if !at.faults().is_empty() {
        return None;
    }
    let mut pieces = Vec::new();
    for part in at.node.text_parts() {
        let span = at.locate(part.span);
        if span.end <= range.start || range.end <= span.start {
            continue;
        }
        let source = at.node.slice(part.span);
        let before = &source[..range.start.saturating_sub(span.start)];
        let after = &source[source.len().min(range.end - span.start)..];
        pieces.push(match part.kind {
            PartKind::Text => Piece::Text(decode_between(&part.value, before, after)?),
            PartKind::String if before.is_empty() && after.is_empty() => {
                Piece::Value(part.value.trim())
            }
            _ => return None,
        });
    }
    Some(pieces)
}

/// Returns the text between `before` and `after`, with its entities decoded, because Hamlet escapes a
/// message. `None` if one of the ends is inside an entity.
fn decode_between(text: &str, before: &str, after: &str) -> Option<String> {
    let between = replace_references(text.strip_prefix(before)?.strip_suffix(after)?, html_text);
    let [whole, before, after] = [text, before, after].map(|it| replace_references(it, html_text));
    if whole == format!("{before}{between}{after}") { Some(between) } else { None }
}

fn allows_messages(project: &Project, block: &Block) -> bool {
    let index = &project.index;
    block.dialect().quoter.allows(PartKind::Message)
        && index.splices_of(&project.path).iter().all(|it| match index.target_of(it).loader {
            Loader::Hamlet(quoter) => quoter.allows(PartKind::Message),
            Loader::Widget { .. } | Loader::StyleOrScript | Loader::Unknown => true,
        })
}

/// Joins the first words, each with a capital. Returns `None` for a text without a letter.
fn name_from(pieces: &[Piece]) -> Option<String> {
    let mut text = String::new();
    for piece in pieces {
        match piece {
            Piece::Text(literal) => text += &literal.replace(['\'', '’'], ""),
            Piece::Value(_) => text += " ",
        }
    }
    let words = text.split(|c: char| !c.is_alphanumeric());
    let mut name = String::new();
    for word in words.filter(|word| word.contains(char::is_alphabetic)).take(MAX_NAME_WORDS) {
        name += &capitalized(&word.replace(|c| !is_name_char(c), ""));
    }
    if name.is_empty() { None } else { Some(name) }
}

/// Returns `name`, or else the first of `name2`, `name3`, … that is not taken.
fn first_free(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut candidate = name.to_owned();
    let mut number = 1;
    while is_taken(&candidate) {
        number += 1;
        candidate = format!("{name}{number}");
    }
    candidate
}

fn is_taken(view: &View, catalog: &Catalog, name: &str) -> bool {
    let constructor = format!("{}{name}", catalog.prefix());
    catalog.files.iter().any(|it| it.file.messages().is_some_and(|it| it.get(name).is_some()))
        || library::has_message(&constructor)
        || !view.resolve_identifier(None, &constructor).is_empty()
}

fn parameters<'a>(
    view: &View,
    catalog: &Catalog,
    block: &Block,
    range: &Range<usize>,
    pieces: &[Piece<'a>],
) -> Option<Vec<Parameter<'a>>> {
    let mut parameters: Vec<Parameter> = Vec::new();
    let mut free_names = None;
    for piece in pieces {
        let &Piece::Value(code) = piece else { continue };
        if parameters.iter().any(|parameter| parameter.code == code) {
            continue;
        }
        if parameters.len() == MAX_PARAMETERS || code.contains(['\n', '\r']) {
            return None;
        }
        let free_names = free_names.get_or_insert_with(|| {
            let names = template::names(block).into_iter();
            names.filter(|name| range.contains(&name.range.start)).collect::<Vec<_>>()
        });
        let expression = Expression::parse(code, block.dialect().max_depth)?;
        let (function, argument) = match &expression.form {
            Form::Name(name) => (Some(*name), code.to_owned()),
            Form::Apply(atoms) => (atoms.first()?.variable(), format!("({code})")),
            _ => (None, format!("({code})")),
        };
        let type_name = type_of(view, free_names, function)?;
        let last_variable = expression.walk().filter_map(Expression::variable).last();
        let wanted = if function == Some("show") { last_variable } else { function };
        let wanted = wanted.filter(|name| is_variable_name(name)).unwrap_or("value");
        let name = first_free(wanted, |name| {
            parameters.iter().any(|other| other.name == name)
                || has_other_type(catalog, name, type_name)
        });
        parameters.push(Parameter { name, type_name, code, argument });
    }
    Some(parameters)
}

/// Returns the type that the function or variable produces, or `None` if a message cannot show it.
fn type_of(view: &View, free_names: &[Name], function: Option<&str>) -> Option<&'static str> {
    if function == Some("show") {
        return Some("String");
    }
    let name = free_names.iter().find(|name| Some(name.text.as_str()) == function);
    let binding = name.and_then(|name| view.bindings(None, &name.text).pop());
    let Some(signature) = binding.and_then(|binding| binding.signature) else {
        return Some(USUAL_TYPE);
    };
    let written = match signature.text().split_once("::") {
        Some((_, written)) => written.rsplit("->").next()?.trim().trim_start_matches('!'),
        // A model's field has its type as the second word.
        None => signature.text().split_whitespace().nth(1)?,
    };
    let unqualified = written.rsplit('.').next()?;
    TEXT_TYPES.into_iter().chain(SHOWN_TYPES).find(|known| *known == unqualified)
}

/// Parameters become fields of one record, so a name has one type in all messages.
fn has_other_type(catalog: &Catalog, name: &str, type_name: &str) -> bool {
    let mut parameters = catalog.main_messages().flat_map(|(_, message)| &message.parameters);
    parameters.any(|other| {
        other.name.eq_ignore_ascii_case(name) && other.type_name.as_deref() != Some(type_name)
    })
}

/// Returns `None` if a message file cannot have the text: it trims lines, and has no escape for that.
fn message_text(pieces: &[Piece], parameters: &[Parameter]) -> Option<String> {
    let mut text = String::new();
    for piece in pieces {
        match piece {
            Piece::Text(literal) => text += &literal.replace("#\\", "#\\\\").replace("#{", "#\\{"),
            Piece::Value(code) => {
                let parameter = parameters.iter().find(|parameter| parameter.code == *code)?;
                let show = if SHOWN_TYPES.contains(&parameter.type_name) { "show " } else { "" };
                text += &format!("#{{{show}{}}}", parameter.name);
            }
        }
    }
    if text.ends_with('#') {
        text += "\\";
    }
    if text.contains(['\n', '\r']) || text.trim_matches(is_space) != text {
        return None;
    }
    Some(text)
}
