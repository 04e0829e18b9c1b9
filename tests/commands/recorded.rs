//! The recorded currypp cases, through `check` and `tree`.

use offside_test_support::{repository, sandbox};
use serde_json::Value;

#[test]
fn what_currypp_refuses_is_an_error_and_what_it_warns_of_is_reported() {
    let cases = std::fs::read_to_string(repository("tests/cases/currypp.jsonl")).unwrap();
    let cases: Vec<Value> = cases.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let (sandbox, file) =
        (sandbox!(), |case: &Value| format!("{}.curry", case["name"].as_str().unwrap()));
    cases.iter().for_each(|case| sandbox.write(&file(case), case["source"].as_str().unwrap()));
    let reported = sandbox.run(&["check", ".", "--format", "json"]).json();
    for case in &cases {
        let found: Vec<_> = reported
            .as_array()
            .unwrap()
            .iter()
            .filter(|found| found["path"] == file(case))
            .collect();
        assert_eq!(
            found.iter().any(|found| found["severity"] == "error"),
            case["outcome"] != "ok",
            "{case}: {found:#?}"
        );
        let Some(blocks) = case["blocks"].as_array() else { continue };
        assert!(
            blocks.iter().all(|block| block["warnings"] == Value::Array(vec![]))
                || !found.is_empty(),
            "{case}"
        );
        let trees = sandbox.run(&["tree", &file(case), "--format", "json"]).json();
        let shown = |blocks: &[Value]| {
            blocks
                .iter()
                .map(|block| (block["nodes"].clone(), block["curry"].clone()))
                .collect::<Vec<_>>()
        };
        assert_eq!(shown(trees["blocks"].as_array().unwrap()), shown(blocks), "{case}");
    }
}
