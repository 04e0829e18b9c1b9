//! A variable that is used without being bound.

use crate::rules::rule;

rule! {
    /// An Xcerpt head or condition uses a variable that the body does not bind.
    ///
    /// ## Why
    ///
    /// The variable has no value to construct a result from or to compare. An occurrence inside
    /// `not` or `without` does not bind it. If only some branches of an `or` bind a variable, the
    /// head must use it inside `optional`.
    ///
    /// ## Bad
    ///
    /// ```xcerpt
    /// GOAL entry{ var Name } FROM person{{ name{ var _ } }} END
    /// ```
    ///
    /// ## Good
    ///
    /// ```xcerpt
    /// GOAL entry{ var Name } FROM person{{ name{ var Name } }} END
    /// ```
    pub(crate) static RULE = "unbound-variable", Error;
}
