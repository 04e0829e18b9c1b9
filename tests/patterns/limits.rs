//! Each limit, under a cap on memory and processor time.

use offside_test_support::sandbox;
use serde_json::Value;

/// The query's JSON, with these limits set.
fn run(limits: &str, rule: &str, sample: &str, options: &[&str]) -> Value {
    let sandbox = sandbox!("offside.toml" => format!("[limits]\n{limits}"), "q.curry" => rule, "s.xml" => sample);
    let run = sandbox.run_capped(
        &[&["match", "q.curry", "--sample", "s.xml", "--format", "json"], options].concat(),
    );
    assert!((0..=2).contains(&run.status), "{}", run.stderr);
    run.json()["queries"][0].take()
}

#[track_caller]
fn assert_refused(query: &Value, setting: &str) {
    let said = format!("{} {}", query["notes"], query["error"]);
    assert!(said.contains(setting), "{said}");
}

fn nested(depth: usize) -> String {
    "<a>".repeat(depth) + &"</a>".repeat(depth)
}

#[test]
fn samples_are_limited_in_size_depth_and_expansion() {
    let rule = "f (deepXml \"a\" []) = 1";
    assert_eq!(run("", rule, &nested(2_000), &[])["results"][0], 1);
    assert_refused(&run("", rule, &nested(200_000), &[]), "limits.nesting");
    assert_refused(
        &run("match-sample-size = 100", rule, &nested(20), &[]),
        "limits.match-sample-size",
    );
    let levels: String = (1..12)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    let laughs = format!("<!DOCTYPE a [<!ENTITY e0 'ha'>{levels}]><a k='&e11;'/>");
    assert_refused(&run("", rule, &laughs, &[]), "limits.entity-expansion");
}

#[test]
fn the_deepest_sample_can_be_matched_walked_and_shown() {
    let rules = "f x@(xml _ _) = (depth x, length (show x), x == copy x)\n\
        depth x = 1 + sum (map depth (elemsOf x))\ncopy x = xml (tagOf x) (map copy (elemsOf x))";
    let sandbox = sandbox!("q.curry" => rules, "s.xml" => nested(2_000));
    let run = sandbox.run_capped(&["match", "q.curry", "--sample", "s.xml"]);
    assert!(run.stdout.ends_with("(2000, 30000, True)\n"), "{run:?}");
    assert_eq!(
        sandbox.run_capped(&["match", "q.curry", "--sample", "s.xml", "--format", "json"]).status,
        0
    );
}

#[test]
fn programs_are_limited_in_depth() {
    let pattern =
        |depth: usize| format!("f ({}_{}) = 1", "xml \"a\" [".repeat(depth), "]".repeat(depth));
    assert_eq!(run("", &pattern(900), &nested(901), &[])["results"][0], 1);
    assert!(
        run("", &pattern(900), &nested(900), &[])["why_not"]
            .as_str()
            .unwrap()
            .contains("nothing left")
    );
    let sandbox = sandbox!("q.curry" => pattern(100_000));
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
        let query = run(limits, &format!("f (xml t _) = e\n{definition}"), "<r/>", &[]);
        assert_refused(&query, setting);
        assert_eq!(
            (&query["complete"], &query["matches"][0]["bindings"]["t"]),
            (&false.into(), &"r".into())
        );
    }
}

#[test]
fn searches_are_limited_in_time_and_memory_but_not_in_matches() {
    let (twelve, wildcards) = (format!("<r>{}</r>", "<a/>".repeat(12)), ["_"; 12].join(", "));
    let vast = |guard| format!("f (xml _ (anyorder [{wildcards}])) {guard} = 1");
    assert_refused(&run("", &vast("| False"), &twelve, &["--timeout", "0.2"]), "--timeout");
    assert_refused(&run("run-memory = 1000000", &vast(""), &twelve, &[]), "limits.run-memory");

    let wide = format!("<r>{}</r>", "<a/>".repeat(12_000));
    let all = run("", "f (deepXml \"a\" _) = 1", &wide, &[]);
    assert_eq!(
        (all["matches"].as_array().unwrap().len(), &all["complete"]),
        (12_000, &true.into())
    );
    let hopeless =
        run("", &format!("f (xml _ (with (anyorder [{wildcards}, xml \"b\" _]))) = 1"), &wide, &[]);
    assert_eq!(hopeless["why_not"], "there is no element `b` in <r> at s.xml:1");
}
