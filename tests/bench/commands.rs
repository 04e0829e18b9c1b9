//! The commands, timed as whole processes.

use offside_test_support::sandbox;
use serde_json::Value;

use crate::input;
use crate::measure::{cost, peer};

pub(crate) const OFFSIDE: &str = env!("CARGO_BIN_EXE_offside");

fn match_count(output: &str) -> usize {
    let output: Value = serde_json::from_str(output).unwrap();
    output["queries"][0]["matches"].as_array().unwrap().len()
}

pub(crate) fn matching() {
    for entries in [65_000, 650_000] {
        let sample = input::contacts(entries);
        let sandbox = sandbox!("contacts.xml" => &sample, "A.curry" => input::NICKNAMED);
        let ours = cost(&sandbox, OFFSIDE, &["match", "A.curry", "--format", "json"]);
        let pugixml =
            cost(&sandbox, &peer("PUGIXML_XPATH"), &[input::NICKNAMED_XPATH, "contacts.xml"]);
        let xmllint =
            cost(&sandbox, "xmllint", &["--xpath", input::NICKNAMED_XPATH, "contacts.xml"]);
        let counts = [
            match_count(&ours.output),
            pugixml.output.trim().parse().unwrap(),
            xmllint.output.trim().parse().unwrap(),
        ];
        assert_eq!(counts, [entries / input::CONTACTS_PER_NICKNAME; 3]);
        println!(
            "{:.0} MB: Offside {ours}; pugixml {pugixml}; xmllint {xmllint}",
            sample.len() as f64 / 1e6
        );
        let speed = pugixml.time.median() / ours.time.median();
        let memory = ours.peak_mib / pugixml.peak_mib;
        println!("  {speed:.2} times pugixml's speed, in {memory:.2} of its memory");
    }
}

pub(crate) fn join() {
    let small = time_join(5_000);
    let large = time_join(50_000);
    println!("  {:.1} times the time for ten times the entries", large / small);
}

fn time_join(entries: usize) -> f64 {
    let sandbox = sandbox!(
        "a.xml" => input::shop(entries, 1),
        "b.xml" => input::shop(entries, 7),
        "join.xcerpt" => input::JOIN,
    );
    let joined = cost(&sandbox, OFFSIDE, &["match", "join.xcerpt", "--format", "json"]);
    assert_eq!(match_count(&joined.output), entries);
    println!("an Xcerpt join of two documents of {entries} entries: {joined}");
    joined.time.median()
}

pub(crate) fn check() {
    for files in [1000, 10_000] {
        let sandbox = sandbox!();
        let kinds = [
            ("ohtml", input::html(100)),
            ("hamlet", input::hamlet(100)),
            ("curry", input::curry(100)),
        ];
        for (number, (extension, text)) in kinds.iter().cycle().take(files).enumerate() {
            sandbox.write(&format!("part{}/page{number}.{extension}", number % 20), text);
        }
        println!(
            "`check` on {files} templates of 100 lines: {}",
            cost(&sandbox, OFFSIDE, &["check", "."])
        );
    }
}

pub(crate) fn growth() {
    let kinds = [
        ("a.ohtml", input::html as input::Generator),
        ("one-line.ohtml", input::one_line),
        ("a.hamlet", input::hamlet),
        ("A.curry", input::curry),
    ];
    for (name, generate) in kinds {
        for command in ["check", "fmt"] {
            let [small, large] = [50_000, 500_000]
                .map(|lines| cost(&sandbox!(name => generate(lines)), OFFSIDE, &[command, name]));
            println!("`{command} {name}`: {small} at 50,000 lines; {large} at 500,000");
        }
    }
}
