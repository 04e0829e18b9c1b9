//! Plain-text helpers that every other crate of Offside shares. Nothing here knows a template or
//! pattern language.

pub mod display;
pub mod edit;
pub mod encoding;
pub mod entities;
pub mod lines;
pub mod markdown;
pub mod names;
pub mod paths;
pub mod position;
pub mod search;
pub mod spelling;
