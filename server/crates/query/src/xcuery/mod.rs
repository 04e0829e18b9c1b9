//! XCuery: functional patterns over XML in Curry modules.
//!
//! `syntax` parses a module, `queries` finds the rules to preview, and `lower` converts their
//! patterns for the matcher. `run` matches them, and uses `eval` for guards and right-hand sides.

mod constant;
mod error;
mod eval;
mod guard;
mod interpolate;
mod lower;
mod queries;
mod repairs;
mod run;
mod syntax;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use offside_markup::{FileKind, Source, generate, translate};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::directives::{self, Directive};
use crate::program::{Documents, Miss, Outcome, Outline, Program, Repair, Target};
use crate::sample::Sample;
use crate::{Budget, Limits, Value};
use error::RunError;
use queries::CompiledQuery;
use syntax::{Bindings, Constructor, Expr, Header, ParsedModule, Unsupported};

pub(crate) use syntax::is_keyword;
pub use syntax::string_literal;

/// A Curry module.
pub struct Module {
    text: String,
    kind: FileKind,
    nesting: usize,
    /// The module's blocks, which are parsed when the first is evaluated.
    source: OnceLock<Source>,
    top: Bindings,
    header: Header,
    constructors: FxHashMap<SmolStr, Constructor>,
    outline: Outline,
    /// In the same order as `outline.queries`.
    queries: Vec<CompiledQuery>,
    /// The `with:` comments.
    parameters: Vec<Directive>,
}

/// Whether a module may contain a query. It does not parse the module.
pub fn may_have_queries(text: &str) -> bool {
    lower::OPERATORS.iter().any(|name| {
        memchr::memmem::find_iter(text.as_bytes(), name).any(|start| {
            !text[..start].ends_with(continues_word)
                && !text[start + name.len()..].starts_with(continues_word)
        })
    })
}

/// A backtick counts, so that the `xml` that opens a block is not taken for the operator.
fn continues_word(char: char) -> bool {
    char.is_alphanumeric() || matches!(char, '_' | '`')
}

pub fn parse(text: &str, is_literate: bool, limits: &Limits) -> Module {
    let kind = if is_literate { FileKind::LiterateCurry } else { FileKind::Curry };
    let nesting = limits.nesting;
    let source = OnceLock::new();
    let code: Cow<str> = if is_literate {
        // The prose is masked, so offsets stay the same.
        source.get_or_init(|| Source::parse(kind, text, nesting)).code().to_string().into()
    } else {
        text.into()
    };
    let ParsedModule { top, header, constructors, comments, resources, errors } =
        syntax::parse_module(&code, nesting);
    let queries = queries::find(&code, &top, nesting);
    let described = queries.iter().map(|query| queries::describe(&code, query)).collect();
    let outline = Outline { queries: described, comments, resources, errors };
    let parameters = directives::find(text, &outline, "with");
    let text = text.to_owned();
    Module { text, kind, nesting, source, top, header, constructors, outline, queries, parameters }
}

impl Module {
    /// Whether the module's imports give a name another meaning than the library's.
    fn is_foreign(&self, name: &str) -> bool {
        self.header.foreign.contains(name)
    }

    /// Returns the expression that the preprocessor generates for the block at `range`.
    fn translate_block(&self, range: &Range<usize>) -> Expr {
        let source = self.source.get_or_init(|| Source::parse(self.kind, &self.text, self.nesting));
        let Some(block) = source.block_at(range.start + 1) else {
            return Expr::unsupported(Unsupported::ForeignBlock, Vec::new(), range.clone());
        };
        let nodes = generate(block.root(), block.dialect(), usize::MAX);
        let code = translate(&nodes, block.dialect());
        syntax::parse_expression(&code, &self.header, self.nesting)
    }

    /// Parses the `with:` comments that apply at `offset`.
    fn given_parameters(&self, offset: usize) -> Result<Vec<(SmolStr, Expr)>, RunError> {
        let mut given = Vec::new();
        for directive in directives::in_force(&self.parameters, offset) {
            let code = &self.text[directive.value.clone()];
            // Without an equation it is prose that happens to start with the word.
            if !code.contains('=') {
                continue;
            }
            match syntax::parse_equations(code, &self.header, self.nesting) {
                Some(equations) => given.extend(equations),
                None => return Err(RunError::InvalidComment(code.to_owned())),
            }
        }
        Ok(given)
    }
}

impl Program for Module {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn run(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Outcome {
        run::run(self, &self.queries[query], documents, budget).unwrap_or_else(|error| Outcome {
            error: Some(error.report(documents)),
            ..Outcome::default()
        })
    }

    fn targets(&self, query: usize, documents: &dyn Documents, _: &Budget) -> Vec<Target> {
        let query = &self.queries[query];
        let mut targets = Vec::new();
        for pattern in &query.patterns {
            let samples = documents.find(query.rule.head.start, None).unwrap_or_default();
            targets.push(Target {
                pattern: pattern.clone(),
                variables: query.variables.clone(),
                subjects: samples.iter().map(|sample| sample.root().into()).collect(),
            });
        }
        targets
    }

    fn repairs(&self, query: usize, miss: &Miss) -> Vec<Repair> {
        repairs::suggest(&self.text, &self.queries[query].rule, miss).into_iter().collect()
    }

    fn interpolate(
        &self,
        code: &str,
        offset: usize,
        documents: &dyn Documents,
        budget: &Budget,
    ) -> Result<Value, String> {
        interpolate::interpolate(self, code, offset, documents, budget)
            .map_err(|error| error.to_string())
    }

    fn constant(&self, name: &str, budget: &Budget) -> Option<Result<Vec<Arc<Sample>>, String>> {
        let function = self.top.function(name).filter(|function| function.arity() == 0)?;
        let offset = function.rules.first()?.head.start;
        Some(constant::samples(self, function, offset, budget).map_err(|error| error.to_string()))
    }
}
