//! Runs a document's queries on their samples, and caches the results until either changes.
//!
//! The rules for patterns, the editor's previews and `offside match` all start from a [`Session`].

// Each module uses only those above it.
mod parsed;
mod purpose;

mod samples;

mod report;

mod session;

mod interpolation;

pub use interpolation::{InterpolationError, Interpolator};
pub use purpose::Purpose;
pub use report::{MatchRecord, Report, ReportHeading, Table};
pub use samples::{LoadedSample, SampleError, SampleOrigin, read_sample, reading_options};
pub use session::Session;
