//! End-to-end tests: hamlet.
