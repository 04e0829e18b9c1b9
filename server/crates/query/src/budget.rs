//! How much work a search may do, and why it stopped early.

use std::cell::Cell;
use std::fmt;
use std::time::{Duration, Instant};

/// Reading the clock costs as much as many steps.
const STEPS_BETWEEN_CHECKS: u64 = 1024;

/// The bounds on one run of one query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Nesting of elements, terms and expressions.
    pub nesting: usize,
    /// Matches of any search.
    pub matches: usize,
    /// Matches of a search that may never end.
    pub endless_matches: usize,
    /// Values that a search may keep in memory.
    pub values: usize,
    pub steps: u64,
    /// Steps towards one value of a Curry expression.
    pub evaluation_steps: u64,
    pub time: Duration,
}

impl Default for Limits {
    /// The limits of a preview in the editor.
    fn default() -> Self {
        Limits {
            nesting: 2_000,
            matches: 10_000,
            endless_matches: 100,
            values: 10_000_000,
            steps: u64::MAX,
            evaluation_steps: 50_000_000,
            time: Duration::from_secs(2),
        }
    }
}

/// The limit that ended a search early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Cancelled,
    Time(Duration),
    Steps(u64),
    Matches(usize),
    Endless(usize),
    Values(usize),
    Nesting(usize),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Cancelled => write!(f, "cancelled"),
            Stop::Time(time) => write!(f, "stopped after {} s", time.as_secs_f64()),
            Stop::Steps(steps) => write!(f, "stopped after {steps} steps"),
            Stop::Matches(count) => write!(f, "stopped after {count} matches"),
            Stop::Endless(count) => write!(f, "stopped after {count} matches of an endless search"),
            Stop::Values(count) => write!(f, "stopped with {count} values in memory"),
            Stop::Nesting(depth) => write!(f, "stopped at the nesting limit of {depth}"),
        }
    }
}

/// Measures the work of one run. Once a step has failed, all later steps fail too.
pub struct Budget<'a> {
    limits: Limits,
    deadline: Cell<Option<Instant>>,
    /// Called every thousand steps or so; `true` cancels the run.
    is_cancelled: &'a dyn Fn() -> bool,
    steps: Cell<u64>,
    next_check: Cell<u64>,
    values_in_memory: Cell<usize>,
    stop: Cell<Option<Stop>>,
}

impl<'a> Budget<'a> {
    pub fn new(limits: Limits) -> Self {
        Budget::cancellable(limits, &|| false)
    }

    pub fn cancellable(limits: Limits, is_cancelled: &'a dyn Fn() -> bool) -> Self {
        Budget {
            limits,
            deadline: Cell::new(Instant::now().checked_add(limits.time)),
            is_cancelled,
            steps: Cell::new(0),
            next_check: Cell::new(0),
            values_in_memory: Cell::new(0),
            stop: Cell::new(None),
        }
    }

    /// Returns a budget with the same deadline that allows only `matches` matches.
    pub(crate) fn for_matches(&self, matches: usize) -> Budget<'a> {
        let limits = Limits { matches, ..self.limits };
        Budget { deadline: self.deadline.clone(), ..Budget::cancellable(limits, self.is_cancelled) }
    }

    /// Returns an unspent budget with the same limits, except for the time.
    pub(crate) fn restarted(&self, time: Duration) -> Budget<'a> {
        Budget::cancellable(Limits { time, ..self.limits }, self.is_cancelled)
    }

    /// Postpones the deadline by time spent outside the search, such as on reading a sample.
    pub fn extend(&self, time: Duration) {
        self.deadline.set(self.deadline.get().and_then(|deadline| deadline.checked_add(time)));
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Returns why the budget ran out, if it has.
    pub fn stopped(&self) -> Option<Stop> {
        self.stop.get()
    }

    /// Counts one small unit of work.
    #[inline]
    pub fn step(&self) -> Result<(), Stop> {
        self.spend(1)
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        let total = self.steps.get().saturating_add(steps as u64);
        self.steps.set(total);
        if total < self.next_check.get() { Ok(()) } else { self.check() }
    }

    /// Counts values that stay in memory until the run ends.
    pub fn hold(&self, values: usize) -> Result<(), Stop> {
        self.values_in_memory.set(self.values_in_memory.get().saturating_add(values));
        if self.values_in_memory.get() > self.limits.values {
            return Err(self.halt(Stop::Values(self.limits.values)));
        }
        self.spend(values)
    }

    /// Fails if the limit allows no more than the `found` matches.
    pub fn admit(&self, found: usize) -> Result<(), Stop> {
        if found >= self.limits.matches { Err(Stop::Matches(self.limits.matches)) } else { Ok(()) }
    }

    /// Ends the run. Returns the first reason for which it was ended.
    pub fn halt(&self, stop: Stop) -> Stop {
        let first = self.stop.get().unwrap_or(stop);
        self.stop.set(Some(first));
        self.next_check.set(0);
        first
    }

    #[cold]
    fn check(&self) -> Result<(), Stop> {
        if let Some(stop) = self.stop.get() {
            return Err(stop);
        }
        if (self.is_cancelled)() {
            return Err(self.halt(Stop::Cancelled));
        }
        if self.steps.get() > self.limits.steps {
            return Err(self.halt(Stop::Steps(self.limits.steps)));
        }
        if self.deadline.get().is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(self.halt(Stop::Time(self.limits.time)));
        }
        self.next_check.set(self.steps.get().saturating_add(STEPS_BETWEEN_CHECKS));
        Ok(())
    }
}
