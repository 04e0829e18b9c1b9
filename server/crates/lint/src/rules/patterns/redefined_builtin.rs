//! A clause for a built-in predicate.

use crate::rules::rule;

rule! {
    /// A CLP(Flex) clause redefines a built-in predicate.
    ///
    /// ## Why
    ///
    /// The clause would never be used. A program may redefine only the list predicates `member/2`,
    /// `append/3` and `length/2`.
    ///
    /// ## Bad
    ///
    /// ```clpflex
    /// newdoc(Name, _, Name).
    /// ```
    ///
    /// ## Good
    ///
    /// ```clpflex
    /// empty_doc(Name, _, Name).
    /// ```
    pub(crate) static RULE = "redefined-builtin", Error;
}
