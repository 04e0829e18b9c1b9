//! Builds the terms of a rule's head from a set of substitutions.

use std::cmp::Ordering;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use super::ast::{Children, Group, OrderKey, Slot, Term, TermKind};
use super::compare::{BYTES_PER_BUDGET_UNIT, SortKey, text_of};
use super::pool::{UNBOUND, ValueId, ValuePool};
use crate::{Budget, Element, Stop, Value};

/// A substitution: the value of each variable, by slot.
type Row<'r> = &'r [ValueId];

pub(super) struct TermBuilder<'b> {
    pub(super) pool: &'b mut ValuePool,
    pub(super) budget: &'b Budget<'b>,
    /// Whether other rules will query the terms. Terms that differ only in the order inside `{ }`
    /// must then be equal.
    pub(super) is_queried: bool,
}

/// What the terms inside one pair of brackets produced.
#[derive(Default)]
struct Content {
    children: Vec<Value>,
    attributes: Vec<(SmolStr, SmolStr)>,
    /// The depth of the deepest child.
    depth: usize,
}

impl TermBuilder<'_> {
    /// Adds one term for each combination of values of the head's free variables.
    ///
    /// If a limit is reached, the terms built until then are still added.
    pub(super) fn build(
        &mut self,
        head: &Term,
        rows: &[Row],
        results: &mut Vec<Value>,
    ) -> Result<(), Stop> {
        let mut content = Content::default();
        let groups = self.group_by(rows, &free_variables(head))?;
        let built = groups.iter().try_for_each(|rows| self.add_term(head, rows, &mut content));
        results.append(&mut content.children);
        built
    }

    /// `rows` must not be empty, and must agree on the term's free variables.
    fn add_term(&mut self, term: &Term, rows: &[Row], out: &mut Content) -> Result<(), Stop> {
        self.budget.hold(1)?;
        match &term.kind {
            TermKind::Text(text) => out.children.push(Value::Text(text.clone())),
            TermKind::Variable(variable) => {
                if let Some((value, extent)) = self.pool.get(rows[0][variable.slot]) {
                    // The copy shares its memory, but comparing or printing it visits every part.
                    self.budget.hold(extent.size - 1)?;
                    out.children.push(value.clone());
                    out.depth = out.depth.max(extent.depth);
                }
            }
            TermKind::Element(label, list) => self.add_element(&label.name, list, rows, out)?,
            TermKind::Attributes(list) => self.add_attributes(list, rows, out)?,
            TermKind::Optional { term, default } => {
                if has_values(term, rows) {
                    self.add_term(term, rows, out)?;
                } else if let Some(default) = default {
                    self.add_term(default, rows, out)?;
                }
            }
            TermKind::Group(group) => self.add_group(group, rows, out)?,
            // These are reported as misplaced, so their rule never runs.
            TermKind::Regex(_)
            | TermKind::Wildcard
            | TermKind::Restriction(..)
            | TermKind::Descendant(_)
            | TermKind::Without(_) => {}
        }
        Ok(())
    }

    fn content(&mut self, list: &Children, rows: &[Row]) -> Result<Content, Stop> {
        let mut content =
            Content { children: Vec::with_capacity(list.terms.len()), ..Content::default() };
        for term in &list.terms {
            self.add_term(term, rows, &mut content)?;
        }
        Ok(content)
    }

    fn add_element(
        &mut self,
        name: &SmolStr,
        list: &Children,
        rows: &[Row],
        out: &mut Content,
    ) -> Result<(), Stop> {
        let Content { children, attributes, depth } = self.content(list, rows)?;
        let max_nesting = self.budget.limits().nesting;
        if depth > max_nesting {
            return Err(Stop::Nesting(max_nesting));
        }
        let unordered = !list.brackets.is_ordered && children.len() > 1;
        let element = Element { name: name.clone(), attributes, children, unordered };
        out.depth = out.depth.max(depth + 1);
        let value = if unordered && self.is_queried {
            self.pool.canonical_unordered(element, self.budget)?
        } else {
            element.into()
        };
        out.children.push(value);
        Ok(())
    }

    /// Adds each element in `list` as an attribute. The first of several with one name wins.
    fn add_attributes(
        &mut self,
        list: &Children,
        rows: &[Row],
        out: &mut Content,
    ) -> Result<(), Stop> {
        for element in self.content(list, rows)?.children {
            let Some(name) = element.name() else { continue };
            self.budget.spend(out.attributes.len())?;
            if out.attributes.iter().all(|(existing, _)| existing != name) {
                let text = text_of(&element, self.budget);
                self.budget.hold(text.len() / BYTES_PER_BUDGET_UNIT)?;
                out.attributes.push((name.into(), text.into()));
            }
        }
        Ok(())
    }

    fn add_group(&mut self, group: &Group, rows: &[Row], out: &mut Content) -> Result<(), Stop> {
        let sorted = self.sorted(rows, &group.order_by)?;
        let required: Vec<Slot> = required_variables(&group.term).collect();
        let groups = self.group_by(&sorted, &free_variables(&group.term))?;
        // An answer in which the query's `optional` matched nothing contributes no term.
        let non_empty = groups.iter().filter(|rows| {
            required.is_empty() || required.iter().any(|&slot| rows[0][slot] != UNBOUND)
        });
        for rows in non_empty.take(group.limit.unwrap_or(usize::MAX)) {
            self.add_term(&group.term, rows, out)?;
        }
        Ok(())
    }

    /// Groups the rows by their values for `slots`, in order of first appearance.
    fn group_by<'r>(&self, rows: &[Row<'r>], slots: &[Slot]) -> Result<Vec<Vec<Row<'r>>>, Stop> {
        let mut groups: IndexMap<Box<[ValueId]>, Vec<Row>, FxBuildHasher> = IndexMap::default();
        for &row in rows {
            self.budget.spend(slots.len() + 1)?;
            let key = slots.iter().map(|&slot| row[slot]).collect();
            groups.entry(key).or_default().push(row);
        }
        Ok(groups.into_values().collect())
    }

    fn sorted<'r>(&self, rows: &[Row<'r>], order_by: &[OrderKey]) -> Result<Vec<Row<'r>>, Stop> {
        let mut keyed = Vec::with_capacity(rows.len());
        for &row in rows {
            self.budget.spend(order_by.len())?;
            let keys: Result<Vec<_>, Stop> =
                order_by.iter().map(|key| self.sort_key(row[key.variable.slot])).collect();
            keyed.push((keys?, row));
        }
        keyed.sort_by(|(left, _), (right, _)| compare_keys(order_by, left, right));
        Ok(keyed.into_iter().map(|(_, row)| row).collect())
    }

    fn sort_key(&self, id: ValueId) -> Result<Option<SortKey<'_>>, Stop> {
        self.pool.value(id).map(|value| SortKey::new(value, self.budget)).transpose()
    }
}

