//! The released commands, flags, JSON keys and diagnostic codes.

use std::collections::BTreeMap;

use offside_test_support::{Sandbox, sandbox};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::project;
use crate::recorded::assert_compatible;

/// A run of `offside` in a fresh copy of the project, and its outcome.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Call {
    /// Separated by spaces.
    arguments: String,
    /// The project file that is piped in.
    stdin: Option<String>,
    status: i32,
    /// The exact output, if it contains no wording.
    stdout: Option<String>,
    json: Option<Value>,
    /// Parts of the output or of the error output.
    #[serde(default)]
    mentions: Vec<String>,
    /// The new text of each file that changes.
    #[serde(default)]
    writes: BTreeMap<String, String>,
}

fn released_codes() -> impl Iterator<Item = &'static str> {
    include_str!("format-1/codes.tsv").lines().map(|row| row.split_once('\t').unwrap().0)
}

fn replay(call: Call) {
    let sandbox = project::copy();
    let mut expected_files = project::files_in(sandbox.root());
    expected_files.extend(call.writes);

    let label = format!("`offside {}`", call.arguments);
    let arguments: Vec<&str> = call.arguments.split(' ').collect();
    let input = call.stdin.map(|name| sandbox.read(&name)).unwrap_or_default();
    let run = sandbox.run_with_input(&arguments, input);

    assert_eq!(run.status, call.status, "{label}: {run:#?}");
    if let Some(stdout) = &call.stdout {
        assert_eq!(&run.stdout, stdout, "{label}");
    }
    if let Some(recorded) = &call.json {
        let mut actual = run.json();
        if arguments[0] == "check" {
            let diagnostics = actual.as_array_mut().unwrap();
            diagnostics.retain(|it| released_codes().any(|code| it["code"] == code));
        }
        assert_compatible(&actual, recorded, &label);
    }
    for part in &call.mentions {
        let is_mentioned = run.stdout.contains(part) || run.stderr.contains(part);
        assert!(is_mentioned, "{label} does not mention `{part}`: {run:#?}");
    }
    assert_eq!(project::files_in(sandbox.root()), expected_files, "the files after {label}");
}

#[test]
fn commands_have_their_released_results() {
    let calls: Vec<Call> = serde_json::from_str(include_str!("format-1/commands.json")).unwrap();
    for call in calls {
        replay(call);
    }
}

#[test]
fn the_released_settings_are_valid() {
    let run =
        project::copy().run(&["check", "offside.toml", "limits/offside.toml", "--format=json"]);
    assert_eq!(run.json(), json!([]));
}

#[test]
fn each_released_code_can_be_explained_configured_and_suppressed() {
    let sandbox = sandbox!();
    let mut settings = String::from("[rules]\n");
    let mut template = String::new();
    for code in released_codes() {
        assert_eq!(sandbox.run(&["explain", code]).status, 0, "{code}");
        settings += &format!("{code} = \"error\"\n");
        template += &format!("<!-- offside-ignore {code} -->\n<p>\n");
    }
    sandbox.write("offside.toml", settings);
    sandbox.write("a.ohtml", template);
    assert_eq!(sandbox.run(&["check", "--format", "json"]).json(), json!([]));
}

#[test]
fn the_preprocessor_takes_the_released_arguments() {
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_offside-pp"));
    sandbox.write("in.curry", "x = ``xml <a>b''\n");
    let run = sandbox.run(&["A.curry", "in.curry", "out.curry", "--option", "value"]);
    assert_eq!(run.status, 0, "{run:?}");
    assert_eq!(sandbox.read("out.curry"), "x = [XElem \"a\" [] [XText (\"b\")]]\n");
}
