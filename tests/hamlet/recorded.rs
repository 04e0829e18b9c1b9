//! Agreement with what shakespeare did with each recorded template.

use offside_test_support::{repository, sandbox};
use serde_json::Value;

fn cases() -> Vec<Value> {
    let lines = std::fs::read_to_string(repository("tests/cases/hamlet.jsonl")).unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn file(case: &Value) -> String {
    format!("{}.hamlet", case["name"].as_str().unwrap())
}

#[test]
fn there_is_an_error_exactly_where_hamlet_refuses() {
    let (sandbox, cases) = (sandbox!(), cases());
    cases.iter().for_each(|case| sandbox.write(&file(case), case["source"].as_str().unwrap()));
    let found = sandbox.run(&["check", "--format", "json"]).json();
    assert_eq!(cases.len(), 201);
    for case in &cases {
        let is_error = |it: &Value| it["path"] == file(case) && it["severity"] == "error";
        assert_eq!(
            found.as_array().unwrap().iter().any(is_error),
            case["accepted"] == false,
            "{case}"
        );
    }
}

#[test]
fn pages_agree_before_and_after_formatting() {
    let sandbox = sandbox!();
    for case in cases().iter().filter(|case| case["html"].is_string()) {
        let name = file(case);
        sandbox.write(&name, case["source"].as_str().unwrap());
        sandbox.write("data.json", case["data"].to_string());
        for _ in ["as written", "formatted"] {
            let run = sandbox.run(&["render", &name, "--data", "data.json"]);
            assert_eq!((run.status, &*run.stdout), (0, case["html"].as_str().unwrap()), "{case}");
            sandbox.run(&["fmt", &name]);
        }
    }
}
