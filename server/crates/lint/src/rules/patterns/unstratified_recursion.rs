//! Recursion through grouping or negation.

use crate::rules::rule;

rule! {
    /// An Xcerpt rule groups or negates terms that depend on its own results.
    ///
    /// ## Why
    ///
    /// `all`, `some` and `not` need the complete results of their query, but this rule would add to
    /// those results.
    ///
    /// Give the grouped result a different label, or make the rule a `GOAL`, whose results are not
    /// visible to queries. If the query is meant to match a document, put it inside `in`.
    ///
    /// ## Bad
    ///
    /// ```xcerpt
    /// CONSTRUCT stop{ "Quay" } END
    /// CONSTRUCT stop{ all var S } FROM stop{{ var S }} END
    /// ```
    ///
    /// ## Good
    ///
    /// ```xcerpt
    /// CONSTRUCT stop{ "Quay" } END
    /// CONSTRUCT stops{ all var S } FROM stop{{ var S }} END
    /// ```
    pub(crate) static RULE = "unstratified-recursion", Error;
}
