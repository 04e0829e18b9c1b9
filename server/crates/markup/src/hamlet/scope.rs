//! Which binding each variable means.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::{Expression, Form, Pattern};
use crate::{At, Dialect, Kind, Part, PartKind};

/// An expression or a pattern as written, with its offset in the file.
#[derive(Clone, Copy, Debug)]
pub struct Code<'a> {
    pub text: &'a str,
    pub start: usize,
    pub is_pattern: bool,
}

impl Code<'_> {
    /// Where a range of its text lies in the file.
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

    pub(super) fn of_span(at: At<'a>, span: crate::Span, is_pattern: bool) -> Code<'a> {
        Code { text: at.node.slice(span), start: at.locate(span).start, is_pattern }
    }
}

/// The code in one token, in the order in which it takes effect: a pattern after its expression.
pub fn code_of<'a>(at: At<'a>) -> Vec<Code<'a>> {
    let Kind::Control(control) = at.node.kind() else {
        let interpolations = at.node.parts().filter(|part| part.kind != PartKind::Text);
        return interpolations.map(|part| Code::of_part(at, part)).collect();
    };
    let spans = control.clauses.iter().flat_map(|c| [(c.expression, false), (c.pattern, true)]);
    spans.filter_map(|(span, is_pattern)| Some(Code::of_span(at, span?, is_pattern))).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// In a pattern. A pun is a record's field that stands for itself.
    Binder { is_pun: bool },
    /// The index of its binder among the occurrences.
    Bound(usize),
    /// From the Haskell scope, unless it is a field that a `{..}` around it binds.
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
pub struct Variables<'a> {
    pub occurrences: Vec<Occurrence<'a>>,
    /// Some expression or pattern could not be read.
    pub is_incomplete: bool,
    visible: HashMap<&'a str, Vec<usize>>,
    wildcards: usize,
}

impl<'a> Variables<'a> {
    pub fn of(root: At<'a>, dialect: Dialect) -> Variables<'a> {
        let mut variables = Variables::default();
        // Each open control line: its end, the names that it binds, and the wildcards outside it.
        let mut open: Vec<(usize, Vec<&str>, usize)> = vec![];
        for at in root.descendants() {
            while let Some((_, names, wildcards)) = open.pop_if(|scope| scope.0 <= at.start) {
                for name in names {
                    variables.visible.entry(name).or_default().pop();
                }
                variables.wildcards = wildcards;
            }
            let (mut names, wildcards) = (vec![], variables.wildcards);
            for code in code_of(at) {
                let read = if code.is_pattern {
                    Pattern::parse(code.text, dialect.max_depth)
                        .map(|pattern| variables.bind(code, &pattern, &mut names))
                } else {
                    Expression::parse(code.text, dialect.max_depth)
                        .map(|expression| variables.refer(code, &expression))
                };
                variables.is_incomplete |= read.is_none();
            }
            if at.control().is_some() {
                variables.is_incomplete |= !at.faults().is_empty();
                open.push((at.start + at.text_len(), names, wildcards));
            }
        }
        variables
    }

    fn bind(&mut self, code: Code, pattern: &Pattern<'a>, names: &mut Vec<&'a str>) {
        self.wildcards += usize::from(pattern.binds_unnamed());
        let (first, mut seen) = (self.occurrences.len(), HashSet::new());
        self.occurrences.extend(pattern.binders().map(|binder| Occurrence {
            name: binder.name,
            range: code.locate(&binder.range),
            role: Role::Binder { is_pun: binder.is_pun },
            is_function: false,
        }));
        for (index, binder) in self.occurrences.iter().enumerate().skip(first) {
            // Of two binders of one name in a pattern, Hamlet uses the first.
            if seen.insert(binder.name) {
                self.visible.entry(binder.name).or_default().push(index);
                names.push(binder.name);
            }
        }
    }

    fn refer(&mut self, code: Code, expression: &Expression<'a>) {
        let mut function = None;
        for inner in expression.walk() {
            if let Some(name) = inner.variable() {
                let binder = self.visible.get(name).and_then(|binders| binders.last());
                let free = Role::Free { under_wildcard: self.wildcards > 0 };
                self.occurrences.push(Occurrence {
                    name,
                    range: code.locate(&inner.range),
                    role: binder.map_or(free, |&binder| Role::Bound(binder)),
                    is_function: function == Some(&inner.range),
                });
            }
            if let Form::Apply(atoms) = &inner.form {
                function = atoms.first().map(|atom| &atom.range);
            }
        }
    }

    /// The first occurrence of each name that the Haskell scope must give, or a `{..}` may.
    pub fn free(&self) -> Vec<&Occurrence<'a>> {
        let mut seen = HashSet::new();
        let mut first = |wanted: Role| -> Vec<_> {
            let all = self.occurrences.iter();
            all.filter(|found| found.role == wanted && seen.insert(found.name)).collect()
        };
        let mut free = first(Role::Free { under_wildcard: false });
        free.extend(first(Role::Free { under_wildcard: true }));
        free
    }

    /// The index of the occurrence that `offset` is in, or at either end of.
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        self.occurrences.iter().position(|at| (at.range.start..=at.range.end).contains(&offset))
    }

    /// The index of the binder that the occurrence at `index` means. A binder means itself.
    pub fn binder_of(&self, index: usize) -> Option<usize> {
        match self.occurrences[index].role {
            Role::Binder { .. } => Some(index),
            Role::Bound(binder) => Some(binder),
            Role::Free { .. } => None,
        }
    }

    /// All occurrences of the variable that the one at `index` means.
    pub fn same_as(&self, index: usize) -> impl Iterator<Item = &Occurrence<'a>> {
        let meaning = move |i: usize| (self.occurrences[i].name, self.binder_of(i));
        let same = (0..self.occurrences.len()).filter(move |&i| meaning(i) == meaning(index));
        same.map(|i| &self.occurrences[i])
    }
}
