//! A large Yesod project, in the server and on the command line.

use std::time::Duration;

use offside_test_support::{Client, Sandbox, position_of, sandbox};
use serde_json::json;

use crate::commands::OFFSIDE;
use crate::editor::Typist;
use crate::measure::{Times, cost, memory_of, timed};
use crate::site;

/// Replaces the number of pages of the smaller project, for a quick run.
const PAGES_VARIABLE: &str = "BENCH_PAGES";
const DEFAULT_PAGES: usize = 2000;
const INDEXING_ROUNDS: usize = 5;
const KEYSTROKES: usize = 200;
/// Long enough for the project's checks to start, so that the next keystroke competes with them.
const TIME_BETWEEN_KEYSTROKES: Duration = Duration::from_millis(35);

pub(crate) fn run() {
    let pages = std::env::var(PAGES_VARIABLE).map_or(DEFAULT_PAGES, |it| it.parse().unwrap());
    typing_without_project();
    for pages in [pages, pages * 10] {
        println!("{pages} modules and {pages} templates:");
        let sandbox = site::generate(pages);
        indexing(&sandbox);
        typing(&sandbox);
        closed_files(&sandbox);
        for (label, path) in [("one template", site::template_path(0)), ("all files", ".".into())] {
            println!("  `check` on {label}: {}", cost(&sandbox, OFFSIDE, &["check", &path]));
        }
    }
}

/// Starts a server, and waits until it has indexed the project.
fn indexed(sandbox: &Sandbox) -> Client<'_> {
    let mut editor =
        sandbox.editor_with(json!({"capabilities": {"window": {"workDoneProgress": true}}}));
    editor.wait_for(|message| message["params"]["value"]["kind"] == "end");
    editor
}

fn indexing(sandbox: &Sandbox) {
    let mut times = Vec::new();
    let mut peak: f64 = 0.0;
    for _ in 0..INDEXING_ROUNDS {
        let mut editor = None;
        times.push(timed(|| editor = Some(indexed(sandbox))));
        peak = peak.max(memory_of(editor.unwrap().process_id(), "VmHWM"));
    }
    println!("  from starting the server to the index: {}, {peak:.0} MiB", Times::new(times));
}

/// Describes the time from a keystroke to its diagnostics, without and with pauses between them.
fn type_in(editor: &mut Client, name: &str, text: &str, needle: &str) -> String {
    editor.open(name, text);
    assert_eq!(editor.diagnostics(name).first(), None);
    let mut typist = Typist::new(name, text, needle, "x");
    let at_once = typist.time(editor, KEYSTROKES);
    let mut after_pause = Vec::new();
    for _ in 0..KEYSTROKES {
        std::thread::sleep(TIME_BETWEEN_KEYSTROKES);
        after_pause.push(typist.time(editor, 1).median());
        editor.take_unread();
    }
    editor.close(name);
    format!("{at_once} to diagnostics, {} after a pause", Times::new(after_pause))
}

/// Waking up after a pause takes time too, so this is the figure to compare the others with.
fn typing_without_project() {
    let sandbox = sandbox!();
    let times = type_in(&mut sandbox.editor(), "a.hamlet", &site::template(0, 5), "Fresh");
    println!("a keystroke in a template outside a project: {times}");
}

fn typing(sandbox: &Sandbox) {
    let mut editor = indexed(sandbox);
    let template = site::template_path(0);
    let module = site::module_path(0);
    for (label, name, text, needle) in [
        ("a template", template.as_str(), sandbox.read(&template), "Fresh"),
        ("a template of 10,000 lines", &template, site::template(0, 1000), "Fresh"),
        ("a module", &module, sandbox.read(&module), "Fresh"),
        ("a module of 10,000 lines", &module, site::module(0, 500), "Fresh"),
        ("the route file", site::ROUTES, sandbox.read(site::ROUTES), "page"),
    ] {
        println!("  a keystroke in {label}: {}", type_in(&mut editor, name, &text, needle));
    }

    let text = sandbox.read(&template);
    editor.open(&template, &text);
    for (label, needle) in [("route", "Page0R"), ("message", "MsgTitle0"), ("variable", "owner")] {
        let position = position_of(&text, needle);
        let times = Times::of(KEYSTROKES, |_| {
            assert!(!editor.ask_at("definition", &template, position.clone()).is_null());
        });
        println!("  the definition of a {label}: {times}");
    }
}

fn closed_files(sandbox: &Sandbox) {
    let mut editor = indexed(sandbox);
    let process_id = editor.process_id();
    let mut pull = |_| {
        let result = editor.request("workspace/diagnostic", json!({"previousResultIds": []}));
        assert_eq!(result["items"], json!([]));
    };
    let first = Times::of(1, &mut pull);
    let unchanged = Times::of(5, &mut pull);
    let peak = memory_of(process_id, "VmHWM");
    println!("  workspace diagnostics: {first} at first, {peak:.0} MiB; {unchanged} if unchanged");
}
