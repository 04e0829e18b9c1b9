//! Lowers functional patterns to the common pattern form.
//!
//! A pattern may call *abbreviations*: non-recursive functions of the module whose parameters are
//! all variables. Such a call is replaced by the function's body.

mod operators;

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use offside_text::display::count;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::syntax::{Bindings, Expr, ExprKind, Function, Rule, Unsupported, Visit, Walk};
use crate::pattern::{Kind, Pattern, Variables};
pub(super) use operators::{OPERATORS, is_builtin_constructor};

/// Abbreviations that use each other can double a pattern's size at each level.
const MAX_EXPANDED_PARTS: usize = 100_000;

/// Starts the name of a variable that the user did not write.
const GENERATED_PREFIX: char = ' ';

/// The part of a pattern that previews do not support. It prints as a noun phrase.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum LowerError {
    #[error("a pattern that expands to more than {MAX_EXPANDED_PARTS} parts")]
    TooLarge,
    #[error("a pattern that is nested too deeply (`limits.nesting`)")]
    TooDeep,
    #[error(transparent)]
    Unsupported(Unsupported),
    #[error("an expression other than a call in a pattern")]
    NotACall,
    #[error("`{0}` in a pattern")]
    UnknownFunction(SmolStr),
    #[error("the local function `{0}` in a pattern")]
    LocalFunction(SmolStr),
    #[error("the recursive function `{0}` in a pattern")]
    RecursiveFunction(SmolStr),
    #[error("`{0}` in a pattern, because it is not a simple abbreviation")]
    NotAnAbbreviation(SmolStr),
    #[error("a composition with `{0}` in a pattern")]
    Composition(SmolStr),
    #[error("`{0}` with {arguments}", arguments = count(*.1, "argument"))]
    WrongArity(SmolStr, usize),
}

/// Resolves a name, as seen from the pattern, to a function of the module.
pub(super) type Resolver<'r, 'm> = &'r dyn Fn(&str) -> Option<&'m Function>;

/// How to treat an operator that has too few arguments.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MissingArguments {
    Reject,
    /// For a pattern that is still being typed.
    UseWildcards,
}

pub(super) fn lower<'m>(
    pattern: &'m Expr,
    resolve: Resolver<'_, 'm>,
    variables: &mut Variables,
    nesting: usize,
    missing_arguments: MissingArguments,
) -> Lowered {
    let mut lowering = Lowering {
        resolve,
        variables,
        expanding: Vec::new(),
        shared: FxHashSet::default(),
        steps: 0,
        depth_left: nesting,
        missing_arguments,
    };
    lowering.lower(&Closure { expr: pattern, expansion: None }, Vec::new())
}

/// An expression in the pattern itself, or in the body of an abbreviation that is being expanded.
#[derive(Clone)]
struct Closure<'m> {
    expr: &'m Expr,
    expansion: Option<Rc<Expansion<'m>>>,
}

/// One call of an abbreviation.
struct Expansion<'m> {
    /// The patterns from the body get this range.
    call: Range<usize>,
    /// The number of abbreviations that were being expanded at the call.
    callers: usize,
    /// Makes the names of this call's generated variables unique.
    id: usize,
    locals: &'m Bindings,
    arguments: Vec<Argument<'m>>,
}

struct Argument<'m> {
    name: &'m str,
    value: Closure<'m>,
    /// The parameter is used more than once, and all uses must match the same value.
    is_shared: bool,
}

/// What a function is applied to.
#[derive(Clone)]
enum Operand<'m> {
    Written(Closure<'m>),
    /// The inner call of a composition.
    Call(Closure<'m>, Box<Operand<'m>>),
}

struct Lowering<'l, 'm> {
    resolve: Resolver<'l, 'm>,
    variables: &'l mut Variables,
    expanding: Vec<&'m Function>,
    /// The variables of the shared arguments that are already lowered. Later uses refer to them.
    shared: FxHashSet<String>,
    steps: usize,
    depth_left: usize,
    missing_arguments: MissingArguments,
}

type Lowered = Result<Pattern, LowerError>;

impl Expansion<'_> {
    fn variable_for(&self, name: &str) -> String {
        format!("{GENERATED_PREFIX}{name}{GENERATED_PREFIX}{}", self.id)
    }
}

impl<'m> Closure<'m> {
    fn with(&self, expr: &'m Expr) -> Closure<'m> {
        Closure { expr, expansion: self.expansion.clone() }
    }

    fn range(&self) -> Range<usize> {
        self.expansion.as_ref().map_or(&self.expr.range, |expansion| &expansion.call).clone()
    }
}

impl<'m> Lowering<'_, 'm> {
    fn operand(&mut self, operand: &Operand<'m>, mut more: Vec<Operand<'m>>) -> Lowered {
        match operand {
            Operand::Written(closure) => self.lower(closure, more),
            Operand::Call(function, argument) => {
                more.insert(0, (**argument).clone());
                self.lower(function, more)
            }
        }
    }

