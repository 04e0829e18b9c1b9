//! The server over standard input and output, timed from the client's side.

use std::process::Command;

use offside_test_support::{Client, Sandbox, position_of, sandbox};
use serde_json::{Value, json};

use crate::input;
use crate::measure::{Times, memory_of, peer, timed};

fn offside(sandbox: &Sandbox) -> Command {
    sandbox.command(&["lsp"])
}

fn html_server(_: &Sandbox) -> Command {
    let mut command = Command::new(peer("HTML_SERVER"));
    command.arg("--stdio");
    command
}

type Server = fn(&Sandbox) -> Command;

/// Types `text` at one place and takes it away again, in turns.
struct Typist {
    name: &'static str,
    text: &'static str,
    start: Value,
    is_typed: bool,
}

impl Typist {
    /// At the first `needle` past the middle of `page`.
    fn new(name: &'static str, page: &str, needle: &str, text: &'static str) -> Typist {
        let at = page.len() / 2 + page[page.len() / 2..].find(needle).unwrap();
        Typist {
            name,
            text,
            start: position_of(&format!("{}\0", &page[..at]), "\0"),
            is_typed: false,
        }
    }

    fn press(&mut self, editor: &mut Client) {
        let mut end = self.start.clone();
        if self.is_typed {
            end["character"] = (end["character"].as_u64().unwrap() + self.text.len() as u64).into();
        }
        editor.edit(
            self.name,
            json!({"start": self.start, "end": end}),
            if self.is_typed { "" } else { self.text },
        );
        self.is_typed = !self.is_typed;
    }

    /// From each keystroke to the diagnostics for it.
    fn time(&mut self, editor: &mut Client, rounds: usize) -> Times {
        Times::of(rounds, |_| {
            self.press(editor);
            editor.diagnostics(self.name);
        })
    }
}

fn opened<'a>(sandbox: &'a Sandbox, name: &str, page: &str) -> Client<'a> {
    let mut editor = sandbox.editor();
    editor.open(name, page);
    assert_eq!(editor.diagnostics(name), [Value::Null; 0]);
    editor
}

pub(crate) fn start() {
    let sandbox = sandbox!();
    for (label, server, rounds) in
        [("Offside", offside as Server, 50), ("VS Code's HTML server", html_server, 5)]
    {
        let start = |_| {
            let mut editor = None;
            timed(|| editor.insert(Client::start(&sandbox, server(&sandbox))).initialize(json!({})))
        };
        println!(
            "{label}: {} to the `initialize` answer",
            Times::new((0..rounds).map(start).collect())
        );
    }
}

pub(crate) fn hover() {
    let (sandbox, page) = (sandbox!(), input::html(10_000));
    let [ours, theirs] = [
        ("Offside", "a.ohtml", offside as Server, 2000),
        ("VS Code's HTML server", "a.html", html_server, 60),
    ]
    .map(|(label, name, server, rounds)| {
        let mut editor = Client::start(&sandbox, server(&sandbox));
        editor.initialize(json!({}));
        editor.open_as(name, "html", &page);
        let mut typist = Typist::new(name, &page, "Fresh", "x");
        let tag = json!({"line": typist.start["line"], "character": 5});
        let times = Times::of(rounds, |_| {
            typist.press(&mut editor);
            assert!(!editor.ask_at("hover", name, tag.clone()).is_null());
            editor.take_unread();
        });
        let peak = memory_of(editor.process_id(), "VmHWM");
        println!("{label}: {times} for a keystroke and a hover at 10,000 lines, {peak:.1} MiB");
        (times.median(), peak)
    });
    println!(
        "Offside is {:.0} times as fast, in 1/{:.1} of the memory",
        theirs.0 / ours.0,
        theirs.1 / ours.1
    );
}

pub(crate) fn typing() {
    let kinds = [
        ("a.ohtml", input::html as fn(usize) -> String),
        ("a.hamlet", input::hamlet),
        ("A.curry", input::curry),
        ("WithQuery.curry", input::curry_with_query),
    ];
    for (name, generate) in kinds {
        for lines in [10_000, 100_000] {
            let (sandbox, page) = (sandbox!(), generate(lines));
            let mut editor = opened(&sandbox, name, &page);
            let times = Typist::new(name, &page, "Fresh", "x")
                .time(&mut editor, if name == "WithQuery.curry" { 100 } else { 1000 });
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
        let (page, line, name) = (input::html(lines), input::one_line(lines), "a.ohtml");
        let at_the_top = |line, character, text| Typist {
            name,
            text,
            start: json!({"line": line, "character": character}),
            is_typed: false,
        };
        for (label, page, mut typist) in [
            ("an opened quote", &page, Typist::new(name, &page, ">Loaf", " title=\"")),
            ("an opened comment", &page, Typist::new(name, &page, "Fresh", "<!--")),
            ("the root's indent", &page, at_the_top(0, 0, " ")),
            ("the indent of the root's first child", &page, at_the_top(1, 0, " ")),
            ("typing, all on one line", &line, Typist::new(name, &line, "Fresh", "x")),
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
    let (sandbox, page) = (sandbox!(), input::html(10_000));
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
            let place = json!({"textDocument": {"uri": editor.uri("A.curry")}, "position": position_of(module, "deepXml")});
            // Each edit gives a pattern that was not run before.
            let times = Times::of(50, |round| {
                editor.edit(
                    "A.curry",
                    Value::Null,
                    &module.replace(" name", &format!(" name{round}")),
                );
                let preview = editor.request("offside/preview", place.clone());
                assert_eq!(
                    preview["summary"],
                    format!("{} matches in contacts.xml", entries.div_ceil(1000))
                );
            });
            println!(
                "{label}, {:.1} MB sample: {times} from an edit to its preview",
                sample.len() as f64 / 1e6
            );
        }
    }
}
