//! End-to-end tests: checks.
