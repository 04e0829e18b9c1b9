//! Offside and its peers side by side, on generated input. `tests/bench/run` sets the peers up.
//!
//! Arguments pick the groups to run. Times are medians unless they say otherwise.

mod commands;
mod editor;
mod input;
mod measure;
mod project;
mod site;

const GROUPS: [(&str, fn()); 11] = [
    ("start", editor::start),
    ("hover", editor::hover),
    ("typing", editor::typing),
    ("worst", editor::worst_edits),
    ("memory", editor::memory),
    ("preview", editor::preview),
    ("match", commands::matching),
    ("join", commands::join),
    ("check", commands::check),
    ("growth", commands::growth),
    ("project", project::run),
];

fn main() {
    // Cargo adds `--bench`.
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let names = GROUPS.map(|(name, _)| name);
    for name in &wanted {
        assert!(names.contains(&name.as_str()), "the groups are {names:?}");
    }
    for (name, run) in GROUPS {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("\n## {name}");
            run();
        }
    }
}
