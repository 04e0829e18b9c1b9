//! Reports elements and expressions that are over the nesting limit.

use std::ops::Range;

use offside_markup::FaultKind;

use crate::check::{NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::has_fault;

rule! {
    /// Elements are nested more deeply than the limit allows.
    ///
    /// ## Why
    ///
    /// The limit keeps an extreme file from overflowing the stack. Elements beyond it are left
    /// empty, and nothing after the first of them is checked. The default limit is 2,000. To change
    /// it, set `nesting` under `[limits]` in `offside.toml`.
    pub(crate) static RULE = "nesting-too-deep", Error;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    if !has_fault(node.at, &FaultKind::NestingTooDeep) {
        return;
    }
    let limit = node.dialect.max_depth;
    let message = format!(
        "elements nest deeper than {limit} levels (`limits.nesting` in offside.toml); \
         the rest is not checked"
    );
    report.add(&RULE, node.at.token_range(), message);
}

/// Reports a Hamlet expression or pattern. They have the same limit as elements.
pub(crate) fn report_expression(node: NodeContext, range: Range<usize>, report: &mut Report) {
    let limit = node.dialect.max_depth;
    let message = format!(
        "expression or pattern nests deeper than {limit} levels (`limits.nesting` in offside.toml)"
    );
    report.add(&RULE, range, message);
}

#[cfg(test)]
mod tests {
    use crate::tests::harness::diagnose;

    #[test]
    fn reports_only_the_first_element_over_the_limit() {
        const STACK_SIZE: usize = 256 << 20;
        const DEFAULT_LIMIT: usize = 2000;
        let text = "<div>".repeat(3000) + &"</div>".repeat(3000);
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
        let diagnostics = thread.spawn(move || diagnose("ohtml", &text)).unwrap().join().unwrap();
        let found: Vec<_> = diagnostics.iter().map(|it| (it.code, it.range.start)).collect();
        assert_eq!(found, [("nesting-too-deep", DEFAULT_LIMIT * "<div>".len())]);
    }
}
