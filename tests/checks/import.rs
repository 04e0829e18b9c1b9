//! `offside import`.

use offside_test_support::{Sandbox, sandbox};
use serde_json::json;

const PAGE: &str = "<div class=note><p>Use {braces} &amp; #{hashes}<p>in <b>bold</b></div>";

#[track_caller]
fn assert_no_diagnostics(sandbox: &Sandbox, name: &str) {
    assert_eq!(sandbox.run(&["check", name, "--format", "json"]).json(), json!([]));
}

#[test]
fn an_imported_page_checks_and_renders() {
    let sandbox = sandbox!("page.html" => PAGE);
    let pages = [
        (
            "layout",
            "page.ohtml",
            "<div class=\"note\"><p>Use {braces} &amp; #{hashes}</p>\n<p>in <b>bold</b></p></div>\n",
        ),
        (
            "hamlet",
            "page.hamlet",
            "<div class=\"note\"><p>Use {braces} &amp; #{hashes}</p>\n<p>in <b>bold</b></p>\n</div>\n",
        ),
    ];
    for (target, name, page) in pages {
        sandbox.write(name, sandbox.run(&["import", "page.html", "--to", target]).stdout);
        assert_no_diagnostics(&sandbox, name);
        assert_eq!(sandbox.run(&["render", name]).stdout, page);
    }
}

#[test]
fn the_realistic_page_survives_rendering_and_import() {
    let template = include_str!("shop.ohtml").replace("{{", "<!--").replace("}}", "-->");
    let data = r#"{"shop": {"name": "Rye & Sons"}, "token": "t", "stars": "4", "year": "2026"}"#;
    let sandbox = sandbox!("shop.ohtml" => template, "data.json" => data);
    let page = sandbox.run(&["render", "shop.ohtml", "--data", "data.json"]).stdout;
    sandbox.write("shop.html", page);
    let imported = sandbox.run(&["import", "shop.html"]).stdout;
    assert!(imported.contains("<title>Rye &amp; Sons – order online\n"), "{imported}");
    sandbox.write("again.ohtml", &imported);
    assert_no_diagnostics(&sandbox, "again.ohtml");
    let page_again = sandbox.run(&["render", "again.ohtml"]).stdout;
    assert_eq!(sandbox.run_with_input(&["import", "-"], page_again).stdout, imported);
}

#[test]
fn the_language_comes_from_the_option_the_name_or_the_text() {
    let sandbox = sandbox!("a.xml" => "<p><Br/></p>");
    assert_eq!(sandbox.run(&["import", "a.xml"]).stdout, "<p>\n  <Br/>\n");
    assert_eq!(sandbox.run(&["import", "a.xml", "--from", "html"]).stdout, "<p><br>\n");
    assert_eq!(
        sandbox.run_with_input(&["import", "-"], "<loaf><Br/></loaf>").stdout,
        "<loaf>\n  <Br/>\n"
    );
}

#[test]
fn files_are_decoded_by_their_declaration_or_bom() {
    let sandbox = sandbox!("offside.toml" => "format.indent = 4");
    sandbox
        .write("a.xml", b"<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<a>\r\n<b>\xe4</b></a>");
    assert_eq!(
        sandbox.run(&["import", "a.xml"]).stdout,
        "<?xml version='1.0' encoding='UTF-8'?>\n<a>\n    <b>ä\n"
    );
    sandbox.write(
        "a.html",
        "\u{feff}<p>ä".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    assert_eq!(sandbox.run(&["import", "a.html"]).stdout, "<p>ä\n");
    sandbox.write("b.html", b"<p>\xe4");
    let run = sandbox.run(&["import", "b.html"]);
    assert_eq!(run.status, 2, "{run:?}");
    assert!(run.stderr.contains("b.html:1:4"), "{run:?}");
    assert!(run.stderr.contains("legacy encoding"), "{run:?}");
}

#[test]
fn what_cannot_be_imported_is_reported_with_its_position() {
    let sandbox = sandbox!(
        "a.xml" => "<a>\n  <b></a>",
        "deep.html" => "<div>".repeat(200_000),
        "deep.xml" => "<a>".repeat(200_000),
    );
    let run = sandbox.run(&["import", "a.xml"]);
    assert_eq!(run.status, 2);
    assert_eq!(run.stdout, "");
    assert_eq!(run.stderr, "error: a.xml:2:6: expected `</b>`\n");
    for name in ["deep.html", "deep.xml"] {
        let run = sandbox.run_capped(&["import", name]);
        assert_eq!(run.status, 2, "{}", run.stderr);
        assert!(run.stderr.contains("`limits.nesting`"), "{}", run.stderr);
    }
    assert_eq!(sandbox.run(&["import", "missing.html"]).status, 2);
}
