//! Completion of `$` commands, their arguments, and the variables in scope.

use std::ops::Range;

use offside_markup::hamlet::{DOCTYPES, Newlines, Pattern, code_of, is_name_char};
use offside_markup::{At, Block, Clause, Control, Keyword, Kind, Verbatim};
use offside_text::display::{printable, truncate};
use rustc_hash::FxHashSet;

use super::{FreeVariables, commands};
use crate::data::{Completion, CompletionKind};

const MAX_DETAIL_CHARS: usize = 60;

pub(super) fn completions(block: &Block, offset: usize) -> Option<Vec<Completion>> {
    let previous_byte = offset.checked_sub(1).filter(|it| block.body.contains(it))?;
    let path = block.root().path_to(previous_byte);
    let at = *path.last()?;
    let (before, after) = at.source().split_at_checked(offset - at.start)?;
    if before.trim_start_matches(' ').is_empty() {
        return after_unclosed_tag(block, at.start, offset);
    }
    let typed = before.get(at.lead().len()..)?;
    let after_word = after.trim_start_matches(is_name_char);
    let word_start = at.start + before.trim_end_matches(is_name_char).len();
    let word = word_start..offset + after.len() - after_word.len();

    if matches!(at.kind(), Kind::Control(_) | Kind::Verbatim(Verbatim::Doctype))
        && typed.trim_end_matches(is_name_char) == "$"
    {
        return Some(commands::completions(&path, word.start - 1..word.end, after_word));
    }
    if let Kind::Verbatim(_) = at.kind()
        && let Some(argument) = typed.strip_prefix("$doctype ")
    {
        return Some(arguments(&DOCTYPES.map(|(name, _)| name), offset - argument.len()..word.end));
    }
    if let Kind::Control(_) = at.kind()
        && let Some(argument) = typed.strip_prefix("$newline ")
    {
        return Some(arguments(&Newlines::NAMES, offset - argument.len()..word.end));
    }
    if !is_in_expression(at, offset) {
        return None;
    }
    Some(variables(block, &path, word))
}

/// In `<a href=@{JarR `, the last space comes after the tag's token, which ends at `token_end`.
fn after_unclosed_tag(block: &Block, token_end: usize, offset: usize) -> Option<Vec<Completion>> {
    let path = block.root().path_to(token_end.checked_sub(1)?);
    let code = code_of(*path.last()?).pop()?;
    if code.is_pattern || code.range().end != token_end || !allows_variable_after(code.text) {
        return None;
    }
    Some(variables(block, &path, offset..offset))
}

fn arguments(names: &[&str], range: Range<usize>) -> Vec<Completion> {
    names.iter().map(|name| Completion::new(*name, CompletionKind::Value, range.clone())).collect()
}

/// Whether an expression is being written at `offset`, and a variable is allowed there.
fn is_in_expression(at: At, offset: usize) -> bool {
    let before = &at.source()[..offset - at.start];
    if at.control().is_some_and(|control| expects_expression(control, &before[at.lead().len()..])) {
        return true;
    }
    // A space that was just typed may be past the end of the expression.
    let typed_end = at.start + before.trim_end_matches(' ').len();
    code_of(at).iter().any(|code| {
        !code.is_pattern
            && code.start <= offset
            && typed_end <= code.range().end
            && allows_variable_after(&before[code.start - at.start..])
    })
}

/// Whether the command's text up to the cursor ends just before an expression.
fn expects_expression(control: &Control, typed: &str) -> bool {
    let typed = typed.trim_end();
    let takes_expression = matches!(control.keyword, Keyword::If | Keyword::ElseIf | Keyword::Case);
    (takes_expression && typed == control.keyword.name()) || typed.ends_with("<-")
}

/// Whether `code` ends neither in a string nor in a qualified name.
fn allows_variable_after(code: &str) -> bool {
    code.replace("\\\"", "").matches('"').count().is_multiple_of(2)
        && !code.trim_end_matches(is_name_char).ends_with('.')
}

