//! `check`, `tree`, `render` and `fmt` on Hamlet.

use offside_test_support::{repository, sandbox};
use serde_json::{Value, json};

/// Checks a file, and returns each diagnostic as `line:column code`.
fn diagnostics(name: &str, content: impl AsRef<[u8]>) -> Vec<String> {
    let reported = sandbox!(name => content).run(&["check", name, "--format", "json"]).json();
    reported.as_array().unwrap().iter().map(position_and_code).collect()
}

fn position_and_code(diagnostic: &Value) -> String {
    let start = &diagnostic["start"];
    format!("{}:{} {}", start["line"], start["column"], diagnostic["code"].as_str().unwrap())
}

fn example(name: &str) -> String {
    repository("docs/examples/hamlet").join(name).display().to_string()
}

#[test]
fn all_errors_of_a_file_are_reported() {
    let page = "<h2.title#top>Hi\n<ul>\n\t<li>#{a + b + c}\n$foralll x <- xs\n  <p>#{x}</p>\n</ul>\n$else\n";
    let expected = [
        "1:10 bad-tag",
        "3:1 tab-in-indentation",
        "3:14 bad-expression",
        "4:1 unknown-command",
        "5:10 doubled-end-tag",
        "6:1 closing-tag",
        "7:1 misplaced-branch",
    ];
    assert_eq!(diagnostics("a.hamlet", page), expected);
}

#[test]
fn only_quasi_quotes_are_checked_in_haskell() {
    let module = "-- [hamlet|</p>|]\nx = \"[hamlet|</p>|]\"\n\ty = [H.shamlet|<a href=@{A}>b|]\nz = ``html\n";
    assert_eq!(diagnostics("A.hs", module), ["3:25 forbidden-interpolation"]);
}

#[test]
fn html_is_checked_through_control_lines_and_in_text() {
    let page = "<ul>\n  $if a\n    <li #x>\n  $else\n    <li #x>a <b id=x>b</b>\n    <p>c\n";
    assert_eq!(diagnostics("a.hamlet", page), ["5:20 duplicate-id", "6:6 invalid-nesting"]);
    assert_eq!(diagnostics("a.hamlet", "$# offside-ignore doubled-end-tag\n<p>a</p>\n"), [""; 0]);
}

#[test]
fn a_file_that_hamlet_cannot_read_is_an_error() {
    let utf16: Vec<u8> = "\u{feff}<p>Crème\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(diagnostics("a.hamlet", utf16), ["1:1 wrong-encoding"]);
    assert_eq!(diagnostics("a.hamlet", "<p>a\r<p>b\r<p>c\r"), ["1:5 lone-carriage-return"]);
    assert_eq!(diagnostics("a.hamlet", "\u{feff}$newline never\r\n<p>a"), [""; 0]);
}

#[test]
fn fixing_and_formatting_keep_the_line_endings() {
    let sandbox = sandbox!("a.hamlet" => "\u{feff}<ul>\r\n\t<li>a</li>\r\n</ul>\r\n<hr> \r\n");
    assert_eq!(sandbox.run(&["check", "--fix", "a.hamlet"]).status, 0);
    assert_eq!(sandbox.run(&["fmt", "a.hamlet"]).status, 0);
    assert_eq!(sandbox.read("a.hamlet"), "\u{feff}<ul>\r\n  <li>a\r\n<hr>\r\n");
}

#[test]
fn the_tree_has_control_lines_and_free_variables() {
    let sandbox =
        sandbox!("a.hamlet" => "$forall x<-f xs\n  <a :on:.b href=@{R x}>Go <i>#{x}</i>\n");
    let drawn = "$forall x <- f xs\n└─ a :on:class=\"b\" href=\"@{R x}\"\n   ├─ \"Go \"\n   └─ i\n      └─ #{x}\n\
        free variables: needs xs, on · calls f\n";
    assert_eq!(sandbox.run(&["tree", "a.hamlet"]).stdout, drawn);
    let block = &sandbox.run(&["tree", "a.hamlet", "--format", "json"]).json()["blocks"][0];
    assert_eq!(block["free_variables"], json!(["xs", "on", "f"]));
    assert_eq!(block["nodes"][0]["control"], "$forall");
    assert_eq!(block["nodes"][0]["children"][0]["attributes"][0]["condition"], "on");
}

#[test]
fn render_names_what_is_missing_and_rejects_what_hamlet_does() {
    let sandbox = sandbox!(
        "a.hamlet" => "<p>#{a}\n$if b\n  c",
        "b.hamlet" => "$else\n",
        "d.json" => "{\"b\": 1}",
    );
    let run = sandbox.run(&["render", "a.hamlet", "--data", "d.json"]);
    assert_eq!(run.status, 1);
    assert_eq!(run.stdout, "");
    assert!(run.stderr.contains("a.hamlet:1:6: the data has no value for `a`"), "{}", run.stderr);
    assert!(run.stderr.contains("a.hamlet:2:5: `b` must be true or false"), "{}", run.stderr);
    assert_eq!(sandbox.run(&["render", "b.hamlet"]).status, 1);
}

#[test]
fn each_quasi_quote_renders_by_its_quoter() {
    let sandbox = sandbox!("A.hs" => "a = [shamlet|<br>|]\nb = [xshamlet|\n  <br>\n  |]\n");
    assert_eq!(sandbox.run(&["render", "A.hs"]).stdout, "<br>\n<br/>\n");
}

#[test]
fn the_example_is_clean_and_renders() {
    let sandbox = sandbox!();
    let template = example("shop.hamlet");
    assert_eq!(sandbox.run(&["check", &template, "--format", "json"]).json(), json!([]));
    assert_eq!(sandbox.run(&["fmt", "--check", &template]).status, 0);
    let page = sandbox.run(&["render", &template, "--data", &example("shop.data.json")]).stdout;
    assert!(
        page.contains("<li class=\"fresh\">Rye, 4 left</li>\n<li>Spelt, sold out</li>"),
        "{page}"
    );
}
