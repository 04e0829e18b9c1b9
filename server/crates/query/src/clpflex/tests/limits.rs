//! Endless, huge and deeply nested programs, on the small stack of a test's thread.

use crate::clpflex::parse;
use crate::program::{Outcome, Program};
use crate::syntax::testing::{self, answers, limits, on_large_stack};
use crate::{Limits, Stop};

fn run(program: &str, limits: Limits) -> Outcome {
    testing::run(&parse(program, &limits), &[], limits)
}

#[test]
fn deep_recursion_and_long_lists_need_no_stack() {
    let program = "
        sum(0, 0) :- !.
        sum(N, T + 1) :- M is N - 1, sum(M, T), true.
        ?- sum(50000, _T), findall(_T, true, [_U]), _T == _U, _T = _U, f(_T) =*= f(_U), X is _T,
           length(_L, X), append(_L, [z], _M), length(_M, N).";
    assert_eq!(answers(&run(program, limits(u64::MAX))), "X=50000 N=50001");
}

#[test]
fn long_written_lists_and_bodies_need_no_stack() {
    let program = format!(
        "?- L = [{0}a], ({1}true), {1}true.",
        "a, ".repeat(20_000),
        "true, ".repeat(20_000)
    );
    let outcome = run(&program, limits(u64::MAX));
    assert_eq!(outcome.matches[0].bindings[0].1.to_json().as_array().unwrap().len(), 20_001);
}

#[test]
fn an_endless_search_ends_at_a_limit_with_the_answers_so_far() {
    let small = Limits { values: 50_000, nesting: 100, ..limits(300_000) };
    assert_eq!(
        answers(&run("p(1). p(X) :- loop(X). loop(X) :- loop(X). ?- p(X).", small)),
        "X=1; Values(50000)"
    );
    assert_eq!(answers(&run("p :- p. ?- p.", small)), "Steps(300000)");
    assert_eq!(answers(&run("p :- p, p. ?- p.", small)), "Values(50000)");
    assert_eq!(answers(&run("?- f(X, a, a, b, b) =*= f(a, b, a, b, X).", small)), "Steps(300000)");
    assert_eq!(
        answers(&run("?- findall(X, f(X, a) =*= f(a, X), _).", Limits { values: 2_000, ..small })),
        "Values(2000)"
    );
}

#[test]
fn only_an_endless_search_is_truncated_to_its_limit() {
    let numbers = "from(N, N, _). from(N, X, Last) :- N \\== Last, M is N + 1, from(M, X, Last).";
    let finite = run(&format!("{numbers} ?- from(1, X, 3000)."), limits(u64::MAX));
    assert_eq!((finite.matches.len(), finite.stop), (3_000, None));
    let endless = run(&format!("{numbers} ?- from(1, X, never)."), limits(200_000));
    assert_eq!((endless.matches.len(), endless.stop), (100, Some(Stop::Endless(100))));
}

#[test]
fn cyclic_terms_end_at_a_limit() {
    let small = Limits { values: 20_000, nesting: 100, ..limits(200_000) };
    for goal in [
        "X = f(X)",
        "X = [a | X]",
        "_X = f(_X, _X), _Y = f(_Y, _Y), _X = _Y",
        "_X = f(_X), _Y = f(_Y), _X == _Y",
        "_X = f(_X), findall(_X, true, _)",
        "_X = 1 + _X, _ is _X",
        "_X = f(_X), _X =*= f(_)",
        "X =*= (a, Y), Y = X",
        "_G = (true, _G), _G",
    ] {
        assert!(run(&format!("?- {goal}."), small).stop.is_some(), "{goal}");
    }
}

