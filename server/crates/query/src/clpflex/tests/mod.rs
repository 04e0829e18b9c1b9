//! The answers of queries, and what is previewed.

mod diagnostics;
mod limits;
mod unification;

use crate::program::{Outcome, Program, Query};
use crate::syntax::testing::{self, Files, answers, show};
use crate::{Budget, Limits};

const SHELF: &str = "<shelf><book id='1'><name>Tides</name><price>12</price></book>\
                     <book id='2'><name>Moss</name><price>7.5</price><sold/></book></shelf>";
const FILES: &[(&str, &str)] =
    &[("shelf.xml", SHELF), ("sample", SHELF), ("two", "<a>1</a>"), ("two", "<a>2</a>")];

fn limits() -> Limits {
    Limits { endless_matches: 4, ..testing::limits(5_000_000) }
}

fn run(program: &str) -> Outcome {
    testing::run(&super::parse(program, &limits()), FILES, limits())
}

#[track_caller]
fn check(program: &str, expected: &str) {
    assert_eq!(answers(&run(program)), expected);
}

#[track_caller]
fn check_fails(program: &str) {
    let outcome = run(program);
    assert_eq!((outcome.matches.len(), outcome.stop, outcome.error), (0, None, None));
}

#[test]
fn the_papers_examples() {
    check("?- f(X,b,Y) =*= f(a,b,b,b).", "X=a Y=[b,b]; X=[a,b] Y=b; X=[a,b,b] Y=[]");
    check("?- f(b,X) =*= f(Y,d).", "X=d Y=b; X=[_1,d] Y=[b,_1]");
    check(
        "?- f(X,b,Y) =*= f(c,c,b,b,b,b).",
        "X=[c,c] Y=[b,b,b]; X=[c,c,b] Y=[b,b]; X=[c,c,b,b] Y=b; X=[c,c,b,b,b] Y=[]",
    );
    check("?- f(X,a) =*= f(a,X).", "X=[]; X=a; X=[a,a]; X=[a,a,a]; Endless(4)");
}

#[test]
fn sequences() {
    check("?- f(X) =*= f.", "X=[]");
    check("?- f =*= f(), f = f(), f == f().", "yes");
    check("?- X =*= (a, b), Y = g(X, c), Y = g(_, _, Z).", "X=[a,b] Y=g(a,b,c) Z=c");
    check("same(A, A). ?- f(X) =*= f(a, b), same(g(X), g(Y)).", "X=[a,b] Y=[a,b]");
    check("?- f(X, Y) =*= f(a), g(X, Y) = g(Y, X), g(X, Y) == g(a).", "X=[] Y=a; X=a Y=[]");
    check("?- [f(X, b) | T] =*= [f(a, a, b), c].", "X=[a,a] T=[c]");
    check("?- f(b, X) =*= f(Y, d), X \\== d, g(X) =*= g(d).", "X=d Y=b");
}

#[test]
fn the_occurs_check_and_unsolvable_equations_end() {
    for equation in [
        "X =*= f(X)",
        "f(X) =*= f(a, X)",
        "f(X, a) =*= f(g(X), a)",
        "f(X, a) =*= f(b, X)",
        "f(a, X, X) =*= f(X, X)",
    ] {
        check_fails(&format!("?- {equation}."));
    }
    check("?- f(X) =*= f(Y, X).", "X=_1 Y=[]");
}

#[test]
fn endless_answers_are_enumerated_fairly() {
    // A depth-first search would never get past the answers in which X is empty.
    check("?- f(g(X, a), g(Y, b)) =*= f(g(a, X), g(b, Y)), X == a, Y == b, !.", "X=a Y=b");
}

#[track_caller]
fn check_with_facts(query: &str, expected: &str) {
    check(&format!("n(1). n(2). n(3). {query}"), expected);
}

#[test]
fn control() {
    check_with_facts("?- n(X), X > 1, !.", "X=2");
    check_with_facts("?- ( X = 0 ; n(X) ), \\+ X = 2, X \\= 3.", "X=0; X=1");
    check_with_facts(
        "?- n(X), ( X > 2 -> Y = big ; X > 1 -> Y = mid ; Y = small ).",
        "X=1 Y=small; X=2 Y=mid; X=3 Y=big",
    );
    check_with_facts(
        "p(X) :- ( n(X), ! ; X = 9 ). p(8). ?- n(Y), Y < 3, p(X).",
        "Y=1 X=1; Y=2 X=1",
    );
    check_with_facts("?- n(X), call((n(Y), !)), once(n(Z)), X < 3.", "X=1 Y=1 Z=1; X=2 Y=1 Z=1");
    check_with_facts("?- f(X, a) \\= f(b, c).", "X=_1");
    check_with_facts(
        "?- findall(p(_X, _L), (n(_X), findall(_Y, (n(_Y), _Y < _X), _L)), All).",
        "All=[p(1,[]),p(2,[1]),p(3,[1,2])]",
    );
    check_with_facts("?- findall(f(V, V), (true ; true), L).", "V=_1 L=[f(_2,_2),f(_3,_3)]");
}

#[test]
fn lists() {
    check("?- append(X, Y, [a, b]).", "X=[] Y=[a,b]; X=[a] Y=[b]; X=[a,b] Y=[]");
    check("?- member(X, [1, 2, 3, 4, 5, 6]).", "X=1; X=2; X=3; X=4; X=5; X=6");
    check("?- length([a, b], N), length(L, N).", "N=2 L=[_1,_2]");
    check("?- length(_, N).", "N=0; N=1; N=2; N=3; Endless(4)");
    check("?- L = [a | T].", "L=|([a],_1) T=_1");
    check("member(mine, _). ?- member(X, [a]).", "X=mine");
}

