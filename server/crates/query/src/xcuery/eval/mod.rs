//! A lazy evaluator for a subset of Curry.
//!
//! One run is deterministic: it reads each choice from a log. All values of an expression are found
//! by running it again for each way through that log. A thunk draws on the log of the search that
//! made it, so a set function collects the choices of its function and not those of its arguments.

mod data;
mod heap;
mod natives;
mod patterns;
mod search;
pub(super) mod show;

use std::fmt;
use std::rc::Rc;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::Module;
use super::syntax::{self, Bindings, Expr, ExprKind, Function, Rule};
use crate::pattern::{Pattern, Variables};
use crate::program::Documents;
use crate::{Budget, Limits, Stop, Value};
pub(super) use heap::Env;
use heap::{Cell, Frame, Head, Ref, Refs, Work};
use search::Search;

/// Evaluation nests deeper than data does, but must fit a thread's stack.
const FRAMES_PER_NESTING_LEVEL: usize = 10;
const MOST_FRAMES: usize = 30_000;

static LIBRARY: LazyLock<Bindings> = LazyLock::new(|| {
    syntax::parse_module(include_str!("library.curry"), Limits::default().nesting).top
});

/// Whether the evaluator knows a function of this name.
pub(super) fn is_in_library(name: &str) -> bool {
    LIBRARY.by_name.contains_key(name) || natives::arity(name).is_some()
}

/// Why a run gave no value.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Halt {
    /// No rule applies. The number is that of the search in which this happened.
    Fail(usize),
    /// Something outside the subset.
    Outside(SmolStr),
    /// A parameter whose value is not given.
    Needs(SmolStr),
    /// The program called `error`.
    Error(SmolStr),
    Stop(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stop(stop)
    }
}

impl fmt::Display for Halt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Halt::Fail(_) => write!(f, "it has no value"),
            Halt::Outside(what) => write!(f, "the preview cannot evaluate {what}"),
            Halt::Needs(name) => {
                write!(f, "it needs `{name}`; give it in a comment `-- with: {name} = …`")
            }
            Halt::Error(message) => {
                write!(f, "it ends in the error {}", Value::Text(message.clone()))
            }
            Halt::Stop(stop) => write!(f, "{stop}"),
        }
    }
}

pub(super) type Eval<T> = Result<T, Halt>;

fn outside<T>(what: impl Into<SmolStr>) -> Eval<T> {
    Err(Halt::Outside(what.into()))
}

fn ill_typed<T>() -> Eval<T> {
    outside("an expression that is not well typed")
}

/// What a call comes to. Handing the body back keeps tail calls off the stack.
enum Step<'m> {
    Done(Head<'m>),
    Body(&'m Expr, Env),
}

/// The values of parameters that a `with:` comment gives.
pub(super) type Given<'m> = &'m [(SmolStr, Expr)];

pub(super) struct Machine<'m> {
    module: &'m Module,
    budget: &'m Budget<'m>,
    documents: &'m dyn Documents,
    /// The place in the module on whose behalf documents are read.
    offset: usize,
    cells: Vec<Cell<'m>>,
    frames: Vec<Frame<'m>>,
    searches: Vec<Search>,
    /// The search whose choices the current evaluation makes.
    current: usize,
    depth: usize,
    steps: u64,
    lowered: FxHashMap<*const Expr, Rc<(Pattern, Variables)>>,
}

impl<'m> Machine<'m> {
    pub(super) fn new(
        module: &'m Module,
        documents: &'m dyn Documents,
        offset: usize,
        budget: &'m Budget<'m>,
    ) -> Self {
        let (cells, frames, searches, lowered) = Default::default();
        let (current, depth, steps) = (0, 0, 0);
        Machine {
            module,
            budget,
            documents,
            offset,
            cells,
            frames,
            searches,
            current,
            depth,
            steps,
            lowered,
        }
    }

    fn fail<T>(&self) -> Eval<T> {
        Err(Halt::Fail(self.current))
    }

