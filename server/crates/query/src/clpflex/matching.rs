//! `=*=` between a pattern and a document, on the common matcher.
//!
//! The matcher calls back while the solver pulls, so answers are fetched in batches that grow.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use super::ast::{Clause, Kind, Term};
use super::index::searched_item;
use super::machine::{Goal, Machine};
use super::store::{Cell, Store};
use crate::pattern::{self, Pattern, Variables};
use crate::sample::{Node, NodeId, Sample};
use crate::{Budget, Stop, Value, matcher};

const FIRST_BATCH: usize = 64;
const MOST_CELLS_IN_BATCH: usize = 1 << 22;
/// A larger pattern goes to the unifier, which needs no machine stack.
const MOST_PARTS: usize = 128;

/// One argument of a pattern.
enum Part {
    Sequence(Pattern),
    One(Pattern),
}

fn element(name: Pattern, parts: Vec<Part>, list: Range<usize>, range: Range<usize>) -> Pattern {
    let mut segments: Vec<Pattern> = Vec::new();
    for part in parts {
        match (part, segments.last_mut().map(|last| &mut last.kind)) {
            (Part::Sequence(variable), _) => segments.push(variable),
            (Part::One(term), Some(pattern::Kind::Items(items))) => items.parts.push(term),
            (Part::One(term), _) => segments.push(Pattern::items(vec![term], true, false, 0..0)),
        }
    }
    let children = match segments.pop() {
        None => Pattern::items(Vec::new(), true, false, list),
        Some(Pattern { kind: kind @ pattern::Kind::Items(_), .. }) if segments.is_empty() => {
            Pattern::new(kind, list)
        }
        Some(only) if segments.is_empty() => only,
        Some(last) => {
            segments.push(last);
            Pattern::new(pattern::Kind::Concat(segments), list)
        }
    };
    let mut pattern = Pattern::element(name, Pattern::any(), children, range);
    if let pattern::Kind::Element(element) = &mut pattern.kind {
        element.admits_text = true;
    }
    pattern
}

/// A side of an equation as it is written, for hovers and for finding the nearest miss.
pub(super) fn lower_written(
    term: &Term,
    clause: &Clause,
    variables: &mut Variables,
) -> Option<Pattern> {
    let range = term.range.clone();
    match term.kind {
        Kind::Int(number) => {
            return Some(Pattern::new(pattern::Kind::Equal(Value::Int(number)), range));
        }
        Kind::Float(number) => {
            return Some(Pattern::new(pattern::Kind::Equal(Value::Float(number)), range));
        }
        _ => {}
    }
    let name = Pattern::string(term.name()?, term.name_range());
    let mut parts = Vec::new();
    let mut pending: Vec<&Term> = term.arguments().iter().rev().collect();
    while let Some(argument) = pending.pop() {
        let range = argument.range.clone();
        match &argument.kind {
            Kind::Sequence(items) => pending.extend(items.iter().rev()),
            Kind::Variable(slot) => {
                parts.push(Part::Sequence(match clause.names[*slot].as_str() {
                    "_" => Pattern::new(pattern::Kind::Any, range),
                    name => variables.pattern(name, None, range),
                }))
            }
            _ => parts.push(Part::One(lower_written(argument, clause, variables)?)),
        }
    }
    let list = name.range.end.min(range.end)..range.end;
    Some(element(name, parts, list, range))
}

/// Lowers a term of the store. Only one in which no variable repeats: the matcher would compare
/// the attributes of its values too, which are no part of a term.
struct Lowering<'l> {
    store: &'l Store<'l>,
    /// By slot.
    variables: Vec<Cell>,
    room: usize,
}

impl Lowering<'_> {
    fn term(&mut self, term: Cell) -> Result<Option<Pattern>, Stop> {
        let Some(name) = self.store.name(term) else { return Ok(None) };
        let arguments = self.store.first_items(self.store.arguments(term), self.room + 1)?;
        let Some(room) = self.room.checked_sub(arguments.len()) else { return Ok(None) };
        self.room = room;
        let mut parts = Vec::with_capacity(arguments.len());
        for argument in arguments {
            if matches!(argument, Cell::Var(_)) && !self.variables.contains(&argument) {
                let variable = pattern::Kind::Variable { slot: self.variables.len(), inner: None };
                parts.push(Part::Sequence(Pattern::new(variable, 0..0)));
                self.variables.push(argument);
            } else {
                let Some(part) = self.term(argument)? else { return Ok(None) };
                parts.push(Part::One(part));
            }
        }
        Ok(Some(element(Pattern::string(name, 0..0), parts, 0..0, 0..0)))
    }
}

