//! `check`, `check --fix` and `explain`, with settings and suppression comments.

use offside_test_support::{Sandbox, sandbox};
use serde_json::json;

use crate::values_of;

/// Checks the sandbox, and returns the value of `key` in each diagnostic.
fn reported(sandbox: &Sandbox, key: &str) -> Vec<String> {
    let diagnostics = sandbox.run(&["check", "--format", "json"]).json();
    values_of(diagnostics.as_array().unwrap(), key)
}

/// Returns a Curry module with `body` as its `html` block.
fn in_block(body: &str) -> String {
    format!("v = ``html\n  {}''\n", body.replace('\n', "\n  "))
}

/// Repeats `piece` more often than the default of `limits.nesting`.
fn many(piece: &str) -> String {
    piece.repeat(2100)
}

#[test]
fn a_whole_realistic_page_has_no_diagnostics() {
    let run = sandbox!("shop.ohtml" => include_str!("shop.ohtml")).run(&["check"]);
    assert_eq!(run.status, 0);
    assert_eq!(run.stdout, "");
}

#[test]
fn a_diagnostic_has_its_exact_range() {
    let sandbox = sandbox!("a.ohtml" => "<p>😀\r\n   <b>é<div>x");
    let run = sandbox.run(&["check", "a.ohtml", "--format", "json"]);
    let diagnostic = &run.json()[0];
    assert_eq!(run.status, 1);
    assert_eq!(diagnostic["code"], "invalid-nesting");
    assert_eq!(diagnostic["severity"], "warning");
    assert_eq!(diagnostic["start"], json!({"line": 2, "column": 9}));
    assert_eq!(diagnostic["end"], json!({"line": 2, "column": 12}));
}

#[test]
fn a_hint_takes_one_line_and_does_not_fail_the_check() {
    let run = sandbox!("a.ohtml" => "<p clas=a>").run(&["check", "a.ohtml"]);
    assert_eq!(run.status, 0);
    assert_eq!(
        run.stdout,
        "a.ohtml:1:4: hint[unknown-attribute]: unknown attribute `clas` on `p`; did you mean `class`?\n"
    );
}

#[test]
fn fix_makes_currypp_build_what_is_written() {
    let module = "view = ``html\n  <div>\n    <a href=/menu>Rye</a> and<br>spelt\n  </div>\n  <hr>\n  <p>Enjoy''\n";
    let sandbox = sandbox!("Shop.curry" => module);
    assert!(sandbox.run(&["check"]).stderr.contains("`--fix` has safe fixes for 1 file"));
    assert_eq!(sandbox.run(&["check", "--fix"]).status, 0);
    let fixed = "view = ``html\n  <div>\n    <a href=\"/menu\">Rye</a>&#32;and<br/>spelt\n  <hr/>\n  <p>Enjoy''\n";
    assert_eq!(sandbox.read("Shop.curry"), fixed);
}

#[test]
fn fix_guesses_nothing_and_keeps_the_bom_and_line_endings() {
    let sandbox = sandbox!("a.ohtml" => "\u{feff}<dvi>a\r\n</b>\r\n<p>Hello\r\n  world\r\n");
    assert_eq!(sandbox.run(&["check", "--fix"]).status, 1);
    assert_eq!(sandbox.read("a.ohtml"), "\u{feff}<dvi>a\r\n<p>Hello\r\n  world\r\n");
    assert_eq!(reported(&sandbox, "code"), ["unknown-element", "misleading-indent"]);
}

#[test]
fn what_is_switched_off_or_suppressed_is_not_fixed() {
    let text = "<p id=a id=a>\n<!-- offside-ignore stray-end-tag -->\n<p>a</b>\n";
    let sandbox =
        sandbox!("a.ohtml" => text, "offside.toml" => "rules.duplicate-attribute = 'off'");
    assert_eq!(sandbox.run(&["check", "--fix"]).status, 0);
    assert_eq!(sandbox.read("a.ohtml"), text);
}

#[test]
fn the_nearest_settings_define_levels_and_custom_names() {
    let text = "<ul><icon glyph=a>\n<img src=a up=b>";
    let sandbox = sandbox!(
        "offside.toml" => "[rules]\nmissing-alt = 'error'\n[html]\nelements = ['icon']\nattributes = ['up']",
        "a.ohtml" => text,
        "mail/offside.toml" => "",
        "mail/b.ohtml" => text,
    );
    let mut levels: Vec<_> =
        std::iter::zip(reported(&sandbox, "code"), reported(&sandbox, "severity"))
            .map(|(code, severity)| format!("{code} {severity}"))
            .collect();
    levels.sort();
    assert_eq!(
        levels,
        [
            "missing-alt error",
            "missing-alt hint",
            "unknown-attribute hint",
            "unknown-element warning"
        ]
    );
}

#[test]
fn a_bad_setting_is_reported_with_its_position() {
    let sandbox = sandbox!(
        "offside.toml" => "[rules]\nmissing-atl = 'off'\nunknown-element = 'off'",
        "a.ohtml" => "<dvi>",
    );
    let run = sandbox.run(&["check", "a.ohtml"]);
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains("offside.toml:2:1"), "{run:?}");
    assert!(run.stdout.contains("did you mean `missing-alt`?"), "{run:?}");
    assert!(!run.stdout.contains("dvi"));
}

#[test]
fn a_comment_suppresses_in_the_pattern_languages_too() {
    for (name, comment) in
        [("a.xcerpt", "# offside-ignore-file\n"), ("a.clpflex", "% offside-ignore\n")]
    {
        assert_eq!(sandbox!(name => "}").run(&["check"]).status, 1);
        assert_eq!(sandbox!(name => format!("{comment}}}")).run(&["check"]).status, 0);
    }
}

#[test]
fn explain_prints_the_page_of_each_listed_rule() {
    let sandbox = sandbox!();
    let page = sandbox.run(&["explain", "misleading-indent"]).stdout;
    assert_eq!(page, include_str!("../../docs/rules/misleading-indent.md"));
    assert!(
        sandbox.run(&["explain"]).stdout.lines().any(|line| line.starts_with("invalid-nesting "))
    );
    let run = sandbox.run(&["explain", "invalid-nestng"]);
    assert_eq!(run.status, 2, "{run:?}");
    assert!(run.stderr.contains("did you mean `invalid-nesting`?"), "{run:?}");
}

#[test]
fn hostile_templates_are_checked_and_fixed_in_limited_memory_and_time() {
    let sandbox = sandbox!(
        "deep.ohtml" => many("<div id=a>"),
        "wide.ohtml" => format!("<p{}>{}", many(" id=a"), many("&nix;</b>")),
        "tabs.ohtml" => many("<div>\n    <div>\n\t<p>a\n"),
        "Traps.curry" => in_block(&many("<p><b>a</b> b<br>c\n</p>\n")),
    );
    assert_eq!(sandbox.run_capped(&["check", "--fix", "--format", "json"]).status, 1);
    assert_eq!(sandbox.read("Traps.curry"), in_block(&many("<p><b>a</b>&#32;b<br/>c\n")));
}
