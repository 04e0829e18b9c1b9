//! The predicates that a program can call without defining them: the built-in ones, which the
//! machine runs itself, and the list library, which is written in CLP(Flex).

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::sync::LazyLock;

use super::ast::{Clause, FLEX_EQUALS, Indicator};
use super::grammar::GRAMMAR;
use super::parse::parse_clause;

pub(super) const MAX_BUILTIN_ARITY: usize = 3;

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    True,
    Fail,
    Cut,
    And,
    Or,
    IfThen,
    Not,
    Call,
    Once,
    Findall,
    Unify,
    NotUnifiable,
    UnifyFlexibly,
    /// Succeeds if the standard order of two terms is one of these.
    CompareTerms(&'static [Ordering]),
    /// Succeeds if the order of two arithmetic expressions' values is one of these.
    CompareNumbers(&'static [Ordering]),
    Is,
    IsVar,
    IsNonvar,
    IsAtom,
    IsNumber,
    Atom2Number,
    Newdoc,
    Xml2Pro,
    Pro2Xml,
}

/// The name, arity and implementation of each built-in predicate.
pub(super) const BUILTINS: &[(&str, usize, Builtin)] = &[
    ("true", 0, Builtin::True),
    ("fail", 0, Builtin::Fail),
    ("false", 0, Builtin::Fail),
    ("!", 0, Builtin::Cut),
    (",", 2, Builtin::And),
    (";", 2, Builtin::Or),
    ("->", 2, Builtin::IfThen),
    ("\\+", 1, Builtin::Not),
    ("call", 1, Builtin::Call),
    ("once", 1, Builtin::Once),
    ("findall", 3, Builtin::Findall),
    ("=", 2, Builtin::Unify),
    ("\\=", 2, Builtin::NotUnifiable),
    (FLEX_EQUALS, 2, Builtin::UnifyFlexibly),
    ("==", 2, Builtin::CompareTerms(&[Equal])),
    ("\\==", 2, Builtin::CompareTerms(&[Less, Greater])),
    ("@<", 2, Builtin::CompareTerms(&[Less])),
    ("@>", 2, Builtin::CompareTerms(&[Greater])),
    ("@=<", 2, Builtin::CompareTerms(&[Less, Equal])),
    ("@>=", 2, Builtin::CompareTerms(&[Greater, Equal])),
    ("=:=", 2, Builtin::CompareNumbers(&[Equal])),
    ("=\\=", 2, Builtin::CompareNumbers(&[Less, Greater])),
    ("<", 2, Builtin::CompareNumbers(&[Less])),
    (">", 2, Builtin::CompareNumbers(&[Greater])),
    ("=<", 2, Builtin::CompareNumbers(&[Less, Equal])),
    (">=", 2, Builtin::CompareNumbers(&[Greater, Equal])),
    ("is", 2, Builtin::Is),
    ("var", 1, Builtin::IsVar),
    ("nonvar", 1, Builtin::IsNonvar),
    ("atom", 1, Builtin::IsAtom),
    ("number", 1, Builtin::IsNumber),
    ("atom2number", 2, Builtin::Atom2Number),
    ("newdoc", 3, Builtin::Newdoc),
    ("xml2pro", 2, Builtin::Xml2Pro),
    ("xml2pro", 3, Builtin::Xml2Pro),
    ("pro2xml", 2, Builtin::Pro2Xml),
];

pub(super) static LIBRARY: LazyLock<Vec<Clause>> = LazyLock::new(|| {
    let mut clauses = Vec::new();
    GRAMMAR.parse(include_str!("library.clpflex"), usize::MAX, |node| {
        clauses.push(parse_clause(node, &mut Vec::new()));
    });
    clauses
});

pub(super) fn is_builtin(indicator: Indicator) -> bool {
    BUILTINS.iter().any(|&(name, arity, _)| (name, arity) == indicator)
}

/// Returns the built-in predicates and those of the library, except its private `$` helpers.
pub(super) fn predefined<'a>() -> impl Iterator<Item = Indicator<'a>> {
    let builtins = BUILTINS.iter().map(|&(name, arity, _)| (name, arity));
    let library = LIBRARY.iter().filter_map(Clause::indicator);
    builtins.chain(library.filter(|(name, _)| !name.starts_with('$')))
}

/// Returns the indices of the arguments that, if all are unbound, make a library predicate generate
/// ever longer lists. They are empty for a predicate that never does so.
pub(super) fn generator_arguments(name: &str) -> &'static [u32] {
    match name {
        "member" => &[1],
        "append" => &[0, 2],
        "$count" => &[0],
        _ => &[],
    }
}
