//! What the tests of both languages share.

use std::sync::Arc;

use proptest::prelude::*;

use super::{Analysis, Grammar};
use crate::program::{Documents, Outcome, Program};
use crate::sample::{Options, Sample, read};
use crate::{Budget, Limits, Value};

/// Documents by name. The one named `sample` stands for the chosen sample.
pub(crate) struct Files<'f>(pub(crate) &'f [(&'f str, &'f str)]);

impl Documents for Files<'_> {
    fn find(&self, _at: usize, resource: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        let named = self.0.iter().filter(|(name, _)| *name == resource.unwrap_or("sample"));
        let read = |(name, text): &(&str, &str)| {
            read(name, (*text).to_owned(), &Options::default()).unwrap().sample
        };
        let found: Vec<_> = named.map(read).collect();
        if found.is_empty() {
            Err(format!("{} is missing", resource.unwrap_or("a sample")))
        } else {
            Ok(found)
        }
    }
}

/// Bounds that do not depend on the machine's speed.
pub(crate) fn limits(steps: u64) -> Limits {
    Limits {
        steps,
        time: std::time::Duration::from_secs(600),
        matches: usize::MAX,
        ..Limits::default()
    }
}

/// Runs the last query.
pub(crate) fn run(program: &dyn Program, files: &[(&str, &str)], limits: Limits) -> Outcome {
    let outline = program.outline();
    assert!(!outline.queries.is_empty(), "{:?}", outline.errors);
    program.run(outline.queries.len() - 1, &Files(files), &Budget::new(limits))
}

/// `f(a, "text", [b], @k=v)`
pub(crate) fn show(value: &Value) -> String {
    let join = |parts: Vec<String>| parts.join(",");
    match (value, value.name()) {
        (Value::List(items), _) => format!("[{}]", join(items.iter().map(show).collect())),
        (_, Some(name)) => {
            let attributes = value.attributes().map(|(name, value)| format!("@{name}={value}"));
            format!(
                "{name}({})",
                join(attributes.chain(value.children().map(|child| show(&child))).collect())
            )
        }
        _ => value.as_text().map_or_else(|| value.to_string(), str::to_owned),
    }
}

/// The bindings of each match, then why there are no more.
pub(crate) fn answers(outcome: &Outcome) -> String {
    let matches = outcome.matches.iter().map(|found| {
        let bindings: Vec<_> =
            found.bindings.iter().map(|(name, value)| format!("{name}={}", show(value))).collect();
        if bindings.is_empty() { "yes".to_owned() } else { bindings.join(" ") }
    });
    let ends = [
        outcome.stop.map(|stop| format!("{stop:?}")),
        outcome.error.as_ref().map(|error| format!("error: {error}")),
        outcome.refusal.as_ref().map(|refusal| format!("refused: {}", refusal.message)),
    ];
    matches.chain(ends.into_iter().flatten()).collect::<Vec<_>>().join("; ")
}

/// Each fault, after the text that it marks.
pub(crate) fn faults(text: &str, analysis: &Analysis) -> String {
    let lines = analysis
        .faults
        .iter()
        .map(|fault| format!("{}: {}", &text[fault.range.clone()], fault.message));
    lines.collect::<Vec<_>>().join("\n")
}

/// Runs `work` on a stack as large as that of the server's threads.
pub(crate) fn on_large_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 20).spawn(work).unwrap().join().unwrap();
}

/// Puts some of `words` into a sound program. Whatever comes of it is described, highlighted and run.
pub(crate) fn survives_edits(
    grammar: &'static Grammar,
    sound: &str,
    words: &'static str,
    parse: fn(&str) -> Box<dyn Program>,
) {
    let word = prop::sample::select(words.split(' ').collect::<Vec<_>>());
    let edits = prop::collection::vec((any::<prop::sample::Index>(), word, any::<bool>()), 1..4);
    let outcome = crate::testing::runner(600).run(&edits, |edits| {
        let mut words: Vec<&str> = sound.split(' ').collect();
        for (index, word, replaces) in edits {
            let at = index.index(words.len());
            words.splice(at..at + usize::from(replaces), [word]);
        }
        let text = words.join(" ");
        let program = parse(&text);
        for error in &program.outline().errors {
            prop_assert!(
                text.get(error.range.clone()).is_some()
                    && !error.message.contains("something else"),
                "{text}"
            );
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
