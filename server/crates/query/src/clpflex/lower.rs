//! Lowers a side of `=*=` to a pattern for the shared matcher.

use std::ops::Range;

use super::ast::{Clause, Term, TermKind};
use super::store::{Cell, Store};
use crate::pattern::{self, Pattern, Variables};
use crate::{Stop, Value};

/// A term with more arguments in total is left to the unifier, which does not recurse.
const MAX_PATTERN_ARGUMENTS: usize = 128;

/// The range of a pattern that does not come from the program's text.
const NO_RANGE: Range<usize> = 0..0;

/// Lowers a term of the program's text, for hovers and for finding the nearest miss.
pub(super) fn lower_source_term(
    term: &Term,
    clause: &Clause,
    variables: &mut Variables,
) -> Option<Pattern> {
    let range = term.range.clone();
    match term.kind {
        TermKind::Int(number) => {
            return Some(Pattern::new(pattern::Kind::Equal(Value::Int(number)), range));
        }
        TermKind::Float(number) => {
            return Some(Pattern::new(pattern::Kind::Equal(Value::Float(number)), range));
        }
        _ => {}
    }
    let name = Pattern::string(term.name()?, term.name_range());
    let mut arguments = Vec::new();
    let mut pending: Vec<&Term> = term.arguments().iter().rev().collect();
    while let Some(argument) = pending.pop() {
        match &argument.kind {
            TermKind::Sequence(items) => pending.extend(items.iter().rev()),
            TermKind::Variable(slot) => {
                let variable = match clause.names[*slot].as_str() {
                    "_" => Pattern::new(pattern::Kind::Any, argument.range.clone()),
                    name => variables.pattern(name, None, argument.range.clone()),
                };
                arguments.push(Argument::Variable(variable));
            }
            _ => arguments.push(Argument::Term(lower_source_term(argument, clause, variables)?)),
        }
    }
    let list_range = name.range.end.min(range.end)..range.end;
    Some(element_pattern(name, children_pattern(arguments, list_range), range))
}

/// A term of a running program, lowered.
pub(super) struct RuntimePattern {
    pub(super) pattern: Pattern,
    /// The term's unbound variables, by their slot in `pattern`.
    pub(super) variables: Vec<Cell>,
}

/// Lowers a term of the store, unless the matcher cannot handle it.
///
/// A term with a repeated variable is not lowered: the matcher would also compare the attributes of
/// the variable's values, and terms have no attributes.
pub(super) fn lower_runtime_term(
    store: &Store,
    term: Cell,
) -> Result<Option<RuntimePattern>, Stop> {
    let mut lowering =
        RuntimeLowering { store, variables: Vec::new(), arguments_left: MAX_PATTERN_ARGUMENTS };
    let pattern = lowering.term(term)?;
    Ok(pattern.map(|pattern| RuntimePattern { pattern, variables: lowering.variables }))
}

struct RuntimeLowering<'l> {
    store: &'l Store<'l>,
    variables: Vec<Cell>,
    arguments_left: usize,
}

impl RuntimeLowering<'_> {
    fn term(&mut self, term: Cell) -> Result<Option<Pattern>, Stop> {
        let Some(name) = self.store.name(term) else { return Ok(None) };
        let cells = self.store.first_items(self.store.arguments(term), self.arguments_left + 1)?;
        if cells.len() > self.arguments_left {
            return Ok(None);
        }
        self.arguments_left -= cells.len();
        let mut arguments = Vec::with_capacity(cells.len());
        for cell in cells {
            if matches!(cell, Cell::Var(_)) && !self.variables.contains(&cell) {
                let variable = pattern::Kind::Variable { slot: self.variables.len(), inner: None };
                arguments.push(Argument::Variable(Pattern::new(variable, NO_RANGE)));
                self.variables.push(cell);
            } else {
                let Some(pattern) = self.term(cell)? else { return Ok(None) };
                arguments.push(Argument::Term(pattern));
            }
        }
        let name = Pattern::string(name, NO_RANGE);
        Ok(Some(element_pattern(name, children_pattern(arguments, NO_RANGE), NO_RANGE)))
    }
}

enum Argument {
    /// Matches any number of children.
    Variable(Pattern),
    /// Matches exactly one child.
    Term(Pattern),
}

/// Returns the concatenation of the arguments, in which adjacent terms form one list.
fn children_pattern(arguments: Vec<Argument>, range: Range<usize>) -> Pattern {
    let mut segments: Vec<Pattern> = Vec::new();
    for argument in arguments {
        match (argument, segments.last_mut().map(|last| &mut last.kind)) {
            (Argument::Variable(variable), _) => segments.push(variable),
            (Argument::Term(term), Some(pattern::Kind::Items(items))) => items.parts.push(term),
            (Argument::Term(term), _) => segments.push(Pattern::exact_list(vec![term], NO_RANGE)),
        }
    }
    if segments.len() > 1 {
        return Pattern::new(pattern::Kind::Concat(segments), range);
    }
    match segments.pop() {
        None => Pattern::exact_list(Vec::new(), range),
        Some(Pattern { kind: kind @ pattern::Kind::Items(_), .. }) => Pattern::new(kind, range),
        Some(variable) => variable,
    }
}

fn element_pattern(name: Pattern, children: Pattern, range: Range<usize>) -> Pattern {
    let mut pattern = Pattern::element(name, Pattern::any(), children, range);
    if let pattern::Kind::Element(element) = &mut pattern.kind {
        // An atom matches both an empty element and a text.
        element.admits_text = true;
    }
    pattern
}
