use crate::rules::rule;

rule! {
    /// A rule or clause of Xcerpt or CLP(Flex) cannot be read.
    ///
    /// ## Why
    /// The message says what may stand at the marked place. Only this rule is left out: the others are
    /// still checked and run. A closing bracket must be of the kind that was opened.
    ///
    /// A rule that nests deeper than `limits.nesting` is refused in the same way. Only a file's first
    /// 1,000 syntax errors are listed.
    ///
    /// ## Bad
    /// ```xcerpt
    /// GOAL titles{ all var T } FROM shelf{{ book{{ var T }} } END
    /// ```
    ///
    /// ## Good
    /// ```xcerpt
    /// GOAL titles{ all var T } FROM shelf{{ book{{ var T }} }} END
    /// ```
    pub(crate) static RULE = "program-syntax", Error;
}
