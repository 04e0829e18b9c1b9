//! `offside match`, and interpolations in `offside render`.

use offside_test_support::{repository, sandbox};
use serde_json::json;

use crate::{CONTACTS, PHONES};

fn example(name: &str) -> String {
    repository("docs/examples").join(name).display().to_string()
}

#[test]
fn the_first_example_prints_a_table() {
    let run = sandbox!().run(&["match", &example("contacts.curry")]);
    let table = r#"card (line 8): 2 matches in contacts.xml
  line  name     phone       result
  2     "Voss"   "555-0199"  [<li><b>Voss</b> 555-0199</li>]
  8     "Adler"  "555-0102"  [<li><b>Adler</b> 555-0102</li>]
"#;
    assert_eq!(run.status, 0);
    assert_eq!(run.stdout, table);
    assert_eq!(run.stderr, "");
}

#[test]
fn the_directory_example_builds_its_document() {
    let sandbox = sandbox!();
    let file = example("xcuery/directory.curry");
    let queries = &sandbox.run(&["match", &file, "--format", "json"]).json()["queries"];
    assert_eq!(queries[0]["results"], json!(["Adler"]));
    assert_eq!(queries[1]["results"], json!(["555-0102"]));
    let run = sandbox.run(&["match", &file, "--rule", "directory", "--format", "xml"]);
    let directory = "\
<directory>
  <person>
    <nickname>Nele</nickname>
  </person>
  <person>
    <nickname>Tobi</nickname>
  </person>
</directory>
";
    assert_eq!(run.stdout, directory);
}

#[test]
fn json_has_the_documented_keys() {
    let rules = format!("{PHONES}\n-- sample: contacts.xml\nlost (xml \"entry\" _) = 1\n");
    let sandbox = sandbox!("contacts.xml" => CONTACTS, "q.curry" => &rules);
    let run = sandbox.run(&["match", "q.curry", "--format", "json"]);
    let output = run.json();
    let phones = &output["queries"][0];
    let lost = &output["queries"][1];
    assert_eq!(run.status, 1);
    assert_eq!(phones["name"], "phones");
    assert_eq!(phones["line"], 2);
    assert_eq!(phones["complete"], true);
    // Indexing would also return null for a missing key.
    assert_eq!(phones.get("why_not"), Some(&json!(null)));
    assert_eq!(
        phones["matches"][1],
        json!({"sample": "contacts.xml", "line": 8, "bindings": {"n": "Adler", "p": "555-0102"}})
    );
    assert_eq!(phones["results"], json!(["Voss: 555-0199", "Adler: 555-0102"]));
    assert_eq!(lost["why_not"], "<entry> at contacts.xml:2 is nested deeper; use `deepXml`");
    assert_eq!(sandbox.run(&["match", "q.curry", "--rule", "phones"]).status, 0);
}

#[test]
fn options_choose_samples_and_limit_the_matches() {
    let other = "<entry><name>Ek</name><phone>1</phone></entry>";
    let sandbox = sandbox!("contacts.xml" => CONTACTS, "d/other.xml" => other, "q.curry" => PHONES);
    let both = sandbox.run(&[
        "match",
        "q.curry",
        "--sample",
        "d/other.xml",
        "--sample",
        "contacts.xml",
        "--limit",
        "2",
    ]);
    assert!(
        both.stdout
            .starts_with("phones (line 2): at least 2 matches in other.xml and contacts.xml\n"),
        "{both:?}"
    );
    assert!(both.stdout.contains("\n  other.xml:1     \"Ek\""), "{both:?}");
    assert!(both.stdout.ends_with("stopped after 2 matches (`--limit`)\n"), "{both:?}");
    let piped = sandbox
        .run_with_input(&["match", "-", "--stdin-filename", "p.curry", "--limit", "2"], PHONES);
    assert!(piped.stdout.starts_with("phones (line 2): 2 matches in contacts.xml\n"), "{piped:?}");
}

#[test]
fn wrong_calls_and_unreadable_samples_are_explained() {
    let sandbox = sandbox!(
        "q.curry" => PHONES,
        "bad.xml" => "<a>\n<b></a>",
        "p.ohtml" => "<p>",
        "none.curry" => "x = 1",
    );
    for (arguments, status, message) in [
        (&["q.curry"][..], 2, "contacts.xml: no such file"),
        (
            &["q.curry", "--sample", "bad.xml"],
            2,
            "bad.xml:2:4: expected `</b>` for the start tag on line 2, found `</a>`",
        ),
        (
            &["q.curry", "--rule", "phone"],
            2,
            "q.curry has no query `phone`; did you mean `phones`?",
        ),
        (&["q.curry", "--timeout", "0"], 2, "a positive number of seconds"),
        (&["p.ohtml"], 2, "only .curry, .lcurry, .xcerpt and .clpflex files contain patterns"),
        (&["none.curry"], 1, "none.curry has no query to run"),
    ] {
        let run = sandbox.run(&[&["match"], arguments].concat());
        assert_eq!(run.status, status, "{run:?}");
        assert!(run.stderr.contains(message), "{run:?}");
    }
}

#[test]
fn files_are_written_only_with_the_write_flag() {
    let sandbox = sandbox!("d/p.clpflex" => "?- pro2xml(a(b('x & y')), 'out.xml').");
    assert_eq!(sandbox.run(&["match", "d/p.clpflex"]).status, 0);
    assert!(!sandbox.path("d/out.xml").exists());
    assert_eq!(sandbox.run(&["match", "d/p.clpflex", "--write"]).stderr, "wrote d/out.xml\n");
    assert!(sandbox.read("d/out.xml").ends_with("?>\n<a>\n  <b>x &amp; y</b>\n</a>\n"));
}

#[test]
fn escapes_in_a_sample_never_reach_the_terminal() {
    let sample = "<r><a k='&#27;]0;x&#7;'>\u{1b}[2J &#155;31m \u{202e}</a></r>";
    let rules = "-- sample: s.xml\n\nf (deepXml' \"a\" cs) = cs\ng (deepXml' \"a\" [xtxt \"no\"]) = 1\nh (xml _ [a]) = error (textOf [a])\ni (xml _ [a]) = a";
    let sandbox = sandbox!("s.xml" => sample, "q.curry" => rules);
    for arguments in
        [&["match", "q.curry"][..], &["match", "q.curry", "--format", "xml"], &["check", "q.curry"]]
    {
        let run = sandbox.run(arguments);
        let all = run.stdout + &run.stderr;
        assert!(all.contains("[2J"), "{all}");
        assert!(!all.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']), "{all}");
    }
}

#[test]
fn render_evaluates_what_it_can() {
    let module = "n = 6 * 7\npage = ``html <p title=\"{show n}\">{reverse \"olleH\"}''\n";
    let sandbox = sandbox!(
        "p.curry" => module,
        "q.curry" => "page who = ``html <p>{who}''",
        "d.json" => r#"{"who": "<i>"}"#,
    );
    assert_eq!(sandbox.run(&["render", "p.curry"]).stdout, "<p title=\"42\">Hello</p>\n");
    assert_eq!(
        sandbox.run(&["render", "q.curry", "--data", "d.json"]).stdout,
        "<p>&lt;i&gt;</p>\n"
    );
    let run = sandbox.run(&["render", "q.curry"]);
    assert_eq!(run.status, 1, "{run:?}");
    assert!(run.stderr.contains("no value for `who`"), "{run:?}");
}
