//! From functional patterns to the common pattern form.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::syntax::{Bindings, Expr, ExprKind, Function, Rule, Visit, Walk};
use crate::pattern::{Items, Kind, Pattern, Variables};

/// Abbreviations that use each other can double a pattern's size at each level.
const MOST_EXPANSIONS: usize = 100_000;

/// The functions and constructors that make a rule a query.
pub(super) const OPERATORS: [&str; 11] = [
    "XElem",
    "XText",
    "xtxt",
    "xml",
    "xml'",
    "deepXml",
    "deepXml'",
    "deepXElem",
    "with",
    "anyorder",
    "withOthers",
];

/// Variables that the user did not write start with this.
pub(super) const HIDDEN: char = ' ';

/// Finds the module's function of a name, as seen from the pattern.
pub(super) type Functions<'f, 'm> = &'f dyn Fn(&str) -> Option<&'m Function>;

/// Lowers a pattern. The error names what is outside the subset. In a draft, the arguments that an
/// operator still lacks are wildcards.
pub(super) fn lower<'m>(
    pattern: &'m Expr,
    functions: Functions<'_, 'm>,
    variables: &mut Variables,
    nesting: usize,
    is_draft: bool,
) -> Result<Pattern, String> {
    let mut lowering = Lowering {
        functions,
        variables,
        expanding: Vec::new(),
        shared: FxHashSet::default(),
        steps: 0,
        room: nesting,
        is_draft,
    };
    lowering.lower(&Closure { expr: pattern, frame: None }, Vec::new())
}

/// An expression, in the pattern itself or in a call of an abbreviation.
#[derive(Clone)]
struct Closure<'m> {
    expr: &'m Expr,
    frame: Option<Rc<Frame<'m>>>,
}

struct Frame<'m> {
    /// What the body lowers to is placed at the call.
    call: Range<usize>,
    /// The abbreviations whose bodies the call stands in.
    callers: usize,
    number: usize,
    locals: &'m Bindings,
    arguments: Vec<Argument<'m>>,
}

struct Argument<'m> {
    name: &'m str,
    value: Closure<'m>,
    /// All uses of a parameter stand for one value.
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
    functions: Functions<'l, 'm>,
    variables: &'l mut Variables,
    expanding: Vec<&'m Function>,
    /// The shared arguments that have been lowered, and that later uses only refer to.
    shared: FxHashSet<String>,
    steps: usize,
    room: usize,
    is_draft: bool,
}

type Lowered = Result<Pattern, String>;

