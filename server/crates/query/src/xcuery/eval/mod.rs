//! A lazy evaluator for a subset of Curry.
//!
//! One run is deterministic: it reads each choice from a log. All values of an expression are found
//! by running it again for each way through that log. A thunk uses the log of the search that
//! created it, so a set function collects the choices of its function and not those of its
//! arguments.

mod compare;
mod data;
mod error;
mod heap;
mod natives;
mod normalize;
mod numbers;
mod patterns;
mod search;
mod show;

use std::rc::Rc;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::Module;
use super::syntax::{self, Bindings, Expr, ExprKind, Function, Obstacle, Rule};
use crate::pattern::{Pattern, Variables};
use crate::program::Documents;
use crate::{Budget, Limits, Stop, Value};
pub(super) use error::{Eval, EvalError};
use error::{ill_typed, unsupported};
pub(super) use heap::Env;
use heap::{Cell, CellId, CellIds, EnvFrame, Head, Work};
use search::ValueSearch;

/// Evaluation nests deeper than data does, but must fit a thread's stack.
const FRAMES_PER_NESTING_LEVEL: usize = 10;
const MAX_FRAMES: usize = 30_000;

static LIBRARY: LazyLock<Bindings> = LazyLock::new(|| {
    syntax::parse_module(include_str!("library.curry"), Limits::default().nesting).top
});

/// Whether the evaluator knows a function of this name.
pub(super) fn is_in_library(name: &str) -> bool {
    LIBRARY.by_name.contains_key(name) || natives::arity(name).is_some()
}

/// The result of one reduction. Returning the body of a call keeps tail calls off the stack.
enum Step<'m> {
    Done(Head<'m>),
    Body(&'m Expr, Env),
}

/// The values of parameters that `with:` comments set.
pub(super) type GivenParameters<'m> = &'m [(SmolStr, Expr)];

pub(super) struct Machine<'m> {
    module: &'m Module,
    budget: &'m Budget<'m>,
    documents: &'m dyn Documents,
    /// The offset in the module that decides which samples `readXmlFile` reads.
    offset: usize,
    cells: Vec<Cell<'m>>,
    frames: Vec<EnvFrame<'m>>,
    /// The searches in progress, outermost first. Each set function starts one.
    searches: Vec<ValueSearch>,
    /// The search whose choices the current evaluation makes.
    current: usize,
    depth: usize,
    steps: u64,
    /// The functional patterns that have been lowered, by their expression.
    lowered: FxHashMap<*const Expr, Rc<(Pattern, Variables)>>,
}

impl<'m> Machine<'m> {
    pub(super) fn new(
        module: &'m Module,
        documents: &'m dyn Documents,
        offset: usize,
        budget: &'m Budget<'m>,
    ) -> Self {
        Machine {
            module,
            budget,
            documents,
            offset,
            cells: Vec::new(),
            frames: Vec::new(),
            searches: Vec::new(),
            current: 0,
            depth: 0,
            steps: 0,
            lowered: FxHashMap::default(),
        }
    }

    fn fail<T>(&self) -> Eval<T> {
        Err(EvalError::Fail(self.current))
    }

