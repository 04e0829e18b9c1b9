//! The rules' pages: their examples are correct, and the manual's copies are up to date.

use std::fmt::Write;
use std::path::PathBuf;

use expect_test::expect_file;

use super::harness::{open, snapshot, with_context};
use crate::rules::{Example, Rule, all, find};

const INDEX_HEADER: &str = "\
# Rules

These pages are generated from the rules' source; `offside explain CODE` prints the same text.
[Checks](../checks.md) explains how to change a level, suppress a diagnostic and apply fixes.

| Code | Level | Finds |
|---|---|---|
";

fn sorted_rules() -> Vec<&'static Rule> {
    let mut rules: Vec<_> = all().collect();
    rules.sort_by_key(|rule| rule.code);
    rules
}

/// A rule cannot be declared without its code in `CODES`, so this finds one that can report but is
/// missing from its family's list.
#[test]
fn every_code_has_exactly_one_listed_rule() {
    let listed: Vec<&str> = sorted_rules().iter().map(|rule| rule.code).collect();
    assert_eq!(listed, offside_base::CODES);
}

#[test]
fn pages_have_a_summary_and_a_why_section() {
    for rule in all() {
        assert!(rule.summary().ends_with('.'), "{}: the summary is not a sentence", rule.code);
        assert!(rule.page().contains("\n## Why\n"), "{}: missing `## Why`", rule.code);
    }
}

#[test]
fn bad_examples_trigger_their_rule_and_good_ones_are_clean() {
    for rule in all() {
        // A plain-text example depends on other files, so it cannot be run.
        for example in rule.examples().iter().filter(|example| example.extension != "text") {
            check_example(rule, example);
        }
    }
}

fn check_example(rule: &Rule, example: &Example) {
    let code = rule.code;
    let found = with_context(&open(example.extension, &example.text), |cx| {
        [crate::diagnostics(cx), crate::slow_diagnostics(cx)].concat()
    });
    let is_triggered = found.iter().any(|diagnostic| diagnostic.code == code);
    assert_eq!(is_triggered, example.is_bad, "{code} in\n{}\n{found:#?}", example.text);

    // This also tests the fixes of a bad example.
    let output = snapshot(example.extension, &example.text);
    assert!(example.is_bad || output.is_empty(), "the good example of {code} triggers {output}");
}

/// `UPDATE_EXPECT=1 cargo test -p offside-lint manual` writes the pages.
#[test]
fn the_manual_has_the_current_pages() {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../docs/rules");
    let mut index = INDEX_HEADER.to_owned();
    for rule in sorted_rules() {
        let code = rule.code;
        let summary = rule.summary().replace('|', "\\|");
        writeln!(index, "| [{code}]({code}.md) | {} | {summary} |", rule.severity.name()).unwrap();
        expect_file![folder.join(format!("{code}.md"))].assert_eq(&rule.page());
    }
    expect_file![folder.join("README.md")].assert_eq(&index);

    for entry in folder.read_dir().unwrap() {
        let page = entry.unwrap().path();
        let name = page.file_stem().unwrap().to_string_lossy();
        assert!(name == "README" || find(&name).is_some(), "there is no rule for {name}.md");
    }
}
