//! What queries match and what rules construct.

mod diagnostics;
mod limits;
mod simulation;

use crate::program::Outcome;
use crate::syntax::testing::{self, answers, show};

fn run(program: &str, files: &[(&str, &str)]) -> Outcome {
    let limits = testing::limits(5_000_000);
    testing::run(&super::parse(program, &limits), files, limits)
}

#[track_caller]
fn check(program: &str, expected: &str) {
    assert_eq!(answers(&run(program, &[])), expected);
}

#[track_caller]
fn check_query(query: &str, sample: &str, expected: &str) {
    assert_eq!(answers(&run(&format!("GOAL r FROM {query} END"), &[("sample", sample)])), expected);
}

#[track_caller]
fn check_results(program: &str, sample: &str, expected: &str) {
    let outcome = run(program, &[("sample", sample)]);
    assert_eq!((&outcome.error, outcome.stop), (&None, None));
    assert_eq!(outcome.results.iter().map(show).collect::<Vec<_>>().join("; "), expected);
}

#[test]
fn the_papers_partial_and_descendant_patterns() {
    assert_eq!(
        answers(&run("CONSTRUCT f{a,b} END GOAL r FROM f{{var X}} END", &[])),
        "X=a(); X=b()"
    );
    let deep = run("CONSTRUCT f{g{a},h{b}} END GOAL r FROM f{{desc var X}} END", &[]);
    assert_eq!(answers(&deep), "X=g(a()); X=a(); X=h(b()); X=b()");
}

#[test]
fn four_kinds_of_brackets() {
    let sample = "<f><a/><b/><c/></f>";
    for (query, matches) in [
        ("f{c,a,b}", true),
        ("f{a,b}", false),
        ("f{{c,a}}", true),
        ("f{{a,a}}", false),
        ("f[a,b,c]", true),
        ("f[a,c,b]", false),
        ("f[[a,c]]", true),
        ("f[[c,a]]", false),
        ("f", false),
        ("f{{}}", true),
    ] {
        check_query(query, sample, if matches { "yes" } else { "" });
    }
}

#[test]
fn an_ordered_query_needs_ordered_data() {
    assert_eq!(answers(&run("CONSTRUCT f{a,b} END GOAL r FROM f[a,b] END", &[])), "");
    assert_eq!(answers(&run("CONSTRUCT f[a,b] END GOAL r FROM f{b,a} END", &[])), "yes");
}

#[test]
fn answers_are_a_set() {
    check_query("f{{ var X }}", "<f><a/><a/><b/></f>", "X=a(); X=b()");
    check_query("f{{ var X -> a{{}}, var _ }}", "<f><a>1</a><b/><c/></f>", "X=a(1)");
}

const PEOPLE: &str =
    "<all><p id='1' lang='en'><n>Ada</n><t>9</t><t>10</t></p><p id='2'><n>Bo</n></p></all>";

#[test]
fn optional_without_attributes_and_regular_expressions() {
    check_query("desc p{{ n{var N}, optional t{var T} }}", PEOPLE, "N=Ada T=9; N=Ada T=10; N=Bo");
    check_query("desc p{{ n{var N}, without t{{}} }}", PEOPLE, "N=Bo");
    check_query("desc p{{ attributes{{ id{var I} }} }}", PEOPLE, "I=1; I=2");
    check_query("desc p{{ attributes{ id{var I} } }}", PEOPLE, "I=2");
    check_query("desc p{{ attributes{{ id{var I}, without lang }} }}", PEOPLE, "I=2");
    check_query(
        "desc p{{ attributes{{ optional lang{var L ~> /^e/} }}, n{var N} }}",
        PEOPLE,
        "L=en N=Ada; N=Bo",
    );
    check_query(r"desc var T ~> /^\d\d$/", PEOPLE, "T=10");
    check_query(r"desc u{ /a\/b/ }", "<u>a/b</u>", "yes");
}

#[test]
fn without_waits_for_variables_that_are_bound_elsewhere() {
    let sample = "<r><have><i>1</i></have><want><i>1</i><i>2</i></want></r>";
    check_query("r{{ have{{ without i{var I} }}, want{{ i{var I} }} }}", sample, "I=2");
    check_query("and{ desc have{{ without i{var I} }}, desc want{{ i{var I} }} }", sample, "I=2");
}

#[test]
fn connectives() {
    check_query(
        "or{ desc n{var X}, desc t{var X}, desc n{var X} }",
        PEOPLE,
        "X=Ada; X=Bo; X=9; X=10",
    );
    check_query("and{ not desc p{{ n{var N}, t{{}} }}, desc n{var N} }", PEOPLE, "N=Bo");
    check_query("and{ desc n{var N}, not not desc p{{ n{var N}, t{{}} }} }", PEOPLE, "N=Ada");
    check_query("and{ desc n{var N}, or{ not desc p{{ n{var N}, t{{}} }}, x } }", PEOPLE, "N=Bo");
}