/// Compares two rows by their sort keys. An unbound key sorts last, in either direction.
fn compare_keys(
    order_by: &[OrderKey],
    left: &[Option<SortKey>],
    right: &[Option<SortKey>],
) -> Ordering {
    for (key, pair) in order_by.iter().zip(left.iter().zip(right)) {
        let ordering = match pair {
            (Some(left), Some(right)) if key.is_descending => right.compare(left),
            (Some(left), Some(right)) => left.compare(right),
            (left, right) => left.is_none().cmp(&right.is_none()),
        };
        if ordering.is_ne() {
            return ordering;
        }
    }
    Ordering::Equal
}

/// Returns the variables outside any `all` or `some`.
fn free_variables(term: &Term) -> Vec<Slot> {
    term.variables_outside(Term::is_group).map(|variable| variable.slot).collect()
}

/// Returns the free variables outside any `optional`.
fn required_variables(term: &Term) -> impl Iterator<Item = Slot> {
    term.variables_outside(|it| it.is_group() || it.is_optional()).map(|variable| variable.slot)
}

/// Whether the term inside an `optional` is built. All its required variables must be bound. If it
/// has only grouped or optional variables, one of them must be bound in some row.
fn has_values(term: &Term, rows: &[Row]) -> bool {
    if required_variables(term).next().is_some() {
        return required_variables(term).all(|slot| rows[0][slot] != UNBOUND);
    }
    let mut variables = term.variables().peekable();
    variables.peek().is_none()
        || variables.any(|variable| rows.iter().any(|row| row[variable.slot] != UNBOUND))
}