    fn tick(&mut self) -> Eval<()> {
        let limits = self.budget.limits();
        self.steps += 1;
        if self.steps > limits.evaluation_steps {
            return Err(Stop::Steps(limits.evaluation_steps).into());
        }
        // Half the limit, as a growing vector briefly needs twice its memory.
        if self.cells.len() + self.frames.len() > limits.values.min(u32::MAX as usize) / 2 {
            return Err(Stop::Values(limits.values).into());
        }
        Ok(self.budget.step()?)
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        let nesting = self.budget.limits().nesting;
        if self.depth > nesting.saturating_mul(FRAMES_PER_NESTING_LEVEL).min(MAX_FRAMES) {
            return Err(Stop::Nesting(nesting).into());
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// Evaluates a cell to its outermost constructor, and stores the result in it.
    fn force(&mut self, cell: CellId) -> Eval<Head<'m>> {
        let (work, env, search) = match &self.cells[cell.0 as usize] {
            Cell::Done(head) => return Ok(head.clone()),
            &Cell::Thunk { work, env, search } => (work, env, search),
        };
        // The thunk outlives the inner searches, and may come to point to their cells.
        self.searches[search + 1..].iter_mut().for_each(ValueSearch::keep_heap);
        let caller = std::mem::replace(&mut self.current, search);
        let head = self.nested(|machine| machine.perform(work, env));
        self.current = caller;
        let head = head?;
        self.cells[cell.0 as usize] = Cell::Done(head.clone());
        Ok(head)
    }

    fn perform(&mut self, work: Work<'m>, env: Env) -> Eval<Head<'m>> {
        match work {
            Work::Expr(expr) => self.eval(expr, env),
            Work::Constant(function) => {
                let step = self.call(function, env, &[])?;
                self.finish(step)
            }
            Work::PatternBinding(pattern, rule) => {
                let Some((body, inner)) = self.branch(rule, env)? else { return self.fail() };
                let value = self.delay(body, inner);
                let bound = self.match_all(std::slice::from_ref(pattern), &[value], env)?;
                match bound {
                    Some(env) => Ok(Head::Bound(env)),
                    None => self.fail(),
                }
            }
            Work::Select(whole, name) => {
                let Head::Bound(env) = self.force(whole)? else { return ill_typed() };
                let Ok(cell) = self.local(name, env) else { return ill_typed() };
                self.force(cell)
            }
            Work::Append(left, right) => self.append(left, right),
            Work::Parameter(name) => Err(EvalError::MissingParameter(name.into())),
            Work::Free(name) => unsupported(format_smolstr!("the free variable `{name}`")),
        }
    }

    fn finish(&mut self, step: Step<'m>) -> Eval<Head<'m>> {
        match step {
            Step::Done(head) => Ok(head),
            Step::Body(expr, env) => self.eval(expr, env),
        }
    }

    pub(super) fn eval(&mut self, mut expr: &'m Expr, mut env: Env) -> Eval<Head<'m>> {
        self.nested(|machine| {
            loop {
                machine.tick()?;
                match machine.reduce(expr, env)? {
                    Step::Done(head) => return Ok(head),
                    Step::Body(body, inner) => (expr, env) = (body, inner),
                }
            }
        })
    }

    fn delay_all(&mut self, exprs: &'m [Expr], env: Env) -> CellIds {
        exprs.iter().map(|expr| self.delay(expr, env)).collect()
    }

    fn delay_list(&mut self, items: &'m [Expr], env: Env) -> Head<'m> {
        let mut list = Head::Data(Value::List(Default::default()));
        for item in items.iter().rev() {
            list = Head::Cons(self.delay(item, env), self.done(list));
        }
        list
    }

    fn reduce(&mut self, expr: &'m Expr, env: Env) -> Eval<Step<'m>> {
        let head = match &expr.kind {
            ExprKind::Name(name) => match self.local(name, env) {
                Ok(cell) => self.force(cell)?,
                Err(top) => return self.global(name, top),
            },
            ExprKind::Library(name) => return self.global(name, Env::LIBRARY),
            ExprKind::Constructor(name) => Head::Constructor(name, Rc::default()),
            ExprKind::Literal(value) => Head::Data(value.clone()),
            ExprKind::Apply(function, arguments) => {
                let function = self.eval(function, env)?;
                // Most calls have one or two arguments, and need no allocation for them.
                return match arguments.as_slice() {
                    [only] => {
                        let arguments = [self.delay(only, env)];
                        self.apply(function, &arguments)
                    }
                    [left, right] => {
                        let arguments = [self.delay(left, env), self.delay(right, env)];
                        self.apply(function, &arguments)
                    }
                    _ => {
                        let arguments = self.delay_all(arguments, env);
                        self.apply(function, &arguments)
                    }
                };
            }
            ExprKind::List(items) => self.delay_list(items, env),
            ExprKind::Tuple(fields) => Head::Tuple(self.delay_all(fields, env)),
            ExprKind::Lambda(function) => Head::Function(function, env, Rc::default()),
            ExprKind::Let(locals, body) => return Ok(Step::Body(body, self.define(locals, env))),
            ExprKind::If(parts) => {
                let branch = if self.holds(&parts[0], env)? { &parts[1] } else { &parts[2] };
                return Ok(Step::Body(branch, env));
            }
            ExprKind::Case(subject, alternatives) => {
                let subject = self.delay(subject, env);
                return self.call(alternatives, env, &[subject]);
            }
            ExprKind::Block(translation) => {
                let body =
                    translation.get_or_init(|| Box::new(self.module.translate_block(&expr.range)));
                return Ok(Step::Body(body, env));
            }
            ExprKind::Wildcard => return unsupported("the free variable `_`"),
            ExprKind::As(..) => return ill_typed(),
            ExprKind::Unsupported(what, _) => return unsupported(what.to_string()),
        };
        Ok(Step::Done(head))
    }

    /// Resolves a name that is not local. `top` tells whether the module or the library uses it.
    fn global(&mut self, name: &'m str, top: Env) -> Eval<Step<'m>> {
        if top == Env::MODULE {
            if let Some(function) = self.module.top.function(name) {
                return self.top_level_function(function, Env::MODULE);
            }
            if let Some((pattern, rule)) = self.module.top.pattern_binding(name) {
                let whole = self.thunk(Work::PatternBinding(pattern, rule), top);
                return self.perform(Work::Select(whole, name), top).map(Step::Done);
            }
            if self.module.is_foreign(name) {
                return unsupported(format_smolstr!("`{name}`"));
            }
        }
        match LIBRARY.function(name) {
            Some(function) => self.top_level_function(function, Env::LIBRARY),
            None if natives::arity(name).is_some() => {
                Ok(Step::Done(Head::Native(name, Rc::default())))
            }
            None => unsupported(format_smolstr!("`{name}`")),
        }
    }

    fn top_level_function(&mut self, function: &'m Function, env: Env) -> Eval<Step<'m>> {
        if function.arity() == 0 {
            // A top-level constant is not shared: each use makes its own choices.
            return self.call(function, env, &[]);
        }
        Ok(Step::Done(Head::Function(function, env, Rc::default())))
    }

    fn apply(&mut self, function: Head<'m>, arguments: &[CellId]) -> Eval<Step<'m>> {
        let (arity, earlier) = match &function {
            _ if arguments.is_empty() => return Ok(Step::Done(function)),
            Head::Function(function, _, earlier) => (function.arity(), earlier),
            Head::Native(name, earlier) => (natives::arity(name).unwrap_or_default(), earlier),
            Head::Constructor(":", earlier) => (2, earlier),
            Head::Constructor(_, earlier) => (usize::MAX, earlier),
            _ => return ill_typed(),
        };
        let joined: Vec<CellId>;
        let all = if earlier.is_empty() {
            arguments
        } else {
            joined = [earlier, arguments].concat();
            &joined
        };
        let (own, more) = all.split_at(arity.min(all.len()));
        let step = match function {
            Head::Function(function, env, _) if own.len() == arity => {
                self.call(function, env, own)?
            }
            Head::Function(function, env, _) => {
                Step::Done(Head::Function(function, env, own.into()))
            }
            Head::Native(name, _) if own.len() == arity => Step::Done(self.native(name, own)?),
            Head::Native(name, _) => Step::Done(Head::Native(name, own.into())),
            Head::Constructor(":", _) if own.len() == 2 => Step::Done(Head::Cons(own[0], own[1])),
            Head::Constructor(name, _) => Step::Done(Head::Constructor(name, own.into())),
            _ => return ill_typed(),
        };
        if more.is_empty() {
            return Ok(step);
        }
        let function = self.finish(step)?;
        self.nested(|machine| machine.apply(function, more))
    }

    fn call(&mut self, function: &'m Function, env: Env, arguments: &[CellId]) -> Eval<Step<'m>> {
        if function.obstacle.is_some() || function.rules.is_empty() {
            let obstacle = function.obstacle.unwrap_or(Obstacle::NoRule);
            return unsupported(format_smolstr!("`{}`, which {obstacle}", function.name));
        }
        let rules = if patterns::has_overlapping_rules(function) {
            std::slice::from_ref(&function.rules[self.choose(function.rules.len())])
        } else {
            &function.rules
        };
        for rule in rules {
            if let Some(env) = self.match_all(&rule.parameters, arguments, env)?
                && let Some((body, env)) = self.branch(rule, env)?
            {
                return Ok(Step::Body(body, env));
            }
        }
        self.fail()
    }

    /// Returns the body of the first branch whose guard holds.
    pub(super) fn branch(&mut self, rule: &'m Rule, env: Env) -> Eval<Option<(&'m Expr, Env)>> {
        let env = self.define(&rule.locals, env);
        for branch in &rule.branches {
            if branch.guard.as_ref().map_or(Ok(true), |guard| self.holds(guard, env))? {
                return Ok(Some((&branch.body, env)));
            }
        }
        Ok(None)
    }

    fn holds(&mut self, condition: &'m Expr, env: Env) -> Eval<bool> {
        match self.eval(condition, env)? {
            Head::Data(Value::Bool(truth)) => Ok(truth),
            _ => ill_typed(),
        }
    }

    /// Evaluates the right side of a rule whose parameters `env` binds.
    pub(super) fn right_side(&mut self, rule: &'m Rule, env: Env) -> Eval<Head<'m>> {
        let Some((body, env)) = self.branch(rule, env)? else { return self.fail() };
        self.eval(body, env)
    }

    /// Fails unless a guard of the rule holds.
    pub(super) fn guard(&mut self, rule: &'m Rule, env: Env) -> Eval<Head<'m>> {
        match self.branch(rule, env)? {
            Some(_) => Ok(Head::Data(Value::Bool(true))),
            None => self.fail(),
        }
    }

    pub(super) fn constant(&mut self, function: &'m Function) -> Eval<Head<'m>> {
        self.perform(Work::Constant(function), Env::MODULE)
    }
}

#[test]
fn the_library_parses_and_uses_only_what_it_defines() {
    let mut walk = syntax::Walk::new(|visit, scopes: &[syntax::Scope]| match visit {
        syntax::Visit::Rule(function, _) => {
            assert_eq!(function.obstacle, None, "{}", function.name)
        }
        syntax::Visit::Expr(expr) => match &expr.kind {
            ExprKind::Name(name) | ExprKind::Library(name) => {
                assert!(is_in_library(name) || scopes.iter().any(|it| it.binds(name)), "{name}");
            }
            kind => assert!(!matches!(kind, ExprKind::Unsupported(..)), "{expr:?}"),
        },
    });
    walk.bindings(&LIBRARY);
}
