//! Evaluates an interpolation in the scope of its block.

use std::sync::Arc;

use super::Module;
use super::error::RunError;
use super::eval::{Env, Eval, EvalError, GivenParameters, Machine};
use super::queries::CompiledQuery;
use super::run::{QueryRun, bind_match};
use super::syntax::{self, Expr, ExprKind, Scope, Visit, Walk};
use crate::program::{Documents, Match};
use crate::{Budget, Value};

/// Returns the first value of `code`. In a query, variables have the values of its first match.
pub(super) fn interpolate(
    module: &Module,
    code: &str,
    offset: usize,
    documents: &dyn Documents,
    budget: &Budget,
) -> Result<Value, RunError> {
    let interpolation = Interpolation {
        module,
        expr: &syntax::parse_expression(code, &module.header, module.nesting),
        scopes: &scopes_of_block(module, offset),
        given: &module.given_parameters(offset)?,
        offset,
        documents,
        budget,
    };
    // Running a query is expensive, so it is left until a variable turns out to be needed.
    let value = match interpolation.evaluate(&[]) {
        Err(EvalError::MissingParameter(_)) => {
            let matches: Vec<_> =
                interpolation.scopes.iter().map(|scope| interpolation.first_match(scope)).collect();
            interpolation.evaluate(&matches)
        }
        value => value,
    };
    Ok(value?)
}

/// Returns the scopes around the block at `offset`, outermost first.
fn scopes_of_block(module: &Module, offset: usize) -> Vec<Scope> {
    let mut scopes = Vec::new();
    let mut walk = Walk::new(|visit, around: &[Scope]| {
        if let Visit::Expr(Expr { kind: ExprKind::Block(_), range }) = visit
            && range.contains(&offset)
        {
            scopes = around.to_vec();
        }
    });
    let function_rules = module.top.functions.iter().flat_map(|function| &function.rules);
    let pattern_rules = module.top.patterns.iter().map(|(_, rule)| rule);
    for rule in function_rules.chain(pattern_rules) {
        if rule.range.contains(&offset) {
            walk.rule(rule);
        }
    }
    scopes
}

struct Interpolation<'m> {
    module: &'m Module,
    expr: &'m Expr,
    scopes: &'m [Scope],
    given: GivenParameters<'m>,
    offset: usize,
    documents: &'m dyn Documents,
    budget: &'m Budget<'m>,
}

impl<'m> Interpolation<'m> {
    fn machine(&self) -> Machine<'m> {
        Machine::new(self.module, self.documents, self.offset, self.budget)
    }

    /// `matches` has, for each scope that belongs to a query, the match that binds its variables.
    fn evaluate(&self, matches: &[Option<(&'m CompiledQuery, Match)>]) -> Eval<Value> {
        let mut values = Vec::new();
        self.machine().collect(&mut values, 1, |machine| {
            let mut env = Env::MODULE;
            for (index, scope) in self.scopes.iter().enumerate() {
                env = machine.enter(std::slice::from_ref(scope), self.given, env);
                if let Some(Some((query, first))) = matches.get(index) {
                    env = bind_match(machine, query, &first.bindings, env);
                }
            }
            machine.eval(self.expr, env)
        })?;
        values.pop().ok_or(EvalError::Fail(0))
    }

    fn first_match(&self, scope: &Scope) -> Option<(&'m CompiledQuery, Match)> {
        let Scope::Parameters(rule) = scope else { return None };
        let query = self.module.queries.iter().find(|query| Arc::ptr_eq(&query.rule, rule))?;
        let run = QueryRun::new(self.module, query, self.given, self.machine(), self.budget);
        Some((query, run.first_match(self.documents)?))
    }
}
