//! Reading and rewriting files: encodings, line endings, links and missing files.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use offside_test_support::{Run, sandbox};

/// Turns text with LF line endings into a file's bytes.
type Encoder = fn(&str) -> Vec<u8>;

const ENCODERS: [Encoder; 7] = [
    |text| text.into(),
    |text| with_bom(text).into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| utf16_le(&with_bom(text).replace('\n', "\r\n")),
    |text| utf16_be(&with_bom(text)),
    utf16_le,
];

fn with_bom(text: &str) -> String {
    format!("\u{feff}{text}")
}

fn utf16_le(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn utf16_be(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

#[test]
fn every_encoding_and_line_ending_reads_alike_and_is_preserved() {
    for encode in ENCODERS {
        let sandbox = sandbox!(
            "a.ohtml" => encode("<ul>\n       <li>Crème {x}\n\n\n       <li>😀"),
            "d.json" => encode("{\n\"x\": \"brûlée\"}"),
            "offside.toml" => encode("# é\n[format]\nindent = 3\n"),
        );
        let page = sandbox.run(&["render", "a.ohtml", "--data", "d.json"]);
        assert_eq!(page.stdout, "<ul><li>Crème brûlée</li>\n<li>😀</li></ul>\n");
        assert_eq!(page.stderr, "");
        assert_eq!(sandbox.run(&["fmt", "a.ohtml"]).status, 0);
        assert_eq!(
            fs::read(sandbox.path("a.ohtml")).unwrap(),
            encode("<ul>\n   <li>Crème {x}\n\n   <li>😀\n")
        );
    }
}

#[test]
fn an_undeclared_legacy_encoding_is_named() {
    let run = sandbox!("a.ohtml" => b"<p>\n  Cr\xe8me").run(&["check", "a.ohtml"]);
    assert_eq!(run.status, 2, "{run:?}");
    assert!(run.stderr.contains("a.ohtml:2:5: the byte 0xE8 is not valid UTF-8"), "{run:?}");
}

#[test]
fn a_page_is_imported_in_the_encoding_that_it_declares() {
    let sandbox = sandbox!("a.html" => b"<meta charset='windows-1252'><p>Cr\xe8me \x80");
    assert!(sandbox.run(&["import", "a.html"]).stdout.contains("<p>Crème €"));
}

#[test]
fn no_file_is_rewritten_by_settings_that_cannot_be_read() {
    let sandbox =
        sandbox!("offside.toml" => b"# \xe9\n[format]\nindent = 4", "a.oxml" => "<a>\n    <b>\n");
    assert_eq!(sandbox.run(&["fmt", "a.oxml"]).status, 2);
    assert_eq!(sandbox.read("a.oxml"), "<a>\n    <b>\n");
}

#[test]
fn a_bad_file_does_not_keep_the_others_from_being_checked() {
    let sandbox = sandbox!("a.ohtml" => "</b>", "notes.txt" => "");
    let run = sandbox.run(&["check", "gone.ohtml", "notes.txt", "a.ohtml"]);
    assert_eq!(run.status, 2, "{run:?}");
    assert!(run.stdout.contains("stray-end-tag"), "{run:?}");
    assert!(run.stderr.contains("gone.ohtml: no such file"), "{run:?}");
    assert!(run.stderr.contains("notes.txt: unknown file type"), "{run:?}");
}

#[test]
fn folders_are_walked_as_gitignore_allows() {
    let sandbox = sandbox!(
        ".gitignore" => "build/\n",
        "build/a.ohtml" => "</b>",
        "site/deep/b.ohtml" => "</b>",
    );
    let diagnostics = sandbox.run(&["check", "--format", "json"]).json();
    let paths: Vec<_> = diagnostics.as_array().unwrap().iter().map(|it| &it["path"]).collect();
    assert_eq!(paths, ["site/deep/b.ohtml"]);
}

#[test]
fn rewriting_keeps_modes_and_links_and_never_writes_into_the_old_file() {
    let messy = "<a>\n    <b>\n";
    let tidy = "<a>\n  <b>\n";
    let sandbox = sandbox!("real.oxml" => messy);
    fs::set_permissions(sandbox.path("real.oxml"), fs::Permissions::from_mode(0o751)).unwrap();
    symlink("real.oxml", sandbox.path("link.oxml")).unwrap();
    let old = fs::File::open(sandbox.path("real.oxml")).unwrap();
    assert_eq!(sandbox.run(&["fmt", "link.oxml"]).status, 0);
    assert_eq!(sandbox.read("real.oxml"), tidy);
    assert_eq!(std::io::read_to_string(old).unwrap(), messy);
    assert!(sandbox.path("link.oxml").is_symlink());
    assert_eq!(
        fs::metadata(sandbox.path("real.oxml")).unwrap().permissions().mode() & 0o777,
        0o751
    );
    assert_eq!(fs::read_dir(sandbox.root()).unwrap().count(), 2);
}

#[test]
fn an_interrupted_write_loses_no_file() {
    let messy = "<a>\n    <b>\n".repeat(2000);
    let sandbox = sandbox!("a.oxml" => &messy, "small.oxml" => "<a>\n    <b>\n");
    // The system stops a write after four blocks. The small file shows that all else works.
    for (name, succeeds) in [("small.oxml", true), ("a.oxml", false)] {
        let script = format!("ulimit -c 0 && ulimit -f 4 && exec \"$0\" fmt {name}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_offside")]).current_dir(sandbox.root());
        let run = Run::of(shell, b"");
        assert_eq!(run.status == 0, succeeds, "{name}: {run:?}");
    }
    assert_eq!(sandbox.read("small.oxml"), "<a>\n  <b>\n");
    assert_eq!(sandbox.read("a.oxml"), messy);
}

#[test]
fn a_closed_pipe_is_no_crash() {
    let sandbox = sandbox!("a.oxml" => "<a>b\n".repeat(30_000));
    let mut child = sandbox
        .command(&["tree", "a.oxml"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
}
