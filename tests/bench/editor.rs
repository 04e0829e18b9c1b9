//! The server over standard input and output, timed from the client's side.

use std::process::Command;

use offside_test_support::{Client, Sandbox, position_of, sandbox};
use serde_json::{Value, json};

use crate::input;
use crate::measure::{Times, memory_of, peer, timed};

/// A language server that is measured.
#[derive(Clone, Copy)]
enum Server {
    Offside,
    VsCodeHtml,
}

impl Server {
    fn label(self) -> &'static str {
        match self {
            Server::Offside => "Offside",
            Server::VsCodeHtml => "VS Code's HTML server",
        }
    }

    /// Starts the server, and waits for its answer to `initialize`.
    fn start(self, sandbox: &Sandbox) -> Client<'_> {
        let command = match self {
            Server::Offside => sandbox.command(&["lsp"]),
            Server::VsCodeHtml => {
                let mut command = Command::new(peer("HTML_SERVER"));
                command.arg("--stdio");
                command
            }
        };
        let mut editor = Client::start(sandbox, command);
        editor.initialize(json!({}));
        editor
    }
}

/// Alternately types `text` at one position and deletes it.
pub(crate) struct Typist<'a> {
    name: &'a str,
    text: &'static str,
    start: Value,
    is_typed: bool,
}

impl<'a> Typist<'a> {
    /// Types at the first `needle` past the middle of `page`.
    pub(crate) fn new(name: &'a str, page: &str, needle: &str, text: &'static str) -> Self {
        let middle = page.len() / 2;
        let offset = middle + page[middle..].find(needle).unwrap();
        let start = position_of(&format!("{}\0", &page[..offset]), "\0");
        Typist { name, text, start, is_typed: false }
    }

    /// Types a space at the start of `line`.
    fn indenting(name: &'a str, line: usize) -> Self {
        Typist { name, text: " ", start: json!({"line": line, "character": 0}), is_typed: false }
    }

    fn press(&mut self, editor: &mut Client) {
        let (removed, inserted) = if self.is_typed { (self.text, "") } else { ("", self.text) };
        let mut end = self.start.clone();
        end["character"] = (end["character"].as_u64().unwrap() + removed.len() as u64).into();
        editor.edit(self.name, json!({"start": self.start, "end": end}), inserted);
        self.is_typed = !self.is_typed;
    }

    /// Measures the time from each keystroke to its diagnostics.
    pub(crate) fn time(&mut self, editor: &mut Client, rounds: usize) -> Times {
        Times::of(rounds, |_| {
            self.press(editor);
            editor.diagnostics(self.name);
        })
    }
}

/// Returns an editor in which `page` is open and has no diagnostics.
fn opened<'a>(sandbox: &'a Sandbox, name: &str, page: &str) -> Client<'a> {
    let mut editor = sandbox.editor();
    editor.open(name, page);
    assert_eq!(editor.diagnostics(name), [Value::Null; 0]);
    editor
}

pub(crate) fn start() {
    let sandbox = sandbox!();
    for (server, rounds) in [(Server::Offside, 50), (Server::VsCodeHtml, 5)] {
        let times = Times::new((0..rounds).map(|_| time_start(server, &sandbox)).collect());
        println!("{}: {times} to the `initialize` answer", server.label());
    }
}

fn time_start(server: Server, sandbox: &Sandbox) -> f64 {
    // The client outlives the measurement, so that stopping the server is not timed.
    let mut editor = None;
    timed(|| editor = Some(server.start(sandbox)))
}

pub(crate) fn hover() {
    let (our_time, our_memory) = measure_hover(Server::Offside, "a.ohtml", 2000);
    let (their_time, their_memory) = measure_hover(Server::VsCodeHtml, "a.html", 60);
    println!(
        "Offside is {:.0} times as fast, in 1/{:.1} of the memory",
        their_time / our_time,
        their_memory / our_memory
    );
}

