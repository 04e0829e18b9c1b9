//! The rules' pages: their examples are true, and the manual has them as they are.

use std::fmt::Write;
use std::path::PathBuf;

use expect_test::expect_file;

use super::harness::{open, prove, with_context};
use crate::rules::{Rule, all, find};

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
fn pages_have_a_summary_and_say_why() {
    for rule in all() {
        assert!(
            rule.page().contains("\n## Why\n") && rule.summary().ends_with('.'),
            "{}",
            rule.code
        );
    }
}

#[test]
fn bad_examples_draw_their_rule_and_good_ones_do_not() {
    for rule in all() {
        // An example in plain text needs other files.
        for example in rule.examples().iter().filter(|example| example.extension != "text") {
            let document = open(example.extension, &example.text);
            let found = with_context(&document, |cx| {
                [crate::diagnostics(cx), crate::slow_diagnostics(cx)].concat()
            });
            let is_drawn = found.iter().any(|diagnostic| diagnostic.code == rule.code);
            assert_eq!(is_drawn, example.is_bad, "{} in\n{}\n{found:#?}", rule.code, example.text);
            let shown = prove(example.extension, &example.text);
            assert!(
                example.is_bad || shown.is_empty(),
                "the good example of {} draws {shown}",
                rule.code
            );
        }
    }
}

/// `UPDATE_EXPECT=1 cargo test -p offside-lint manual` writes the pages.
#[test]
fn the_manual_has_the_current_pages() {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../docs/rules");
    let mut index = String::from(
        "# Rules\n\nThese pages are generated from the rules' source; `offside explain CODE` prints the same.\n\
         [Checks](../checks.md) says how to change a level, suppress a finding and apply fixes.\n\n\
         | Code | Level | Finds |\n|---|---|---|\n",
    );
    for rule in sorted_rules() {
        let (code, summary) = (rule.code, rule.summary().replace('|', "\\|"));
        writeln!(index, "| [{code}]({code}.md) | {} | {summary} |", rule.severity.name()).unwrap();
        expect_file![folder.join(format!("{code}.md"))].assert_eq(&rule.page());
    }
    expect_file![folder.join("README.md")].assert_eq(&index);
    for page in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = page.file_stem().unwrap().to_string_lossy();
        assert!(name == "README" || find(&name).is_some(), "{name} is no rule's page");
    }
}
