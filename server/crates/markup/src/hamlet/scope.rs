//! Name resolution: which binding each variable refers to.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::{Expression, Form, Pattern};
use crate::dialect::Dialect;
use crate::kind::{Kind, Part, PartKind, Span};
use crate::tree::At;

/// An expression or a pattern as written, with its offset in the file.
#[derive(Clone, Copy, Debug)]
pub struct Code<'a> {
    pub text: &'a str,
    pub start: usize,
    pub is_pattern: bool,
}

impl Code<'_> {
    /// Converts a range of its text to a range in the file.
    pub fn locate(&self, range: &Range<usize>) -> Range<usize> {
        self.start + range.start..self.start + range.end
    }

    pub fn range(&self) -> Range<usize> {
        self.locate(&(0..self.text.len()))
    }
}

impl<'a> Code<'a> {
    pub(super) fn of_part(at: At, part: &'a Part) -> Code<'a> {
        let start = at.locate(part.span).start + part.kind.opener().len();
        Code { text: &part.value, start, is_pattern: false }
    }

    pub(super) fn expression(at: At<'a>, span: Span) -> Code<'a> {
        Code { text: at.node.slice(span), start: at.locate(span).start, is_pattern: false }
    }

    pub(super) fn pattern(at: At<'a>, span: Span) -> Code<'a> {
        Code { is_pattern: true, ..Code::expression(at, span) }
    }
}

/// Returns the code in one token, in evaluation order: a pattern comes after its expression.
pub fn code_of<'a>(at: At<'a>) -> Vec<Code<'a>> {
    let Kind::Control(control) = at.node.kind() else {
        let interpolations = at.node.parts().filter(|part| part.kind != PartKind::Text);
        return interpolations.map(|part| Code::of_part(at, part)).collect();
    };
    let mut code = vec![];
    for clause in &control.clauses {
        if let Some(span) = clause.expression {
            code.push(Code::expression(at, span));
        }
        if let Some(span) = clause.pattern {
            code.push(Code::pattern(at, span));
        }
    }
    code
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Bound here, in a pattern. A pun is a record field that binds its own name, as in `R{field}`.
    Binder { is_pun: bool },
    /// Refers to the binder at this index in [`Variables::occurrences`].
    Bound(usize),
    /// From the Haskell scope, unless it is a field that an enclosing `{..}` binds.
    Free { under_wildcard: bool },
}

#[derive(Clone, Debug)]
pub struct Occurrence<'a> {
    pub name: &'a str,
    pub range: Range<usize>,
    pub role: Role,
    /// It is applied to arguments.
    pub is_function: bool,
}

/// The variables of one template.
#[derive(Default)]
#[non_exhaustive]
pub struct Variables<'a> {
    pub occurrences: Vec<Occurrence<'a>>,
    /// Some expression or pattern could not be parsed.
    pub is_incomplete: bool,
}

/// What one open control line binds.
struct Scope<'a> {
    end: usize,
    names: Vec<&'a str>,
    /// How many `{..}` patterns are in effect outside it.
    outer_wildcards: usize,
}

/// Collects the occurrences of variables, in source order.
struct Resolver<'a> {
    max_depth: usize,
    occurrences: Vec<Occurrence<'a>>,
    is_incomplete: bool,
    scopes: Vec<Scope<'a>>,
    /// For each name, the indices of its binders that are in scope, innermost last.
    binders: HashMap<&'a str, Vec<usize>>,
    /// How many `{..}` patterns are in effect.
    wildcards: usize,
}

impl<'a> Resolver<'a> {
    fn visit(&mut self, at: At<'a>) {
        self.close_scopes_before(at.start);
        let mut scope =
            Scope { end: at.start + at.text_len(), names: vec![], outer_wildcards: self.wildcards };
        for code in code_of(at) {
            if code.is_pattern {
                self.bind(code, &mut scope);
            } else {
                self.resolve(code);
            }
        }
        if at.control().is_some() {
            self.is_incomplete |= !at.faults().is_empty();
            self.scopes.push(scope);
        }
    }

