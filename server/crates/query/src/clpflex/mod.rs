//! CLP(Flex): Prolog with terms of flexible arity and sequence variables.
//!
//! | Stage | Modules |
//! |---|---|
//! | Text to [`Clauses`] | `grammar`, `parse`, `ast`, `check`, `clauses` |
//! | Choosing what to preview | `preview`, `flow` |
//! | Compiling | `code`, `builtins` |
//! | Running | `run` drives the `machine`, whose terms are in the `store` |
//! | Hovers and near misses | `targets`, `lower`, `repair` |

mod ast;
mod builtins;
mod check;
mod clauses;
mod code;
mod error;
mod flow;
mod grammar;
mod lower;
mod machine;
mod parse;
mod preview;
mod repair;
mod run;
mod store;
mod targets;
#[cfg(test)]
mod tests;

use crate::program::{Documents, Miss, Outcome, Outline, Program, Repair, Target};
use crate::syntax::Analysis;
use crate::{Budget, Value};
use store::without_attributes;

pub use clauses::{Clauses, parse};
pub use grammar::{GRAMMAR, is_variable_name, spell_atom};

/// Whether a program may call this predicate without defining it.
pub fn is_predefined(name: &str, arity: usize) -> bool {
    builtins::predefined().any(|indicator| indicator == (name, arity))
}

impl Program for Clauses {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn analysis(&self) -> Option<&Analysis> {
        Some(&self.analysis)
    }

    fn run(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Outcome {
        run::run(self, &self.previews[query], documents, budget)
    }

    fn targets(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Vec<Target> {
        targets::targets(self, &self.previews[query], documents, budget)
    }

    fn repairs(&self, query: usize, miss: &Miss) -> Vec<Repair> {
        match &self.clauses[self.previews[query].clause].body {
            Some(body) => repair::repairs(&self.text, body, miss),
            None => Vec::new(),
        }
    }

    fn present(&self, value: Value) -> Value {
        match value {
            Value::List(items) if items.len() == 1 => without_attributes(items[0].clone()),
            Value::List(items) => Value::list(items.iter().cloned().map(without_attributes)),
            _ => without_attributes(value),
        }
    }
}
