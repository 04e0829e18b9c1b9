//! Hamlet that nests too deeply or renders too much, run with limited memory and time.

use offside_test_support::sandbox;

/// Past the default of `limits.nesting`.
const TOO_DEEP: usize = 2100;

/// Repeats `line`, each time nested in the one before.
fn nested_lines(line: &str, count: usize) -> String {
    (0..count).map(|depth| format!("{:depth$}{line}\n", "")).collect()
}

#[test]
fn nesting_past_the_limit_names_it() {
    let deep = 100_000;
    for text in [
        nested_lines("<div>", TOO_DEEP),
        nested_lines("$if True", TOO_DEEP),
        nested_lines(".", TOO_DEEP),
        format!("#{{{}a{}}}", "( ".repeat(deep), ")".repeat(deep)),
        format!("#{{{}a}}", "f $ ".repeat(deep)),
        format!("$forall {}a <- b", "[".repeat(deep)),
        format!("a{}", "<b>".repeat(3000)),
    ] {
        let run = sandbox!("a.hamlet" => &text).run_capped(&["render", "a.hamlet"]);
        assert_eq!(run.status, 1, "{}", &text[..20]);
        assert!(run.stderr.contains("limits.nesting"), "{}", &text[..20]);
    }
}

#[test]
fn an_exponentially_large_page_names_its_limit() {
    let loops = nested_lines("$forall _ <- [1, 2]", 50);
    let sandbox = sandbox!("a.hamlet" => loops, "offside.toml" => "[limits]\nfile-size = 100000\n");
    let run = sandbox.run_capped(&["render", "a.hamlet"]);
    assert_eq!(run.status, 1, "{}", run.stderr);
    assert!(run.stderr.contains("limits.file-size"), "{}", run.stderr);
}

#[test]
fn what_makes_hamlets_own_parser_backtrack_is_parsed_quickly() {
    let nested = format!("#{{{}a{}}}", "f ( ".repeat(500), ")".repeat(500));
    assert_eq!(sandbox!("a.hamlet" => nested).run_capped(&["check", "a.hamlet"]).status, 0);
}
