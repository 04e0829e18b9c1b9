//! End-to-end tests: patterns.
