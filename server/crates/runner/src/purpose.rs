//! The limits that a query runs under.

use std::time::Duration;

use offside_base::settings::Settings;
use offside_query::Limits;

/// How long a hover or a completion may search if the query has no cached report.
const HOVER_SEARCH_TIME: Duration = Duration::from_millis(250);

/// The memory that one value of a search uses, including its share of the search's tables.
const BYTES_PER_VALUE: u64 = 48;

/// The caller of a query, which determines its limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The editor, in the background.
    Editor,
    /// The editor, while the user waits for a hover or a completion.
    Glance,
    /// `offside match`, with its `--limit` and `--timeout`.
    Command { limit: Option<usize>, timeout: Option<Duration> },
}

impl Purpose {
    pub(crate) fn limits(self, settings: &Settings) -> Limits {
        let configured = &settings.limits;
        let editor = Limits {
            nesting: configured.nesting,
            matches: configured.preview_matches,
            endless_matches: configured.match_limit,
            values: usize::try_from(configured.run_memory / BYTES_PER_VALUE).unwrap_or(usize::MAX),
            steps: u64::MAX,
            evaluation_steps: configured.evaluation_steps,
            time: configured.preview_time,
        };
        match self {
            Purpose::Editor => editor,
            Purpose::Glance => Limits { time: editor.time.min(HOVER_SEARCH_TIME), ..editor },
            Purpose::Command { limit, timeout } => Limits {
                matches: limit.unwrap_or(usize::MAX),
                endless_matches: limit.unwrap_or(configured.match_limit),
                time: timeout.unwrap_or(configured.match_timeout),
                ..editor
            },
        }
    }
}
