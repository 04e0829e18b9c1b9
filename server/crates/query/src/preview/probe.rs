//! What one part of a pattern matched.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use crate::matcher::Search;
use crate::pattern::{Kind, Pattern};
use crate::program::{Outcome, Program, Target};
use crate::sample::Node;
use crate::{Budget, Value};

#[derive(Clone, Debug, Default)]
pub struct Probed {
    /// Each distinct value with the node that it is or lies in, in the order of the matches.
    pub found: Vec<(Value, Option<Node>)>,
    pub is_complete: bool,
}

/// The smallest part of a pattern that is written at `offset`, and the target that it is in.
pub fn sub_pattern_at(targets: &[Target], offset: usize) -> Option<(&Target, &Pattern)> {
    let all =
        targets.iter().flat_map(|target| target.pattern.walk().map(move |inner| (target, inner)));
    let (target, mut found) = all
        .filter(|(_, inner)| inner.range.contains(&offset))
        .min_by_key(|(_, inner)| inner.range.len())?;
    // What is written once may have been lowered to a wrapper around what it means.
    while let (Kind::Descendant(_) | Kind::Items(_), Some(inner)) =
        (&found.kind, found.inner().next())
        && inner.range == found.range
    {
        found = inner;
    }
    // A name tells little, and its element more.
    let is_named = |it: &&Pattern| matches!(&it.kind, Kind::Element(element) if std::ptr::eq(&element.name, found) && found.literal().is_some());
    Some((target, target.pattern.walk().find(is_named).unwrap_or(found)))
}

/// What `part` of the target's pattern matched in the matches of `outcome`.
pub fn probe(
    program: &dyn Program,
    target: &Target,
    part: &Pattern,
    outcome: &Outcome,
    budget: &Budget,
) -> Probed {
    // Guards and joins drop answers of the pattern; the bindings tell which are left.
    let is_shown = |name: &&smol_str::SmolStr| {
        outcome
            .matches
            .first()
            .is_some_and(|first| first.bindings.iter().any(|(shown, _)| shown == *name))
    };
    let own: FxHashSet<usize> = target
        .pattern
        .walk()
        .filter_map(|inner| match inner.kind {
            Kind::Variable { slot, .. } => Some(slot),
            _ => None,
        })
        .collect();
    let names = target.variables.names().iter().enumerate();
    let shared: Vec<_> =
        names.filter(|(slot, name)| own.contains(slot) && is_shown(name)).collect();
    let key = |bindings: &[(smol_str::SmolStr, Value)]| -> Vec<Option<Value>> {
        let value =
            |name| bindings.iter().find(|(known, _)| known == name).map(|(_, value)| value.clone());
        shared.iter().map(|(_, name)| value(*name)).collect()
    };
    #[expect(clippy::mutable_key_type, reason = "a sample's line index is no part of a hash")]
    let kept: FxHashSet<_> = outcome.matches.iter().map(|found| key(&found.bindings)).collect();

    let mut probed = Probed { found: Vec::new(), is_complete: outcome.stop.is_none() };
    let (mut seen, mut answers) = (FxHashSet::default(), 0);
    let search = Search::new(&target.pattern).focus(part).distinct();
    for subject in target.subjects.iter().filter(|_| !kept.is_empty()) {
        let result = search.run(subject, budget, |answer| {
            let bindings =
                shared.iter().map(|(slot, _)| answer.get(*slot).map(|it| program.present(it)));
            if let Some(value) =
                answer.focused().filter(|_| kept.contains(&bindings.collect::<Vec<_>>()))
            {
                let is_variable = matches!(part.kind, Kind::Variable { .. });
                let (value, node) =
                    (if is_variable { program.present(value) } else { value }, answer.node());
                // A node is told from others by its place, which is quicker than by its content.
                let identity =
                    (node.clone(), (!matches!(value, Value::Node(_))).then(|| value.clone()));
                if seen.insert(identity) {
                    probed.found.push((value, node));
                }
                answers += 1;
            }
            let is_full = answers > budget.limits().matches;
            if is_full { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if result.is_err() || answers > budget.limits().matches {
            probed.is_complete = false;
            break;
        }
    }
    probed
}
