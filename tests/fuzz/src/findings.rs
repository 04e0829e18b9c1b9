//! Inputs on which the fuzzer broke a promise, cut down. The targets hold the assertions.

const FINDINGS: &[(&str, &str)] =
    &[("hamlet", "<a b=c\n  d=\"e \n"), ("import", "<style></style\"")];

#[test]
fn no_finding_comes_back() {
    for (target, input) in FINDINGS {
        println!("{target}: {input:?}");
        crate::run(target, input.as_bytes());
    }
}
