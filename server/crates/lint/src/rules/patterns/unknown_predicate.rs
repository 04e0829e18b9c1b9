//! A call to an undefined predicate.

use crate::rules::rule;

rule! {
    /// A CLP(Flex) goal calls a predicate that is neither defined nor built in.
    ///
    /// ## Why
    ///
    /// The search stops with an error when it reaches this goal. Predicates with the same name but
    /// different numbers of arguments are distinct.
    ///
    /// ## Bad
    ///
    /// ```clpflex
    /// colour(teal).
    /// ?- color(C).
    /// ```
    ///
    /// ## Good
    ///
    /// ```clpflex
    /// colour(teal).
    /// ?- colour(C).
    /// ```
    pub(crate) static RULE = "unknown-predicate", Error;
}
