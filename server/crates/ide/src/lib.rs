//! Checks and editor features as plain functions.