/// Offers the bound variables, innermost first, and then the free ones that the template uses.
fn variables(block: &Block, path: &[At], word: Range<usize>) -> Vec<Completion> {
    let at = path[path.len() - 1];
    let mut completions = Vec::new();
    for &line in path.iter().rev() {
        let Some(control) = line.node.control() else { continue };
        let binding_line = printable(&truncate(line.text().trim_end(), MAX_DETAIL_CHARS));
        for clause in control.clauses.iter().rev() {
            if line.start == at.start && !is_visible_on_own_line(line, control, clause, word.start)
            {
                continue;
            }
            let pattern = (clause.pattern)
                .and_then(|span| Pattern::parse(line.node.slice(span), block.dialect().max_depth));
            for binder in pattern.iter().flat_map(Pattern::binders) {
                completions.push(variable(binder.name, &binding_line, &word));
            }
        }
    }

    // The word being typed is itself a free variable.
    let typed = at.source().get(word.start - at.start..word.end - at.start).unwrap_or_default();
    let FreeVariables { values, functions, possible_fields } = FreeVariables::of(block);
    for name in [values, functions, possible_fields].concat() {
        if name != typed {
            completions.push(variable(name, Completion::FREE_VARIABLE, &word));
        }
    }
    let mut seen = FxHashSet::default();
    completions.retain(|completion| seen.insert(completion.label.clone()));
    completions
}

/// On its own line, only a binding of `$with` is visible, and only to the bindings after it.
fn is_visible_on_own_line(line: At, control: &Control, clause: &Clause, offset: usize) -> bool {
    control.keyword == Keyword::With
        && clause.expression.is_some_and(|span| line.locate(span).end + ",".len() < offset)
}

fn variable(name: &str, origin: &str, word: &Range<usize>) -> Completion {
    Completion {
        detail: Some(origin.to_owned()),
        ..Completion::new(name, CompletionKind::Variable, word.clone())
    }
}

#[cfg(test)]
mod tests {
    use offside_fixture::Fixture;

    fn offered(text: &str) -> String {
        let fixture = Fixture::new("a.hamlet", text);
        let items = crate::completions(fixture.cx(), fixture.offset());
        items.into_iter().map(|item| item.label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn commands_are_those_allowed_here() {
        assert_eq!(
            offered("<p>\n  $if a\n    b\n  $e\n    |\n"),
            "$if $elseif $else $maybe $forall $with $case"
        );
        assert_eq!(offered("$case a\n  $\n   |\n"), "$of");
        assert!(offered("$\n |\n").ends_with("$case $newline $doctype"));
        assert_eq!(offered("$doctype \n         |\n"), "5 html 1.1 strict");
        assert_eq!(offered("$newline n\n          |\n"), "always never text");
        assert_eq!(offered("<p>$\n    |\n"), "");
    }

    #[test]
    fn variables_are_those_in_scope() {
        let loops = "$with old <- 1\n  a\n$forall (k, v) <- pairs\n";
        for line in [
            "  #{\n    |",
            "  <p>#{f }\n         |",
            "  <a href=@{f \n              |",
            "  $if \n      |",
            "  <p :a:.b>\n       |",
            "  $maybe m <- \n              |",
        ] {
            assert!(offered(&format!("{loops}{line}\n  <hr>")).starts_with("k v pairs"), "{line}");
        }
        assert_eq!(offered("$with a <- x, b <- y\n                    |\n  c"), "a x");
        assert_eq!(offered("$forall a <- xs\n  #{\"\"} a\n     |"), "");
    }

    #[test]
    fn tags_complete_as_in_html() {
        assert!(offered("<ul>\n  $forall a <- b\n    <\n     |\n").starts_with("li"));
        assert!(offered("<a .b \n      |\n  text").contains("href"));
        assert!(offered("<p>a <input type=\"\n                  |\n").contains("checkbox"));
        assert_eq!(offered("<p>a <b>c</\n           |\n"), "b");
        assert_eq!(offered("<p .\n    |\n"), "");
    }
}
