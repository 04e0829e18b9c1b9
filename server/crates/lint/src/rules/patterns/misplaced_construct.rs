//! A construct that is not allowed where it appears.

use crate::rules::rule;

rule! {
    /// An Xcerpt or CLP(Flex) construct is not allowed in this position.
    ///
    /// ## Why
    ///
    /// Xcerpt's heads and queries look alike, but `all`, `some` and `with default` can only
    /// construct terms, while double brackets, `desc`, `without`, `~>` and regular expressions can
    /// only match them.
    ///
    /// In CLP(Flex), a number or a list cannot be used as a goal.
    ///
    /// ## Bad
    ///
    /// ```xcerpt
    /// GOAL titles{ var T } FROM shelf{{ all title{ var T } }} END
    /// ```
    ///
    /// ## Good
    ///
    /// ```xcerpt
    /// GOAL titles{ all var T } FROM shelf{{ title{ var T } }} END
    /// ```
    pub(crate) static RULE = "misplaced-construct", Error;
}
