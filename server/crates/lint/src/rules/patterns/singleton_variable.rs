//! A variable that is used only once.

use crate::rules::rule;

rule! {
    /// A variable occurs only once in its rule or clause.
    ///
    /// ## Why
    ///
    /// Its value is never used, so it is often a misspelling of another variable. To match any
    /// value, write `_` (`var _` in Xcerpt) or start the name with `_`. The variables of a `?-`
    /// query are not reported.
    ///
    /// ## Bad
    ///
    /// ```clpflex
    /// first(List, Item) :- List = [Itme | _].
    /// ```
    ///
    /// ## Good
    ///
    /// ```clpflex
    /// first(List, Item) :- List = [Item | _].
    /// ```
    pub(crate) static RULE = "singleton-variable", Warning;
}
