//! A document's program, and the reports on its queries, kept until it or a sample changes.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use offside_query::directives::{self, Directive};
use offside_query::program::{Program, Query, Remark};
use offside_query::{Budget, Language, Limits, Stop, preview, xcuery};

use crate::Report;
use crate::samples::{Constants, Finder};
use offside_base::Context;

/// A hover or a completion works no longer than this on a query that has no report yet.
const GLANCE: Duration = Duration::from_millis(250);

/// What a value in a search takes, with its share of the tables around it.
const BYTES_PER_VALUE: u64 = 48;

/// Whom a query is run for, which decides its limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Editor,
    /// The editor, while the user waits.
    Glance,
    /// `offside match`, with its `--limit` and `--timeout`.
    Command {
        limit: Option<usize>,
        timeout: Option<Duration>,
    },
}

/// What is derived from one version of a document.
pub(crate) struct Parsed {
    pub(crate) program: Box<dyn Program>,
    pub(crate) sample_comments: Vec<Directive>,
    pub(crate) constants: Constants,
    /// By query. A lock is held while its query runs, so that others wait instead of running it too.
    reports: Vec<Mutex<Option<Arc<Report>>>>,
}

/// The previews of one document.
pub struct Session<'a> {
    pub(crate) cx: Context<'a>,
    pub(crate) language: Language,
    pub(crate) text: Arc<String>,
    pub(crate) parsed: Arc<Parsed>,
}

impl<'a> Session<'a> {
    /// None for a document that cannot hold a query.
    pub fn of(cx: Context<'a>) -> Option<Self> {
        let is_curry = cx.document.file_type().pattern_language()?.is_curry();
        (!is_curry || xcuery::may_have_queries(&cx.document.text())).then(|| Session::of_any(cx))?
    }

    /// None for a document that is in no pattern language.
    pub fn of_any(cx: Context<'a>) -> Option<Self> {
        let (language, text) = (cx.document.file_type().pattern_language()?, cx.document.text());
        let parsed = cx.document.cached(|| {
            let limits = Limits { nesting: cx.settings.limits.nesting, ..Limits::default() };
            let program = language.parse(&text, &limits);
            let sample_comments = directives::find(&text, program.outline(), "sample");
            let reports = program.outline().queries.iter().map(|_| Mutex::default()).collect();
            Parsed { program, sample_comments, constants: Constants::default(), reports }
        });
        Some(Session { cx, language, text, parsed })
    }

    pub fn cx(&self) -> Context<'a> {
        self.cx
    }

    pub fn language(&self) -> Language {
        self.language
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn sample_comments(&self) -> &[Directive] {
        &self.parsed.sample_comments
    }

    pub fn program(&self) -> &dyn Program {
        &*self.parsed.program
    }

    /// In source order.
    pub fn queries(&self) -> &[Query] {
        &self.program().outline().queries
    }

    /// What keeps parts of the program from running.
    pub fn errors(&self) -> &[Remark] {
        &self.program().outline().errors
    }

    /// The innermost query at `offset`.
    pub fn query_at(&self, offset: usize) -> Option<usize> {
        self.queries()
            .iter()
            .rposition(|query| (query.range.start..=query.range.end).contains(&offset))
    }

    pub fn finder(&self) -> Finder<'_> {
        Finder::new(self)
    }

    pub(crate) fn limits(&self, purpose: Purpose) -> Limits {
        let set = &self.cx.settings.limits;
        let (matches, endless_matches, time) = match purpose {
            Purpose::Editor => (set.preview_matches, set.match_limit, set.preview_time),
            Purpose::Glance => (set.preview_matches, set.match_limit, set.preview_time.min(GLANCE)),
            Purpose::Command { limit, timeout } => (
                limit.unwrap_or(usize::MAX),
                limit.unwrap_or(set.match_limit),
                timeout.unwrap_or(set.match_timeout),
            ),
        };
        let (nesting, evaluation_steps) = (set.nesting, set.evaluation_steps);
        let values = usize::try_from(set.run_memory / BYTES_PER_VALUE).unwrap_or(usize::MAX);
        Limits {
            nesting,
            matches,
            endless_matches,
            values,
            steps: u64::MAX,
            evaluation_steps,
            time,
        }
    }

    /// Does `work` within the limits for `purpose`. Reading samples does not count.
    pub fn within<T>(&self, purpose: Purpose, work: impl FnOnce(&Finder, &Budget) -> T) -> T {
        let is_cancelled = || self.cx.files.is_cancelled();
        let budget = Budget::cancellable(self.limits(purpose), &is_cancelled);
        work(&self.finder().pausing(&budget), &budget)
    }

    /// Runs a query afresh.
    pub fn run(&self, query: usize, purpose: Purpose) -> Report {
        self.within(purpose, |finder, budget| {
            let outcome = self.program().run(query, finder, budget);
            let is_empty =
                outcome.matches.is_empty() && outcome.stop.is_none() && outcome.error.is_none();
            let why_not = (is_empty && !outcome.is_constant).then(|| {
                let program = (self.language, self.text.as_str(), self.program());
                preview::why_not(program, query, &outcome, finder, budget)
            });
            let query = self.queries()[query].clone();
            let line = self.cx.document.line_of(query.head.start) + 1;
            let (lookups, limits, stop) = (finder.take_log(), *budget.limits(), budget.stopped());
            Report { query, line, outcome, why_not, lookups, purpose, limits, interruption: stop }
        })
    }

    /// The editor's report on a query.
    pub fn report(&self, query: usize) -> Arc<Report> {
        let mut kept = self.parsed.reports[query].lock().unwrap_or_else(PoisonError::into_inner);
        self.renew(&mut kept, query, Purpose::Editor)
    }

    /// As [`Self::report`], but quick: it waits for no other run, and gives up early.
    pub fn glance(&self, query: usize) -> Arc<Report> {
        match self.parsed.reports[query].try_lock() {
            Ok(mut kept) => self.renew(&mut kept, query, Purpose::Glance),
            Err(_) => Arc::new(self.run(query, Purpose::Glance)),
        }
    }

    fn renew(&self, kept: &mut Option<Arc<Report>>, query: usize, purpose: Purpose) -> Arc<Report> {
        let limits = self.limits(Purpose::Editor);
        let is_current = |report: &Arc<Report>| {
            let time =
                if report.purpose == Purpose::Glance { limits.time } else { report.limits.time };
            Limits { time, ..report.limits } == limits && self.finder().still_finds(&report.lookups)
        };
        if let Some(report) = kept.clone().filter(is_current) {
            return report;
        }
        let report = Arc::new(self.run(query, purpose));
        let is_final = match report.interruption {
            Some(Stop::Cancelled) => false,
            Some(Stop::Time(time)) => time == limits.time,
            _ => true,
        };
        *kept = is_final.then(|| report.clone());
        report
    }
}
