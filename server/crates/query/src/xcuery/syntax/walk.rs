//! Visits the rules and expressions of a module, keeping track of scopes.

use std::sync::Arc;

use super::{Bindings, Expr, ExprKind, Function, Rule, Scope};

/// A node that a [`Walk`] visits.
pub(crate) enum Visit<'a> {
    /// A rule of a named function, with its index among that function's rules.
    Rule(&'a Function, usize),
    Expr(&'a Expr),
}

/// Visits rules and expressions, outer ones first, each with the scopes around it.
pub(crate) struct Walk<F> {
    scopes: Vec<Scope>,
    visit: F,
}

impl<'a, F: FnMut(Visit<'a>, &[Scope])> Walk<F> {
    pub(crate) fn new(visit: F) -> Self {
        Walk { scopes: Vec::new(), visit }
    }

    pub(crate) fn bindings(&mut self, bindings: &'a Bindings) {
        for function in &bindings.functions {
            for (index, rule) in function.rules.iter().enumerate() {
                (self.visit)(Visit::Rule(function, index), &self.scopes);
                self.rule(rule);
            }
        }
        bindings.patterns.iter().for_each(|(_, rule)| self.rule(rule));
    }

    pub(crate) fn rule(&mut self, rule: &'a Arc<Rule>) {
        let outer_scopes = self.scopes.len();
        self.scopes.extend([Scope::Parameters(rule.clone()), Scope::Locals(rule.locals.clone())]);
        for branch in &rule.branches {
            if let Some(guard) = &branch.guard {
                self.expr(guard);
            }
            self.expr(&branch.body);
        }
        self.bindings(&rule.locals);
        self.scopes.truncate(outer_scopes);
    }

    fn expr(&mut self, expr: &'a Expr) {
        (self.visit)(Visit::Expr(expr), &self.scopes);
        expr.operands().for_each(|operand| self.expr(operand));
        match &expr.kind {
            ExprKind::Lambda(function) | ExprKind::Case(_, function) => {
                function.rules.iter().for_each(|rule| self.rule(rule));
            }
            ExprKind::Let(locals, body) => {
                self.scopes.push(Scope::Locals(locals.clone()));
                self.bindings(locals);
                self.expr(body);
                self.scopes.pop();
            }
            _ => {}
        }
    }
}
