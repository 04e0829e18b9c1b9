//! What a Yesod project declares, and where its templates are used.

pub mod haskell;
pub mod messages;
pub mod models;
mod names;
pub mod routes;
