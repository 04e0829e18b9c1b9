//! Checks and editor features as plain functions.

pub mod rules;
pub mod settings;
mod spelling;
