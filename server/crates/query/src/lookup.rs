//! Looks up a query's documents, with an error that remembers which lookup failed.

use std::sync::Arc;

use crate::program::Documents;
use crate::sample::Sample;

/// A call of [`Documents::find`] that failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct LookupError {
    at: usize,
    resource: Option<String>,
    message: String,
}

impl LookupError {
    /// Tells `documents` that this is why the query could not run.
    pub(crate) fn report(&self, documents: &dyn Documents) {
        documents.mark_fatal(self.at, self.resource.as_deref());
    }
}

pub(crate) fn look_up(
    documents: &dyn Documents,
    at: usize,
    resource: Option<&str>,
) -> Result<Vec<Arc<Sample>>, LookupError> {
    documents.find(at, resource).map_err(|message| LookupError {
        at,
        resource: resource.map(str::to_owned),
        message,
    })
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::testing::Samples;
    use crate::{Budget, Language, Limits};

    /// Has only the file `here.xml` and, if `has_sample`, a sample for every rule.
    struct Recorder {
        has_sample: bool,
        fatal: RefCell<Vec<String>>,
    }

    impl Documents for Recorder {
        fn find(&self, at: usize, resource: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
            if resource.map_or(self.has_sample, |name| name == "here.xml") {
                return Samples::of("<a/>").find(at, resource);
            }
            Err("not found".into())
        }

        fn mark_fatal(&self, at: usize, resource: Option<&str>) {
            assert!(self.find(at, resource).is_err());
            self.fatal.borrow_mut().push(resource.unwrap_or("the sample").to_owned());
        }
    }

    /// Runs the last query of `text`, and returns the lookups that it marked.
    fn fatal_lookups(language: Language, text: &str, has_sample: bool) -> Vec<String> {
        let limits = Limits::default();
        let program = language.parse(text, &limits);
        let documents = Recorder { has_sample, fatal: RefCell::default() };
        let query = program.outline().queries.len() - 1;
        let outcome = program.run(query, &documents, &Budget::new(limits));
        let fatal = documents.fatal.into_inner();
        let is_quoted = outcome.error.is_some_and(|error| error.contains("not found"));
        assert_eq!(is_quoted, !fatal.is_empty(), "{text}");
        fatal
    }

    #[test]
    fn xcerpt_marks_only_the_lookup_that_its_error_reports() {
        let fatal = |text| fatal_lookups(Language::Xcerpt, text, false);
        assert_eq!(fatal(r#"GOAL r FROM in{ resource{ "gone.xml" }, a } END"#), ["gone.xml"]);
        assert_eq!(fatal("GOAL r FROM a END"), ["the sample"]);
        assert_eq!(fatal("GOAL r FROM desc a END"), ["the sample"]);
        assert!(fatal("CONSTRUCT label END GOAL r FROM lable END").is_empty());
        assert!(fatal(r#"GOAL r FROM or{ a, in{ resource{ "here.xml" }, a } } END"#).is_empty());
    }

    #[test]
    fn clpflex_marks_the_lookup_of_a_query_or_an_equation() {
        let fatal = |text| fatal_lookups(Language::Clpflex, text, false);
        assert_eq!(fatal("?- xml2pro('here.xml', _), xml2pro('gone.xml', _)."), ["gone.xml"]);
        assert_eq!(fatal("p(D) :- D =*= a(_)."), ["the sample"]);
    }

    #[test]
    fn xcuery_marks_the_lookup_of_a_sample_or_a_parameter() {
        let curry = Language::Curry { is_literate: false };
        assert_eq!(fatal_lookups(curry, "q (xml \"a\" _) = 1", false), ["the sample"]);
        let parameter = "-- with: n = unsafePerformIO (readXmlFile \"gone.xml\")\n\
                         q n (xml \"a\" [n]) = 1";
        assert_eq!(fatal_lookups(curry, parameter, true), ["gone.xml"]);
        let result = "q (xml \"a\" _) = unsafePerformIO (readXmlFile \"gone.xml\")";
        assert!(fatal_lookups(curry, result, true).is_empty());
    }
}
