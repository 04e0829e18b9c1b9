//! Tests of running queries, and the helpers that the other test modules share.

mod evaluation;
mod reference;
mod report;
mod syntax;

use super::*;
use crate::testing::{Samples, xml};

const CONTACTS: &str = r#"<contacts>
  <entry>
    <name>Voss</name>
    <first sex="female">Nele</first>
    <phone>555-0199</phone>
    <email>nele@example.org</email>
    <email>voss@example.org</email>
  </entry>
  <entry>
    <name>Adler</name>
    <first sex="male">Tobias</first>
    <nickname>Tobi</nickname>
    <phone>555-0102</phone>
  </entry>
</contacts>"#;

fn run_within(source: &str, sample: &str, limits: Limits) -> Outcome {
    let module = parse(source, false, &limits);
    let last = module.outline.queries.len().checked_sub(1).expect("the module has a query");
    module.run(last, &Samples::of(sample), &Budget::new(limits))
}

/// Runs the last query.
fn run(source: &str, sample: &str) -> Outcome {
    run_within(source, sample, Limits { time: std::time::Duration::MAX, ..Limits::default() })
}

/// Prints the results, followed by the notes, the error and the limit that was reached.
fn shown(outcome: &Outcome) -> String {
    let results = outcome.results.iter().map(Value::to_string);
    let remarks = outcome.notes.iter().chain(&outcome.error).cloned();
    results
        .chain(remarks)
        .chain(outcome.stop.map(|it| it.to_string()))
        .collect::<Vec<_>>()
        .join(" | ")
}

#[track_caller]
fn check(source: &str, sample: &str, expected: &str) {
    assert_eq!(shown(&run(source, sample)), expected, "{source}");
}

#[test]
fn a_guard_takes_parameters_from_a_comment_or_stays_unchecked() {
    let rule = "f who (deepXml \"name\" [xtxt n]) | n == who = n";
    check(&format!("-- with: who = \"Ad\" ++ \"ler\"\n{rule}"), CONTACTS, "\"Adler\"");
    let outcome = run(rule, CONTACTS);
    assert_eq!((outcome.matches.len(), outcome.unchecked), (2, 2));
    assert_eq!(
        shown(&outcome),
        "the guard was not checked: missing value for `who`; set it in a comment `-- with: who = …`"
    );
}

fn results_and_rejection(rule: &str) -> (String, bool) {
    let outcome = run(rule, CONTACTS);
    (shown(&outcome), outcome.refusal.is_some())
}

#[test]
fn an_equation_in_a_guard_only_speeds_up_the_search() {
    let pattern = "f (deepXml \"entry\" (with [xml \"name\" [xtxt n], xml \"phone\" [xtxt p]]))";
    for guard in [
        "| n == \"Adler\" = p",
        "| p > \"\" && \"Voss\" == n = p",
        "| n == \"Voss\" && n == \"Adler\" = p",
        "| n == \"Voss\" || True = p",
        "| n == \"Ek\" = p",
        "| n == \"Ek\" = p | otherwise = n",
        "| n == \"Ek\" = p where n = \"Ek\"",
        "| n == \"Ek\" = p where _ == _ = True",
    ] {
        let without_shortcut = guard.replacen('|', "| False ||", 1);
        assert_eq!(
            results_and_rejection(&format!("{pattern} {guard}")),
            results_and_rejection(&format!("{pattern} {without_shortcut}")),
            "{guard}"
        );
    }
}

#[test]
fn a_parameter_may_be_repeated_in_the_pattern() {
    let rule = "f n (deepXml \"entry\" (with [xml \"name\" [xtxt n], xml \"phone\" [xtxt p]])) = p";
    check(&format!("-- with: n = \"Voss\"\n{rule}"), CONTACTS, "\"555-0199\"");
    check(rule, CONTACTS, "\"555-0199\" | \"555-0102\"");
}

#[test]
fn abbreviations_are_allowed_in_patterns() {
    let definitions = "field t v = xml' t [xtxt v]\nentry = deepXml \"entry\" . with\n\
        twice x = with [x, x]\neither v = field \"nickname\" v ? field \"name\" v\nloop x = xml \"a\" [loop x]\n";
    let check =
        |rule: &str, sample, expected| check(&format!("{definitions}{rule}"), sample, expected);
    check("f (entry [field \"first\" x]) = x", CONTACTS, "\"Nele\" | \"Tobias\"");
    check("f (entry $ [either x]) = x", CONTACTS, "\"Voss\" | \"Adler\" | \"Tobi\"");
    check("f (xml _ (twice (field t _))) = t", "<r><a>1</a><a>2</a><b>3</b><b>3</b></r>", "\"b\"");
    check(
        "f (loop x) = x",
        CONTACTS,
        "the preview cannot run the recursive function `loop` in a pattern",
    );
    check(
        "f (xml \"a\" (reverse x)) = x",
        CONTACTS,
        "the preview cannot run `reverse` in a pattern",
    );
}