    fn lower(&mut self, closure: &Closure<'m>, operands: Vec<Operand<'m>>) -> Lowered {
        self.steps += 1;
        if self.steps > MAX_EXPANDED_PARTS && closure.expansion.is_some() {
            return Err(LowerError::TooLarge);
        }
        self.depth_left = self.depth_left.checked_sub(1).ok_or(LowerError::TooDeep)?;
        let pattern = self.lower_kind(closure, operands);
        self.depth_left += 1;
        pattern
    }

    fn lower_all(
        &mut self,
        closure: &Closure<'m>,
        exprs: &'m [Expr],
    ) -> Result<Vec<Pattern>, LowerError> {
        exprs.iter().map(|expr| self.lower(&closure.with(expr), Vec::new())).collect()
    }

    fn lower_kind(&mut self, closure: &Closure<'m>, operands: Vec<Operand<'m>>) -> Lowered {
        let range = closure.range();
        let (head, arguments) = closure.expr.spine();
        let written = arguments.iter().map(|expr| Operand::Written(closure.with(expr)));
        let operands: Vec<_> = written.chain(operands).collect();
        let kind = match &head.kind {
            ExprKind::Name(name) => return self.name(name, closure, operands),
            ExprKind::Library(name) => return self.library_call(name, operands, range),
            ExprKind::Constructor(name) if is_builtin_constructor(name) => {
                return self.library_call(name, operands, range);
            }
            ExprKind::Constructor(name) => {
                Kind::Constructor(name.clone(), self.operands(&operands)?)
            }
            ExprKind::Wildcard => Kind::Any,
            ExprKind::Literal(value) => Kind::Equal(value.clone()),
            ExprKind::Tuple(fields) => Kind::Tuple(self.lower_all(closure, fields)?),
            ExprKind::List(parts) => {
                return Ok(Pattern::exact_list(self.lower_all(closure, parts)?, range));
            }
            ExprKind::As(name, inner) => {
                let slot = self.variables.slot(name.name().unwrap_or_default());
                Kind::Variable {
                    slot,
                    inner: Some(Box::new(self.lower(&closure.with(inner), Vec::new())?)),
                }
            }
            ExprKind::Unsupported(what, _) => return Err(LowerError::Unsupported(*what)),
            _ => return Err(LowerError::NotACall),
        };
        Ok(Pattern::new(kind, range))
    }