    fn close_scopes_before(&mut self, offset: usize) {
        while let Some(scope) = self.scopes.pop_if(|scope| scope.end <= offset) {
            for name in scope.names {
                self.binders.entry(name).or_default().pop();
            }
            self.wildcards = scope.outer_wildcards;
        }
    }

    fn bind(&mut self, code: Code<'a>, scope: &mut Scope<'a>) {
        let Some(pattern) = Pattern::parse(code.text, self.max_depth) else {
            self.is_incomplete = true;
            return;
        };
        if pattern.binds_unnamed() {
            self.wildcards += 1;
        }
        let mut seen = HashSet::new();
        for binder in pattern.binders() {
            // If a pattern binds a name twice, Hamlet uses the first.
            if seen.insert(binder.name) {
                self.binders.entry(binder.name).or_default().push(self.occurrences.len());
                scope.names.push(binder.name);
            }
            self.occurrences.push(Occurrence {
                name: binder.name,
                range: code.locate(&binder.range),
                role: Role::Binder { is_pun: binder.is_pun },
                is_function: false,
            });
        }
    }

    fn resolve(&mut self, code: Code<'a>) {
        let Some(expression) = Expression::parse(code.text, self.max_depth) else {
            self.is_incomplete = true;
            return;
        };
        // The range of the function in the application that was visited last.
        let mut function = None;
        for inner in expression.walk() {
            if let Some(name) = inner.variable() {
                let role = match self.binders.get(name).and_then(|binders| binders.last()) {
                    Some(&binder) => Role::Bound(binder),
                    None => Role::Free { under_wildcard: self.wildcards > 0 },
                };
                self.occurrences.push(Occurrence {
                    name,
                    range: code.locate(&inner.range),
                    role,
                    is_function: function == Some(&inner.range),
                });
            }
            if let Form::Apply(atoms) = &inner.form {
                function = atoms.first().map(|atom| &atom.range);
            }
        }
    }
}

impl<'a> Variables<'a> {
    pub fn of(root: At<'a>, dialect: Dialect) -> Variables<'a> {
        let mut resolver = Resolver {
            max_depth: dialect.max_depth,
            occurrences: vec![],
            is_incomplete: false,
            scopes: vec![],
            binders: HashMap::new(),
            wildcards: 0,
        };
        for at in root.descendants() {
            resolver.visit(at);
        }
        Variables { occurrences: resolver.occurrences, is_incomplete: resolver.is_incomplete }
    }

    /// Returns the first occurrence of each free name: first those that the Haskell scope must
    /// provide, then those that may be fields of a `{..}`.
    pub fn free(&self) -> Vec<&Occurrence<'a>> {
        let mut seen = HashSet::new();
        let mut free = vec![];
        for under_wildcard in [false, true] {
            let role = Role::Free { under_wildcard };
            for occurrence in &self.occurrences {
                if occurrence.role == role && seen.insert(occurrence.name) {
                    free.push(occurrence);
                }
            }
        }
        free
    }

    /// Returns the index of the occurrence that contains `offset`, counting both of its ends.
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        self.occurrences.iter().position(|at| (at.range.start..=at.range.end).contains(&offset))
    }

    /// Returns the index of the binder of the occurrence at `index`. A binder is its own binder.
    pub fn binder_of(&self, index: usize) -> Option<usize> {
        match self.occurrences[index].role {
            Role::Binder { .. } => Some(index),
            Role::Bound(binder) => Some(binder),
            Role::Free { .. } => None,
        }
    }

    /// Returns all occurrences of the same variable as the one at `index`.
    pub fn same_as(&self, index: usize) -> impl Iterator<Item = &Occurrence<'a>> {
        (0..self.occurrences.len())
            .filter(move |&other| self.is_same_variable(other, index))
            .map(|other| &self.occurrences[other])
    }

    fn is_same_variable(&self, a: usize, b: usize) -> bool {
        self.occurrences[a].name == self.occurrences[b].name
            && self.binder_of(a) == self.binder_of(b)
    }
}
