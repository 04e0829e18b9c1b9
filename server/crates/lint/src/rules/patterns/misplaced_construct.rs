use crate::rules::rule;

rule! {
    /// A construct stands where it has no meaning.
    ///
    /// ## Why
    /// Xcerpt's heads and queries look alike, but `all`, `some` and `with default` only build, while double
    /// brackets, `desc`, `without`, `~>` and regular expressions only match. In CLP(Flex), a number or a
    /// list cannot be a goal.
    ///
    /// ## Bad
    /// ```xcerpt
    /// GOAL titles{ var T } FROM shelf{{ all title{ var T } }} END
    /// ```
    ///
    /// ## Good
    /// ```xcerpt
    /// GOAL titles{ all var T } FROM shelf{{ title{ var T } }} END
    /// ```
    pub(crate) static RULE = "misplaced-construct", Error;
}
