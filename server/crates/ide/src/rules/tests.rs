//! The rules' pages: their examples are true, and the manual has them as they are.

use std::fmt::Write;
use std::path::PathBuf;

use expect_test::expect_file;

use super::{Rule, all};
use crate::check::harness::{open, prove, with_context};

fn sorted_rules() -> Vec<&'static Rule> {
    let mut rules: Vec<_> = all().collect();
    rules.sort_by_key(|rule| rule.code);
    rules
}

#[test]
fn codes_are_unique_and_pages_say_why() {
    let rules = sorted_rules();
    assert_eq!(rules.windows(2).find(|pair| pair[0].code == pair[1].code), None);
    for rule in rules {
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

/// `UPDATE_EXPECT=1 cargo test -p offside-ide manual` writes the pages.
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
        assert!(name == "README" || super::find(&name).is_some(), "{name} is no rule's page");
    }
}
