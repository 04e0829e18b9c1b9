//! Programs that never end or nest too deep, run with limits on memory and time.

use offside_test_support::sandbox;

use crate::{bindings, queries_of};

#[test]
fn an_endless_program_returns_the_answers_so_far_and_names_the_limit() {
    let settings = "[limits]\nnesting = 40\nrun-memory = \"8 MiB\"\n";
    let numbers = "CONSTRUCT n{ z } END CONSTRUCT n{ s{ var X } } FROM n{ var X } END";
    let doubling = "CONSTRUCT n{ z } END CONSTRUCT n{ p[ var X, var X ] } FROM n{ var X } END";
    for (file, program, limit) in [
        ("numbers.xcerpt", numbers, "limits.nesting"),
        ("doubling.xcerpt", doubling, "limits.run-memory"),
        ("numbers.clpflex", "n(z). n(s(X)) :- n(X). ?- n(X).", "limits.nesting"),
        ("growing.clpflex", "p(1). p(X) :- q(X). q(X) :- q(f(X)). ?- p(X).", "limits.run-memory"),
        ("looping.clpflex", "p(1). p(_) :- q. q :- q. ?- p(X).", "--timeout"),
        ("equation.clpflex", "?- f(X, a) =*= f(a, X).", "--limit"),
    ] {
        let sandbox = sandbox!(file => program, "offside.toml" => settings);
        let timeout = if limit == "--timeout" { "0.2" } else { "50" };
        let arguments = ["match", file, "--timeout", timeout, "--format", "json"];
        let query = &queries_of(&sandbox.run_capped(&arguments))[0];
        assert!(query["complete"] == false && !bindings(query).is_empty(), "{file}");
        let table = sandbox.run_capped(&arguments[..4]).stdout;
        assert!(table.contains("at least") && table.contains(limit), "{file}: {table}");
    }
}

#[test]
fn deep_nesting_is_rejected() {
    let count = 100_000;
    for (file, program) in [
        ("a.xcerpt", format!("GOAL {}b{} END", "a{ ".repeat(count), " }".repeat(count))),
        ("a.clpflex", format!("?- X = {}b{}.", "a(".repeat(count), ")".repeat(count))),
    ] {
        let sandbox = sandbox!(file => program);
        let checked = sandbox.run_capped(&["check", file, "--format", "json"]);
        assert!(checked.json()[0]["message"].as_str().unwrap().contains("limits.nesting"));
        let matched = sandbox.run_capped(&["match", file]);
        assert!(matched.status == 1 && matched.stderr.contains("limits.nesting"), "{file}");
    }
}

#[test]
fn brackets_that_never_close_are_one_error() {
    for (file, start, opener) in [("a.xcerpt", "GOAL ", "a{{ "), ("a.clpflex", "?- ", "a([")] {
        let sandbox = sandbox!(file => format!("{start}{}", opener.repeat(30_000)));
        let found = sandbox.run_capped(&["check", file, "--format", "json"]).json();
        assert_eq!(
            (found.as_array().unwrap().len(), &found[0]["code"]),
            (1, &"program-syntax".into())
        );
    }
}
