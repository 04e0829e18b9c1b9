//! `offside-pp`, called as the Curry front end calls it.

use offside_test_support::{Run, Sandbox};

/// Returns the run, and the output file if one was written.
fn preprocess(module: &str) -> (Run, Option<String>) {
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_offside-pp"));
    sandbox.write("Shop.curry", "untouched");
    sandbox.write("in.curry", module);
    let run = sandbox.run(&["Shop.curry", "in.curry", "out.curry", "--extra", "foreigncode"]);
    assert_eq!(sandbox.read("Shop.curry"), "untouched");
    (run, std::fs::read_to_string(sandbox.path("out.curry")).ok())
}

#[test]
fn it_translates_by_the_standard_reading_even_without_the_pragma() {
    let (run, output) = preprocess("x = ``html\n  <my-card>a<br>b''\ny = 1\n");
    assert_eq!(run.status, 0);
    let card = "htmlStruct \"my-card\" [] [htmlText \"a\",htmlStruct \"br\" [] [],htmlText \"b\"]";
    assert_eq!(output.unwrap(), format!("x = [{card}]\n\ny = 1\n"));
}

#[test]
fn it_rejects_other_languages_and_broken_blocks_with_their_position() {
    let (run, output) = preprocess("\nx = ``regex a*''\n");
    assert_eq!(run.status, 1, "{run:?}");
    assert!(run.stderr.contains("currypp"), "{run:?}");
    assert!(run.stderr.contains("Shop.curry:2:5"), "{run:?}");
    assert_eq!(output, None);
    assert!(preprocess("x = ``xml\n  <a>{b''").0.stderr.contains("Shop.curry:2:6"));
}

#[test]
fn it_never_writes_to_the_original() {
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_offside-pp"));
    sandbox.write("A.curry", "x = ``xml a''");
    assert_eq!(sandbox.run(&["A.curry", "A.curry", "./A.curry"]).status, 2);
    assert_eq!(sandbox.read("A.curry"), "x = ``xml a''");
}
