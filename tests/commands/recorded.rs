//! Agreement with what currypp did with each recorded module.

use offside_test_support::{Sandbox, sandbox};
use serde_json::{Value, json};

fn file_name(case: &Value) -> String {
    format!("{}.curry", case["name"].as_str().unwrap())
}

fn sandbox_with(cases: &[Value]) -> Sandbox {
    assert_eq!(cases.len(), 377);
    let sandbox = sandbox!();
    for case in cases {
        sandbox.write(&file_name(case), case["source"].as_str().unwrap());
    }
    sandbox
}

#[test]
fn what_currypp_rejects_is_an_error_and_what_it_warns_of_is_reported() {
    let cases = offside_cases::currypp();
    let reported = sandbox_with(&cases).run(&["check", ".", "--format", "json"]).json();
    let reported = reported.as_array().unwrap();
    for case in &cases {
        let name = file_name(case);
        let diagnostics: Vec<_> = reported.iter().filter(|it| it["path"] == name).collect();
        let has_error = diagnostics.iter().any(|it| it["severity"] == "error");
        assert_eq!(has_error, case["outcome"] != "ok", "{case}: {diagnostics:#?}");

        let Some(blocks) = case["blocks"].as_array() else { continue };
        if blocks.iter().any(|block| block["warnings"] != json!([])) {
            assert!(!diagnostics.is_empty(), "{case}");
        }
    }
}

#[test]
fn trees_and_translations_agree_with_currypp() {
    let cases = offside_cases::currypp();
    let sandbox = sandbox_with(&cases);
    for case in cases.iter().filter(|case| case["outcome"] == "ok") {
        let recorded_blocks = case["blocks"].as_array().unwrap();
        let trees = sandbox.run(&["tree", &file_name(case), "--format", "json"]).json();
        let blocks = trees["blocks"].as_array().unwrap();
        assert_eq!(blocks.len(), recorded_blocks.len(), "{case}");
        for (block, recorded) in blocks.iter().zip(recorded_blocks) {
            assert_eq!(block["nodes"], recorded["nodes"], "{case}");
            assert_eq!(block["curry"], recorded["curry"], "{case}");
        }
    }
}
