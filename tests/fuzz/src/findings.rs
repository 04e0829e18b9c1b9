//! Runs the targets without the fuzzer: on its minimized findings, and on the recorded cases.

/// Each is a target and an input.
const FINDINGS: &[(&str, &str)] =
    &[("hamlet", "<a b=c\n  d=\"e \n"), ("import", "<style></style\"")];

fn run(target: &str, input: &str) {
    // The test harness shows this if the target panics.
    println!("{target}: {input:?}");
    crate::run(target, input.as_bytes());
}

#[test]
fn findings_stay_fixed() {
    for (target, input) in FINDINGS {
        run(target, input);
    }
}

#[test]
fn recorded_cases_violate_no_invariant() {
    for case in offside_cases::currypp() {
        run("curry", case["source"].as_str().unwrap());
    }
    for case in offside_cases::hamlet() {
        run("hamlet", case["source"].as_str().unwrap());
    }
}
