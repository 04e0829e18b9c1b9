//! The evaluator's cells and environments. Both are indices into vectors, which a search cuts back
//! after each run.

use std::rc::Rc;

use super::{Given, Machine};
use crate::Value;
use crate::xcuery::syntax::{Bindings, Expr, ExprKind, Function, Rule, Scope};

/// A cell of the heap.
#[derive(Clone, Copy)]
pub(crate) struct Ref(pub(super) u32);

/// The innermost frame of a chain of bindings.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Env(pub(super) u32);

impl Env {
    pub(crate) const MODULE: Env = Env(u32::MAX);
    pub(super) const LIBRARY: Env = Env(u32::MAX - 1);
}

pub(super) struct Frame<'m> {
    pub(super) name: &'m str,
    pub(super) value: Ref,
    pub(super) outer: Env,
}

pub(crate) type Refs = Rc<[Ref]>;

/// A value whose outermost constructor is known.
#[derive(Clone)]
pub(crate) enum Head<'m> {
    Data(Value),
    Cons(Ref, Ref),
    /// The items of a string or list from an offset on, of which there is one at least, then `tail`.
    Packed {
        items: Value,
        from: usize,
        tail: Option<Ref>,
    },
    Tuple(Refs),
    Constructor(&'m str, Refs),
    Function(&'m Function, Env, Refs),
    Native(&'m str, Refs),
    /// The variables of a pattern binding.
    Bound(Env),
}

#[derive(Clone, Copy)]
pub(super) enum Work<'m> {
    Expr(&'m Expr),
    Constant(&'m Function),
    PatternBinding(&'m Expr, &'m Rule),
    /// A variable of a pattern binding.
    Select(Ref, &'m str),
    Append(Ref, Ref),
    Parameter(&'m str),
    Free(&'m str),
}

pub(super) enum Cell<'m> {
    Thunk { work: Work<'m>, env: Env, search: usize },
    Done(Head<'m>),
}

impl<'m> Machine<'m> {
    fn allocate(&mut self, cell: Cell<'m>) -> Ref {
        self.cells.push(cell);
        Ref(self.cells.len() as u32 - 1)
    }

    pub(super) fn done(&mut self, head: Head<'m>) -> Ref {
        self.allocate(Cell::Done(head))
    }

    pub(super) fn thunk(&mut self, work: Work<'m>, env: Env) -> Ref {
        self.allocate(Cell::Thunk { work, env, search: self.current })
    }

    pub(super) fn delay(&mut self, expr: &'m Expr, env: Env) -> Ref {
        let local = match &expr.kind {
            ExprKind::Name(name) => self.local(name, env).ok(),
            ExprKind::Literal(value) => Some(self.done(Head::Data(value.clone()))),
            _ => None,
        };
        local.unwrap_or_else(|| self.thunk(Work::Expr(expr), env))
    }

    pub(super) fn bind(&mut self, name: &'m str, value: Ref, outer: Env) -> Env {
        self.frames.push(Frame { name, value, outer });
        Env(self.frames.len() as u32 - 1)
    }

    pub(crate) fn bind_value(&mut self, name: &'m str, value: Value, outer: Env) -> Env {
        let value = self.done(Head::Data(value));
        self.bind(name, value, outer)
    }

    /// A local variable, or else the top level that `env` lies in.
    pub(super) fn local(&self, name: &str, mut env: Env) -> Result<Ref, Env> {
        while let Some(frame) = self.frames.get(env.0 as usize) {
            if frame.name == name {
                return Ok(frame.value);
            }
            env = frame.outer;
        }
        Err(env)
    }

    /// Enters scopes from outside, where parameters have no values but the given ones.
    pub(crate) fn enter(&mut self, scopes: &'m [Scope], given: Given<'m>, mut env: Env) -> Env {
        for scope in scopes {
            match scope {
                Scope::Locals(locals) => env = self.define(locals, env),
                Scope::Parameters(rule) => rule.parameters.iter().for_each(|parameter| {
                    parameter.variables(&mut |name, _| env = self.bind_parameter(name, given, env));
                }),
            }
        }
        env
    }

    pub(crate) fn bind_parameter(&mut self, name: &'m str, given: Given<'m>, env: Env) -> Env {
        let value = given.iter().rfind(|(known, _)| known == name);
        let work = value.map_or(Work::Parameter(name), |(_, expr)| Work::Expr(expr));
        let value = self.thunk(work, Env::MODULE);
        self.bind(name, value, env)
    }

    /// Binds local declarations, each of which sees all.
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
        for cell in &mut self.cells[first..] {
            if let Cell::Thunk { env: own, .. } | Cell::Done(Head::Function(_, own, _)) = cell {
                *own = env;
            }
        }
        env
    }
}
