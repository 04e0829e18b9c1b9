//! Xcerpt: rules that match query terms, join their substitutions and construct new terms.
//!
//! | Stage | Modules |
//! |---|---|
//! | Text to [`Rules`] | `grammar`, `parse`, `ast`, `check`, `rules` |
//! | Planning | `lower` makes patterns, `graph` orders the rules, `plan` and `split` make joins |
//! | Running | `run` drives `join` and `scan` for each body and `construct` for each head |
//! | State of a run | `evaluation`, `table`, `pool` |
//! | A rule without answers | `rejection`, `repair` |

mod ast;
mod check;
mod compare;
mod construct;
mod evaluation;
mod grammar;
mod graph;
mod join;
mod lower;
mod parse;
mod plan;
mod pool;
mod rejection;
mod repair;
mod rules;
mod run;
mod scan;
mod split;
mod table;
#[cfg(test)]
mod tests;

use crate::Budget;
use crate::program::{Documents, Miss, Outcome, Outline, Program, Repair, Target};
use crate::syntax::Analysis;
use run::Runner;

pub use grammar::{GRAMMAR, is_name, spell_label};
pub use rules::{Rules, parse};

impl Program for Rules {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn analysis(&self) -> Option<&Analysis> {
        Some(&self.analysis)
    }

    fn run(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Outcome {
        match Runner::new(self, documents).run(self.query_rules[query], budget) {
            Ok(outcome) => outcome,
            Err(error) => Outcome { error: Some(error.report(documents)), ..Outcome::default() },
        }
    }

    fn targets(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Vec<Target> {
        Runner::new(self, documents).targets(self.query_rules[query], budget).unwrap_or_default()
    }

    fn repairs(&self, query: usize, miss: &Miss) -> Vec<Repair> {
        repair::repair(&self.rules[self.query_rules[query]], miss).into_iter().collect()
    }
}
