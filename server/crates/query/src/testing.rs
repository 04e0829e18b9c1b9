//! Helpers for this crate's tests.

use std::sync::Arc;

use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::Value;
use crate::program::Documents;
use crate::sample::{Options, Sample, read};

/// Returns the root of a well-formed document.
pub(crate) fn xml(source: &str) -> Value {
    read("sample.xml", source.to_owned(), &Options::default()).unwrap().sample.root().into()
}

/// Returns a runner that tries the same cases each time.
pub(crate) fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

/// The same samples for every rule and resource.
pub(crate) struct Samples(Vec<Arc<Sample>>);

impl Samples {
    pub(crate) fn of(source: &str) -> Samples {
        Samples(xml(source).node().map(|root| root.sample().clone()).into_iter().collect())
    }
}

impl Documents for Samples {
    fn find(&self, _: usize, _: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        Ok(self.0.clone())
    }
}
