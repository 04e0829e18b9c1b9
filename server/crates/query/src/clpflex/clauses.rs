//! Builds a program from its text: the clauses, their code, and what the editor shows of them.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::ast::{Clause, Term};
use super::check::check_clauses;
use super::code::Code;
use super::flow::{self, DocumentSources};
use super::grammar::GRAMMAR;
use super::parse::parse_clause;
use super::preview::{Preview, previews_of};
use crate::Limits;
use crate::program::Outline;
use crate::syntax::{Analysis, Fault, TokenKind, unquote};

/// A CLP(Flex) program.
pub struct Clauses {
    pub(super) text: String,
    pub(super) clauses: Vec<Clause>,
    pub(super) code: Code,
    pub(super) sources: DocumentSources,
    /// One for each query in the outline.
    pub(super) previews: Vec<Preview>,
    pub(super) outline: Outline,
    pub(super) analysis: Analysis,
}

impl Clauses {
    pub fn into_analysis(self) -> Analysis {
        self.analysis
    }
}

/// Parses a program. A clause with a syntax error is reported and left out.
pub fn parse(text: &str, limits: &Limits) -> Clauses {
    let ParsedClauses { clauses, faults, broken } = parse_clauses(text, limits.nesting);
    let mut analysis = Analysis { faults, ..Analysis::default() };
    check_clauses(text, &clauses, &broken, &mut analysis);
    analysis.sort();

    let mut outline = Outline {
        queries: Vec::new(),
        comments: GRAMMAR.lexicon.comments(text),
        resources: clauses.iter().flat_map(Clause::goals).filter_map(flow::resource).collect(),
        errors: analysis.errors(),
    };
    let has_sample_comment =
        outline.comments.iter().any(|comment| text[comment.clone()].contains("sample:"));
    // A program without queries can only be meant for a sample that is chosen elsewhere.
    let uses_samples = has_sample_comment || !clauses.iter().any(Clause::is_query);
    let sources = DocumentSources::new(&clauses, uses_samples);

    let mut code = Code::new(&clauses, broken);
    let mut previews = Vec::new();
    for (index, (clause, item)) in clauses.iter().zip(&analysis.items).enumerate() {
        for (preview, query) in previews_of(index, clause, item, &sources, &mut code) {
            previews.push(preview);
            outline.queries.push(query);
        }
    }
    Clauses { text: text.to_owned(), clauses, code, sources, previews, outline, analysis }
}

#[derive(Default)]
struct ParsedClauses {
    clauses: Vec<Clause>,
    faults: Vec<Fault>,
    /// The names of the predicates that have a clause with a syntax error.
    broken: FxHashSet<SmolStr>,
}

fn parse_clauses(text: &str, max_nesting: usize) -> ParsedClauses {
    let mut parsed = ParsedClauses::default();
    let errors = GRAMMAR.parse(text, max_nesting, |node| {
        let old_count = parsed.faults.len();
        let clause = parse_clause(node, &mut parsed.faults);
        if parsed.faults.len() > old_count
            && let Some(name) = clause.head.as_ref().and_then(Term::name)
        {
            parsed.broken.insert(name.clone());
        }
        parsed.clauses.push(clause);
    });
    parsed.faults.extend(errors.faults);
    // The first token of a clause that did not parse is most likely its predicate's name.
    for range in errors.skipped {
        let Some(token) = GRAMMAR.lexicon.code_tokens(text, range).next() else { continue };
        parsed.broken.insert(match token.kind {
            TokenKind::Quoted => unquote(token.text).into(),
            _ => token.text.into(),
        });
    }
    parsed
}
