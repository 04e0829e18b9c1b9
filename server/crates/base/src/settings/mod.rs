//! The settings of `offside.toml`.

mod limits;
mod read;

use std::ops::Range;

use rustc_hash::FxHashMap;

pub use crate::file_type::SETTINGS_FILE_NAME as FILE_NAME;
use crate::rule::{Rule, Severity};
pub use limits::Limits;

/// Paths and globs are relative to the folder of the settings file.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Settings {
    /// The levels that the user has set. `None` is off.
    levels: FxHashMap<&'static str, Option<Severity>>,
    pub html: OwnNames,
    /// Globs of sample documents.
    pub samples: Vec<String>,
    /// URLs, each with the local file that replaces it.
    pub addresses: Vec<(String, String)>,
    pub format: Format,
    pub limits: Limits,
    pub yesod: offside_project::Options,
}

/// Names that a project adds to HTML, in lower case. A final `*` matches any ending.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct OwnNames {
    pub elements: Vec<String>,
    pub attributes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Format {
    /// Columns for each level of nesting.
    pub indent: usize,
}

impl Default for Format {
    fn default() -> Self {
        Format { indent: 2 }
    }
}

/// An invalid setting, which the rule `bad-setting` reports.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SettingError {
    /// Byte offsets in the settings file.
    pub range: Range<usize>,
    pub message: String,
}

impl Settings {
    /// Reads every valid setting. An invalid one keeps its default and produces an error.
    pub fn parse(text: &str) -> (Settings, Vec<SettingError>) {
        read::settings(text)
    }

    /// Returns the severity to report, or `None` if the rule is off.
    pub fn severity(&self, rule: &Rule) -> Option<Severity> {
        self.level(rule.code, rule.severity)
    }

    /// Like [`Self::severity`], for a diagnostic that has a default severity of its own.
    pub fn level(&self, code: &str, default: Severity) -> Option<Severity> {
        self.levels.get(code).copied().unwrap_or(Some(default))
    }

    /// Returns the local file that replaces a URL.
    pub fn local_file(&self, address: &str) -> Option<&str> {
        self.addresses.iter().find(|(known, _)| known == address).map(|(_, file)| file.as_str())
    }
}

impl OwnNames {
    pub fn has_element(&self, name: &str) -> bool {
        self.elements.iter().any(|pattern| name_matches(pattern, name))
    }

    pub fn has_attribute(&self, name: &str) -> bool {
        self.attributes.iter().any(|pattern| name_matches(pattern, name))
    }
}

fn name_matches(pattern: &str, name: &str) -> bool {
    match pattern.strip_suffix('*') {
        Some(prefix) => {
            name.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        }
        None => name.eq_ignore_ascii_case(pattern),
    }
}
