use super::rule;
use crate::Diagnostic;
use crate::check::{Report, Site};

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

pub(super) fn report(site: Site, report: &mut Report) {
    let limit = site.dialect.max_depth;
    let message = format!(
        "elements nest deeper than {limit} (`limits.nesting` in offside.toml); the rest is not checked"
    );
    report.add(&RULE, site.at.token_range(), message);
}

/// Past the first refused element the tree is not the author's, so what is found there is dropped.
pub(crate) fn cut_at_nesting_limit(found: &mut Vec<Diagnostic>) {
    if let Some(first) =
        found.iter().filter(|it| it.code == RULE.code).map(|it| it.range.start).min()
    {
        found.retain(|it| it.range.start <= first);
    }
}

#[cfg(test)]
mod tests {
    use crate::check::harness::diagnose;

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
