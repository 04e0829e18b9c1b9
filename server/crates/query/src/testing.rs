//! What this crate's tests share.

use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::Value;
use crate::sample::{Options, read};

/// The root of a well-formed document.
pub(crate) fn xml(source: &str) -> Value {
    read("sample.xml", source.to_owned(), &Options::default()).unwrap().sample.root().into()
}

/// A runner that tries the same cases each time.
pub(crate) fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}
