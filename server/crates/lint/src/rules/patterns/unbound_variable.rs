use crate::rules::rule;

rule! {
    /// An Xcerpt head or condition uses a variable that the body does not bind.
    ///
    /// ## Why
    /// There is no value to build or to compare. An occurrence under `not` or `without` binds nothing. A
    /// variable that only some branches of an `or` bind must stand under `optional` in the head.
    ///
    /// ## Bad
    /// ```xcerpt
    /// GOAL entry{ var Name } FROM person{{ name{ var _ } }} END
    /// ```
    ///
    /// ## Good
    /// ```xcerpt
    /// GOAL entry{ var Name } FROM person{{ name{ var Name } }} END
    /// ```
    pub(crate) static RULE = "unbound-variable", Error;
}