#[test]
fn arithmetic() {
    check(
        "?- A is 1 + 2 * -3 - 4, B is 7 / 2, C is 6 / 2, D is -7 mod 3, E is 2 ** 3 ** 2.",
        "A=-9 B=3.5 C=3 D=2 E=512",
    );
    check("?- 1 =:= 1.0, 1 \\== 1.0, a @< b, 2 >= 2, 1 =\\= 2.", "yes");
    check("?- atom2number('4', A), atom2number(' 1.5', B), \\+ atom2number(inf, _).", "A=4 B=1.5");
    check("?- X is 1 // 0.", "error: in `X is 1 // 0`: division by zero");
    check(
        "?- X is 2 ** 64.",
        "error: in `X is 2 ** 64`: the result of `**` cannot be represented as a 64-bit number",
    );
    check("?- X < 1.", "error: in `X < 1`: expected a number, found an unbound variable");
    check(
        "?- '4' < 5.",
        "error: in `'4' < 5`: expected a number, found the atom \"4\"; use `atom2number` to convert it",
    );
}

#[test]
fn documents_are_terms_without_attributes() {
    check(
        "?- xml2pro('shelf.xml', D).",
        "D=shelf(book(name(Tides),price(12)),book(name(Moss),price(7.5),sold()))",
    );
    check(
        "?- xml2pro('shelf.xml', 'a.dtd', D), D =*= shelf(_, book(name(N), Rest), _).",
        "N=Tides Rest=price(12); N=Moss Rest=[price(7.5),sold()]",
    );
    check("?- xml2pro('shelf.xml', D), shelf(_, book(name(N), _, sold), _) =*= D.", "N=Moss");
    check("?- xml2pro('shelf.xml', shelf(book(name(N), _), _)).", "N=Tides");
    check("?- xml2pro(two, a(X)).", "X=1; X=2");
    check("?- xml2pro(two, D), newdoc(Name, Children, D), !.", "Name=a Children=[1]");
    check("?- xml2pro('gone.xml', _).", "error: in `xml2pro('gone.xml', _)`: gone.xml is missing");
}

#[test]
fn pro2xml_returns_the_document() {
    let outcome =
        run("?- xml2pro('shelf.xml', D), D =*= shelf(_, book(_, B)), B =*= (price(_), _),
        newdoc(out, [B, 1, [br()], 'a<b'], Doc), pro2xml(first, 'o.xml'), pro2xml(Doc, 'o.xml').");
    assert_eq!(outcome.results.len(), 2);
    let writes: Vec<_> =
        outcome.writes.iter().map(|(path, document)| (path.as_str(), show(document))).collect();
    assert_eq!(writes, [("o.xml", "out(price(7.5),sold(),1,br(),a<b)".to_owned())]);
    check(
        "?- pro2xml(a(_), o).",
        "error: in `pro2xml(a(_), o)`: `pro2xml` cannot write an unbound variable",
    );
    check(
        "?- pro2xml('a b'(c), o).",
        "error: in `pro2xml('a b'(c), o)`: `pro2xml` cannot write an element named \"a b\": \
         that is not a valid XML name",
    );
}

#[test]
fn a_failure_names_the_goal_that_got_furthest() {
    check(
        "cheap(P) :- atom2number(P, N), N < 5. ?- xml2pro('shelf.xml', D), D =*= shelf(_, book(_, price(P), _), _), cheap(P).",
        "rejected: `N < 5` has no answer",
    );
    // A pattern that fails is left to the search for a near miss, which explains it better.
    check("?- xml2pro('shelf.xml', D), D =*= shelf(_, bok(_), _).", "");
}

/// Describes each preview by its name, the number of subjects of each pattern, and its answers.
fn previews(text: &str) -> Vec<String> {
    let program = super::parse(text, &limits());
    let mut lines = Vec::new();
    for (index, Query { name, .. }) in program.outline().queries.iter().enumerate() {
        let outcome = program.run(index, &Files(FILES), &Budget::new(limits()));
        let targets = program.targets(index, &Files(FILES), &Budget::new(limits()));
        let subjects: Vec<usize> = targets.iter().map(|target| target.subjects.len()).collect();
        lines.push(format!("{name} {subjects:?}: {}", answers(&outcome)));
    }
    lines
}

#[test]
fn an_equation_is_previewed_where_its_document_is_known() {
    let text = "load(D) :- xml2pro('shelf.xml', D).
        names(D, N) :- D =*= shelf(_, book(name(N), _), _).
        last(S, X) :- S =*= f(_, X).
        go(N) :- load(D), names(D, N).
        ?- go(N), !.";
    assert_eq!(previews(text), ["names/2 [1]: N=Tides; N=Moss", "?- go(N), ! []: N=Tides"]);
    let sampled = "% sample: s.xml\nsold(D, N) :- D =*= shelf(_, book(name(N), _, sold), _).";
    assert_eq!(previews(sampled), ["sold/2 [1]: N=Moss"]);
}

#[test]
fn a_query_traces_the_subjects_of_its_later_equations() {
    let found =
        previews("?- xml2pro('shelf.xml', D), D =*= shelf(_, _B, _), _B =*= book(name(N), _).");
    assert!(found[0].ends_with("[1, 2]: N=Tides; N=Moss"), "{found:?}");
}
