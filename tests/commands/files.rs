//! Files as people save them, and files that are not there.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;

use offside_test_support::sandbox;

type Saver = fn(&str) -> Vec<u8>;

const SAVERS: [Saver; 7] = [
    |text| format!("\u{feff}{text}").into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| {
        format!("\u{feff}{text}")
            .replace('\n', "\r\n")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    },
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.into(),
];

#[test]
fn every_encoding_and_line_end_reads_alike_and_is_kept() {
    for save in SAVERS {
        let sandbox = sandbox!(
            "a.ohtml" => save("<ul>\n       <li>Crème {x}\n\n\n       <li>😀"),
            "d.json" => save("{\n\"x\": \"brûlée\"}"),
            "offside.toml" => save("# é\n[format]\nindent = 3\n"),
        );
        let page = sandbox.run(&["render", "a.ohtml", "--data", "d.json"]);
        assert_eq!(
            (&*page.stdout, &*page.stderr),
            ("<ul><li>Crème brûlée</li>\n<li>😀</li></ul>\n", "")
        );
        assert_eq!(sandbox.run(&["fmt", "a.ohtml"]).status, 0);
        assert_eq!(
            fs::read(sandbox.path("a.ohtml")).unwrap(),
            save("<ul>\n   <li>Crème {x}\n\n   <li>😀\n")
        );
    }
}

#[test]
fn an_undeclared_legacy_encoding_is_named() {
    let run = sandbox!("a.ohtml" => b"<p>\n  Cr\xe8me").run(&["check", "a.ohtml"]);
    assert!(
        run.status == 2 && run.stderr.contains("a.ohtml:2:5: the byte 0xE8 is not UTF-8"),
        "{run:?}"
    );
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
    let run = sandbox!("a.ohtml" => "</b>", "notes.txt" => "").run(&[
        "check",
        "gone.ohtml",
        "notes.txt",
        "a.ohtml",
    ]);
    assert!(run.status == 2 && run.stdout.contains("stray-end-tag"));
    assert!(
        run.stderr.contains("gone.ohtml: no such file")
            && run.stderr.contains("notes.txt: unknown kind of file"),
        "{run:?}"
    );
}

#[test]
fn folders_are_walked_as_gitignore_allows() {
    let sandbox = sandbox!(".gitignore" => "build/\n", "build/a.ohtml" => "</b>", "site/deep/b.ohtml" => "</b>");
    let found = sandbox.run(&["check", "--format", "json"]).json();
    assert_eq!(
        found.as_array().unwrap().iter().map(|found| &found["path"]).collect::<Vec<_>>(),
        ["site/deep/b.ohtml"]
    );
}

#[test]
fn rewriting_keeps_modes_and_links_and_never_writes_into_the_old_file() {
    let (messy, tidy) = ("<a>\n    <b>\n", "<a>\n  <b>\n");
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
fn a_write_that_is_cut_off_loses_no_file() {
    let messy = "<a>\n    <b>\n".repeat(2000);
    let sandbox = sandbox!("a.oxml" => &messy);
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        "ulimit -c 0 && ulimit -f 4 && exec \"$0\" fmt a.oxml",
        env!("CARGO_BIN_EXE_offside"),
    ]);
    assert!(!shell.current_dir(sandbox.root()).output().unwrap().status.success());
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
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
