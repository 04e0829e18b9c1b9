//! Finds and reads the documents that a query runs on.

mod comment;
mod finder;
mod read;
mod resolve;
mod template;

use std::ops::Range;
use std::sync::Arc;

use offside_base::ReadError;
use offside_query::sample::Loaded;
use offside_text::display::printable;
use offside_text::position::Location;

pub(crate) use finder::{Lookup, SampleFinder};
pub use read::{read_sample, reading_options};
pub(crate) use resolve::SampleResolver;

/// Where a sample is named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SampleOrigin {
    /// The user chose it in the editor or on the command line.
    Chosen,
    Comment(Range<usize>),
    Resource(Range<usize>),
    Settings,
    /// No sample is named anywhere.
    Unnamed,
}

/// A sample that a query ran on.
#[derive(Clone)]
pub struct LoadedSample {
    pub loaded: Arc<Loaded>,
    pub origin: SampleOrigin,
    /// Whether it is a constant of the program, and not a file.
    pub is_constant: bool,
}

impl LoadedSample {
    /// Returns the range to show for one of its nodes. For a constant, that is the constant's name.
    pub fn range_of(&self, node: &offside_query::sample::Node) -> Range<usize> {
        let range = node.range();
        if self.is_constant {
            return range.start..range.start + self.loaded.sample.name().len();
        }
        range
    }
}

/// Why a query has no sample to run on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", printable(&cause.to_string()))]
pub struct SampleError {
    pub origin: SampleOrigin,
    cause: SampleErrorKind,
}

impl SampleError {
    /// Returns where the sample is ill-formed, if that is the cause.
    pub fn location(&self) -> Option<&Location> {
        match &self.cause {
            SampleErrorKind::Read(ReadError::Invalid { location, .. }) => Some(location),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum SampleErrorKind {
    #[error("no sample: name one in a comment `{comment_marker} sample: FILE.xml`")]
    NoneNamed { comment_marker: &'static str },
    #[error(
        "no sample: a `sample:` comment directly above a rule applies only to that rule; \
         add an empty line below the comment"
    )]
    NamedForOtherRule,
    #[error("no file matches `{0}`")]
    UnmatchedGlob(String),
    #[error("`{0}` is never fetched; map it to a local file under `[addresses]` in offside.toml")]
    UnmappedUrl(String),
    /// Contains the message of [`offside_query::program::Program::constant`].
    #[error("{0}")]
    Constant(String),
    #[error(transparent)]
    Read(#[from] ReadError),
}
