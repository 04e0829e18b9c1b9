//! Checks and editor features as plain functions.

pub mod html;
pub mod rules;
pub mod settings;
mod spelling;
