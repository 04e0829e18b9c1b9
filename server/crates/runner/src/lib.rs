//! Runs a document's queries on their samples, and caches the results until either changes.
//!
//! The rules for patterns, the editor's previews and `offside match` all start from a [`Session`].

mod interpolation;
mod report;
mod samples;
mod session;
mod template_sample;

pub use interpolation::interpolator;
pub use report::{Report, Table, counted, place};
pub use samples::{
    Finder, Found, Named, Origin, Place, Problem, read as read_sample, reading_options,
};
pub use session::{Purpose, Session};
