use crate::rules::rule;

rule! {
    /// A CLP(Flex) goal calls a predicate that is neither defined nor built in.
    ///
    /// ## Why
    /// The search ends with an error when it reaches the goal. Predicates with one name and different
    /// numbers of arguments are different predicates.
    ///
    /// ## Bad
    /// ```clpflex
    /// colour(teal).
    /// ?- color(C).
    /// ```
    ///
    /// ## Good
    /// ```clpflex
    /// colour(teal).
    /// ?- colour(C).
    /// ```
    pub(crate) static RULE = "unknown-predicate", Error;
}
