//! Syntax errors, and the checks that need no run.

use expect_test::expect;

use crate::clpflex::{GRAMMAR, parse};
use crate::syntax::testing::{self, faults};
use crate::{Language, Limits};

fn report(programs: &[&str]) -> String {
    faults(Language::Clpflex, programs)
}

#[test]
fn syntax_errors_say_what_was_expected() {
    expect![[r#"
        Name: expected a predicate name or `?-`, found `Name`
        :-: expected a predicate name or `?-`, found `:-`
        ): expected `:-` or `.` after `)`
        (: expected `:-` or `.`, found `(`
        b: expected `,` or `)`, found `b`
        ): expected a term, found `)`
        ): expected `,`, `|` or `]`, found `)`
        .: expected a goal, found `.`
        .: expected a goal, found `.`
        true: expected `,` or `.`, found `true`
        ): expected `,` or `.`, found `)`
        .: expected a term, found `.`
        =: expected `,` or `.`, found `=`
        =: expected a term, found `=`
        .: expected `,` or `)`, found `.`
        'a).: expected a closing `'` on this line
        99999999999999999999: this number does not fit in 64 bits; quote it to make it an atom
        /*: expected `*/` to close this comment
    "#]]
    .assert_eq(&report(&[
        "Name(a).",
        ":- dynamic(p).",
        "p(a)",
        "p (a).",
        "p(a b).",
        "p(a, ).",
        "p([a, b).",
        "p :- .",
        "p :- true, .",
        "p :- true true.",
        "p :- f(a)).",
        "?- X = .",
        "?- X = a = b.",
        "?- X <= 1.",
        "?- xml2pro(shelf.xml, D).",
        "p('a).",
        "p(99999999999999999999).",
        "p. /* q.",
    ]));
}

#[test]
fn an_error_affects_only_its_own_clause() {
    let text = "p(a)\nq(b).\nr(X) :- q(X,\n  s(X).\n?- p(X)\n?- r(X).\n?- q(X).";
    let program = parse(text, &Limits::default());
    let names: Vec<&str> = program.analysis.items.iter().map(|item| item.name.as_str()).collect();
    assert_eq!(names, ["q/1", "?- r(X)", "?- q(X)"]);
    assert_eq!(program.analysis.faults.len(), 3, "a broken predicate is not unknown");
    super::check("p(a). p(b c). ?- p(X).", "error: in `p(X)`: a clause of `p` has an error");
}

#[test]
fn semantic_errors_and_warnings() {
    expect![[r#"
        Y: variable `Y` is used only once; use `_` to match any value
        titel: unknown predicate `titel/1`; did you mean `title`?
        title: unknown predicate `title/2`; `title/1` exists
        membr: unknown predicate `membr/2`; did you mean `member`?
        nothing: unknown predicate `nothing/0`
        newdoc: cannot redefine the built-in predicate `newdoc/3`
        1: expected a goal; a number or a list cannot be called
    "#]]
    .assert_eq(&report(&[
        "p(X, Y, _Z, _) :- p(X, a, b, c).",
        "title(a). ?- titel(X), findall(Y, (true, \\+ title(Y, Y)), _).",
        "?- membr(X, [a]), nothing.",
        "newdoc(a, b, c).",
        "?- true, 1.",
    ]));
    assert_eq!(report(&["\u{feff}% none\rp(X) :- X, length([größe], _).\r\n?- p(Y)."]), "");
}

#[test]
fn any_tokens_parse_and_run() {
    let words = "p f( ( ) [ ] | , ; -> . :- ?- =*= = is < + - \\+ ! X _ 1 1.5 é 'q' ' \" % /* */ \n \r \u{feff} \0";
    let valid = "p( X , [ Y | _ ] ) :- f( X , a ) =*= f( Y , X ) ; X is 1 + Y . ?- findall( X , p( X , _ ) , L ) .";
    testing::survives_edits(&GRAMMAR, valid, words, |text| {
        Box::new(parse(text, &Limits::default()))
    });
}
