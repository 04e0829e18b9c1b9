//! Timing, and reading a process's memory.

use std::fmt;
use std::process::Command;
use std::time::Instant;

use offside_test_support::{Run, Sandbox};

const RUNS_PER_COMMAND: usize = 5;
const KIB_PER_MIB: f64 = 1024.0;

/// Durations in milliseconds, in ascending order.
pub(crate) struct Times(Vec<f64>);

impl Times {
    pub(crate) fn new(mut milliseconds: Vec<f64>) -> Times {
        milliseconds.sort_by(f64::total_cmp);
        Times(milliseconds)
    }

    pub(crate) fn of(rounds: usize, mut work: impl FnMut(usize)) -> Times {
        Times::new((0..rounds).map(|round| timed(|| work(round))).collect())
    }

    pub(crate) fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() * percent / 100).min(self.0.len() - 1)]
    }

    pub(crate) fn median(&self) -> f64 {
        self.percentile(50)
    }
}

impl fmt::Display for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let median = self.median();
        let decimals = if median < 10.0 { 2 } else { 0 };
        write!(f, "{median:.decimals$} ms")
    }
}

/// Returns how many milliseconds `work` takes.
pub(crate) fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

/// A field of the process's status, such as `VmRSS` or its peak `VmHWM`, in MiB.
pub(crate) fn memory_of(process_id: u32, field: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process_id}/status")).unwrap();
    let line = status.lines().find(|line| line.starts_with(field)).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap() / KIB_PER_MIB
}

/// The time and memory that a command takes.
pub(crate) struct Cost {
    pub(crate) time: Times,
    pub(crate) peak_mib: f64,
    pub(crate) output: String,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {:.0} MiB", self.time, self.peak_mib)
    }
}

/// Measures a command that must succeed.
pub(crate) fn cost(sandbox: &Sandbox, program: &str, arguments: &[&str]) -> Cost {
    let mut last = None;
    let time = Times::of(RUNS_PER_COMMAND, |_| {
        let mut command = Command::new("/usr/bin/time");
        command.args(["-f", "%M", program]).args(arguments).current_dir(sandbox.root());
        last = Some(Run::of(command, b""));
    });
    let run = last.unwrap();
    assert_eq!(run.status, 0, "{program} {arguments:?}: {}{}", run.stdout, run.stderr);
    let peak_kib: f64 = run.stderr.lines().last().unwrap().parse().unwrap();
    Cost { time, peak_mib: peak_kib / KIB_PER_MIB, output: run.stdout }
}

/// The path of a peer, which `tests/bench/run` puts in the environment.
pub(crate) fn peer(variable: &str) -> String {
    std::env::var(variable).unwrap_or_else(|_| panic!("{variable} is not set; run tests/bench/run"))
}
