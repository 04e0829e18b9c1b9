//! CLP(Flex): Prolog with terms of flexible arity and sequence variables.

mod arithmetic;
mod ast;
mod builtins;
mod check;
mod code;
mod export;
mod flexible;
mod flow;
mod index;
mod machine;
mod matching;
mod parse;
mod preview;
mod repair;
mod standard;
mod store;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::program::{Documents, Miss, Outcome, Outline, Program, Repair, Target};
use crate::syntax::{Analysis, TokenKind, unquote};
use crate::{Budget, Limits, Value};
use ast::Clause;
use code::Code;
use preview::{Preview, Sources};

pub use parse::{GRAMMAR, is_variable_name, spell_atom};

/// A CLP(Flex) program.
pub struct Clauses {
    text: String,
    clauses: Vec<Clause>,
    /// The names of the predicates that have a clause with an error.
    broken: FxHashSet<SmolStr>,
    code: Code,
    sources: Sources,
    /// One for each query in the outline.
    previews: Vec<Preview>,
    outline: Outline,
    analysis: Analysis,
}

/// Reads a program. A clause with a syntax error is reported and left out.
pub fn parse(text: &str, limits: &Limits) -> Clauses {
    let (mut clauses, mut faults, mut broken) = (Vec::new(), Vec::new(), FxHashSet::default());
    let damage = GRAMMAR.parse(text, limits.nesting, |syntax| {
        let known = faults.len();
        let clause = parse::clause(syntax, &mut faults);
        broken.extend(
            clause
                .head
                .as_ref()
                .filter(|_| faults.len() > known)
                .and_then(|head| head.name().cloned()),
        );
        clauses.push(clause);
    });
    faults.extend(damage.faults);
    for range in damage.skipped {
        let first =
            GRAMMAR.lexicon.tokens(text, range).find(|token| token.kind != TokenKind::Comment);
        broken.extend(first.map(|token| match token.kind {
            TokenKind::Quoted => SmolStr::from(unquote(token.text)),
            _ => token.text.into(),
        }));
    }
    let mut analysis = Analysis { faults, ..Analysis::default() };
    check::analyse(text, &clauses, &broken, &mut analysis);
    analysis.sort();

    let mut outline = Outline {
        queries: Vec::new(),
        comments: GRAMMAR.lexicon.comments(text),
        resources: clauses.iter().flat_map(Clause::goals).filter_map(flow::resource).collect(),
        errors: analysis.errors(),
    };
    // Clauses without any query can only be meant for a sample that is chosen elsewhere.
    let names_sample =
        outline.comments.iter().any(|comment| text[comment.clone()].contains("sample:"));
    let sources =
        flow::sources(&clauses, names_sample || clauses.iter().all(|clause| clause.head.is_some()));
    let mut code = Code::new(&clauses, &broken);
    let mut previews = Vec::new();
    for (index, (clause, item)) in clauses.iter().zip(&analysis.items).enumerate() {
        for (preview, query) in preview::previews(index, clause, item, &sources, &mut code) {
            previews.push(preview);
            outline.queries.push(query);
        }
    }
    Clauses { text: text.to_owned(), clauses, broken, code, sources, previews, outline, analysis }
}

/// Whether a program may call this predicate without defining it.
pub fn is_predefined(name: &str, arity: usize) -> bool {
    code::predefined().any(|known| known == (name, arity))
}

impl Clauses {
    pub fn into_analysis(self) -> Analysis {
        self.analysis
    }
}

impl Program for Clauses {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn analysis(&self) -> Option<&Analysis> {
        Some(&self.analysis)
    }

    fn run(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Outcome {
        let outcome = self.run_preview(&self.previews[query], documents, budget);
        outcome.unwrap_or_else(|error| Outcome { error: Some(error), ..Outcome::default() })
    }

    fn targets(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Vec<Target> {
        self.preview_targets(&self.previews[query], documents, budget)
    }

    fn repairs(&self, query: usize, miss: &Miss) -> Vec<Repair> {
        let body = self.clauses[self.previews[query].clause].body.as_ref();
        body.map(|body| repair::repairs(&self.text, body, miss)).unwrap_or_default()
    }

    fn present(&self, value: Value) -> Value {
        match value {
            Value::List(items) if items.len() == 1 => export::without_attributes(items[0].clone()),
            Value::List(items) => {
                Value::list(items.iter().cloned().map(export::without_attributes))
            }
            _ => export::without_attributes(value),
        }
    }
}