    fn tick(&mut self) -> Eval<()> {
        let limits = self.budget.limits();
        self.steps += 1;
        if self.steps > limits.evaluation_steps {
            return Err(Stop::Steps(limits.evaluation_steps).into());
        }
        // Half the limit, as a growing vector briefly needs its room twice.
        if self.cells.len() + self.frames.len() > limits.values.min(u32::MAX as usize) / 2 {
            return Err(Stop::Values(limits.values).into());
        }
        Ok(self.budget.step()?)
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        let nesting = self.budget.limits().nesting;
        if self.depth > nesting.saturating_mul(FRAMES_PER_NESTING_LEVEL).min(MOST_FRAMES) {
            return Err(Stop::Nesting(nesting).into());
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn force(&mut self, cell: Ref) -> Eval<Head<'m>> {
        let (work, env, search) = match &self.cells[cell.0 as usize] {
            Cell::Done(head) => return Ok(head.clone()),
            &Cell::Thunk { work, env, search } => (work, env, search),
        };
        self.searches[search + 1..].iter_mut().for_each(Search::keep_heap);
        let caller = std::mem::replace(&mut self.current, search);
        let head = self.nested(|machine| machine.perform(work, env));
        self.current = caller;
        head.inspect(|head| self.cells[cell.0 as usize] = Cell::Done(head.clone()))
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
                bound.map_or_else(|| self.fail(), |env| Ok(Head::Bound(env)))
            }
            Work::Select(whole, name) => match self.force(whole)? {
                Head::Bound(env) => {
                    self.local(name, env).map_or_else(|_| ill_typed(), |it| self.force(it))
                }
                _ => ill_typed(),
            },
            Work::Append(left, right) => self.append(left, right),
            Work::Parameter(name) => Err(Halt::Needs(name.into())),
            Work::Free(name) => outside(format_smolstr!("the free variable `{name}`")),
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

    fn delay_all(&mut self, exprs: &'m [Expr], env: Env) -> Refs {
        exprs.iter().map(|expr| self.delay(expr, env)).collect()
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
            ExprKind::List(items) => {
                let empty = Head::Data(Value::List(Default::default()));
                let cons = |tail, item| Head::Cons(self.delay(item, env), self.done(tail));
                items.iter().rev().fold(empty, cons)
            }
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
                let translate = || Box::new(self.module.translate_block(&expr.range));
                return Ok(Step::Body(translation.get_or_init(translate), env));
            }
            ExprKind::Wildcard => return outside("the free variable `_`"),
            ExprKind::As(..) => return ill_typed(),
            ExprKind::Outside(what, _) => return outside(what.clone()),
        };
        Ok(Step::Done(head))
    }

    fn global(&mut self, name: &'m str, top: Env) -> Eval<Step<'m>> {
        let (function, env) = match self.module.top.function(name).filter(|_| top == Env::MODULE) {
            Some(function) => (Some(function), Env::MODULE),
            None if top == Env::MODULE
                && let Some((pattern, rule)) = self.module.top.pattern_binding(name) =>
            {
                let whole = self.thunk(Work::PatternBinding(pattern, rule), top);
                return self.perform(Work::Select(whole, name), top).map(Step::Done);
            }
            None if top == Env::MODULE && self.module.is_foreign(name) => {
                return outside(format_smolstr!("`{name}`"));
            }
            None => (LIBRARY.function(name), Env::LIBRARY),
        };
        match function {
            // A top-level constant is not shared: each use makes its own choices.
            Some(function) if function.arity() == 0 => self.call(function, env, &[]),
            Some(function) => Ok(Step::Done(Head::Function(function, env, Rc::default()))),
            None if natives::arity(name).is_some() => {
                Ok(Step::Done(Head::Native(name, Rc::default())))
            }
            None => outside(format_smolstr!("`{name}`")),
        }
    }

    fn apply(&mut self, function: Head<'m>, arguments: &[Ref]) -> Eval<Step<'m>> {
        let (arity, earlier) = match &function {
            _ if arguments.is_empty() => return Ok(Step::Done(function)),
            Head::Function(function, _, earlier) => (function.arity(), earlier),
            Head::Native(name, earlier) => (natives::arity(name).unwrap_or_default(), earlier),
            Head::Constructor(":", earlier) => (2, earlier),
            Head::Constructor(_, earlier) => (usize::MAX, earlier),
            _ => return ill_typed(),
        };
        let joined: Vec<Ref>;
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

    fn call(&mut self, function: &'m Function, env: Env, arguments: &[Ref]) -> Eval<Step<'m>> {
        let obstacle = function.obstacle.or(function.rules.is_empty().then_some("has no rule"));
        if let Some(obstacle) = obstacle {
            return outside(format_smolstr!("`{}`, which {obstacle}", function.name));
        }
        let rules = match patterns::has_overlapping_rules(function) {
            true => std::slice::from_ref(&function.rules[self.choose(function.rules.len())]),
            false => &function.rules,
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

    /// The body of the first branch whose guard holds.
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

    /// The value of a rule whose parameters `env` binds.
    pub(super) fn right_side(&mut self, rule: &'m Rule, env: Env) -> Eval<Head<'m>> {
        let Some((body, env)) = self.branch(rule, env)? else { return self.fail() };
        self.eval(body, env)
    }

    /// Fails unless a guard of the rule holds.
    pub(super) fn guard(&mut self, rule: &'m Rule, env: Env) -> Eval<Head<'m>> {
        self.branch(rule, env)?.map_or_else(|| self.fail(), |_| Ok(Head::Data(Value::Bool(true))))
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
            kind => assert!(!matches!(kind, ExprKind::Outside(..)), "{expr:?}"),
        },
    });
    walk.bindings(&LIBRARY);
}
