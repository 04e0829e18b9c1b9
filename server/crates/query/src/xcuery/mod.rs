//! XCuery: functional patterns over XML in Curry modules.

mod eval;
mod lower;
mod queries;
mod repairs;
mod run;
mod syntax;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use offside_markup::{FileKind, Source, generate, translate};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::directives::{self, Directive};
use crate::program::{Documents, Miss, Outcome, Outline, Program, Repair, Resource, Target};
use crate::sample::{Builder, Sample};
use crate::{Budget, Limits, Value};
use eval::Machine;
use syntax::{Bindings, Constructor, Expr, ExprKind, Header};

pub(crate) use syntax::is_keyword;

/// A Curry module.
pub struct Module {
    text: String,
    kind: FileKind,
    nesting: usize,
    /// The parse of the module's blocks, once one is evaluated.
    source: OnceLock<Source>,
    top: Bindings,
    header: Header,
    constructors: FxHashMap<SmolStr, Constructor>,
    outline: Outline,
    /// In the order of the outline's.
    queries: Vec<queries::Query>,
    /// The `with:` comments.
    parameters: Vec<Directive>,
}

/// Whether a module may hold a query, told without parsing it.
pub fn may_have_queries(text: &str) -> bool {
    let is_name_part = |char: char| char.is_alphanumeric() || matches!(char, '_' | '`');
    lower::OPERATORS.iter().any(|name| {
        memchr::memmem::find_iter(text.as_bytes(), name).any(|at| {
            !text[..at].ends_with(is_name_part)
                && !text[at + name.len()..].starts_with(is_name_part)
        })
    })
}

/// A string as Curry spells it, with letters beyond ASCII as they are.
pub fn string_literal(text: &str) -> String {
    let is_plain = |char: char| {
        char.is_alphanumeric() || matches!(char, ' '..='~') && !matches!(char, '"' | '\\')
    };
    if text.chars().all(is_plain) { format!("\"{text}\"") } else { eval::show::literal(text, '"') }
}

pub fn parse(text: &str, is_literate: bool, limits: &Limits) -> Module {
    let kind = if is_literate { FileKind::LiterateCurry } else { FileKind::Curry };
    let (source, nesting) = (OnceLock::new(), limits.nesting);
    let masked = is_literate
        .then(|| source.get_or_init(|| Source::parse(kind, text, nesting)).code().to_string());
    let code = masked.as_deref().unwrap_or(text);
    let syntax::Parsed { top, header, constructors, comments, files, errors } =
        syntax::parse_module(code, nesting);
    let (described, queries) = queries::find(code, &top, nesting).into_iter().unzip();
    let resources = files.into_iter().map(|(name, range)| Resource { name: name.into(), range });
    let outline = Outline { queries: described, comments, resources: resources.collect(), errors };
    let parameters = directives::find(text, &outline, "with");
    let text = text.to_owned();
    Module { text, kind, nesting, source, top, header, constructors, outline, queries, parameters }
}

impl Module {
    /// Whether a name that no top-level function has is still not the library's.
    fn is_foreign(&self, name: &str) -> bool {
        self.header.foreign.contains(name)
    }

    /// The expression that the preprocessor makes of the block at `range`.
    fn translate_block(&self, range: &Range<usize>) -> Expr {
        let source = self.source.get_or_init(|| Source::parse(self.kind, &self.text, self.nesting));
        let Some(block) = source.block_at(range.start + 1) else {
            return Expr::outside("a block that is not `xml` or `html`", Vec::new(), range.clone());
        };
        let nodes = generate(block.root(), block.dialect(), usize::MAX);
        let code = translate(&nodes, block.dialect());
        syntax::parse_expression(&code, &self.header, self.nesting)
    }

    /// The parameters that comments give at `offset`.
    fn given(&self, offset: usize) -> Result<Vec<(SmolStr, Expr)>, String> {
        let mut given = Vec::new();
        let comments =
            directives::in_force(&self.parameters, offset).map(|it| &self.text[it.value.clone()]);
        // Without an equation it is prose that happens to start with the word.
        for code in comments.filter(|code| code.contains('=')) {
            let malformed =
                || format!("the comment `with: {code}` should read like `with: name = \"Ada\"`");
            given.extend(
                syntax::parse_equations(code, &self.header, self.nesting).ok_or_else(malformed)?,
            );
        }
        Ok(given)
    }
}

impl Program for Module {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn run(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Outcome {
        self.outcome(&self.queries[query], documents, budget)
            .unwrap_or_else(|error| Outcome { error: Some(error), ..Outcome::default() })
    }

    fn targets(&self, query: usize, documents: &dyn Documents, _: &Budget) -> Vec<Target> {
        let query = &self.queries[query];
        let target = |pattern: &crate::pattern::Pattern| {
            let samples = documents.find(query.rule.head.start, None).unwrap_or_default();
            let subjects = samples.iter().map(|sample| sample.root().into()).collect();
            Target { pattern: pattern.clone(), variables: query.variables.clone(), subjects }
        };
        query.patterns.iter().map(target).collect()
    }

    fn repairs(&self, query: usize, miss: &Miss) -> Vec<Repair> {
        repairs::suggest(&self.text, &self.queries[query].rule, miss)
    }

    /// In a query, variables have the values of its first match.
    fn interpolate(
        &self,
        code: &str,
        offset: usize,
        documents: &dyn Documents,
        budget: &Budget,
    ) -> Result<Value, String> {
        let expr = syntax::parse_expression(code, &self.header, self.nesting);
        let mut scopes = Vec::new();
        let mut walk = syntax::Walk::new(|visit, around: &[syntax::Scope]| {
            if let syntax::Visit::Expr(Expr { kind: ExprKind::Block(_), range }) = visit
                && range.contains(&offset)
            {
                scopes = around.to_vec();
            }
        });
        let rules = self.top.functions.iter().flat_map(|function| &function.rules);
        let rules = rules.chain(self.top.patterns.iter().map(|(_, rule)| rule));
        rules.filter(|rule| rule.range.contains(&offset)).for_each(|rule| walk.rule(rule));
        self.first_value(&expr, &scopes, offset, documents, budget)
    }

    fn constant(&self, name: &str, budget: &Budget) -> Option<Result<Vec<Arc<Sample>>, String>> {
        let function = self.top.function(name).filter(|function| function.arity() == 0)?;
        let offset = function.rules.first()?.head.start;
        let mut values = Vec::new();
        let most = budget.limits().endless_matches;
        let result = Machine::new(self, &NoDocuments, offset, budget).collect(
            &mut values,
            most + 1,
            |machine| machine.constant(function),
        );
        if let Err(halt) = result {
            return Some(Err(format!("the sample `{name}` has no value: {halt}")));
        }
        if values.len() > most {
            return Some(Err(format!("the sample `{name}` has more than {most} values")));
        }
        // A block is a list, of which each element is a document.
        let roots = values.iter().flat_map(|value| match value {
            Value::List(items) => items,
            _ => std::slice::from_ref(value),
        });
        let sample = |root: &Value| {
            let mut builder = Builder::default();
            builder.value(root, offset);
            builder.finish(name, self.text.clone())
        };
        let samples: Vec<_> =
            roots.filter(|root| root.name().is_some()).filter_map(sample).collect();
        Some(if samples.is_empty() {
            Err(format!("the sample `{name}` is no XML element"))
        } else {
            Ok(samples)
        })
    }
}

/// A constant that is a sample cannot itself ask for one.
struct NoDocuments;

impl Documents for NoDocuments {
    fn find(&self, _: usize, _: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        Err("name the file itself as the sample".into())
    }
}
