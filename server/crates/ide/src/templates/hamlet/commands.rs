//! What each `$` command does, and completion of their keywords.

use std::ops::Range;

use offside_markup::{At, Keyword, Kind, Verbatim};

use crate::data::{Completion, CompletionKind};

/// What follows a command that binds a pattern. The cursor goes between the first two spaces.
const BINDING_ARGUMENTS: &str = "  <- ";

/// Returns what the command does, in plain text.
pub(crate) fn describe_command(keyword: Keyword) -> &'static str {
    match keyword {
        Keyword::If => "Renders the nested lines if the condition is true",
        Keyword::ElseIf => "Renders the nested lines if this is the first condition that is true",
        Keyword::Else => "Renders the nested lines if no condition is true",
        Keyword::Maybe => "Renders the nested lines with the value inside a Just",
        Keyword::Nothing => "Renders the nested lines if the value is Nothing",
        Keyword::Forall => "Repeats the nested lines for each item",
        Keyword::With => "Binds values for the nested lines",
        Keyword::Case => "Renders the first branch whose pattern matches",
        Keyword::Of => "Renders the nested lines if this is the first pattern that matches",
        Keyword::Newline => "Sets where line breaks are added to the page",
        Keyword::Unknown => "Not a Hamlet command",
    }
}

/// Completes the command that `path` ends in. Its keyword is at `range`, and `rest` follows it.
pub(super) fn completions(path: &[At], range: Range<usize>, rest: &str) -> Vec<Completion> {
    let Some(&[parent, at]) = path.last_chunk() else { return Vec::new() };
    let mut completions = Vec::new();
    for keyword in Keyword::ALL.into_iter().filter(|&keyword| is_allowed(keyword, parent, at)) {
        let command = completion(keyword.name(), describe_command(keyword), range.clone());
        completions.push(with_arguments(command, arguments(keyword), rest));
    }
    if *parent.kind() == Kind::Root {
        completions.push(with_arguments(
            completion("$doctype", "Writes a doctype", range),
            " 5",
            rest,
        ));
    }
    completions
}

fn is_allowed(keyword: Keyword, parent: At, at: At) -> bool {
    let is_in_case = keyword_of(parent) == Some(Keyword::Case);
    match keyword {
        Keyword::Of => is_in_case,
        _ if is_in_case => false,
        Keyword::ElseIf | Keyword::Else | Keyword::Nothing => {
            previous_keyword(parent, at).is_some_and(|previous| keyword.continues(previous))
        }
        Keyword::Newline => *parent.kind() == Kind::Root && at.index == 0,
        _ => true,
    }
}

fn keyword_of(at: At) -> Option<Keyword> {
    at.control().map(|control| control.keyword)
}

/// Returns the keyword of the previous sibling, not counting comments.
fn previous_keyword(parent: At, at: At) -> Option<Keyword> {
    let mut siblings = (0..at.index).rev().filter_map(|index| parent.child(index));
    keyword_of(siblings.find(|sibling| *sibling.kind() != Kind::Verbatim(Verbatim::Remark))?)
}

fn arguments(keyword: Keyword) -> &'static str {
    match keyword {
        Keyword::Else | Keyword::Nothing => "",
        Keyword::Forall | Keyword::Maybe | Keyword::With => BINDING_ARGUMENTS,
        _ => " ",
    }
}

fn completion(name: &str, description: &str, range: Range<usize>) -> Completion {
    Completion {
        detail: Some(description.to_owned()),
        ..Completion::new(name, CompletionKind::Keyword, range)
    }
}

/// Appends `arguments`, unless the rest of the line already has some.
fn with_arguments(mut completion: Completion, arguments: &str, rest: &str) -> Completion {
    if rest.trim().is_empty() {
        if arguments == BINDING_ARGUMENTS {
            completion.cursor = Some(completion.insert.len() + 1);
        }
        completion.insert.push_str(arguments);
    }
    completion
}
