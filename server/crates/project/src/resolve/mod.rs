//! Answers questions across files: what a name refers to, and where it is used.

mod imports;
mod references;
mod splices;
mod symbols;
mod variables;
mod view;

pub use splices::{Loader, SpliceRef, SpliceTarget};
pub use symbols::{Binding, MessageRef, RouteRef, Symbol};
pub use view::View;
