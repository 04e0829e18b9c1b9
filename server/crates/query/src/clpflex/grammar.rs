//! CLP(Flex)'s tokens, the wording of its syntax errors, and how its names are spelled.

use crate::syntax::{ErrorContext, Expected, Grammar, LazyQuery, Lexicon, quote};

/// CLP(Flex)'s syntax.
pub static GRAMMAR: Grammar = Grammar {
    language: || offside_grammar::CLPFLEX.into(),
    lexicon: Lexicon {
        line_comment: '%',
        quotes: &['\'', '"'],
        name_joiners: &[],
        brackets: &[("(", ")"), ("[", "]")],
        rule_starters: &["?-"],
        rule_terminator: ".",
        may_start_rule: |char| char.is_lowercase() || char == '\'',
    },
    nesting_kinds: &[
        "arguments",
        "list",
        "parenthesized",
        "operation",
        "sign",
        "negation",
        "if_then",
    ],
    expected,
    highlights: LazyQuery::new(offside_grammar::CLPFLEX_HIGHLIGHTS),
    folds: LazyQuery::new(offside_grammar::CLPFLEX_FOLDS),
};

fn expected(context: &ErrorContext) -> Expected {
    let Some(previous) = context.previous_token() else {
        return Expected::phrase("a predicate name or `?-`");
    };
    if context.accepts("variable") {
        let phrase = match previous {
            ":-" | "?-" | ";" => "a goal",
            "," if context.closing_bracket.is_none() => "a goal",
            _ => "a term",
        };
        return Expected::phrase(phrase).or(context.accepted_of(context.closing_bracket));
    }
    match context.closing_bracket {
        Some("]") => context.accepted_of([",", "|", "]"]),
        Some(bracket) => context.accepted_of([",", bracket]),
        None if context.has_seen(":-") || context.has_seen("?-") => context.accepted_of([",", "."]),
        None => context.accepted_of([":-", "."]),
    }
}

/// Whether `name` is a named variable. The anonymous `_` is not.
pub fn is_variable_name(name: &str) -> bool {
    name != "_" && parses_as(name, "variable")
}

/// Returns `name` as an atom, in quotes if it needs them.
pub fn spell_atom(name: &str) -> String {
    if parses_as(name, "atom") { name.to_owned() } else { quote(name, '\'') }
}

/// Whether all of `text` is one node of this kind.
fn parses_as(text: &str, kind: &str) -> bool {
    let mut is_match = false;
    GRAMMAR.parse(&format!("?- {text}."), 1, |query| {
        let body = query.field("body");
        is_match = body.kind() == kind && body.text() == text;
    });
    is_match
}
