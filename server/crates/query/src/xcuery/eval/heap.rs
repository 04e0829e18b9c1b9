//! The evaluator's cells and environments. Both are indices into vectors, which a search truncates
//! after each run.

use std::rc::Rc;

use super::{GivenParameters, Machine};
use crate::Value;
use crate::xcuery::syntax::{Bindings, Expr, ExprKind, Function, Rule, Scope};

/// A cell of the heap.
#[derive(Clone, Copy)]
pub(crate) struct CellId(pub(super) u32);

/// The innermost frame of a chain of bindings.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Env(pub(super) u32);

impl Env {
    pub(crate) const MODULE: Env = Env(u32::MAX);
    pub(super) const LIBRARY: Env = Env(u32::MAX - 1);
}

pub(super) struct EnvFrame<'m> {
    pub(super) name: &'m str,
    pub(super) value: CellId,
    pub(super) outer: Env,
}

pub(crate) type CellIds = Rc<[CellId]>;

/// A value in head normal form: its outermost constructor is known.
#[derive(Clone)]
pub(crate) enum Head<'m> {
    Data(Value),
    Cons(CellId, CellId),
    /// The items of a string or list from the offset `from` on, followed by `tail`. There is at
    /// least one such item.
    Packed {
        items: Value,
        from: usize,
        tail: Option<CellId>,
    },
    Tuple(CellIds),
    Constructor(&'m str, CellIds),
    /// A function, with the arguments that it has so far.
    Function(&'m Function, Env, CellIds),
    Native(&'m str, CellIds),
    /// The variables of a pattern binding.
    Bound(Env),
}

/// What a thunk computes when it is forced.
#[derive(Clone, Copy)]
pub(super) enum Work<'m> {
    Expr(&'m Expr),
    Constant(&'m Function),
    PatternBinding(&'m Expr, &'m Rule),
    /// A variable of a pattern binding.
    Select(CellId, &'m str),
    Append(CellId, CellId),
    /// A parameter without a value, which is an error to force.
    Parameter(&'m str),
    /// A free variable, which is an error to force.
    Free(&'m str),
}

pub(super) enum Cell<'m> {
    Thunk { work: Work<'m>, env: Env, search: usize },
    Done(Head<'m>),
}

impl<'m> Machine<'m> {
    fn allocate(&mut self, cell: Cell<'m>) -> CellId {
        self.cells.push(cell);
        CellId(self.cells.len() as u32 - 1)
    }

    pub(super) fn done(&mut self, head: Head<'m>) -> CellId {
        self.allocate(Cell::Done(head))
    }

    pub(super) fn thunk(&mut self, work: Work<'m>, env: Env) -> CellId {
        self.allocate(Cell::Thunk { work, env, search: self.current })
    }

    /// Returns a cell for `expr` without evaluating it.
    pub(super) fn delay(&mut self, expr: &'m Expr, env: Env) -> CellId {
        let local = match &expr.kind {
            ExprKind::Name(name) => self.local(name, env).ok(),
            ExprKind::Literal(value) => Some(self.done(Head::Data(value.clone()))),
            _ => None,
        };
        local.unwrap_or_else(|| self.thunk(Work::Expr(expr), env))
    }

    pub(super) fn bind(&mut self, name: &'m str, value: CellId, outer: Env) -> Env {
        self.frames.push(EnvFrame { name, value, outer });
        Env(self.frames.len() as u32 - 1)
    }

    pub(crate) fn bind_value(&mut self, name: &'m str, value: Value, outer: Env) -> Env {
        let value = self.done(Head::Data(value));
        self.bind(name, value, outer)
    }

    /// Looks up a local variable. The error is the top level that `env` belongs to.
    pub(super) fn local(&self, name: &str, mut env: Env) -> Result<CellId, Env> {
        while let Some(frame) = self.frames.get(env.0 as usize) {
            if frame.name == name {
                return Ok(frame.value);
            }
            env = frame.outer;
        }
        Err(env)
    }

    /// Enters `scopes` without a call, so the only parameters with values are the `given` ones.
    pub(crate) fn enter(
        &mut self,
        scopes: &'m [Scope],
        given: GivenParameters<'m>,
        mut env: Env,
    ) -> Env {
        for scope in scopes {
            match scope {
                Scope::Locals(locals) => env = self.define(locals, env),
                Scope::Parameters(rule) => {
                    for parameter in &rule.parameters {
                        parameter
                            .variables(&mut |name, _| env = self.bind_parameter(name, given, env));
                    }
                }
            }
        }
        env
    }

    pub(crate) fn bind_parameter(
        &mut self,
        name: &'m str,
        given: GivenParameters<'m>,
        env: Env,
    ) -> Env {
        let value = given.iter().rfind(|(known, _)| known == name);
        let work = value.map_or(Work::Parameter(name), |(_, expr)| Work::Expr(expr));
        let value = self.thunk(work, Env::MODULE);
        self.bind(name, value, env)
    }

    /// Binds local declarations, which may be mutually recursive.
    pub(super) fn define(&mut self, locals: &'m Bindings, mut env: Env) -> Env {
        let first = self.cells.len();
        for function in &locals.functions {
            let value = match function.arity() {
                _ if function.rules.is_empty() && function.obstacle.is_none() => continue,
                0 => self.thunk(Work::Constant(function), env),
                _ => self.done(Head::Function(function, env, Rc::default())),
            };
            env = self.bind(&function.name, value, env);
        }
        for (pattern, rule) in &locals.patterns {
            let whole = self.thunk(Work::PatternBinding(pattern, rule), env);
            pattern.variables(&mut |name, _| {
                let value = self.thunk(Work::Select(whole, name), env);
                env = self.bind(name, value, env);
            });
        }
        for name in &locals.free {
            let value = self.thunk(Work::Free(name), env);
            env = self.bind(name, value, env);
        }
        // Only the final environment contains all the declarations.
        for cell in &mut self.cells[first..] {
            if let Cell::Thunk { env: own, .. } | Cell::Done(Head::Function(_, own, _)) = cell {
                *own = env;
            }
        }
        env
    }
}
