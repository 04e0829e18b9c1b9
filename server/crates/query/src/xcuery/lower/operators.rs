//! The patterns that XCuery's operators and the list constructors stand for.

use std::ops::Range;

use super::{LowerError, Lowered, MissingArguments};
use crate::pattern::{Items, Kind, Pattern};

/// The functions and constructors that make a rule a query.
pub(crate) const OPERATORS: [&str; 11] = [
    "XElem",
    "XText",
    "xtxt",
    "xml",
    "xml'",
    "deepXml",
    "deepXml'",
    "deepXElem",
    "with",
    "anyorder",
    "withOthers",
];

/// Whether the constructor builds XML or a list, for which patterns have kinds of their own.
pub(crate) fn is_builtin_constructor(name: &str) -> bool {
    matches!(name, "XElem" | "XText" | ":")
}

/// Returns the pattern for a call of the library function `name`.
pub(super) fn apply(
    name: &str,
    arguments: Vec<Pattern>,
    range: Range<usize>,
    missing_arguments: MissingArguments,
) -> Lowered {
    let count = match missing_arguments {
        MissingArguments::Reject => arguments.len(),
        MissingArguments::UseWildcards => arguments.len().max(padded_arity(name)),
    };
    let mut arguments = arguments.into_iter();
    let mut next = || arguments.next().unwrap_or_else(Pattern::any);
    let kind = match (name, count) {
        ("unknown", 0) => Kind::Any,
        ("XText" | "xtxt", 1) => Kind::Text(Box::new(next())),
        ("xml" | "deepXml" | "xml'" | "deepXml'", 2) | ("XElem" | "deepXElem", 3) => {
            let tag = next();
            let attributes = match name {
                "xml" | "deepXml" => Pattern::exact_list(Vec::new(), 0..0),
                "xml'" | "deepXml'" => Pattern::any(),
                _ => next(),
            };
            let element = Pattern::element(tag, attributes, next(), range.clone());
            if name.starts_with("deep") {
                Kind::Descendant(Box::new(element))
            } else {
                element.kind
            }
        }
        ("with", 1) => subsequence(next(), Pattern::any()),
        ("withOthers", 2) => subsequence(next(), next()),
        ("anyorder", 1) => permutation(next()),
        (":", 2) => {
            let first = next();
            let first_range = first.range.clone();
            concat(Pattern::exact_list(vec![first], first_range), next())
        }
        ("++", 2) => concat(next(), next()),
        _ if OPERATORS.contains(&name) => return Err(LowerError::WrongArity(name.into(), count)),
        _ => return Err(LowerError::UnknownFunction(name.into())),
    };
    Ok(Pattern::new(kind, range))
}

/// Returns the number of arguments up to which an incomplete call is filled with wildcards.
fn padded_arity(name: &str) -> usize {
    match name {
        "XElem" | "deepXElem" => 3,
        "xml" | "xml'" | "deepXml" | "deepXml'" | "withOthers" => 2,
        _ => 0,
    }
}

fn permutation(list: Pattern) -> Kind {
    match list.kind {
        Kind::Items(items) if items.is_exact() => Kind::Items(Items { ordered: false, ..items }),
        _ => Kind::Permutation(Box::new(list)),
    }
}

fn subsequence(chosen: Pattern, rest: Pattern) -> Kind {
    match chosen.kind {
        Kind::Items(items) if items.rest.is_none() => {
            Kind::Items(Items { rest: Some(Box::new(rest)), ..items })
        }
        _ => Kind::Subsequence { chosen: Box::new(chosen), rest: Box::new(rest) },
    }
}

fn concat(left: Pattern, right: Pattern) -> Kind {
    match (left, right) {
        (Pattern { kind: Kind::Items(mut left), .. }, Pattern { kind: Kind::Items(right), .. })
            if left.is_exact() && right.is_exact() =>
        {
            left.parts.extend(right.parts);
            Kind::Items(left)
        }
        (left, Pattern { kind: Kind::Concat(mut segments), .. }) => {
            segments.insert(0, left);
            Kind::Concat(segments)
        }
        (left, right) => Kind::Concat(vec![left, right]),
    }
}