/// Returns the median time of a keystroke and a hover, and the server's peak memory.
fn measure_hover(server: Server, name: &'static str, rounds: usize) -> (f64, f64) {
    let sandbox = sandbox!();
    let page = input::html(10_000);
    let mut editor = server.start(&sandbox);
    editor.open_as(name, "html", &page);
    let mut typist = Typist::new(name, &page, "Fresh", "x");
    let tag = json!({"line": typist.start["line"], "character": 5});
    let times = Times::of(rounds, |_| {
        typist.press(&mut editor);
        assert!(!editor.ask_at("hover", name, tag.clone()).is_null());
        editor.take_unread();
    });
    let peak = memory_of(editor.process_id(), "VmHWM");
    let label = server.label();
    println!("{label}: {times} for a keystroke and a hover at 10,000 lines, {peak:.1} MiB");
    (times.median(), peak)
}

pub(crate) fn typing() {
    let kinds = [
        ("a.ohtml", input::html as input::Generator, 1000),
        ("a.hamlet", input::hamlet, 1000),
        ("A.curry", input::curry, 1000),
        ("WithQuery.curry", input::curry_with_query, 100),
    ];
    for (name, generate, rounds) in kinds {
        for lines in [10_000, 100_000] {
            let sandbox = sandbox!();
            let page = generate(lines);
            let mut editor = opened(&sandbox, name, &page);
            let times = Typist::new(name, &page, "Fresh", "x").time(&mut editor, rounds);
            let peak = memory_of(editor.process_id(), "VmHWM");
            println!(
                "{name}, {lines} lines: {times} to diagnostics, 99th percentile {:.2} ms, {peak:.0} MiB",
                times.percentile(99)
            );
        }
    }
}

pub(crate) fn worst_edits() {
    for lines in [10_000, 100_000] {
        let page = input::html(lines);
        let one_line = input::one_line(lines);
        let name = "a.ohtml";
        for (label, page, mut typist) in [
            ("an opened quote", &page, Typist::new(name, &page, ">Loaf", " title=\"")),
            ("an opened comment", &page, Typist::new(name, &page, "Fresh", "<!--")),
            ("the root's indent", &page, Typist::indenting(name, 0)),
            ("the indent of the root's first child", &page, Typist::indenting(name, 1)),
            ("typing, all on one line", &one_line, Typist::new(name, &one_line, "Fresh", "x")),
        ] {
            let sandbox = sandbox!();
            let times = typist.time(&mut opened(&sandbox, name, page), 20);
            println!(
                "{label}, {lines} lines: {:.2} ms (the slower of doing and undoing)",
                times.percentile(75)
            );
        }
    }
}

pub(crate) fn memory() {
    let sandbox = sandbox!();
    let page = input::html(10_000);
    let mut editor = opened(&sandbox, "a.ohtml", &page);
    let mut typist = Typist::new("a.ohtml", &page, "Fresh", "x");
    for (total, rounds) in [(1000, 1000), (100_000, 99_000)] {
        typist.time(&mut editor, rounds);
        println!("after {total} edits: {:.1} MiB", memory_of(editor.process_id(), "VmRSS"));
    }
    let small = input::html(1000);
    for round in 1..=1000 {
        let name = format!("page{round}.ohtml");
        editor.open(&name, &small);
        editor.diagnostics(&name);
        editor.close(&name);
        editor.take_unread();
        if round == 100 || round == 1000 {
            println!(
                "after {round} opens and closes: {:.1} MiB",
                memory_of(editor.process_id(), "VmRSS")
            );
        }
    }
}

pub(crate) fn preview() {
    for (label, module) in
        [("a selective pattern", input::NICKNAMED), ("a guard on each entry", input::GUARDED)]
    {
        for entries in [6_600, 66_000] {
            let sample = input::contacts(entries);
            let sandbox = sandbox!("contacts.xml" => &sample);
            let mut editor = sandbox.editor();
            editor.open("A.curry", module);
            editor.ask("codeLens", "A.curry", json!({}));
            let params = json!({"textDocument": {"uri": editor.uri("A.curry")}, "position": position_of(module, "deepXml")});
            // Each edit produces a new pattern, so no result is cached.
            let times = Times::of(50, |round| {
                editor.edit(
                    "A.curry",
                    Value::Null,
                    &module.replace(" name", &format!(" name{round}")),
                );
                let preview = editor.request("offside/preview", params.clone());
                assert_eq!(
                    preview["summary"],
                    format!(
                        "{} matches in contacts.xml",
                        entries.div_ceil(input::CONTACTS_PER_NICKNAME)
                    )
                );
            });
            println!(
                "{label}, {:.1} MB sample: {times} from an edit to its preview",
                sample.len() as f64 / 1e6
            );
        }
    }
}
