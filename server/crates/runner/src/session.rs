//! Runs a document's queries, and caches their reports until the document or a sample changes.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use offside_base::Context;
use offside_query::directives::Directive;
use offside_query::program::{Documents, Outcome, Program, Query, Remark};
use offside_query::{Budget, Language, Limits, Stop, preview, xcuery};

use crate::parsed::ParsedProgram;
use crate::purpose::Purpose;
use crate::report::Report;
use crate::samples::{SampleFinder, SampleResolver};

/// What is cached for one version of a document.
struct SessionCache {
    parsed: ParsedProgram,
    /// One for each query. It is locked while the query runs, so that other threads wait for the
    /// report and do not run the query too.
    reports: Vec<Mutex<Option<Arc<Report>>>>,
}

/// The queries of one document. A query is identified by its index in [`Self::queries`].
pub struct Session<'a> {
    cx: Context<'a>,
    cache: Arc<SessionCache>,
}

impl<'a> Session<'a> {
    /// Like [`Self::of_any`], but returns `None` without parsing a Curry module that cannot contain
    /// a query.
    pub fn of(cx: Context<'a>) -> Option<Self> {
        let language = cx.document.file_type().pattern_language()?;
        if language.is_curry() && !xcuery::may_have_queries(&cx.document.text()) {
            return None;
        }
        Session::of_any(cx)
    }

    /// Returns `None` if the document is not in a pattern language.
    pub fn of_any(cx: Context<'a>) -> Option<Self> {
        let language = cx.document.file_type().pattern_language()?;
        let cache = cx.document.cached(|| {
            let parsed =
                ParsedProgram::new(language, cx.document.text(), cx.settings.limits.nesting);
            let reports = parsed.outline().queries.iter().map(|_| Mutex::default()).collect();
            SessionCache { parsed, reports }
        });
        Some(Session { cx, cache })
    }

    pub fn cx(&self) -> Context<'a> {
        self.cx
    }

    pub fn language(&self) -> Language {
        self.cache.parsed.language
    }

    pub fn text(&self) -> &str {
        &self.cache.parsed.text
    }

    pub fn sample_comments(&self) -> &[Directive] {
        &self.cache.parsed.sample_comments
    }

    pub fn program(&self) -> &dyn Program {
        &*self.cache.parsed.program
    }

    /// Returns the queries in source order.
    pub fn queries(&self) -> &[Query] {
        &self.program().outline().queries
    }

    /// Returns the errors that prevent parts of the program from running.
    pub fn errors(&self) -> &[Remark] {
        &self.program().outline().errors
    }

    /// Returns the innermost query at `offset`.
    pub fn query_at(&self, offset: usize) -> Option<usize> {
        self.cache.parsed.query_at(offset)
    }

    /// Returns the files that the queries run on, without reading them.
    pub fn sample_files(&self) -> Vec<PathBuf> {
        self.resolver().files_in_use()
    }

    /// Returns each existing file that the program's text names, with the range of the name.
    pub fn named_files(&self) -> Vec<(Range<usize>, PathBuf)> {
        self.resolver().named_files()
    }

    fn resolver(&self) -> SampleResolver<'_> {
        SampleResolver { cx: self.cx, parsed: &self.cache.parsed }
    }

    /// Does `work` within the limits for `purpose`. The time spent reading samples does not count.
    pub fn within<T>(
        &self,
        purpose: Purpose,
        work: impl FnOnce(&dyn Documents, &Budget) -> T,
    ) -> T {
        self.with_limits(purpose.limits(self.cx.settings), |finder, budget| work(finder, budget))
    }

    pub(crate) fn with_limits<T>(
        &self,
        limits: Limits,
        work: impl FnOnce(&SampleFinder, &Budget) -> T,
    ) -> T {
        let is_cancelled = || self.cx.files.is_cancelled();
        let budget = Budget::cancellable(limits, &is_cancelled);
        work(&SampleFinder::new(self.resolver(), &budget), &budget)
    }

    /// Runs a query, bypassing the cache.
    pub fn run(&self, query: usize, purpose: Purpose) -> Report {
        self.with_limits(purpose.limits(self.cx.settings), |finder, budget| {
            let outcome = self.program().run(query, finder, budget);
            let why_not = if has_unexplained_miss(&outcome) {
                let program = (self.language(), self.text(), self.program());
                Some(preview::why_not(program, query, &outcome, finder, budget))
            } else {
                None
            };
            let query = self.queries()[query].clone();
            Report {
                line: self.cx.document.line_of(query.head.start) + 1,
                query,
                outcome,
                why_not,
                lookups: finder.take_lookups(),
                purpose,
                limits: *budget.limits(),
                interruption: budget.stopped(),
            }
        })
    }

    /// Returns the editor's report on a query.
    pub fn report(&self, query: usize) -> Arc<Report> {
        let mut slot = self.cache.reports[query].lock().unwrap_or_else(PoisonError::into_inner);
        self.cached_or_run(&mut slot, query, Purpose::Editor)
    }

    /// Like [`Self::report`], but does not wait for another thread and has a shorter time limit.
    pub fn quick_report(&self, query: usize) -> Arc<Report> {
        match self.cache.reports[query].try_lock() {
            Ok(mut slot) => self.cached_or_run(&mut slot, query, Purpose::Glance),
            Err(_) => Arc::new(self.run(query, Purpose::Glance)),
        }
    }

    fn cached_or_run(
        &self,
        slot: &mut Option<Arc<Report>>,
        query: usize,
        purpose: Purpose,
    ) -> Arc<Report> {
        let editor_limits = Purpose::Editor.limits(self.cx.settings);
        if let Some(cached) = slot
            && self.is_current(cached, editor_limits)
        {
            return cached.clone();
        }
        let report = Arc::new(self.run(query, purpose));
        let is_final = match report.interruption {
            Some(Stop::Cancelled) => false,
            Some(Stop::Time(time)) => time == editor_limits.time,
            _ => true,
        };
        *slot = if is_final { Some(report.clone()) } else { None };
        report
    }

    /// Whether the limits and the samples are still those that `report` was produced with.
    fn is_current(&self, report: &Report, editor_limits: Limits) -> bool {
        let mut limits = report.limits;
        // A quick report is cached only if its shorter time limit made no difference.
        if report.purpose == Purpose::Glance {
            limits.time = editor_limits.time;
        }
        limits == editor_limits
            && report.lookups.iter().all(|lookup| lookup.is_current(self.resolver()))
    }
}

/// Whether a pattern ran to its end and found nothing.
fn has_unexplained_miss(outcome: &Outcome) -> bool {
    outcome.matches.is_empty()
        && outcome.stop.is_none()
        && outcome.error.is_none()
        && !outcome.is_constant
}
