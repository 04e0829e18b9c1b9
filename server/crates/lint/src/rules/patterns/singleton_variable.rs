use crate::rules::rule;

rule! {
    /// A variable occurs only once in its rule or clause.
    ///
    /// ## Why
    /// It links nothing to anything, so it is often a misspelling of another variable. Where any value will
    /// do, write `_` (`var _` in Xcerpt) or start the name with `_`. The variables of a `?-` query are
    /// exempt.
    ///
    /// ## Bad
    /// ```clpflex
    /// first(List, Item) :- List = [Itme | _].
    /// ```
    ///
    /// ## Good
    /// ```clpflex
    /// first(List, Item) :- List = [Item | _].
    /// ```
    pub(crate) static RULE = "singleton-variable", Warning;
}
