use std::ops::Range;

use offside_markup::FaultKind;

use crate::check::{NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::has_fault;

rule! {
    /// Elements nest deeper than the limit.
    ///
    /// ## Why
    ///
    /// The limit keeps a runaway file from exhausting the stack. Elements past it are left empty,
    /// and nothing after the first is checked. It is 2,000, and `nesting` under `[limits]` in
    /// `offside.toml` changes it.
    pub(crate) static RULE = "nesting-too-deep", Error;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    if !has_fault(node.at, &FaultKind::NestingTooDeep) {
        return;
    }
    let limit = node.dialect.max_depth;
    let message = format!(
        "elements nest deeper than {limit} (`limits.nesting` in offside.toml); the rest is not checked"
    );
    report.add(&RULE, node.at.token_range(), message);
}

/// For Hamlet's expressions and patterns, which have the same limit.
pub(crate) fn report_expression(node: NodeContext, range: Range<usize>, report: &mut Report) {
    let message = format!(
        "this nests deeper than {} levels; `limits.nesting` in offside.toml sets the limit",
        node.dialect.max_depth
    );
    report.add(&RULE, range, message);
}

#[cfg(test)]
mod tests {
    use crate::tests::harness::diagnose;

    #[test]
    fn only_the_first_refused_element_is_reported() {
        let run = || diagnose("ohtml", &("<div>".repeat(3000) + &"</div>".repeat(3000)));
        let found =
            std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap().join().unwrap();
        assert_eq!(
            found.iter().map(|it| (it.code, it.range.start)).collect::<Vec<_>>(),
            [("nesting-too-deep", 10_000)]
        );
    }
}
