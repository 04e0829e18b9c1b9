//! The settings of `offside.toml`.

mod limits;
mod read;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::rules::{Rule, Severity};
pub use limits::Limits;

/// The name of the settings file.
pub const FILE_NAME: &str = "offside.toml";

/// Paths and globs are as written: relative to the folder of the settings file.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Settings {
    /// Levels that differ from the rules' own; `None` is off.
    levels: FxHashMap<&'static str, Option<Severity>>,
    pub html: OwnNames,
    /// Globs of sample documents.
    pub samples: Vec<String>,
    /// Web addresses with the local files that stand for them.
    pub addresses: Vec<(String, String)>,
    pub format: Format,
    pub limits: Limits,
}

/// Names that a project adds to HTML, in lower case. A final `*` stands for any rest.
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

/// A setting that cannot be read. Its rule is [`crate::rules::BAD_SETTING`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SettingError {
    /// Bytes of the settings' text.
    pub range: Range<usize>,
    pub message: String,
}

impl Settings {
    /// Reads every setting that can be read; each of the others keeps its default and gives an error.
    pub fn parse(text: &str) -> (Settings, Vec<SettingError>) {
        read::settings(text)
    }

    /// The severity to report, or `None` where the rule is off.
    pub fn severity(&self, rule: &Rule) -> Option<Severity> {
        self.level(rule.code, rule.severity)
    }

    /// Like [`Self::severity`], for a finding that has a default severity of its own.
    pub fn level(&self, code: &str, default: Severity) -> Option<Severity> {
        self.levels.get(code).copied().unwrap_or(Some(default))
    }

    /// The local file that stands for a web address.
    pub fn local_file(&self, address: &str) -> Option<&str> {
        self.addresses.iter().find(|(known, _)| known == address).map(|(_, file)| file.as_str())
    }
}

impl OwnNames {
    pub fn has_element(&self, name: &str) -> bool {
        self.elements.iter().any(|pattern| fits(pattern, name))
    }

    pub fn has_attribute(&self, name: &str) -> bool {
        self.attributes.iter().any(|pattern| fits(pattern, name))
    }
}

fn fits(pattern: &str, name: &str) -> bool {
    match pattern.strip_suffix('*') {
        Some(prefix) => {
            name.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        }
        None => name.eq_ignore_ascii_case(pattern),
    }
}
