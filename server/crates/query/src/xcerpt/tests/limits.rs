//! Endless, huge and deeply nested programs. Work is counted in steps, so these do not depend on
//! time.

use crate::program::{Outcome, Program};
use crate::syntax::testing::{self, Files, limits, on_large_stack};
use crate::xcerpt::{GRAMMAR, parse};
use crate::{Budget, Limits, Stop};

fn run(program: &str, sample: &str, limits: Limits) -> Outcome {
    testing::run(&parse(program, &limits), &[("sample", sample)], limits)
}

fn repeated(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

const NUMBERS: &str = "CONSTRUCT n{ z } END CONSTRUCT n{ s{ var X } } FROM n{ var X } END";

#[test]
fn an_endless_rule_returns_the_answers_so_far() {
    let goal = format!("{NUMBERS} GOAL r{{ all var X }} FROM n{{ var X }} END");
    let nested = run(&goal, "", Limits { nesting: 30, endless_matches: 10, ..limits(1_000_000) });
    assert_eq!((nested.matches.len(), nested.stop), (10, Some(Stop::Endless(10))));
    assert_eq!(nested.results[0].children().count(), 10);
    assert!(nested.notes[0].contains("nesting"), "{:?}", nested.notes);

    let spent = run(&goal, "", limits(20_000));
    assert!(matches!(spent.stop, Some(Stop::Steps(_))));
    assert!(spent.matches.len() > 10 && spent.results.len() == 1);
}

#[test]
fn terms_that_double_end_at_the_memory_limit() {
    let program = "CONSTRUCT n{ z } END CONSTRUCT n{ p[ var X, var X ] } FROM n{ var X } END";
    let outcome = run(program, "", Limits { values: 20_000, ..limits(u64::MAX) });
    assert!(matches!(outcome.stop, Some(Stop::Values(_))), "{:?}", outcome.stop);
    assert!(!outcome.results.is_empty());
}

#[test]
fn an_incomplete_relation_is_not_negated() {
    let program = format!("{NUMBERS} GOAL r FROM not n{{ s{{s{{s{{s{{s{{z}}}}}}}}}} }} END");
    let outcome =
        testing::run(&parse(&program, &limits(0)), &[], Limits { nesting: 3, ..limits(100_000) });
    assert_eq!((outcome.matches.len(), outcome.stop), (0, Some(Stop::Nesting(3))));
}

#[test]
fn a_huge_search_stops_at_the_limit_on_matches() {
    let sample = format!("<f>{}</f>", repeated(1_000, |n| format!("<a>{n}</a>")));
    let outcome = run(
        "GOAL r{ all var C } FROM f{{ var A, var B, var C }} END",
        &sample,
        Limits { matches: 50, ..limits(100_000) },
    );
    assert_eq!((outcome.matches.len(), outcome.stop), (50, Some(Stop::Matches(50))));
}

#[test]
fn parts_without_variables_do_not_multiply_the_search() {
    let sample = format!("<f><b>1</b>{}</f>", "<a/>".repeat(1_000));
    let outcome = run("GOAL var X FROM f{{ a, a, a, b{ var X } }} END", &sample, limits(100_000));
    assert_eq!((outcome.matches.len(), outcome.stop), (1, None));
}

#[test]
fn joins_take_steps_in_proportion_to_their_input() {
    let count = 2_000;
    let sample = format!(
        "<r>{}</r>",
        repeated(count, |n| format!("<a><k>{n}</k></a><b><k>{n}</k><v>{n}</v></b>"))
    );
    for body in [
        "and{ desc a{ k{var K} }, desc b{ k{var K}, v{var V} } }",
        "and{ desc a{ k{var K} }, desc v{ var V }, desc b{ k{var K}, v{var V} } }",
        "and{ desc b{ k{var K}, v{var V} }, not desc a{ k{var K}, v{var V} } }",
        "r{{ a{ k{var K} }, b{ k{var K}, v{var V} } }}",
        "r[[ desc k{var V}, desc k{var V} ]]",
    ] {
        let outcome = run(
            &format!("GOAL r{{ all var V }} FROM {body} END"),
            &sample,
            limits(200 * count as u64),
        );
        assert_eq!((outcome.matches.len(), outcome.stop), (count, None), "{body}");
    }
}

#[test]
fn a_recursion_does_not_redo_earlier_rounds() {
    let count = 2_000;
    let sample =
        format!("<r>{}</r>", repeated(count, |n| format!("<e><a>{n}</a><b>{}</b></e>", n + 1)));
    let program = r#"CONSTRUCT at{ 0 } END
        CONSTRUCT at{ var B } FROM and{ in{ resource{ "sample" }, desc e{ a{var A}, b{var B} } }, at{ var A } } END"#;
    let outcome = run(program, &sample, limits(400 * count as u64));
    assert_eq!((outcome.matches.len(), outcome.stop), (count, None));
}

#[test]
fn reading_a_large_elements_text_counts_as_work() {
    let sample = format!("<f>{}</f>", repeated(1_000, |n| format!("<a>{n}</a>")));
    let body = "FROM var F ~> f{{ var A }}";
    for rule in [
        format!("GOAL r {body} WHERE var F != var A END"),
        format!("GOAL r{{ all var A order by var F }} {body} END"),
        format!("GOAL r{{ var A, attributes{{ k{{ var F }} }} }} {body} END"),
    ] {
        assert_eq!(run(&rule, &sample, limits(100_000)).stop, Some(Stop::Steps(100_000)), "{rule}");
    }
}

#[test]
fn a_cancelled_recursion_stops() {
    let program = parse(NUMBERS, &Limits::default());
    let outcome = program.run(0, &Files(&[]), &Budget::cancellable(limits(u64::MAX), &|| true));
    assert_eq!(outcome.stop, Some(Stop::Cancelled));
}

#[test]
fn nesting_is_rejected_past_the_limit_without_recursion() {
    for (open, close) in [("a{ ", " }"), ("desc ", ""), ("not ", "")] {
        let text =
            format!("GOAL r FROM {}b{} END GOAL ok END", open.repeat(50_000), close.repeat(50_000));
        let program = parse(&text, &Limits::default());
        assert!(program.outline().errors[0].message.contains("2000 levels deep (`limits.nesting`"));
        assert_eq!(program.outline().queries.len(), 1);
        assert_eq!(GRAMMAR.highlight(&text, 0..text.len(), 2_000).len(), 3);
    }
}

fn nested_to_the_limit(inner: &str) -> String {
    format!("{}{inner}{}", "a{ ".repeat(2_000), " }".repeat(2_000))
}

#[test]
fn nesting_up_to_the_limit_runs() {
    on_large_stack(|| {
        let data = nested_to_the_limit("1");
        let query = nested_to_the_limit("var X");
        let program = format!("CONSTRUCT {data} END GOAL var X FROM desc var X ~> /1/ END");
        assert_eq!(testing::answers(&run(&program, "", limits(u64::MAX))), "X=1");
        let outcome = run(&format!("GOAL var X FROM {query} END"), "<a><a/></a>", limits(u64::MAX));
        assert_eq!(testing::answers(&outcome), "");
    });
}

#[test]
fn a_long_chain_of_rules_needs_no_stack() {
    let rules =
        repeated(3_000, |n| format!("CONSTRUCT r{}{{ var X }} FROM r{n}{{ var X }} END\n", n + 1));
    assert_eq!(
        testing::answers(&run(&format!("CONSTRUCT r0{{ 7 }} END {rules}"), "", limits(u64::MAX))),
        "X=7"
    );
}
