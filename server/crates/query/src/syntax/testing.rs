//! Test helpers for Xcerpt and CLP(Flex).

use std::sync::Arc;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::Index;

use super::Grammar;
use crate::program::{Documents, Match, Outcome, Program};
use crate::sample::{Options, Sample, read};
use crate::{Budget, Language, Limits, Value};

/// The stack size of the server's threads.
const LARGE_STACK_BYTES: usize = 256 << 20;

/// Pairs of a document's name and its text. The one named `sample` is the chosen sample.
pub(crate) struct Files<'f>(pub(crate) &'f [(&'f str, &'f str)]);

impl Documents for Files<'_> {
    fn find(&self, _at: usize, resource: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        let mut samples = Vec::new();
        for &(name, text) in self.0 {
            if name == resource.unwrap_or("sample") {
                samples.push(read(name, text.to_owned(), &Options::default()).unwrap().sample);
            }
        }
        if samples.is_empty() {
            return Err(format!("{} is missing", resource.unwrap_or("a sample")));
        }
        Ok(samples)
    }
}

/// Returns limits that do not depend on the machine's speed.
pub(crate) fn limits(steps: u64) -> Limits {
    Limits { steps, time: Duration::from_secs(600), matches: usize::MAX, ..Limits::default() }
}

/// Runs the last query.
pub(crate) fn run(program: &dyn Program, files: &[(&str, &str)], limits: Limits) -> Outcome {
    let outline = program.outline();
    assert!(!outline.queries.is_empty(), "{:?}", outline.errors);
    program.run(outline.queries.len() - 1, &Files(files), &Budget::new(limits))
}

/// Formats a value as a term: `f(@key=value,text,[a(),b()])`.
pub(crate) fn show(value: &Value) -> String {
    if let Value::List(items) = value {
        let items: Vec<String> = items.iter().map(show).collect();
        return format!("[{}]", items.join(","));
    }
    if let Some(name) = value.name() {
        let attributes = value.attributes().map(|(name, value)| format!("@{name}={value}"));
        let children = value.children().map(|child| show(&child));
        let parts: Vec<String> = attributes.chain(children).collect();
        return format!("{name}({})", parts.join(","));
    }
    value.as_text().map_or_else(|| value.to_string(), str::to_owned)
}

/// Formats the bindings of each match, followed by the reason why there are no more.
pub(crate) fn answers(outcome: &Outcome) -> String {
    let mut parts: Vec<String> = outcome.matches.iter().map(show_bindings).collect();
    if let Some(stop) = outcome.stop {
        parts.push(format!("{stop:?}"));
    }
    if let Some(error) = &outcome.error {
        parts.push(format!("error: {error}"));
    }
    if let Some(refusal) = &outcome.refusal {
        parts.push(format!("rejected: {}", refusal.message));
    }
    parts.join("; ")
}

fn show_bindings(found: &Match) -> String {
    if found.bindings.is_empty() {
        return "yes".to_owned();
    }
    let bindings: Vec<String> =
        found.bindings.iter().map(|(name, value)| format!("{name}={}", show(value))).collect();
    bindings.join(" ")
}

/// Formats each fault of each program on a line, as the text that it marks and its message.
pub(crate) fn faults(language: Language, programs: &[&str]) -> String {
    let mut lines = String::new();
    for text in programs {
        let program = language.parse(text, &Limits::default());
        for fault in &program.analysis().unwrap().faults {
            lines += &format!("{}: {}\n", &text[fault.range.clone()], fault.message);
        }
    }
    lines
}

pub(crate) fn on_large_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(LARGE_STACK_BYTES).spawn(work).unwrap().join().unwrap();
}

/// Inserts random `words` into a valid program, and checks that the result can be parsed,
/// highlighted and run, and that each syntax error names what was expected.
pub(crate) fn survives_edits(
    grammar: &'static Grammar,
    valid_program: &str,
    words: &'static str,
    parse: fn(&str) -> Box<dyn Program>,
) {
    let word = prop::sample::select(words.split(' ').collect::<Vec<_>>());
    let edits = prop::collection::vec((any::<Index>(), word, any::<bool>()), 1..4);
    let outcome = crate::testing::runner(600).run(&edits, |edits| {
        let mut words: Vec<&str> = valid_program.split(' ').collect();
        for (index, word, replaces) in edits {
            let index = index.index(words.len());
            if replaces {
                words[index] = word;
            } else {
                words.insert(index, word);
            }
        }
        let text = words.join(" ");
        let program = parse(&text);
        for error in &program.outline().errors {
            prop_assert!(text.get(error.range.clone()).is_some(), "{text}");
            prop_assert!(!error.message.contains("something else"), "{text}");
        }
        let captures = grammar.highlight(&text, 0..text.len(), 100);
        prop_assert!(captures.into_iter().all(|capture| text.get(capture.range).is_some()));
        if !program.outline().queries.is_empty() {
            run(&*program, &[("sample", "<a>1<a/></a>")], Limits { nesting: 50, ..limits(3_000) });
        }
        Ok(())
    });
    outcome.unwrap();
}
