//! Xcerpt's tokens, the wording of its syntax errors, and how its names are spelled.

use crate::syntax::{ErrorContext, Expected, Grammar, LazyQuery, Lexicon, quote};

/// Xcerpt's syntax.
pub static GRAMMAR: Grammar = Grammar {
    language: || offside_grammar::XCERPT.into(),
    lexicon: Lexicon {
        line_comment: '#',
        quotes: &['"', '/'],
        name_joiners: &['-', '.', ':'],
        brackets: &[("{{", "}}"), ("[[", "]]"), ("{", "}"), ("[", "]")],
        rule_starters: &["CONSTRUCT", "GOAL"],
        rule_terminator: "END",
        may_start_rule: |_| false,
    },
    nesting_kinds: &[
        "children",
        "restriction",
        "descendant",
        "optional",
        "without",
        "all",
        "some",
        "and_query",
        "or_query",
        "not_query",
        "in_query",
        "and_condition",
        "or_condition",
        "not_condition",
    ],
    expected,
    highlights: LazyQuery::new(offside_grammar::XCERPT_HIGHLIGHTS),
    folds: LazyQuery::new(offside_grammar::XCERPT_FOLDS),
};

/// Words that are valid variable names, but must be quoted as labels.
const KEYWORDS: &[&str] =
    &["var", "desc", "optional", "without", "all", "some", "attributes", "and", "or", "not", "in"];

fn expected(context: &ErrorContext) -> Expected {
    match context.previous_token() {
        None => return context.accepted_of(["CONSTRUCT", "GOAL"]),
        Some("var") => return Expected::phrase("a variable name"),
        Some("some") => return Expected::phrase("a number"),
        _ => {}
    }
    if context.accepts("regex") {
        let phrase = if context.accepts("in") { "a query" } else { "a term" };
        return Expected::phrase(phrase).or(context.accepted_of(context.closing_bracket));
    }
    if context.accepts("number") {
        let phrase =
            if context.accepts("and") { "a condition" } else { "`var`, a string or a number" };
        return Expected::phrase(phrase);
    }
    if context.accepts("string") {
        return Expected::phrase("a file name in double quotes");
    }
    if context.accepts("<=") && context.has_seen("WHERE") && !follows_right_operand(context) {
        return Expected::phrase("a comparison such as `=`, `!=` or `<`");
    }
    let separators = match context.closing_bracket {
        Some(bracket) => context.accepted_of([",", bracket]),
        None if context.has_seen("WHERE") => context.accepted_of(["END"]),
        None if context.has_seen("FROM") => context.accepted_of(["WHERE", "END"]),
        None => context.accepted_of(["FROM", "END"]),
    };
    if separators.is_empty() {
        return context.accepted_of(["resource", "by", "default", "var", "{", "["]);
    }
    separators
}

/// Whether a comparison has just ended. The parser has one state for both of its operands.
fn follows_right_operand(context: &ErrorContext) -> bool {
    const MAX_OPERAND_TOKENS: usize = 2;
    let mut tokens = context.preceding_tokens().take(MAX_OPERAND_TOKENS + 1);
    tokens.any(|token| matches!(token, "<" | "=" | ">"))
}

/// Whether `name` can be written as a label or a variable name without quotes.
pub fn is_name(name: &str) -> bool {
    let mut is_name = false;
    GRAMMAR.parse(&format!("GOAL var {name} END"), 1, |rule| {
        let parsed = rule.field("head").optional_field("name");
        is_name = parsed.is_some_and(|parsed| parsed.text() == name);
    });
    is_name
}

/// Returns `name` as a label, in quotes if it needs them.
pub fn spell_label(name: &str) -> String {
    if is_name(name) && !KEYWORDS.contains(&name) { name.to_owned() } else { quote(name, '"') }
}
