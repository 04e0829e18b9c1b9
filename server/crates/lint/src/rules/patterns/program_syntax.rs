//! Syntax errors in Xcerpt and CLP(Flex) programs.

use crate::rules::rule;

rule! {
    /// An Xcerpt rule or a CLP(Flex) clause has a syntax error.
    ///
    /// ## Why
    ///
    /// The message says what was expected at the marked position. For example, a closing bracket
    /// must be of the same kind as its opening bracket. Only the affected rule is skipped: the
    /// others are still checked and run.
    ///
    /// A rule that is nested more deeply than `limits.nesting` is rejected in the same way. Only
    /// the first 1,000 syntax errors in a file are reported.
    ///
    /// ## Bad
    ///
    /// ```xcerpt
    /// GOAL titles{ all var T } FROM shelf{{ book{{ var T }} } END
    /// ```
    ///
    /// ## Good
    ///
    /// ```xcerpt
    /// GOAL titles{ all var T } FROM shelf{{ book{{ var T }} }} END
    /// ```
    pub(crate) static RULE = "program-syntax", Error;
}