/// Some of the matcher's answers. Each is its node, then a value for each variable.
struct Batch<'b> {
    document: u32,
    sample: &'b Arc<Sample>,
    width: usize,
    /// How many answers are still to be passed over, and to be taken.
    skip: usize,
    room: usize,
    cells: Vec<Cell>,
}

impl Batch<'_> {
    fn run(&self, first: NodeId, end: NodeId) -> Cell {
        if first < end {
            Cell::Siblings { document: self.document, first, end }
        } else {
            Cell::EMPTY
        }
    }

    /// Adds the matches on one node, and tells whether there is room for more. `around` gives the
    /// first and the last variable, if they lie outside `pattern`.
    fn search(
        &mut self,
        pattern: &Pattern,
        id: NodeId,
        around: Option<[Cell; 2]>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (document, sample) = (self.document, self.sample);
        let subject = Value::Node(Node { sample: sample.clone(), id });
        matcher::for_each(pattern, &subject, budget, |answer| {
            if self.skip > 0 {
                self.skip -= 1;
                return ControlFlow::Continue(());
            }
            self.cells.push(Cell::Node { document, id: answer.node().map_or(id, |node| node.id) });
            for slot in 0..self.width - 1 {
                self.cells.push(match (around, answer.ends(slot)) {
                    (Some([before, _]), _) if slot == 0 => before,
                    (Some([_, after]), _) if slot + 2 == self.width => after,
                    (_, None) => Cell::EMPTY,
                    (_, Some((id, last))) if id == last => Cell::Node { document, id },
                    (_, Some((first, last))) => self.run(first, sample.after(last)),
                });
            }
            self.room -= 1;
            if self.room > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok(self.room > 0)
    }
}

impl Machine<'_> {
    /// Whether there is an answer after the first `skip`; nothing if this is no task for the matcher.
    pub(super) fn fetch(
        &mut self,
        term: Cell,
        subject: Cell,
        skip: u32,
    ) -> Result<Option<bool>, Stop> {
        let (Cell::Compound { .. }, Cell::Node { document, id }) = (term, subject) else {
            return Ok(None);
        };
        let mut lowering = Lowering { store: &self.store, variables: Vec::new(), room: MOST_PARTS };
        let Some(pattern) = lowering.term(term)? else { return Ok(None) };
        let variables = lowering.variables;
        let sample = &self.store.documents[document as usize];

        let width = variables.len() + 1;
        let wanted = (skip as usize * 3).clamp(FIRST_BATCH, MOST_CELLS_IN_BATCH / width);
        let mut batch =
            Batch { document, sample, width, skip: skip as usize, room: wanted, cells: Vec::new() };
        let budget = self.store.budget;
        let item = searched_item(&pattern).filter(|_| self.store.have_same_head(term, subject));
        let indexed =
            item.map(|item| self.indices.candidates((document, id), sample, item, budget));
        if let Some((item, children)) = item.zip(indexed.transpose()?.flatten()) {
            let (first, end) = (sample.children(id).next().unwrap_or(id), sample.after(id));
            for child in children {
                let around = [batch.run(first, child), batch.run(sample.after(child), end)];
                if !batch.search(item, child, Some(around), budget)? {
                    break;
                }
            }
        } else {
            batch.search(&pattern, id, None, budget)?;
        }
        let Batch { cells: batch, room, .. } = batch;
        if batch.is_empty() {
            return Ok(Some(false));
        }
        if room == 0 {
            let skip = skip.saturating_add(wanted as u32);
            self.offer(Goal::Fetch { pattern: term, subject, skip });
        }
        let (variables, next) = (self.store.put(&variables), self.store.put(&batch));
        self.take_answer(variables, width as u32, next, next + batch.len() as u32);
        Ok(Some(true))
    }

    pub(super) fn take_answer(&mut self, variables: u32, width: u32, at: u32, end: u32) {
        if at + width < end {
            self.offer(Goal::Answers { variables, width, next: at + width, end });
        }
        if let Cell::Node { document, id } = self.store.at(at) {
            self.registers.node.get_or_insert((document, id));
        }
        for slot in 0..width - 1 {
            if let Cell::Var(variable) = self.store.at(variables + slot) {
                self.store.bind(variable, self.store.at(at + 1 + slot));
            }
        }
    }
}