    fn operands(&mut self, operands: &[Operand<'m>]) -> Result<Vec<Pattern>, LowerError> {
        operands.iter().map(|operand| self.operand(operand, Vec::new())).collect()
    }

    fn name(
        &mut self,
        name: &'m str,
        closure: &Closure<'m>,
        operands: Vec<Operand<'m>>,
    ) -> Lowered {
        let range = closure.range();
        if let Some(expansion) = &closure.expansion {
            if let Some(argument) =
                expansion.arguments.iter().find(|argument| argument.name == name)
            {
                return self.argument(argument, expansion, operands);
            }
            if expansion.locals.free.iter().any(|free| free == name) {
                return Ok(self.variables.pattern(&expansion.variable_for(name), None, range));
            }
            if let Some(local) = expansion.locals.function(name) {
                let body =
                    constant_body(local).ok_or_else(|| LowerError::LocalFunction(name.into()))?;
                return self.lower(&closure.with(body), operands);
            }
        } else if operands.is_empty() {
            return Ok(self.variables.pattern(name, None, range));
        }
        match (self.resolve)(name) {
            // A module may define the operators itself, and those definitions are recursive.
            Some(function) if !OPERATORS.contains(&name) => {
                self.abbreviation(function, &operands, range)
            }
            _ => self.library_call(name, operands, range),
        }
    }

    /// Lowers a use of a parameter in the body of an abbreviation.
    fn argument(
        &mut self,
        argument: &Argument<'m>,
        expansion: &Expansion<'m>,
        operands: Vec<Operand<'m>>,
    ) -> Lowered {
        if !argument.is_shared || !operands.is_empty() {
            return self.argument_value(argument, expansion, operands);
        }
        let variable = expansion.variable_for(argument.name);
        let is_first_use = self.shared.insert(variable.clone());
        let inner = if is_first_use {
            Some(self.argument_value(argument, expansion, operands)?)
        } else {
            None
        };
        Ok(self.variables.pattern(&variable, inner, expansion.call.clone()))
    }

    fn argument_value(
        &mut self,
        argument: &Argument<'m>,
        expansion: &Expansion<'m>,
        operands: Vec<Operand<'m>>,
    ) -> Lowered {
        // The argument was written outside the call, so using the same function is not recursion.
        let suspended = self.expanding.split_off(expansion.callers.min(self.expanding.len()));
        let pattern = self.lower(&argument.value, operands);
        self.expanding.extend(suspended);
        pattern
    }

    fn abbreviation(
        &mut self,
        function: &'m Function,
        operands: &[Operand<'m>],
        call: Range<usize>,
    ) -> Lowered {
        let name = &function.name;
        if self.expanding.iter().any(|outer| std::ptr::eq(*outer, function)) {
            return Err(LowerError::RecursiveFunction(name.clone()));
        }
        let is_usable = function.obstacle.is_none()
            && !function.rules.is_empty()
            && function.rules.iter().all(|rule| is_plain(rule))
            && operands.len() >= function.arity();
        if !is_usable {
            return Err(LowerError::NotAnAbbreviation(name.clone()));
        }
        let (given, more) = operands.split_at(function.arity());
        self.alternatives(&function.rules, call.clone(), |lowering, rule| {
            let expansion = Some(Rc::new(Expansion {
                call: call.clone(),
                callers: lowering.expanding.len(),
                id: lowering.steps,
                locals: &rule.locals,
                arguments: bind_arguments(rule, given)?,
            }));
            lowering.expanding.push(function);
            let pattern =
                lowering.lower(&Closure { expr: &rule.branches[0].body, expansion }, more.to_vec());
            lowering.expanding.pop();
            pattern
        })
    }

    /// Lowers each of `sources` as one alternative of a choice.
    fn alternatives<'s, T>(
        &mut self,
        sources: &'s [T],
        range: Range<usize>,
        mut lower: impl FnMut(&mut Self, &'s T) -> Lowered,
    ) -> Lowered {
        if let [only] = sources {
            return lower(self, only);
        }
        let mut choices = Vec::new();
        for source in sources {
            // A variable that one alternative binds is not bound in the others.
            let shared = self.shared.clone();
            choices.push(lower(self, source)?);
            self.shared = shared;
        }
        Ok(Pattern::new(Kind::Choice(choices), range))
    }

    fn library_call(
        &mut self,
        name: &str,
        mut operands: Vec<Operand<'m>>,
        range: Range<usize>,
    ) -> Lowered {
        match (name, operands.as_slice()) {
            ("$", [function, _, ..]) => {
                let function = function.clone();
                let pattern = self.operand(&function, operands.split_off(1))?;
                return Ok(Pattern { range, ..pattern });
            }
            ("?", [_, _]) => {
                return self
                    .alternatives(&operands, range, |this, it| this.operand(it, Vec::new()));
            }
            (".", [outer, Operand::Written(inner), argument]) => {
                let call = Operand::Call(inner.clone(), Box::new(argument.clone()));
                return self.operand(outer, vec![call]);
            }
            _ => {}
        }
        let arguments = self.operands(&operands)?;
        operators::apply(name, arguments, range, self.missing_arguments)
    }
}

fn bind_arguments<'m>(
    rule: &'m Arc<Rule>,
    operands: &[Operand<'m>],
) -> Result<Vec<Argument<'m>>, LowerError> {
    let mut arguments = Vec::new();
    for (parameter, operand) in rule.parameters.iter().zip(operands) {
        let name = parameter.name().unwrap_or("_");
        let Operand::Written(value) = operand else {
            return Err(LowerError::Composition(name.into()));
        };
        arguments.push(Argument {
            name,
            value: value.clone(),
            is_shared: count_uses(rule, name) > 1,
        });
    }
    Ok(arguments)
}

fn count_uses(rule: &Arc<Rule>, name: &str) -> usize {
    let mut uses = 0;
    let mut walk = Walk::new(|visit, _| {
        if matches!(visit, Visit::Expr(expr) if expr.name() == Some(name)) {
            uses += 1;
        }
    });
    walk.rule(rule);
    uses
}

/// Returns the body of a function that is defined as just `name = body`.
fn constant_body(function: &Function) -> Option<&Expr> {
    match function.rules.as_slice() {
        [rule]
            if rule.parameters.is_empty() && is_plain(rule) && rule.locals.functions.is_empty() =>
        {
            Some(&rule.branches[0].body)
        }
        _ => None,
    }
}

/// Whether a rule has only variables as parameters, no guard and no local pattern binding.
fn is_plain(rule: &Rule) -> bool {
    rule.parameters.iter().all(|it| matches!(it.kind, ExprKind::Name(_) | ExprKind::Wildcard))
        && rule.locals.patterns.is_empty()
        && matches!(rule.branches.as_slice(), [branch] if branch.guard.is_none())
}

/// Returns the variables of a lowered pattern that the user wrote, with their slots.
pub(super) fn written_variables(variables: &Variables) -> impl Iterator<Item = (usize, &SmolStr)> {
    variables.names().iter().enumerate().filter(|(_, name)| !name.starts_with(GENERATED_PREFIX))
}
