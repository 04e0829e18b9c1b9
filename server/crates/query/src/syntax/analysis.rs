//! What is known about a program without running it: its errors, items and names.

use std::ops::Range;

use smol_str::SmolStr;

use crate::remark::Remark;

/// The problems, items and names of an Xcerpt or CLP(Flex) program.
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

    /// Returns the first error that starts in `range`. The faults must be sorted.
    pub(crate) fn first_error_in(&self, range: &Range<usize>) -> Option<&Fault> {
        let start = self.faults.partition_point(|fault| fault.range.start < range.start);
        let end = self.faults.partition_point(|fault| fault.range.start < range.end);
        self.faults[start..end].iter().find(|fault| fault.kind.is_error())
    }

    pub(crate) fn errors(&self) -> Vec<Remark> {
        self.faults
            .iter()
            .filter(|fault| fault.kind.is_error())
            .map(|fault| Remark { message: fault.message.clone(), range: fault.range.clone() })
            .collect()
    }
}

/// An error or a warning in a program's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub range: Range<usize>,
    pub message: String,
    /// The text that fixes the problem when it replaces `range`.
    pub replacement: Option<String>,
}

impl Fault {
    pub(crate) fn new(kind: FaultKind, range: Range<usize>, message: impl Into<String>) -> Self {
        Self { kind, range, message: message.into(), replacement: None }
    }

    pub(crate) fn syntax(range: Range<usize>, message: impl Into<String>) -> Self {
        Self::new(FaultKind::Syntax, range, message)
    }

    pub(crate) fn with_replacement(self, replacement: Option<String>) -> Self {
        Self { replacement, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Syntax,
    TooDeep,
    /// A construct that is not allowed where it appears, such as `all` in a query.
    Misplaced,
    UnboundVariable,
    /// Recursion through grouping or negation.
    Unstratified,
    SingletonVariable,
    UnknownPredicate,
    RedefinedBuiltin,
}

impl FaultKind {
    /// Whether it prevents its rule from running. An unknown predicate fails only when it is
    /// called.
    fn is_error(self) -> bool {
        !matches!(self, FaultKind::SingletonVariable | FaultKind::UnknownPredicate)
    }
}

/// A rule, a clause or a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub name: String,
    /// The kind of item: `rule`, `goal`, `data`, `clause`, `fact` or `query`.
    pub role: &'static str,
    pub range: Range<usize>,
    pub name_range: Range<usize>,
}

/// One mention of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub symbol: Symbol,
    pub range: Range<usize>,
    /// Whether the variable is bound here, or the rule or predicate defined.
    pub defines: bool,
}

/// What a name refers to.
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
