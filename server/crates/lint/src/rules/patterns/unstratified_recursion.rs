use crate::rules::rule;

rule! {
    /// An Xcerpt rule groups or negates terms that depend on its own results.
    ///
    /// ## Why
    /// `all`, `some` and `not` need the complete answer of their query, and the rule would add to that
    /// answer. Give the grouped result a label of its own, or make the rule a `GOAL`, which no query sees.
    /// A query that is meant for a document belongs inside `in`.
    ///
    /// ## Bad
    /// ```xcerpt
    /// CONSTRUCT stop{ "Quay" } END
    /// CONSTRUCT stop{ all var S } FROM stop{{ var S }} END
    /// ```
    ///
    /// ## Good
    /// ```xcerpt
    /// CONSTRUCT stop{ "Quay" } END
    /// CONSTRUCT stops{ all var S } FROM stop{{ var S }} END
    /// ```
    pub(crate) static RULE = "unstratified-recursion", Error;
}
