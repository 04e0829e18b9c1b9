//! `check`, `tree`, `render`, `expand` and `fmt` on ordinary input.

use offside_test_support::sandbox;
use serde_json::json;

#[test]
fn check_is_quiet_when_nothing_is_wrong() {
    let sandbox = sandbox!("a.ohtml" => "<p>a\n");
    let run = sandbox.run(&["check", "a.ohtml"]);
    assert_eq!(run.status, 0);
    assert_eq!(run.stdout, "");
    assert_eq!(run.stderr, "");
    assert_eq!(sandbox.run(&["check", "--format", "json"]).json(), json!([]));
}

#[test]
fn check_reports_in_each_format() {
    let sandbox = sandbox!("a,b.ohtml" => "<div>\n  <p>😀</b>\n");
    let text = sandbox.run(&["check", "."]);
    assert_eq!(text.status, 1);
    assert!(text.stdout.starts_with("warning[stray-end-tag]: "), "{text:?}");
    assert!(text.stdout.contains("--> a,b.ohtml:2:7"), "{text:?}");
    assert!(text.stdout.contains("2 |   <p>😀</b>\n  |        ^^^^"), "{text:?}");
    let diagnostic = &sandbox.run(&["check", ".", "--format", "json"]).json()[0];
    assert_eq!(diagnostic["start"], json!({"line": 2, "column": 7}));
    assert_eq!(diagnostic["end"], json!({"line": 2, "column": 11}));
    let github = sandbox.run(&["check", ".", "--format", "github"]).stdout;
    assert!(
        github.starts_with(
            "::warning file=a%2Cb.ohtml,line=2,col=7,endLine=2,endColumn=11,title=stray-end-tag::"
        ),
        "{github}"
    );
}

#[test]
fn escape_codes_in_a_file_do_not_reach_the_terminal() {
    let sandbox = sandbox!("a\u{1b}[2J.oxml" => "<p>\u{1b}[31m\u{9b}0m</b>");
    for command in ["check", "tree"] {
        let run = sandbox.run(&[command, "a\u{1b}[2J.oxml"]);
        assert!(run.stdout.contains("[31m"), "{command}");
        assert!(!(run.stdout + &run.stderr).contains(['\u{1b}', '\u{9b}']), "{command}");
    }
}

#[test]
fn tree_draws_each_block() {
    let sandbox = sandbox!("A.curry" => "\nx = ``html\n  <ul>\n    <li>a\n    <li>{b}''\n");
    let expected =
        "html block at line 2 (currypp reading)\nul\n├─ li\n│  └─ \"a\\n\"\n└─ li\n   └─ {b}\n";
    assert_eq!(sandbox.run(&["tree", "A.curry"]).stdout, expected);
}

#[test]
fn render_fills_in_data_and_names_what_is_missing() {
    let sandbox = sandbox!(
        "a.ohtml" => "<p>{user.name} \\{x}\n",
        "d.json" => r#"{"user": {"name": "<i>"}}"#,
        "e.json" => "{}",
        "f.json" => "{\n é",
    );
    assert_eq!(
        sandbox.run(&["render", "a.ohtml", "--data", "d.json"]).stdout,
        "<p>&lt;i&gt; {x}</p>\n"
    );
    let missing = sandbox.run(&["render", "a.ohtml", "--data", "e.json"]);
    assert_eq!(missing.status, 1);
    assert_eq!(missing.stdout, "");
    assert!(missing.stderr.contains("a.ohtml:1:4"), "{missing:?}");
    assert!(missing.stderr.contains("`user.name`"), "{missing:?}");
    let broken = sandbox.run(&["render", "a.ohtml", "--data", "f.json"]);
    assert_eq!(broken.status, 2, "{broken:?}");
    assert!(broken.stderr.contains("f.json:2:2: not valid JSON"), "{broken:?}");
}

#[test]
fn expand_translates_or_rejects() {
    let sandbox =
        sandbox!("A.curry" => "x = ``xml\n  <a>\n  ''\ny = 1\n", "B.curry" => "x = ``xml <a");
    assert_eq!(sandbox.run(&["expand", "A.curry"]).stdout, "x = [XElem \"a\" [] []]\n\n\ny = 1\n");
    let rejected = sandbox.run(&["expand", "B.curry"]);
    assert_eq!(rejected.status, 1, "{rejected:?}");
    assert!(rejected.stdout.is_empty(), "{rejected:?}");
    assert!(rejected.stderr.contains("B.curry:1:5"), "{rejected:?}");
}

#[test]
fn fmt_checks_and_rewrites() {
    let sandbox =
        sandbox!("a.ohtml" => "<ul>\n     <li>a", "broken.ohtml" => "<ul>\n     <li a=\"");
    let checked = sandbox.run(&["fmt", "--check", "."]);
    assert_eq!(checked.status, 1);
    assert_eq!(checked.stdout, "a.ohtml: not formatted\n");
    assert_eq!(
        sandbox.run(&["fmt", "."]).stderr,
        "broken.ohtml:1:1: skipped this template: it has errors\n"
    );
    assert_eq!(sandbox.read("a.ohtml"), "<ul>\n  <li>a\n");
    assert_eq!(sandbox.run(&["fmt", "--check", "."]).status, 0);
}

#[test]
fn standard_input_needs_a_name() {
    let sandbox = sandbox!("site/offside.toml" => "[format]\nindent = 4\n");
    let named =
        sandbox.run_with_input(&["fmt", "-", "--stdin-filename", "site/a.oxml"], "<a>\n <b>");
    assert_eq!(named.stdout, "<a>\n    <b>\n");
    let nameless = sandbox.run_with_input(&["check", "-"], "<a>");
    assert_eq!(nameless.status, 2, "{nameless:?}");
    assert!(nameless.stderr.contains("--stdin-filename"), "{nameless:?}");
}

#[test]
fn completions_and_the_manual_page_name_the_commands() {
    let sandbox = sandbox!();
    assert!(sandbox.run(&["generate", "zsh"]).stdout.contains("--stdin-filename"));
    assert!(sandbox.run(&["generate", "man"]).stdout.contains(".SH \"OFFSIDE MATCH\""));
}
