//! The limits on samples, programs and searches, run with limited memory and time.

use offside_test_support::sandbox;
use serde_json::Value;

/// Runs `rule` on `sample` with these `[limits]`, and returns the query's JSON.
fn run_query(limits: &str, rule: &str, sample: &str, options: &[&str]) -> Value {
    let sandbox = sandbox!(
        "offside.toml" => format!("[limits]\n{limits}"),
        "q.curry" => rule,
        "s.xml" => sample,
    );
    let run = sandbox.run_capped(
        &[&["match", "q.curry", "--sample", "s.xml", "--format", "json"], options].concat(),
    );
    assert!((0..=2).contains(&run.status), "{}", run.stderr);
    run.json()["queries"][0].take()
}

#[track_caller]
fn assert_names_limit(query: &Value, setting: &str) {
    let messages = format!("{} {}", query["notes"], query["error"]);
    assert!(messages.contains(setting), "{messages}");
}

fn nested_sample(depth: usize) -> String {
    "<a>".repeat(depth) + &"</a>".repeat(depth)
}

fn nested_rule(depth: usize) -> String {
    format!("f ({}_{}) = 1", "xml \"a\" [".repeat(depth), "]".repeat(depth))
}

#[test]
fn samples_are_limited_in_size_depth_and_expansion() {
    let rule = "f (deepXml \"a\" []) = 1";
    assert_eq!(run_query("", rule, &nested_sample(2_000), &[])["results"][0], 1);
    assert_names_limit(&run_query("", rule, &nested_sample(200_000), &[]), "limits.nesting");
    assert_names_limit(
        &run_query("match-sample-size = 100", rule, &nested_sample(20), &[]),
        "limits.match-sample-size",
    );
    let levels: String = (1..12)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    let billion_laughs = format!("<!DOCTYPE a [<!ENTITY e0 'ha'>{levels}]><a k='&e11;'/>");
    assert_names_limit(&run_query("", rule, &billion_laughs, &[]), "limits.entity-expansion");
}

#[test]
fn the_deepest_sample_can_be_matched_walked_and_shown() {
    let rules = "f x@(xml _ _) = (depth x, length (show x), x == copy x)\n\
        depth x = 1 + sum (map depth (elemsOf x))\ncopy x = xml (tagOf x) (map copy (elemsOf x))";
    let sandbox = sandbox!("q.curry" => rules, "s.xml" => nested_sample(2_000));
    let run = sandbox.run_capped(&["match", "q.curry", "--sample", "s.xml"]);
    assert!(run.stdout.ends_with("(2000, 30000, True)\n"), "{run:?}");
    assert_eq!(
        sandbox.run_capped(&["match", "q.curry", "--sample", "s.xml", "--format", "json"]).status,
        0
    );
}

#[test]
fn programs_are_limited_in_depth() {
    assert_eq!(run_query("", &nested_rule(900), &nested_sample(901), &[])["results"][0], 1);
    let one_too_deep = run_query("", &nested_rule(900), &nested_sample(900), &[]);
    assert!(one_too_deep["why_not"].as_str().unwrap().contains("nothing left"));
    let sandbox = sandbox!("q.curry" => nested_rule(100_000));
    assert!(sandbox.run_capped(&["match", "q.curry"]).stderr.contains("limits.nesting"));
    for deep in [
        "(".repeat(100_000),
        "1 + ".repeat(100_000),
        "let x = ".repeat(100_000),
        "do ".repeat(100_000) + "(",
    ] {
        let sandbox = sandbox!("q.curry" => format!("f (xml _ _) = {deep}1"));
        assert!(
            sandbox.run_capped(&["match", "q.curry"]).stderr.contains("limits.nesting"),
            "{}",
            &deep[..9]
        );
    }
}

#[test]
fn evaluation_is_limited_in_steps_depth_and_memory() {
    for (limits, definition, setting) in [
        ("evaluation-steps = 100000", "e = e", "limits.evaluation-steps"),
        ("", "e = 1 + e", "limits.nesting"),
        ("", "e = xml \"a\" [e]", "limits.nesting"),
        ("run-memory = 10000000", "e = [1 ..]", "limits.run-memory"),
        (
            "run-memory = 10000000",
            "e = iterate (\\x -> xml \"a\" [x, x]) (xtxt \"\") !! 60",
            "limits.run-memory",
        ),
    ] {
        let query = run_query(limits, &format!("f (xml t _) = e\n{definition}"), "<r/>", &[]);
        assert_names_limit(&query, setting);
        assert_eq!(query["complete"], false);
        assert_eq!(query["matches"][0]["bindings"]["t"], "r");
    }
}

#[test]
fn searches_are_limited_in_time_and_memory_but_not_in_matches() {
    let small = format!("<r>{}</r>", "<a/>".repeat(12));
    let wildcards = ["_"; 12].join(", ");
    let permutations = |guard| format!("f (xml _ (anyorder [{wildcards}])) {guard} = 1");
    assert_names_limit(
        &run_query("", &permutations("| False"), &small, &["--timeout", "0.2"]),
        "--timeout",
    );
    assert_names_limit(
        &run_query("run-memory = 1000000", &permutations(""), &small, &[]),
        "limits.run-memory",
    );

    let wide = format!("<r>{}</r>", "<a/>".repeat(12_000));
    let all = run_query("", "f (deepXml \"a\" _) = 1", &wide, &[]);
    assert_eq!(all["matches"].as_array().unwrap().len(), 12_000);
    assert_eq!(all["complete"], true);
    let hopeless = run_query(
        "",
        &format!("f (xml _ (with (anyorder [{wildcards}, xml \"b\" _]))) = 1"),
        &wide,
        &[],
    );
    assert_eq!(hopeless["why_not"], "there is no element `b` in <r> at s.xml:1");
}
