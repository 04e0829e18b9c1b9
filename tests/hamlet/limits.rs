//! Hamlet that is too deep, too long or too fruitful, under caps on memory and time.

use offside_test_support::sandbox;

#[test]
fn nesting_past_the_limit_names_it() {
    let stairs = |line: &str| (0..2100).map(|depth| format!("{:depth$}{line}\n", "")).collect();
    let deep = 100_000;
    for text in [
        stairs("<div>"),
        stairs("$if True"),
        stairs("."),
        format!("#{{{}a{}}}", "( ".repeat(deep), ")".repeat(deep)),
        format!("#{{{}a}}", "f $ ".repeat(deep)),
        format!("$forall {}a <- b", "[".repeat(deep)),
        format!("a{}", "<b>".repeat(3000)),
    ] {
        let run = sandbox!("a.hamlet" => &text).run_capped(&["render", "a.hamlet"]);
        assert!(run.status == 1 && run.stderr.contains("limits.nesting"), "{}", &text[..20]);
    }
}

#[test]
fn a_page_that_explodes_names_its_limit() {
    let loops: String =
        (0..50).map(|depth| format!("{:depth$}$forall _ <- [1, 2]\n", "")).collect();
    let sandbox = sandbox!("a.hamlet" => loops, "offside.toml" => "[limits]\nfile-size = 100000\n");
    let run = sandbox.run_capped(&["render", "a.hamlet"]);
    assert!(run.status == 1 && run.stderr.contains("limits.file-size"), "{}", run.stderr);
}

#[test]
fn what_makes_hamlets_own_parser_backtrack_is_read_at_once() {
    let nested = format!("#{{{}a{}}}", "f ( ".repeat(500), ")".repeat(500));
    assert_eq!(sandbox!("a.hamlet" => nested).run_capped(&["check", "a.hamlet"]).status, 0);
}