#[test]
fn strings_are_lists_in_patterns() {
    check(
        "f (deepXml \"email\" [xtxt (user ++ \"@\" ++ _)]) = user",
        CONTACTS,
        "\"nele\" | \"voss\"",
    );
    check("f (deepXml \"name\" [xtxt (c : _)]) = c", CONTACTS, "'V' | 'A'");
}

#[test]
fn local_rules_are_queries_and_see_their_scope() {
    let source = "main = do\n  doc <- readXmlFile \"c.xml\"\n  let sep = \"!\"\n      \
        nick (deepXml \"nickname\" [xtxt n]) = n ++ sep\n  print (nick doc)\n";
    check(source, CONTACTS, "\"Tobi!\"");
    let outline = parse(source, false, &Limits::default()).outline;
    assert_eq!((outline.queries.len(), outline.resources[0].name.as_str()), (1, "c.xml"));
}

fn match_lines(source: &str) -> Vec<usize> {
    run(source, CONTACTS).matches.iter().map(|it| it.node.as_ref().unwrap().line()).collect()
}

#[test]
fn a_match_is_located_at_the_node_that_distinguishes_it() {
    assert_eq!(match_lines("f (deepXml \"entry\" (with [xml \"name\" n])) = n"), [2, 9]);
    assert_eq!(
        match_lines("f (xml \"contacts\" (with [xml \"entry\" (xml \"name\" n : _)])) = n"),
        [2, 9]
    );
}

#[test]
fn a_huge_search_stops_early_and_an_impossible_one_fails_at_once() {
    let limits = Limits {
        steps: 2_000_000,
        matches: 1_000,
        time: std::time::Duration::MAX,
        ..Limits::default()
    };
    let wildcards = ["_"; 12].join(", ");
    let outcome = |list: String, sample: &str| {
        run_within(&format!("f (xml \"r\" ({list})) = 1"), sample, limits)
    };

    let huge = outcome(format!("anyorder [{wildcards}]"), &format!("<r>{}</r>", "<a/>".repeat(12)));
    assert_eq!((huge.matches.len(), huge.stop), (1_000, Some(crate::Stop::Matches(1_000))));

    let wide = format!("<r><b/>{}</r>", "<a/>".repeat(1_000));
    for impossible in [
        format!("with (anyorder [{wildcards}, xml \"absent\" _])"),
        format!("with (anyorder [{wildcards}, xml \"b\" _, xml \"b\" _])"),
        format!("anyorder (with [{wildcards}, xml \"absent\" _])"),
        format!("with [{wildcards}, xml \"b\" _]"),
        format!("withOthers [{wildcards}] (with [xml \"absent\" _])"),
        format!("{} ++ [xml \"absent\" _] ++ _", ["_"; 12].join(" ++ ")),
    ] {
        let outcome = outcome(impossible.clone(), &wide);
        assert_eq!((outcome.matches.len(), outcome.stop), (0, None), "{impossible}");
    }
    let scarce = outcome(format!("with (anyorder [{wildcards}, xml \"b\" _])"), &wide);
    assert!(!scarce.matches.is_empty());
}

#[test]
fn a_constant_is_a_sample() {
    let source = "a = xml \"a\" [xtxt (show 1), b]\nb = xml \"b\" []\nc = ``xml <c>x''\nn = 1";
    let module = parse(source, false, &Limits::default());
    let budget = Budget::new(Limits::default());
    let root =
        |name| Some(module.constant(name, &budget)?.map(|samples| Value::from(samples[0].root())));
    assert_eq!(root("a"), Some(Ok(xml("<a>1<b/></a>"))));
    assert_eq!(root("c"), Some(Ok(xml("<c>x</c>"))));
    assert_eq!(root("n"), Some(Err("the sample `n` is not an XML element".into())));
    assert_eq!(root("absent"), None);
}

#[test]
fn interpolations_see_the_scope_of_their_block() {
    let source = "n = 6\npage x = ``html <p>A''\n  where m = n * 7\n\
        row (deepXml \"name\" [xtxt s]) = ``html <p>B''";
    let module = parse(source, false, &Limits::default());
    let value = |code, block| {
        let budget = Budget::new(Limits::default());
        module.interpolate(code, source.find(block).unwrap(), &Samples::of(CONTACTS), &budget)
    };
    assert_eq!(value("reverse \"olleH\"", 'A'), Ok(Value::text("Hello")));
    assert_eq!(value("show m", 'A'), Ok(Value::text("42")));
    assert_eq!(value("s", 'B'), Ok(Value::text("Voss")));
    assert_eq!(value("m", 'B'), Err("the preview cannot evaluate `m`".into()));
    assert!(value("x", 'A').unwrap_err().starts_with("missing value for `x`"));
}
