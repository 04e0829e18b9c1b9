//! Evaluates a constant of the module to sample documents.

use std::sync::Arc;

use super::Module;
use super::error::RunError;
use super::eval::Machine;
use super::syntax::Function;
use crate::program::Documents;
use crate::sample::{Builder, Sample};
use crate::{Budget, Value};

/// Returns a sample for each element among the values of `constant`, which is defined at `offset`.
pub(super) fn samples(
    module: &Module,
    constant: &Function,
    offset: usize,
    budget: &Budget,
) -> Result<Vec<Arc<Sample>>, RunError> {
    let name = &constant.name;
    let max_values = budget.limits().endless_matches;
    let mut values = Vec::new();
    Machine::new(module, &NoDocuments, offset, budget)
        .collect(&mut values, max_values + 1, |machine| machine.constant(constant))
        .map_err(|error| RunError::SampleWithoutValue(name.clone(), error))?;
    if values.len() > max_values {
        return Err(RunError::TooManySamples(name.clone(), max_values));
    }
    let samples: Vec<_> = values
        .iter()
        .flat_map(roots)
        .filter_map(|root| {
            let mut builder = Builder::default();
            builder.value(root, offset);
            builder.finish(name, module.text.clone())
        })
        .collect();
    if samples.is_empty() {
        return Err(RunError::SampleNotXml(name.clone()));
    }
    Ok(samples)
}

/// A block evaluates to a list, in which each element is a document.
fn roots(value: &Value) -> impl Iterator<Item = &Value> {
    let nodes = match value {
        Value::List(items) => items,
        _ => std::slice::from_ref(value),
    };
    nodes.iter().filter(|node| node.name().is_some())
}

/// A constant that is a sample cannot itself read one.
struct NoDocuments;

impl Documents for NoDocuments {
    fn find(&self, _: usize, _: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        Err("a sample cannot read a file; use the file itself as the sample".into())
    }
}