#[test]
fn searching_a_document_takes_linear_steps() {
    let count = 5_000;
    let items: String = (0..count).map(|n| format!("<i><k>{n}</k><v>{n}</v></i>")).collect();
    let files = [("d", &*format!("<r>{items}</r>"))];
    // The first goes to the matcher, and the second to the unifier.
    for pattern in ["r(_Before, i(k(K), _), _After)", "r(_Before, i(k(K), v(K)), _After)"] {
        let limits = limits(300 * count as u64);
        let outcome = testing::run(
            &parse(&format!("?- xml2pro(d, D), D =*= {pattern}."), &limits),
            &files,
            limits,
        );
        assert_eq!((outcome.matches.len(), outcome.stop), (count, None), "{pattern}");
        assert!(
            outcome
                .matches
                .iter()
                .enumerate()
                .all(|(n, found)| found.bindings[0].1.as_text() == Some(&n.to_string()))
        );
    }
    let unsolvable = parse("?- xml2pro(d, D), D =*= r(_, _, _, _, absent, _).", &limits(0));
    assert_eq!(testing::run(&unsolvable, &files, limits(100_000)).stop, None);
    let huge = parse("?- xml2pro(d, D), D =*= r(_, _, _, _), !.", &limits(0));
    assert_eq!(answers(&testing::run(&huge, &files, limits(100_000))), "yes");
}

/// Searches a document of `count` items, in which each key occurs twice, and then runs
/// `second_goal`.
fn self_join(count: usize, second_goal: &str, steps: u64) -> Outcome {
    let items: String =
        (0..count).map(|n| format!("<i><k>{}</k><v>{n}</v><e/></i>", n % (count / 2))).collect();
    let query = format!("?- xml2pro(d, D), D =*= r(_, i(k(K), v(V), _), _), {second_goal}.");
    testing::run(&parse(&query, &limits(0)), &[("d", &format!("<r>{items}</r>"))], limits(steps))
}

#[test]
fn a_join_looks_up_its_second_document_by_index() {
    let joined = self_join(2_000, "D =*= r(_, i(k(K), v(W), e), _)", 1_000_000);
    assert_eq!((joined.matches.len(), joined.stop), (4_000, None));

    // Inside another term, the same search goes to the unifier.
    let indexed = self_join(30, "D =*= r(Before, i(k(K), W, e), After)", u64::MAX);
    let plain = self_join(30, "f(D) =*= f(r(Before, i(k(K), W, e), After))", u64::MAX);
    assert_eq!((indexed.matches.len(), answers(&indexed)), (60, answers(&plain)));
    assert!(self_join(30, "D =*= other(_, i(k(K), _), _)", u64::MAX).matches.is_empty());
}

#[test]
fn nesting_is_rejected_past_the_limit_without_recursion() {
    for (open, close) in
        [("f(", ")"), ("[", "]"), ("(", ")"), ("\\+ ", ""), ("- ", ""), ("1 + ", ""), ("a -> ", "")]
    {
        let text = format!("p :- {}a{}.\n?- true.", open.repeat(20_000), close.repeat(20_000));
        let program = parse(&text, &Limits::default());
        assert!(
            program.outline().errors[0].message.contains("2000 levels deep (`limits.nesting`"),
            "{open}"
        );
        assert_eq!(program.outline().queries.len(), 1);
    }
}

fn nested_to_the_limit(inner: &str) -> String {
    format!("{}{inner}{}", "f(".repeat(2_000), ")".repeat(2_000))
}

#[test]
fn nesting_up_to_the_limit_runs() {
    on_large_stack(|| {
        let query = format!("?- {} =*= {}.", nested_to_the_limit("X"), nested_to_the_limit("a"));
        assert_eq!(answers(&run(&query, limits(u64::MAX))), "X=a");
    });
}

#[test]
fn syntax_errors_are_reported_up_to_a_stated_limit() {
    let program = parse(&format!("{}?- true.", "p(a)\n".repeat(5_000)), &Limits::default());
    let outline = program.outline();
    assert_eq!((outline.errors.len(), outline.queries.len()), (1_000, 1));
    assert!(
        outline.errors[999].message.ends_with("only the first 1000 syntax errors are reported")
    );
}
