//! How samples are decoded and found, and which ones the server may read.

use offside_test_support::{Client, Sandbox, sandbox};
use serde_json::{Value, json};

use crate::{CONTACTS, CONTENT_MODIFIED, PHONES, lenses, send_lens_request};

const NAMES: &str = "f (deepXml' \"name\" [xtxt n]) = n";

/// Runs `NAMES` on `sample`, and returns the query's JSON.
fn match_names(sandbox: &Sandbox, sample: &str) -> Value {
    sandbox.write("q.curry", NAMES);
    sandbox.run(&["match", "q.curry", "--sample", sample, "--format", "json"]).json()["queries"][0]
        .take()
}

/// Covers only the characters that these tests use.
fn windows_1252_byte(character: char) -> u8 {
    if character == '€' { 0x80 } else { character as u8 }
}

/// Chooses the samples of a document. With none, this undoes the choice.
fn use_samples(editor: &mut Client, document: &str, samples: &[&str]) {
    let mut arguments = vec![editor.uri(document)];
    arguments.extend(samples.iter().map(|sample| editor.uri(sample)));
    let params = json!({"command": "offside.useSample", "arguments": arguments});
    editor.request("workspace/executeCommand", params);
}

#[test]
fn every_encoding_and_line_ending_reads_alike() {
    let sandbox = sandbox!();
    for (name, text) in
        [("s.xml", "<r>\n<name>Köln\n€</name></r>"), ("s.oxml", "<r>\n  <name>Köln\n        €")]
    {
        let declared = format!("<?xml version=\"1.0\" encoding=\"windows-1252\"?>\n{text}");
        let text = format!("\n{text}");
        for bytes in [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            declared.chars().map(windows_1252_byte).collect(),
        ] {
            sandbox.write(name, bytes);
            assert_eq!(
                match_names(&sandbox, name)["matches"],
                json!([{"sample": name, "line": 3, "bindings": {"n": "Köln €"}}])
            );
        }
    }
    sandbox.write("s.xml", b"<name>K\xF6ln</name>");
    let undeclared = match_names(&sandbox, "s.xml");
    assert!(
        undeclared["why_not"]
            .as_str()
            .unwrap()
            .starts_with("s.xml:1:8: the byte 0xF6 is not valid UTF-8")
    );
}

#[test]
fn formatting_keeps_a_declared_encoding() {
    let declaration = b"<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n";
    let sandbox = sandbox!("t.oxml" => [&declaration[..], b"<a>\n      <b>K\xF6ln\n"].concat());
    assert_eq!(sandbox.run(&["fmt", "t.oxml"]).status, 0);
    assert_eq!(
        std::fs::read(sandbox.path("t.oxml")).unwrap(),
        [&declaration[..], b"<a>\n  <b>K\xF6ln\n"].concat()
    );
}

#[test]
fn nothing_that_a_doctype_names_is_loaded() {
    let sample = "<!DOCTYPE r SYSTEM 'absent.dtd' [<!ENTITY own 'A'><!ENTITY far SYSTEM 'far.txt'>]>\n<r><name>&own; &far;</name></r>";
    let sandbox = sandbox!("s.xml" => sample, "far.txt" => "loaded");
    let query = match_names(&sandbox, "s.xml");
    assert_eq!(query["results"], json!(["A &far;"]));
    assert_eq!(
        query["notes"],
        json!(["s.xml:2: the entity `&far;` is external, and is kept as written"])
    );
}

#[test]
fn the_settings_name_samples_from_their_own_folder() {
    let sandbox = sandbox!(
        "offside.toml" => "samples = [\"data/*.xml\"]",
        "data/a.xml" => CONTACTS,
        "data/b.xml" => CONTACTS,
        "src/q.curry" => NAMES,
    );
    let run = sandbox.run(&["match", "src/q.curry"]);
    assert!(run.stdout.starts_with("f (line 1): 4 matches in a.xml and b.xml"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn the_server_reads_outside_the_workspace_only_when_told() {
    let sandbox = sandbox!(
        "outside/contacts.xml" => CONTACTS,
        "outside/t.oxml" => "<entry>",
        "work/keep" => "",
    );
    std::os::unix::fs::symlink(sandbox.path("outside/contacts.xml"), sandbox.path("work/link.xml"))
        .unwrap();
    std::os::unix::fs::symlink(sandbox.path("outside"), sandbox.path("work/folder")).unwrap();
    let mut editor = sandbox.editor_with(json!({"rootUri": sandbox.uri("work")}));
    let absolute = sandbox.path("outside/contacts.xml").display().to_string();
    for name in [
        "../outside/contacts.xml",
        "../outside/t.oxml",
        &absolute,
        "folder/contacts.xml",
        "folder/*.xml",
        "l*.xml",
        "link.xml",
    ] {
        editor.open("work/q.curry", &PHONES.replace("contacts.xml", name));
        let lens = lenses(&mut editor, "work/q.curry").remove(0);
        assert!(
            lens.contains("outside the workspace") || lens.starts_with("no file matches"),
            "{name}: {lens}"
        );
    }
    use_samples(&mut editor, "work/q.curry", &["outside/contacts.xml"]);
    assert_eq!(lenses(&mut editor, "work/q.curry"), ["2 matches in contacts.xml"]);
    use_samples(&mut editor, "work/q.curry", &[]);
    assert!(lenses(&mut editor, "work/q.curry")[0].contains("outside the workspace"));
    editor.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"offside": {"sampleFolders": ["../outside"]}}}),
    );
    assert_eq!(lenses(&mut editor, "work/q.curry"), ["2 matches in link.xml"]);
}

#[test]
fn a_sample_may_vanish_or_be_replaced_while_it_is_read() {
    let large = format!("<r>{}</r>", CONTACTS.repeat(300));
    let sandbox = sandbox!("contacts.xml" => &large);
    let mut editor = sandbox.editor();
    editor.open("q.curry", PHONES);
    for round in 0..30 {
        let id = send_lens_request(&mut editor, "q.curry");
        match round % 3 {
            0 => std::fs::remove_file(sandbox.path("contacts.xml")).unwrap(),
            1 => sandbox.write("contacts.xml", &large[..large.len() / 2]),
            _ => sandbox.write("contacts.xml", &large),
        }
        let error = editor.response(id)["error"]["code"].take();
        assert!(error.is_null() || error == CONTENT_MODIFIED, "{error}");
    }
    sandbox.write("contacts.xml", CONTACTS);
    assert_eq!(lenses(&mut editor, "q.curry"), ["2 matches in contacts.xml"]);
}
