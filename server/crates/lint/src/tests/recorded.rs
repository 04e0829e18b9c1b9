//! The rules agree with the recorded results of other tools.

use offside_base::Severity;

use super::harness::{diagnose, fixed, open, with_context};
use crate::engine::unfiltered;

#[test]
fn diagnostics_predict_the_errors_and_warnings_of_currypp() {
    for case in offside_cases::currypp() {
        let name = &case["name"];
        let source = case["source"].as_str().unwrap();
        let found = with_context(&open("curry", source), unfiltered);

        let has_error = found.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
        assert_eq!(has_error, case["outcome"] != "ok", "{name}: {found:#?}");

        let mut blocks = case["blocks"].as_array().into_iter().flatten();
        if blocks.any(|block| block["warnings"].as_array().is_some_and(|list| !list.is_empty())) {
            assert!(!found.is_empty(), "{name}: currypp warns, but nothing is reported");
        }

        // This asserts that fix-all converges.
        fixed("curry", source);
    }
}

#[test]
fn invalid_nesting_agrees_with_the_recorded_verdicts() {
    for (chain, verdict) in offside_cases::html_nesting() {
        let text: String = chain.split(' ').map(|name| format!("<{name}>")).collect();
        let is_reported =
            diagnose("ohtml", &text).iter().any(|found| found.code == "invalid-nesting");
        assert_eq!(is_reported, verdict == "refused", "{chain}");
    }
}
