//! Offside and its peers side by side, on generated input. `tests/bench/run` sets the peers up.
//!
//! Arguments pick the groups to run. Times are medians unless they say otherwise.

mod commands;
mod editor;
mod input;
mod measure;

const GROUPS: [(&str, fn()); 10] = [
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
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for name in &wanted {
        assert!(
            GROUPS.iter().any(|group| group.0 == name),
            "the groups are {:?}",
            GROUPS.map(|group| group.0)
        );
    }
    for (name, run) in GROUPS
        .into_iter()
        .filter(|group| wanted.is_empty() || wanted.iter().any(|name| name == group.0))
    {
        println!("\n## {name}");
        run();
    }
}
