//! Completion of `$` commands, and of the variables in scope.

use std::collections::HashSet;
use std::ops::Range;

use offside_markup::hamlet::{DOCTYPES, Newlines, Pattern, code_of, is_name_char};
use offside_markup::{At, Block, Keyword, Kind, Verbatim};

use super::Needs;
use crate::markdown::shortened;
use crate::{Completion, CompletionKind, Context};

/// What the command does, in plain text.
pub(crate) fn meaning(keyword: Keyword) -> &'static str {
    match keyword {
        Keyword::If => "Shows the deeper lines if the condition holds",
        Keyword::ElseIf => "Shows the deeper lines if this is the first condition that holds",
        Keyword::Else => "Shows the deeper lines if no condition holds",
        Keyword::Maybe => "Shows the deeper lines with what a Just holds",
        Keyword::Nothing => "Shows the deeper lines if the value is Nothing",
        Keyword::Forall => "Repeats the deeper lines for each item",
        Keyword::With => "Names values for the deeper lines",
        Keyword::Case => "Shows the first arm whose pattern fits",
        Keyword::Of => "Shows the deeper lines if this is the first pattern that fits",
        Keyword::Newline => "Sets where line breaks are added to the page",
        Keyword::Unknown => "No command of Hamlet's",
    }
}

pub(super) fn completions(cx: Context, offset: usize) -> Option<Vec<Completion>> {
    let block = cx.document.block_at(offset).filter(|block| block.dialect().is_hamlet())?;
    let inside = offset.checked_sub(1).filter(|inside| block.body.contains(inside))?;
    let path = block.root().path_to(inside);
    let at = *path.last()?;
    let cursor = offset - at.start;
    let (before, after) = (at.source().get(..cursor)?, &at.source()[cursor..]);
    let typed = before.get(at.lead().len()..)?;
    let word = at.start + before.trim_end_matches(is_name_char).len()
        ..offset + after.len() - after.trim_start_matches(is_name_char).len();
    let names = |names: &[&str], start: usize| {
        let range = offset - (typed.len() - start)..word.end;
        names
            .iter()
            .map(|name| Completion::new(*name, CompletionKind::Value, range.clone()))
            .collect()
    };
    match at.kind() {
        Kind::Control(_) | Kind::Verbatim(Verbatim::Doctype)
            if typed.trim_end_matches(is_name_char) == "$" =>
        {
            Some(commands(&path, word.start - 1..word.end, after.trim_start_matches(is_name_char)))
        }
        Kind::Verbatim(_) if typed.starts_with("$doctype ") => {
            Some(names(&DOCTYPES.map(|doctype| doctype.0), "$doctype ".len()))
        }
        Kind::Control(_) if typed.starts_with("$newline ") => {
            Some(names(&Newlines::NAMES, "$newline ".len()))
        }
        _ => variables(block, &path, offset, word),
    }
}

/// The commands that may stand at the end of `path`.
fn commands(path: &[At], range: Range<usize>, rest: &str) -> Vec<Completion> {
    let Some(&[parent, at]) = path.last_chunk() else { return vec![] };
    let keyword = |at: At| at.control().map(|control| control.keyword);
    let mut before = (0..at.index).rev().filter_map(|index| parent.child(index));
    let previous =
        before.find(|it| *it.kind() != Kind::Verbatim(Verbatim::Remark)).and_then(keyword);
    let is_in_case = keyword(parent) == Some(Keyword::Case);
    let fits = |offered: &Keyword| match offered {
        Keyword::Of => is_in_case,
        _ if is_in_case => false,
        Keyword::ElseIf | Keyword::Else | Keyword::Nothing => {
            previous.is_some_and(|it| offered.continues(it))
        }
        Keyword::Newline => path.len() == 2 && at.index == 0,
        _ => true,
    };
    let item = |name: &str, arguments: &str, detail: &str| {
        let arguments = if rest.trim().is_empty() { arguments } else { "" };
        Completion {
            insert: format!("{name}{arguments}"),
            cursor: arguments.contains("<-").then_some(name.len() + 1),
            detail: Some(detail.into()),
            ..Completion::new(name, CompletionKind::Keyword, range.clone())
        }
    };
    let command = |keyword: Keyword| {
        let arguments = match keyword {
            Keyword::Else | Keyword::Nothing => "",
            Keyword::Forall | Keyword::Maybe | Keyword::With => "  <- ",
            _ => " ",
        };
        item(keyword.name(), arguments, meaning(keyword))
    };
    let mut items: Vec<_> = Keyword::ALL.into_iter().filter(fits).map(command).collect();
    items.extend((path.len() == 2).then(|| item("$doctype", " 5", "Writes a doctype")));
    items
}

/// Whether an expression is being written at `offset`, outside its strings.
fn is_in_expression(at: At, offset: usize) -> bool {
    let before = &at.source()[..offset - at.start];
    let is_after = |start: usize| {
        let typed = &before[start - at.start..];
        typed.replace("\\\"", "").matches('"').count().is_multiple_of(2)
            && !typed.trim_end_matches(is_name_char).ends_with('.')
    };
    // A blank that was just typed may lie past the expression's end.
    let reach = at.start + before.trim_end_matches(' ').len();
    let mut expressions = code_of(at).into_iter().filter(|code| !code.is_pattern);
    let wants_one = at.control().is_some_and(|control| {
        let typed = before[at.lead().len()..].trim_end();
        matches!(control.keyword, Keyword::If | Keyword::ElseIf | Keyword::Case)
            && typed == control.keyword.name()
            || typed.ends_with("<-")
    });
    wants_one
        || expressions
            .any(|code| code.start <= offset && reach <= code.range().end && is_after(code.start))
}

/// The bound variables, innermost first, and then the free ones that the template uses.
fn variables(
    block: &Block,
    path: &[At],
    offset: usize,
    word: Range<usize>,
) -> Option<Vec<Completion>> {
    let at = *path.last()?;
    if !is_in_expression(at, offset) {
        return None;
    }
    let mut found: Vec<(&str, String)> = vec![];
    for (line, control) in path.iter().rev().filter_map(|it| Some((*it, it.node.control()?))) {
        // On its own line, a binding is seen only by those after it.
        let is_done = |end| line.start != at.start || line.locate(end).end + 1 < word.start;
        let is_seen = |clause: &&offside_markup::Clause| {
            line.start != at.start
                || (control.keyword == Keyword::With && clause.expression.is_some_and(is_done))
        };
        for span in control.clauses.iter().rev().filter(is_seen).filter_map(|clause| clause.pattern)
        {
            let Some(pattern) = Pattern::parse(line.node.slice(span), block.dialect().max_depth)
            else {
                continue;
            };
            let origin = offside_query::printable(&shortened(line.text().trim_end(), 60));
            found.extend(pattern.binders().map(|binder| (binder.name, origin.clone())));
        }
    }
    let (needs, typed) =
        (Needs::of(block), &at.source()[word.start - at.start..word.end - at.start]);
    let free = [needs.values, needs.functions, needs.perhaps].concat();
    found.extend(
        free.into_iter()
            .filter(|name| *name != typed)
            .map(|name| (name, "from the Haskell scope".into())),
    );
    let mut seen = HashSet::new();
    let item = |(name, detail): (&str, String)| Completion {
        detail: Some(detail),
        ..Completion::new(name, CompletionKind::Variable, word.clone())
    };
    Some(found.into_iter().filter(|(name, _)| seen.insert(*name)).map(item).collect())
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
    fn commands_are_those_that_may_stand_here() {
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
