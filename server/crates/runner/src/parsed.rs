//! The program in one version of a document.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use offside_query::directives::{self, Directive};
use offside_query::program::{Outline, Program};
use offside_query::sample::{Loaded, Sample};
use offside_query::{Budget, Language, Limits};
use rustc_hash::FxHashMap;

/// The documents that a constant evaluates to, or the message of [`Program::constant`].
pub(crate) type ConstantDocuments = Result<Vec<Arc<Loaded>>, String>;

pub(crate) struct ParsedProgram {
    pub language: Language,
    pub text: Arc<String>,
    pub program: Box<dyn Program>,
    pub sample_comments: Vec<Directive>,
    constants: Mutex<FxHashMap<String, ConstantDocuments>>,
}

impl ParsedProgram {
    pub(crate) fn new(language: Language, text: Arc<String>, nesting: usize) -> Self {
        let program = language.parse(&text, &Limits { nesting, ..Limits::default() });
        let sample_comments = directives::find(&text, program.outline(), "sample");
        ParsedProgram { language, text, program, sample_comments, constants: Mutex::default() }
    }

    pub(crate) fn outline(&self) -> &Outline {
        self.program.outline()
    }

    /// Returns the index of the innermost query at `offset`.
    pub(crate) fn query_at(&self, offset: usize) -> Option<usize> {
        let queries = &self.outline().queries;
        queries.iter().rposition(|query| (query.range.start..=query.range.end).contains(&offset))
    }

    /// Evaluates a constant on first use. Returns `None` if the program does not define it.
    pub(crate) fn constant(&self, name: &str, limits: Limits) -> Option<ConstantDocuments> {
        if let Some(cached) = self.constants().get(name) {
            return Some(cached.clone());
        }
        let samples = self.program.constant(name, &Budget::new(limits))?;
        let documents = samples.map(|samples| samples.into_iter().map(without_warnings).collect());
        Some(self.constants().entry(name.to_owned()).or_insert(documents).clone())
    }

    fn constants(&self) -> MutexGuard<'_, FxHashMap<String, ConstantDocuments>> {
        self.constants.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Wraps a sample that was built in memory, and so has no warnings from an XML reader.
pub(crate) fn without_warnings(sample: Arc<Sample>) -> Arc<Loaded> {
    Arc::new(Loaded { sample, warnings: Vec::new(), dropped_cdata: None })
}
