use crate::rules::rule;

rule! {
    /// A CLP(Flex) clause defines a built-in predicate.
    ///
    /// ## Why
    /// The clause would never be used. Only the list predicates `member/2`, `append/3` and `length/2` may
    /// be replaced by a program's own.
    ///
    /// ## Bad
    /// ```clpflex
    /// newdoc(Name, _, Name).
    /// ```
    ///
    /// ## Good
    /// ```clpflex
    /// empty_doc(Name, _, Name).
    /// ```
    pub(crate) static RULE = "redefined-builtin", Error;
}
