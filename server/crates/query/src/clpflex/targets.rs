//! Finds the patterns of a preview and the values that each is matched with.

use super::ast::Clause;
use super::clauses::Clauses;
use super::flow::DocumentSource;
use super::lower::lower_source_term;
use super::machine::{EquationTrace, Machine};
use super::preview::{Equation, Preview};
use crate::pattern::Variables;
use crate::program::{Documents, Target};
use crate::{Budget, Limits, Value};

/// How long a query may run to reveal the subjects of its equations.
const MAX_TRACING_STEPS: u64 = 1_000_000;

pub(super) fn targets(
    program: &Clauses,
    preview: &Preview,
    documents: &dyn Documents,
    budget: &Budget,
) -> Vec<Target> {
    let clause = &program.clauses[preview.clause];
    let equations = previewed_equations(clause, preview);

    // Where the text does not show an equation's subject, only running the query can.
    let steps = budget.limits().steps.min(MAX_TRACING_STEPS);
    let tracing_budget = Budget::new(Limits { steps, ..*budget.limits() });
    let mut machine = Machine::new(&program.code, &preview.block, documents, &tracing_budget);
    for equation in &equations {
        if known_source(program, preview, equation).is_none() {
            let trace = EquationTrace { side: equation.subject_side as u32, subjects: Vec::new() };
            machine.traces.insert(equation.start(), trace);
        }
    }
    if !machine.traces.is_empty() {
        while let Ok(true) = machine.next_answer() {}
    }

    let mut targets = Vec::new();
    for equation in &equations {
        let subjects = match known_source(program, preview, equation) {
            Some(source) => {
                let Ok(samples) = source.load(equation.start(), documents) else { continue };
                samples.iter().map(|sample| Value::from(sample.root())).collect()
            }
            None => match machine.traces.remove(&equation.start()) {
                Some(trace) if !trace.subjects.is_empty() => trace.subjects,
                _ => continue,
            },
        };
        let mut variables = Variables::default();
        if let Some(pattern) = lower_source_term(equation.pattern, clause, &mut variables) {
            targets.push(Target { pattern, variables, subjects });
        }
    }
    targets
}

/// Returns the preview's own equation or, for a query, all of its equations that are not negated.
fn previewed_equations<'c>(clause: &'c Clause, preview: &Preview) -> Vec<Equation<'c>> {
    let equations = Equation::all_in(clause);
    if let Some(previewed) = &preview.equation {
        return equations.filter(|equation| equation.start() == previewed.start).collect();
    }
    let negations: Vec<_> =
        clause.goals().filter(|goal| goal.indicator() == Some(("\\+", 1))).collect();
    equations
        .filter(|equation| !negations.iter().any(|it| it.range.contains(&equation.start())))
        .collect()
}

fn known_source<'p>(
    program: &'p Clauses,
    preview: &Preview,
    equation: &Equation,
) -> Option<&'p DocumentSource> {
    program.sources.get(preview.clause, equation.subject_variable()?)
}
