//! Shows a spinner on the terminal while a slow query runs.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Work that is faster than this shows no spinner.
const SPINNER_DELAY: Duration = Duration::from_millis(400);
const TICK_INTERVAL: Duration = Duration::from_millis(100);

pub(super) fn with_spinner<T>(label: String, work: impl FnOnce() -> T) -> T {
    if !stderr().is_terminal() {
        return work();
    }
    let (sender, finished) = channel();
    std::thread::scope(|scope| {
        scope.spawn(move || spin_until(&finished, label));
        // Dropping the sender stops the spinner, even if `work` panics.
        let _sender = sender;
        work()
    })
}

fn spin_until(finished: &Receiver<()>, label: String) {
    if finished.recv_timeout(SPINNER_DELAY) != Err(RecvTimeoutError::Timeout) {
        return;
    }
    let spinner = ProgressBar::new_spinner().with_message(label).with_elapsed(SPINNER_DELAY);
    if let Ok(style) = ProgressStyle::with_template("{spinner} running {msg}, {elapsed}") {
        spinner.set_style(style);
    }
    while finished.recv_timeout(TICK_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        spinner.tick();
    }
    spinner.finish_and_clear();
}
