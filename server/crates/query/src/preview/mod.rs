//! The parts of a preview that are the same in all three languages.

mod describe;
mod edited;
mod fix;
mod miss;
mod names;
mod probe;
mod unfinished;
mod why_not;

pub use fix::Fix;
pub use miss::nearest_miss;
pub use names::{Names, names_at};
pub use probe::{Probed, probe, sub_pattern_at};
pub use why_not::{WhyNot, why_not};
