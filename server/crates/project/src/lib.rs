//! What a Yesod project declares, and where its templates are used.
//!
//! Each file is reduced to a [`File`]: its text and the facts read from it. The [`Index`] has all of
//! them, and an edit replaces one. A [`View`] resolves the names of one template against the index.
//! Nothing here reads a file or runs a compiler.

mod declarations;
mod file;
pub mod haskell;
mod index;
pub mod library;
pub mod messages;
mod names;
mod options;
mod resolve;
pub mod routes;
pub mod template;

pub use declarations::{Catalog, LanguageFile, Site, StaticFile};
pub use file::{File, FileRange, Role};
pub use index::{Index, Package, Request};
pub use names::{is_common_type_in_lower_case, is_constructor};
pub use options::Options;
pub use resolve::{Binding, Loader, MessageRef, RouteRef, SpliceRef, SpliceTarget, Symbol, View};