#[test]
fn conditions_compare_numbers_or_strings() {
    check_query("desc t{var T} WHERE var T < 10", PEOPLE, "T=9");
    check_query("desc t{var T} WHERE var T < \"9\"", PEOPLE, "T=10");
    check_query("desc var T ~> t{{}} WHERE not var T != 10.0", PEOPLE, "T=t(10)");
    check_query("desc p{{ t{var A}, t{var B} }} WHERE var A < var B", PEOPLE, "A=9 B=10");
    check_query("desc n{var N} WHERE or{ var N > 1, var N >= \"B\" }", PEOPLE, "N=Bo");
    let ids = "<f><i>9007199254740993</i><i>9007199254740992</i></f>";
    check_query("desc i{var I} WHERE var I = 9007199254740993", ids, "I=9007199254740993");
}

#[test]
fn a_rejection_names_its_first_candidate() {
    check_query(
        "desc t{var T} WHERE var T > 99",
        PEOPLE,
        "rejected: the `WHERE` condition rejected every match; the first candidate has T = \"9\"",
    );
    check_query(
        "and{ desc n{var X}, desc t{var X} }",
        PEOPLE,
        "rejected: each pattern matches, but never with the same values for their shared variables; \
         the first candidate has X = \"Ada\"",
    );
}

#[test]
fn a_join_within_a_document_stays_under_one_parent() {
    let sample = "<r><g><a>1</a><b>2</b></g><g><a>2</a><b>2</b><b>1</b></g></r>";
    check_query("r{{ g{{ a{var X}, b{var X} }} }}", sample, "X=2");
}

#[track_caller]
fn check_head(head: &str, expected: &str) {
    let body = "desc p{{ n{var N}, optional t{var T} }}";
    check_results(&format!("GOAL {head} FROM {body} END"), PEOPLE, expected);
}

#[test]
fn heads_group_by_their_free_variables() {
    check_head("p{ var N, all t{var T} }", "p(Ada,t(9),t(10)); p(Bo)");
    check_head("r{ all p{ var N, all var T } }", "r(p(Ada,9,10),p(Bo))");
    check_head("r{ all var N, some 1 var T }", "r(Ada,Bo,9)");
    check_head("r{ some 1 var T order by var T descending }", "r(10)");
    check_head("r{ all var N order by [ var T, var N ] }", "r(Ada,Bo)");
    check_head("r{ all var N order by var N descending }", "r(Bo,Ada)");
    check_head("p{ optional t{var T} with default none }", "p(t(9)); p(t(10)); p(none())");
    check_head(
        "p{ attributes{ name{var N} }, optional ts{ all var T } }",
        "p(@name=Ada,ts(9,10)); p(@name=Bo)",
    );
    check_head("all var N", "Ada; Bo");
}

const EDGES: &str = r#"
    CONSTRUCT edge["a","b"] END CONSTRUCT edge["b","c"] END CONSTRUCT edge["c","a"] END CONSTRUCT edge["d","a"] END
    CONSTRUCT path[var X, var Y] FROM edge[var X, var Y] END
"#;

#[test]
fn a_transitive_closure_ends_on_a_cycle() {
    for body in [
        "and{ edge[var X, var Y], path[var Y, var Z] }",
        "and{ path[var X, var Y], edge[var Y, var Z] }",
        "or{ edge[var X, var Z], and{ path[var X, var Y], path[var Y, var Z] } }",
    ] {
        let goal = "GOAL r{ all var Z order by var Z } FROM path[\"d\", var Z] END";
        check_results(
            &format!("{EDGES} CONSTRUCT path[var X, var Z] FROM {body} END {goal}"),
            "<x/>",
            "r(a,b,c)",
        );
    }
}

#[test]
fn negation_sees_a_finished_stratum() {
    let rules = "CONSTRUCT root{var X} FROM and{ edge[var X, var _], not path[var _, var X] } END
        CONSTRUCT path[var X, var Z] FROM and{ path[var X, var Y], edge[var Y, var Z] } END
        GOAL r{ all var X } FROM root{var X} END";
    check_results(&format!("{EDGES} {rules}"), "<x/>", "r(d)");
}

#[test]
fn unordered_terms_are_equal_in_any_order() {
    let program = "CONSTRUCT l{ f{a,b} } END CONSTRUCT m{ f{b,a} } END GOAL var X FROM and{ l{var X}, m{var X} } END";
    check_results(program, "<x/>", "f(a(),b())");
}

#[test]
fn rules_without_data_all_read_the_sample() {
    let program = "CONSTRUCT ts{ all var T } FROM desc t{var T} END CONSTRUCT ns{ all var N } FROM desc n{var N} END";
    check_results(program, PEOPLE, "ns(Ada,Bo)");
}

#[test]
fn a_rule_that_copies_is_queried_by_its_variables_label() {
    let program = r#"CONSTRUCT var P FROM in{ resource{"sample"}, desc var P ~> p{{}} } END
        GOAL var N FROM p{{ n{var N} }} END"#;
    check_results(program, PEOPLE, "Ada; Bo");
}

#[test]
fn errors_name_what_is_missing() {
    check(r#"GOAL r FROM in{ resource{"file:a.xml"}, a } END"#, "error: file:a.xml is missing");
    check(
        "CONSTRUCT path END GOAL r FROM pth END",
        "error: no rule constructs `pth`; did you mean `path`?",
    );
    check("CONSTRUCT a END GOAL r FROM and{ a, not other } END", "yes");
    check(
        "CONSTRUCT a{var X} END GOAL r FROM a{{}} END",
        "error: rule `a` has an error: variable `X` is not bound by the rule body",
    );
}
