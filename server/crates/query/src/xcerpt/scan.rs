//! Runs the pattern of one scan on the matcher, and turns its matches into rows.

use std::ops::ControlFlow;

use indexmap::map::Entry;

use super::plan::Scan;
use super::pool::{UNBOUND, ValueId, ValuePool};
use super::table::Rows;
use crate::matcher::{Answer, Search};
use crate::{Budget, Stop, Value};

pub(super) fn add_matches<'v>(
    rows: &mut Rows,
    scan: &Scan,
    subjects: impl IntoIterator<Item = &'v Value>,
    pool: &mut ValuePool,
    budget: &Budget,
) -> Result<(), Stop> {
    for_each_match(scan, subjects, budget, |answer| {
        if let Entry::Vacant(entry) = rows.entry(intern_row(scan, answer, pool, budget)?) {
            budget.hold(scan.columns.len() + 1)?;
            entry.insert(answer.node());
        }
        Ok(())
    })
}

/// Calls `on_match` for each distinct match in each subject, until it returns an error.
pub(super) fn for_each_match<'v, E: From<Stop>>(
    scan: &Scan,
    subjects: impl IntoIterator<Item = &'v Value>,
    budget: &Budget,
    mut on_match: impl FnMut(&Answer) -> Result<(), E>,
) -> Result<(), E> {
    let search = Search::new(&scan.pattern).distinct();
    for subject in subjects {
        let mut result = Ok(());
        search.run(subject, budget, |answer| {
            result = on_match(answer);
            // All matches of a pattern without variables are the same answer.
            if result.is_err() || scan.columns.is_empty() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        result?;
    }
    Ok(())
}

pub(super) fn intern_row(
    scan: &Scan,
    answer: &Answer,
    pool: &mut ValuePool,
    budget: &Budget,
) -> Result<Box<[ValueId]>, Stop> {
    scan.columns
        .iter()
        .map(|column| match answer.get(column.slot) {
            Some(Value::Node(node)) if column.is_position => Ok(pool.intern_position(node)),
            Some(value) => pool.intern(value, budget),
            None => Ok(UNBOUND),
        })
        .collect()
}
