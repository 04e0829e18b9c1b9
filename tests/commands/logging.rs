//! The log of the commands, and how its level is set.

use offside_test_support::{Run, Sandbox, sandbox};

fn run_with_variable(sandbox: &Sandbox, level: &str, arguments: &[&str]) -> Run {
    let mut command = sandbox.command(arguments);
    command.env("OFFSIDE_LOG", level);
    Run::of(command, b"")
}

#[test]
fn the_log_is_empty_by_default_and_never_on_standard_output() {
    let sandbox = sandbox!("a.oxml" => "<a>b", "offside.toml" => "");
    let quiet = sandbox.run(&["render", "a.oxml"]);
    assert_eq!(quiet.stderr, "");
    assert_eq!(run_with_variable(&sandbox, "", &["render", "a.oxml"]).stderr, "");

    let logged = run_with_variable(&sandbox, "DEBUG", &["render", "a.oxml"]);
    assert_eq!(logged.status, 0);
    assert_eq!(logged.stdout, quiet.stdout);
    for part in [env!("CARGO_PKG_VERSION"), "loaded settings", "a.oxml"] {
        assert!(logged.stderr.contains(part), "{logged:?}");
    }
}

#[test]
fn the_flag_wins_over_the_variable_before_and_after_the_command() {
    let sandbox = sandbox!();
    assert_eq!(run_with_variable(&sandbox, "trace", &["--log-level", "off", "check"]).stderr, "");
    let run = run_with_variable(&sandbox, "off", &["check", "--log-level", "info"]);
    assert!(run.stderr.contains("INFO"), "{run:?}");
}

#[test]
fn a_bad_flag_is_an_error_and_a_bad_variable_a_warning() {
    let sandbox = sandbox!();
    let flag = sandbox.run(&["check", "--log-level", "loud"]);
    assert_eq!(flag.status, 2);
    assert!(flag.stderr.contains("off, error, warn, info, debug, trace"), "{flag:?}");

    let variable = run_with_variable(&sandbox, "loud", &["check"]);
    assert_eq!(variable.status, 0);
    let message = "ignoring OFFSIDE_LOG: `loud` is not a log level; \
                   expected `off`, `error`, `warn`, `info`, `debug` or `trace`";
    assert!(variable.stderr.contains(message), "{variable:?}");
}

#[test]
fn the_preprocessor_reads_the_variable() {
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_offside-pp"));
    sandbox.write("A.curry", "main = 1\n");
    let run = run_with_variable(&sandbox, "debug", &["A.curry", "A.curry", "out"]);
    assert_eq!(run.status, 0);
    assert!(run.stderr.contains("DEBUG") && run.stderr.contains("A.curry"), "{run:?}");
}
