//! Builds a head's terms from a set of substitutions.

use std::cmp::Ordering;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use super::ast::{Children, Group, Key, Kind, Slot, Term};
use super::compare::{BYTES_PER_UNIT, SortKey, text_of};
use super::pool::{Id, Pool, UNBOUND};
use crate::{Budget, Element, Stop, Value};

type Row<'r> = &'r [Id];

pub(super) struct Builder<'b> {
    pub(super) pool: &'b mut Pool,
    pub(super) budget: &'b Budget<'b>,
    /// Whether other rules will query the terms, which must then be equal up to the order in `{ }`.
    pub(super) is_chained: bool,
}

/// What the terms inside one pair of brackets gave.
#[derive(Default)]
struct Content {
    children: Vec<Value>,
    attributes: Vec<(SmolStr, SmolStr)>,
    depth: usize,
}

impl Builder<'_> {
    /// Adds one term for each value of the variables that are free in the head.
    pub(super) fn build(
        &mut self,
        head: &Term,
        rows: &[Row],
        results: &mut Vec<Value>,
    ) -> Result<(), Stop> {
        let mut content = Content::default();
        let groups = self.partition(rows, &free_variables(head))?;
        let built = groups.iter().try_for_each(|group| self.term(head, group, &mut content));
        results.append(&mut content.children);
        built
    }

    /// `rows` is not empty, and agrees on the term's free variables.
    fn term(&mut self, term: &Term, rows: &[Row], out: &mut Content) -> Result<(), Stop> {
        self.budget.hold(1)?;
        match &term.kind {
            Kind::Text(text) => out.children.push(Value::Text(text.clone())),
            Kind::Variable(variable) => {
                if let Some((value, extent)) = self.pool.get(rows[0][variable.slot]) {
                    // Copies are shared, but whoever compares or prints the result meets each.
                    self.budget.hold(extent.size - 1)?;
                    out.children.push(value.clone());
                    out.depth = out.depth.max(extent.depth);
                }
            }
            Kind::Element(label, children) => self.element(&label.name, children, rows, out)?,
            Kind::Attributes(children) => {
                for entry in self.content(children, rows)?.children {
                    let Some(name) = entry.name() else { continue };
                    self.budget.spend(out.attributes.len())?;
                    if out.attributes.iter().all(|(known, _)| known != name) {
                        let text = text_of(&entry, self.budget);
                        self.budget.hold(text.len() / BYTES_PER_UNIT)?;
                        out.attributes.push((name.into(), text.into()));
                    }
                }
            }
            Kind::Optional { term, default } => {
                let chosen = if is_present(term, rows) { Some(term) } else { default.as_ref() };
                chosen.map_or(Ok(()), |term| self.term(term, rows, out))?;
            }
            Kind::Group(group) => self.group(group, rows, out)?,
            // These are misplaced in a head, whose rule then does not run.
            Kind::Regex(_)
            | Kind::Wildcard
            | Kind::Restriction(..)
            | Kind::Descendant(_)
            | Kind::Without(_) => {}
        }
        Ok(())
    }

    fn content(&mut self, children: &Children, rows: &[Row]) -> Result<Content, Stop> {
        let mut content =
            Content { children: Vec::with_capacity(children.terms.len()), ..Content::default() };
        children.terms.iter().try_for_each(|child| self.term(child, rows, &mut content))?;
        Ok(content)
    }

    fn element(
        &mut self,
        name: &SmolStr,
        list: &Children,
        rows: &[Row],
        out: &mut Content,
    ) -> Result<(), Stop> {
        let Content { children, attributes, depth } = self.content(list, rows)?;
        let nesting = self.budget.limits().nesting;
        if depth > nesting {
            return Err(Stop::Nesting(nesting));
        }
        let unordered = !list.ordered && children.len() > 1;
        let element = Element { name: name.clone(), attributes, children, unordered };
        out.depth = out.depth.max(depth + 1);
        out.children.push(match unordered && self.is_chained {
            true => self.pool.representative(element, self.budget)?,
            false => element.into(),
        });
        Ok(())
    }

    fn group(&mut self, group: &Group, rows: &[Row], out: &mut Content) -> Result<(), Stop> {
        let sorted = self.sorted(rows, &group.order)?;
        // An answer in which an `optional` found nothing has nothing to add here.
        let needed: Vec<Slot> = plain_variables(&group.term).collect();
        let adds = |rows: &&Vec<Row>| {
            needed.is_empty() || needed.iter().any(|&slot| rows[0][slot] != UNBOUND)
        };
        let groups = self.partition(&sorted, &free_variables(&group.term))?;
        let mut chosen = groups.iter().filter(adds).take(group.most.unwrap_or(usize::MAX));
        chosen.try_for_each(|rows| self.term(&group.term, rows, out))
    }

    /// The rows by their values for `slots`, in order of first appearance.
    fn partition<'r>(&self, rows: &[Row<'r>], slots: &[Slot]) -> Result<Vec<Vec<Row<'r>>>, Stop> {
        let mut groups: IndexMap<Box<[Id]>, Vec<Row>, FxBuildHasher> = IndexMap::default();
        for &row in rows {
            self.budget.spend(slots.len() + 1)?;
            groups.entry(slots.iter().map(|&slot| row[slot]).collect()).or_default().push(row);
        }
        Ok(groups.into_values().collect())
    }

    fn sorted<'r>(&self, rows: &[Row<'r>], order: &[Key]) -> Result<Vec<Row<'r>>, Stop> {
        let mut keyed = Vec::with_capacity(rows.len());
        for &row in rows {
            self.budget.spend(order.len())?;
            let values = order.iter().map(|key| self.pool.value(row[key.variable.slot]));
            let keys = values.map(|value| value.map(|it| SortKey::of(it, self.budget)).transpose());
            keyed.push((keys.collect::<Result<Vec<_>, _>>()?, row));
        }
        keyed.sort_by(|(left, _), (right, _)| {
            let mut orders =
                order.iter().zip(left.iter().zip(right)).map(|(key, pair)| match pair {
                    (Some(left), Some(right)) if key.descending => right.order(left),
                    (Some(left), Some(right)) => left.order(right),
                    (left, right) => left.is_none().cmp(&right.is_none()),
                });
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        Ok(keyed.into_iter().map(|(_, row)| row).collect())
    }
}

/// The variables outside any `all` or `some`.
fn free_variables(term: &Term) -> Vec<Slot> {
    term.variables_if(|kind| !matches!(kind, Kind::Group(_)))
        .map(|variable| variable.slot)
        .collect()
}

/// The free variables outside any `optional`.
fn plain_variables(term: &Term) -> impl Iterator<Item = Slot> {
    term.variables_if(|kind| !matches!(kind, Kind::Group(_) | Kind::Optional { .. }))
        .map(|variable| variable.slot)
}

/// Whether an optional term has its values: all of its own, or else any that it groups.
fn is_present(term: &Term, rows: &[Row]) -> bool {
    if plain_variables(term).next().is_some() {
        return plain_variables(term).all(|slot| rows[0][slot] != UNBOUND);
    }
    let mut variables = term.variables_if(|_| true).peekable();
    variables.peek().is_none()
        || variables.any(|variable| rows.iter().any(|row| row[variable.slot] != UNBOUND))
}
