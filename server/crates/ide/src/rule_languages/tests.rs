//! Tests of the editor features for Xcerpt and CLP(Flex).

use offside_base::Target;
use offside_fixture::Fixture;

use crate::data::TokenKind;

const RULES: &str = "\
# Two lines
# of comment
CONSTRUCT path[ var X ] FROM edge[ var X ] END
CONSTRUCT path[ var Y ]
FROM and{
  path[ var X ], edge[ var X, var Y ] } END
CONSTRUCT edge[ 1 ] END
GOAL path{ all var X } FROM in{ resource{ \"a.xml\" }, path{{ var X }} } END
";

const CLAUSES: &str = "\
size(leaf, 1).
size(node(L), N) :-
    size(L, M), N is M + 1.
size(size).
?- findall(N, size(size(a, b), N), _).
";

/// Returns the fixture, and the offset of the last `word` in `context`.
fn at(name: &str, text: &str, context: &str, word: &str) -> (Fixture, usize) {
    (Fixture::new(name, text), text.find(context).unwrap() + context.rfind(word).unwrap())
}

fn lines(fixture: &Fixture, targets: Vec<Target>) -> Vec<usize> {
    let line = |target| match target {
        Target::Here(range) => fixture.document.line_of(range.start) + 1,
        Target::Elsewhere(_) => panic!("names are local"),
    };
    targets.into_iter().map(line).collect()
}

#[test]
fn rules_are_found_from_the_queries_that_chain_to_them() {
    let (fixture, offset) = at("a.xcerpt", RULES, "  path[", "path");
    assert_eq!(lines(&fixture, crate::definitions(fixture.cx(), offset)), [3, 4]);
    assert_eq!(lines(&fixture, crate::references(fixture.cx(), offset, false)), [6]);
}

#[test]
fn a_variable_is_local_to_its_rule_and_defined_by_the_body() {
    let (fixture, offset) = at("a.xcerpt", RULES, "path[ var Y", "Y");
    assert_eq!(lines(&fixture, crate::definitions(fixture.cx(), offset + 1)), [6]);
    let (fixture, offset) = at("a.clpflex", CLAUSES, "N is", "N");
    assert_eq!(lines(&fixture, crate::definitions(fixture.cx(), offset)), [2]);
    assert_eq!(lines(&fixture, crate::references(fixture.cx(), offset, true)), [2, 3]);
}

fn renamed((fixture, offset): (Fixture, usize), name: &str) -> Result<String, String> {
    crate::rename(fixture.cx(), offset, name).unwrap().map(|edits| fixture.after(&edits))
}

#[test]
fn renaming_a_predicate_leaves_data_and_other_arities() {
    let expected =
        CLAUSES.replacen("size(", "'Height'(", 3).replace(", size(size", ", 'Height'(size");
    assert_eq!(renamed(at("a.clpflex", CLAUSES, "size(L", "size"), "Height"), Ok(expected));
}

#[test]
fn renaming_a_rule_leaves_goals_and_documents() {
    let expected = RULES.replace("path[", "route[");
    assert_eq!(renamed(at("a.xcerpt", RULES, "path[", "path"), "route"), Ok(expected));
}

#[test]
fn a_rename_that_would_change_the_meaning_is_rejected() {
    let variable = || at("a.clpflex", CLAUSES, "N is", "N");
    assert_eq!(renamed(variable(), "M").unwrap_err(), "`M` is already in use");
    assert!(renamed(variable(), "n").unwrap_err().contains("capital"));
    assert!(renamed(at("a.xcerpt", RULES, "var Y", "Y"), "a b").is_err());
    assert_eq!(
        renamed(at("a.xcerpt", RULES, "path[", "path"), "edge").unwrap_err(),
        "`edge` is already in use"
    );
    assert_eq!(
        renamed(at("a.clpflex", CLAUSES, "size", "size"), "length").unwrap_err(),
        "`length/2` is built in"
    );
    assert!(
        renamed(at("a.clpflex", "p. q :- p p.", "p", "p"), "r")
            .unwrap_err()
            .contains("syntax errors")
    );
}

#[test]
fn the_outline_joins_the_clauses_of_a_predicate() {
    let outline = |name, text| -> Vec<String> {
        let symbols = crate::symbols(Fixture::new(name, text).cx());
        symbols
            .into_iter()
            .map(|symbol| format!("{}: {}", symbol.name, symbol.detail.unwrap()))
            .collect()
    };
    assert_eq!(outline("a.xcerpt", RULES), ["path: 2 rules", "edge: data", "path: goal"]);
    assert_eq!(
        outline("a.clpflex", CLAUSES),
        ["size/2: 2 clauses", "size/1: fact", "?- findall(N, size(size(a, b), N), _): query"]
    );
}

#[test]
fn what_spans_lines_folds() {
    let fixture = Fixture::new("a.xcerpt", RULES);
    let line = |offset| fixture.document.line_of(offset) + 1;
    let folds = crate::folds(fixture.cx());
    let spans: Vec<_> =
        folds.iter().map(|it| (line(it.range.start), line(it.range.end), it.is_comment)).collect();
    assert_eq!(spans, [(1, 2, true), (4, 6, false), (5, 6, false)]);
}

#[test]
fn tokens_tell_goals_from_data_also_beside_an_error() {
    use TokenKind::*;
    let text = "p(.\nq :- r, X =*= f('a', 1). % c";
    let tokens = crate::semantic_tokens(Fixture::new("a.clpflex", text).cx(), 4..text.len());
    let kinds: Vec<TokenKind> = tokens.iter().map(|token| token.kind).collect();
    assert_eq!(
        kinds,
        [Function, Keyword, Function, Variable, Operator, Type, String, Number, Comment]
    );
}

#[test]
fn a_misspelt_name_has_a_quick_fix() {
    let (fixture, offset) = at("a.clpflex", "colour(teal). ?- color(C).", "color", "color");
    let actions = crate::actions(fixture.cx(), offset..offset);
    assert_eq!(fixture.after(&actions[0].edits), "colour(teal). ?- colour(C).");
}

#[test]
fn messages_contain_no_control_characters() {
    let found = offside_lint::diagnostics(Fixture::new("a.clpflex", "?- 'a\u{1b}[2J'.").cx());
    assert_eq!(found[0].message, "unknown predicate `a\\u{1b}[2J/0`");
}
