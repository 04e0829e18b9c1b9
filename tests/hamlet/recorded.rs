//! Agreement with what shakespeare did with each recorded template.

use offside_test_support::{Sandbox, sandbox};
use serde_json::Value;

fn file_name(case: &Value) -> String {
    format!("{}.hamlet", case["name"].as_str().unwrap())
}

#[track_caller]
fn assert_renders_recorded_page(sandbox: &Sandbox, case: &Value) {
    let run = sandbox.run(&["render", &file_name(case), "--data", "data.json"]);
    assert_eq!(run.status, 0, "{case}: {run:?}");
    assert_eq!(run.stdout, case["html"].as_str().unwrap(), "{case}");
}

#[test]
fn there_is_an_error_exactly_where_hamlet_rejects() {
    let sandbox = sandbox!();
    let cases = offside_cases::hamlet();
    assert_eq!(cases.len(), 201);
    for case in &cases {
        sandbox.write(&file_name(case), case["source"].as_str().unwrap());
    }
    let reported = sandbox.run(&["check", "--format", "json"]).json();
    let diagnostics = reported.as_array().unwrap();
    for case in &cases {
        let name = file_name(case);
        let has_error =
            diagnostics.iter().any(|it| it["path"] == name && it["severity"] == "error");
        assert_eq!(has_error, case["accepted"] == false, "{case}");
    }
}

#[test]
fn pages_agree_before_and_after_formatting() {
    // An unusual width makes the formatter move the nested lines.
    let sandbox = sandbox!("offside.toml" => "format.indent = 3");
    let mut changed_count = 0;
    for case in offside_cases::hamlet().iter().filter(|case| case["html"].is_string()) {
        let name = file_name(case);
        let source = case["source"].as_str().unwrap();
        sandbox.write(&name, source);
        sandbox.write("data.json", case["data"].to_string());
        assert_renders_recorded_page(&sandbox, case);

        let run = sandbox.run(&["fmt", &name]);
        assert_eq!(run.status, 0, "{case}: {run:?}");
        assert_eq!(run.stderr, "", "the formatter skipped {case}");
        assert_renders_recorded_page(&sandbox, case);
        if sandbox.read(&name) != source {
            changed_count += 1;
        }
    }
    assert!(changed_count >= 40, "only {changed_count} templates were reformatted");
}