impl<'m> Closure<'m> {
    fn with(&self, expr: &'m Expr) -> Closure<'m> {
        Closure { expr, frame: self.frame.clone() }
    }

    fn range(&self) -> Range<usize> {
        self.frame.as_ref().map_or(&self.expr.range, |frame| &frame.call).clone()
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
        if self.steps > MOST_EXPANSIONS && closure.frame.is_some() {
            return Err(format!("a pattern that expands to more than {MOST_EXPANSIONS} parts"));
        }
        self.room =
            self.room.checked_sub(1).ok_or("a pattern that nests too deeply (`limits.nesting`)")?;
        let pattern = self.by_kind(closure, operands);
        self.room += 1;
        pattern
    }

    fn all(&mut self, closure: &Closure<'m>, exprs: &'m [Expr]) -> Result<Vec<Pattern>, String> {
        exprs.iter().map(|expr| self.lower(&closure.with(expr), Vec::new())).collect()
    }

    fn by_kind(&mut self, closure: &Closure<'m>, operands: Vec<Operand<'m>>) -> Lowered {
        let range = closure.range();
        let (head, arguments) = closure.expr.spine();
        let written = arguments.iter().map(|expr| Operand::Written(closure.with(expr)));
        let operands: Vec<_> = written.chain(operands).collect();
        let kind = match &head.kind {
            ExprKind::Name(name) => return self.name(name, closure, operands),
            ExprKind::Library(name) => return self.library(name, operands, range),
            ExprKind::Constructor(name) if matches!(name.as_str(), "XElem" | "XText" | ":") => {
                return self.library(name, operands, range);
            }
            ExprKind::Constructor(name) => {
                Kind::Constructor(name.clone(), self.operands(&operands)?)
            }
            ExprKind::Wildcard => Kind::Any,
            ExprKind::Literal(value) => Kind::Equal(value.clone()),
            ExprKind::Tuple(fields) => Kind::Tuple(self.all(closure, fields)?),
            ExprKind::List(parts) => {
                return Ok(Pattern::items(self.all(closure, parts)?, true, false, range));
            }
            ExprKind::As(name, inner) => {
                let slot = self.variables.slot(name.name().unwrap_or_default());
                Kind::Variable {
                    slot,
                    inner: Some(Box::new(self.lower(&closure.with(inner), Vec::new())?)),
                }
            }
            ExprKind::Outside(what, _) => return Err(what.to_string()),
            _ => return Err("an expression in a pattern that is no call".into()),
        };
        Ok(Pattern::new(kind, range))
    }

    fn operands(&mut self, operands: &[Operand<'m>]) -> Result<Vec<Pattern>, String> {
        operands.iter().map(|operand| self.operand(operand, Vec::new())).collect()
    }

    fn name(
        &mut self,
        name: &'m str,
        closure: &Closure<'m>,
        operands: Vec<Operand<'m>>,
    ) -> Lowered {
        let range = closure.range();
        let mut local = None;
        if let Some(frame) = &closure.frame {
            let hidden = format!("{HIDDEN}{name}{HIDDEN}{}", frame.number);
            if let Some(argument) = frame.arguments.iter().find(|argument| argument.name == name) {
                let is_value = argument.is_shared && operands.is_empty();
                if is_value && !self.shared.insert(hidden.clone()) {
                    return Ok(self.variables.pattern(&hidden, None, range));
                }
                // The argument was written outside this call, so using the same function is no recursion.
                let inner = self.expanding.split_off(frame.callers.min(self.expanding.len()));
                let pattern = self.lower(&argument.value, operands);
                self.expanding.extend(inner);
                let pattern = pattern?;
                return Ok(if is_value {
                    self.variables.pattern(&hidden, Some(pattern), range)
                } else {
                    pattern
                });
            }
            if frame.locals.free.iter().any(|free| free == name) {
                return Ok(self.variables.pattern(&hidden, None, range));
            }
            local = frame.locals.function(name);
        } else if operands.is_empty() {
            return Ok(self.variables.pattern(name, None, range));
        }
        match (local, (self.functions)(name)) {
            (Some(function), _) => match function.rules.as_slice() {
                [rule]
                    if rule.parameters.is_empty()
                        && is_plain(rule)
                        && rule.locals.functions.is_empty() =>
                {
                    self.lower(&closure.with(&rule.branches[0].body), operands)
                }
                _ => Err(format!("the local function `{name}` in a pattern")),
            },
            // A module may spell out the operators, whose definitions are recursive.
            (_, Some(function)) if !OPERATORS.contains(&name) => {
                self.abbreviation(function, &operands, range)
            }
            _ => self.library(name, operands, range),
        }
    }

    fn abbreviation(
        &mut self,
        function: &'m Function,
        operands: &[Operand<'m>],
        call: Range<usize>,
    ) -> Lowered {
        let name = &function.name;
        if self.expanding.iter().any(|outer| std::ptr::eq(*outer, function)) {
            return Err(format!("the recursive function `{name}` in a pattern"));
        }
        let is_usable = function.obstacle.is_none()
            && !function.rules.is_empty()
            && function.rules.iter().all(|rule| is_plain(rule))
            && operands.len() >= function.arity();
        if !is_usable {
            return Err(format!("`{name}` in a pattern, as it is no plain abbreviation"));
        }
        let (given, more) = operands.split_at(function.arity());
        self.alternatives(&function.rules, call.clone(), |lowering, rule| {
            let mut arguments = Vec::new();
            for (parameter, operand) in rule.parameters.iter().zip(given) {
                let (name, Operand::Written(value)) = (parameter.name().unwrap_or("_"), operand)
                else {
                    return Err(format!("a composition with `{name}` in a pattern"));
                };
                let mut uses = 0;
                let mut count = Walk::new(|visit, _| {
                    uses += usize::from(
                        matches!(visit, Visit::Expr(expr) if expr.name() == Some(name)),
                    );
                });
                count.rule(rule);

                arguments.push(Argument { name, value: value.clone(), is_shared: uses > 1 });
            }
            let (call, callers, number) = (call.clone(), lowering.expanding.len(), lowering.steps);
            let frame =
                Some(Rc::new(Frame { call, callers, number, locals: &rule.locals, arguments }));
            lowering.expanding.push(function);
            let pattern =
                lowering.lower(&Closure { expr: &rule.branches[0].body, frame }, more.to_vec());
            lowering.expanding.pop();
            pattern
        })
    }

    /// What one alternative has lowered is not matched in another.
    fn alternatives<'s, T>(
        &mut self,
        sources: &'s [T],
        range: Range<usize>,
        mut lower: impl FnMut(&mut Self, &'s T) -> Lowered,
    ) -> Lowered {
        if let [only] = sources {
            return lower(self, only);
        }
        let choices = sources.iter().map(|source| {
            let before = self.shared.clone();
            let choice = lower(self, source);
            self.shared = before;
            choice
        });
        Ok(Pattern::new(Kind::Choice(choices.collect::<Result<_, _>>()?), range))
    }

    fn library(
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
        let mut operands = self.operands(&operands)?;
        let arity = match name {
            "XElem" | "deepXElem" => 3,
            "xml" | "xml'" | "deepXml" | "deepXml'" | "withOthers" => 2,
            _ => 0,
        };
        let count = operands.len().max(if self.is_draft { arity } else { 0 });
        operands.reverse();
        let mut next = || operands.pop().unwrap_or_else(Pattern::any);
        let no_attributes = || Pattern::items(Vec::new(), true, false, 0..0);
        let kind = match (name, count) {
            ("unknown", 0) => Kind::Any,
            ("XText" | "xtxt", 1) => Kind::Text(Box::new(next())),
            ("xml" | "deepXml" | "xml'" | "deepXml'", 2) | ("XElem" | "deepXElem", 3) => {
                let tag = next();
                let attributes = match count {
                    3 => next(),
                    _ if name.ends_with('\'') => Pattern::any(),
                    _ => no_attributes(),
                };
                let element = Pattern::element(tag, attributes, next(), range.clone());
                if name.starts_with("deep") {
                    Kind::Descendant(Box::new(element))
                } else {
                    element.kind
                }
            }
            ("with", 1) => among(next(), Pattern::any()),
            ("withOthers", 2) => among(next(), next()),
            ("anyorder", 1) => match next() {
                Pattern { kind: Kind::Items(items), .. } if items.is_exact() => {
                    Kind::Items(Items { ordered: false, ..items })
                }
                list => Kind::Permutation(Box::new(list)),
            },
            (":", 2) => {
                let first = next();
                let range = first.range.clone();
                concat(Pattern::items(vec![first], true, false, range), next())
            }
            ("++", 2) => concat(next(), next()),

            _ if OPERATORS.contains(&name) => {
                let plural = if count == 1 { "" } else { "s" };
                return Err(format!("`{name}` with {count} argument{plural}"));
            }
            _ => return Err(format!("`{name}` in a pattern")),
        };
        Ok(Pattern::new(kind, range))
    }
}

/// Whether a rule just gives a name to its right side.
fn is_plain(rule: &Rule) -> bool {
    let is_variable =
        |parameter: &Expr| matches!(parameter.kind, ExprKind::Name(_) | ExprKind::Wildcard);
    rule.parameters.iter().all(is_variable)
        && rule.locals.patterns.is_empty()
        && matches!(rule.branches.as_slice(), [branch] if branch.guard.is_none())
}

fn among(chosen: Pattern, rest: Pattern) -> Kind {
    match chosen.kind {
        Kind::Items(items) if items.rest.is_none() => {
            Kind::Items(Items { rest: Some(Box::new(rest)), ..items })
        }
        _ => Kind::Subsequence { chosen: Box::new(chosen), rest: Box::new(rest) },
    }
}

fn concat(left: Pattern, right: Pattern) -> Kind {
    match (left, right) {
        (Pattern { kind: Kind::Items(mut left), .. }, Pattern { kind: Kind::Items(right), .. })
            if left.is_exact() && right.is_exact() =>
        {
            left.parts.extend(right.parts);
            Kind::Items(left)
        }
        (left, Pattern { kind: Kind::Concat(mut segments), .. }) => {
            segments.insert(0, left);
            Kind::Concat(segments)
        }
        (left, right) => Kind::Concat(vec![left, right]),
    }
}

/// The variables of a lowered pattern that the user wrote, with their slots.
pub(super) fn written(variables: &Variables) -> impl Iterator<Item = (usize, &SmolStr)> {
    variables.names().iter().enumerate().filter(|(_, name)| !name.starts_with(HIDDEN))
}
