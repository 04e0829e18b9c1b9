//! Plain facts about a program's text.

use std::ops::Range;

use smol_str::SmolStr;

use crate::program::Remark;

/// The faults, rules and names of an Xcerpt or CLP(Flex) program.
#[derive(Debug, Default)]
pub struct Analysis {
    /// In source order.
    pub faults: Vec<Fault>,
    /// In source order.
    pub items: Vec<Item>,
    /// In source order.
    pub occurrences: Vec<Occurrence>,
}

impl Analysis {
    pub(crate) fn sort(&mut self) {
        self.faults.sort_by_key(|fault| fault.range.start);
        self.occurrences.sort_by_key(|occurrence| occurrence.range.start);
    }

    pub(crate) fn first_error_in(&self, range: &Range<usize>) -> Option<&Fault> {
        let from = |offset| self.faults.partition_point(|fault| fault.range.start < offset);
        self.faults[from(range.start)..from(range.end)].iter().find(|fault| fault.kind.is_error())
    }

    pub(crate) fn errors(&self) -> Vec<Remark> {
        let errors = self.faults.iter().filter(|fault| fault.kind.is_error());
        errors
            .map(|fault| Remark { message: fault.message.clone(), range: fault.range.clone() })
            .collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub range: Range<usize>,
    pub message: String,
    /// A text for `range` that mends the fault.
    pub replacement: Option<String>,
}

impl Fault {
    pub(crate) fn new(kind: FaultKind, range: Range<usize>, message: impl Into<String>) -> Self {
        Self { kind, range, message: message.into(), replacement: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Syntax,
    TooDeep,
    /// A construct where it has no meaning, as `all` in a query.
    Misplaced,
    UnboundVariable,
    /// Recursion through grouping or negation.
    Unstratified,
    SingletonVariable,
    UnknownPredicate,
    RedefinedBuiltin,
}

impl FaultKind {
    /// Whether it keeps its rule from running. An unknown predicate does so only when it is called.
    fn is_error(self) -> bool {
        !matches!(self, FaultKind::SingletonVariable | FaultKind::UnknownPredicate)
    }
}

/// A rule, a clause or a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub name: String,
    /// What it is, in a word: `rule`, `goal`, `data`, `clause`, `fact` or `query`.
    pub role: &'static str,
    pub range: Range<usize>,
    pub name_range: Range<usize>,
}

/// A place where a name is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub symbol: Symbol,
    pub range: Range<usize>,
    /// Whether the variable is bound here, or the rule or predicate defined.
    pub defines: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A variable of the item with this index.
    Variable {
        item: usize,
        name: SmolStr,
    },
    /// The Xcerpt rules whose head has this label.
    Rule {
        label: SmolStr,
    },
    Predicate {
        name: SmolStr,
        arity: usize,
    },
}

/// A token and its class, by the names of tree-sitter's highlight queries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capture {
    pub range: Range<usize>,
    pub name: &'static str,
}
