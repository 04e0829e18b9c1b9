//! The pattern form that all three languages lower to.

use std::ops::Range;

use regex::Regex;
use smol_str::SmolStr;

use crate::Value;
use crate::matcher::term::Term;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: Kind,
    /// Where it is written. Empty for what is only implied, such as the attributes of `xml'`.
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// Anything: a node, a string or a whole list.
    Any,
    /// Binds whatever `inner` matches. A second occurrence must meet an equal value.
    Variable {
        slot: usize,
        inner: Option<Box<Pattern>>,
    },
    /// A literal. A string also matches a text node.
    Equal(Value),
    /// A string or text node in which the expression is found.
    Regex(Regex),
    /// A text node, with a pattern for its string.
    Text(Box<Pattern>),
    Element(Box<ElementPattern>),
    /// The node itself or any node below it.
    Descendant(Box<Pattern>),
    /// A tuple. An attribute is a pair of strings.
    Tuple(Vec<Pattern>),
    Constructor(SmolStr, Vec<Pattern>),
    /// A list, of which each part takes an item of its own. Strings are lists of characters.
    Items(Items),
    /// A list cut into consecutive lists. A variable here is a sequence variable.
    Concat(Vec<Pattern>),
    /// A list split into any subsequence and the rest. [`Kind::Items`] is the fast special case.
    Subsequence {
        chosen: Box<Pattern>,
        rest: Box<Pattern>,
    },
    /// A list in any order. [`Kind::Items`] is the fast special case.
    Permutation(Box<Pattern>),
    /// Each alternative in turn.
    Choice(Vec<Pattern>),
    /// As a part: takes an item if a free one matches, else none.
    Optional(Box<Pattern>),
    /// As a part: no free item matches (in an ordered list, none between its neighbours).
    Without(Box<Pattern>),
}

#[derive(Clone, Debug)]
pub struct ElementPattern {
    pub name: Pattern,
    pub attributes: Pattern,
    pub children: Pattern,
    /// Refuses an element that was built with unordered children.
    pub needs_order: bool,
    /// Takes a text for an element of that name without children.
    pub admits_text: bool,
}

impl ElementPattern {
    /// The name by which a term is matched, if it is of a kind that can match.
    #[inline]
    pub(crate) fn name_of<'a>(&self, term: &Term<'a>) -> Option<&'a str> {
        let name = term.name().or_else(|| term.text().filter(|_| self.admits_text));
        name.filter(|_| !(self.needs_order && term.is_unordered()))
    }
}

#[derive(Clone, Debug)]
pub struct Items {
    pub parts: Vec<Pattern>,
    pub ordered: bool,
    /// A pattern for the list of items that no part took. With none, there may be no such item.
    pub rest: Option<Box<Pattern>>,
}

impl Pattern {
    pub fn new(kind: Kind, range: Range<usize>) -> Pattern {
        Pattern { kind, range }
    }

    /// A wildcard that is not written anywhere.
    pub fn any() -> Pattern {
        Pattern::new(Kind::Any, 0..0)
    }

    pub fn string(text: &str, range: Range<usize>) -> Pattern {
        Pattern::new(Kind::Equal(Value::text(text)), range)
    }

    pub fn element(
        name: Pattern,
        attributes: Pattern,
        children: Pattern,
        range: Range<usize>,
    ) -> Pattern {
        let element =
            ElementPattern { name, attributes, children, needs_order: false, admits_text: false };
        Pattern::new(Kind::Element(Box::new(element)), range)
    }

    /// A list of just these items or, if `partial`, of these among others.
    pub fn items(
        parts: Vec<Pattern>,
        ordered: bool,
        partial: bool,
        range: Range<usize>,
    ) -> Pattern {
        let rest = partial.then(|| Box::new(Pattern::any()));
        Pattern::new(Kind::Items(Items { parts, ordered, rest }), range)
    }

    /// The string that this pattern is, if it is a literal one.
    pub fn literal(&self) -> Option<&str> {
        match &self.kind {
            Kind::Equal(Value::Text(text)) => Some(text),
            _ => None,
        }
    }

    /// The pattern inside any variables that name it.
    pub fn unnamed(&self) -> &Pattern {
        match &self.kind {
            Kind::Variable { inner: Some(inner), .. } => inner.unnamed(),
            _ => self,
        }
    }

    /// The name that every element matching this pattern has.
    pub fn element_name(&self) -> Option<&str> {
        match &self.unnamed().kind {
            Kind::Element(element) if !element.admits_text => element.name.unnamed().literal(),
            _ => None,
        }
    }

    /// The patterns directly inside this one.
    pub fn inner(&self) -> impl DoubleEndedIterator<Item = &Pattern> {
        let (parts, others): (&[Pattern], [Option<&Pattern>; 3]) = match &self.kind {
            Kind::Any | Kind::Equal(_) | Kind::Regex(_) => (&[], [None; 3]),
            Kind::Variable { inner, .. } => (&[], [inner.as_deref(), None, None]),
            Kind::Text(inner)
            | Kind::Descendant(inner)
            | Kind::Permutation(inner)
            | Kind::Optional(inner)
            | Kind::Without(inner) => (&[], [Some(inner), None, None]),
            Kind::Element(element) => {
                (&[], [&element.name, &element.attributes, &element.children].map(Some))
            }
            Kind::Tuple(parts)
            | Kind::Constructor(_, parts)
            | Kind::Concat(parts)
            | Kind::Choice(parts) => (parts, [None; 3]),
            Kind::Items(items) => (&items.parts, [items.rest.as_deref(), None, None]),
            Kind::Subsequence { chosen, rest } => (&[], [Some(chosen), Some(rest), None]),
        };
        parts.iter().chain(others.into_iter().flatten())
    }

    /// This pattern and all inside it, outer ones first.
    pub fn walk(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.inner().rev());
            Some(next)
        })
    }

    /// Whether `test` holds for this pattern or one inside it.
    pub(crate) fn holds(&self, test: &impl Fn(&Pattern) -> bool) -> bool {
        test(self) || self.inner().any(|inner| inner.holds(test))
    }

    /// Whether this part of a list must take an item.
    pub(crate) fn is_required(&self) -> bool {
        !matches!(self.kind, Kind::Optional(_) | Kind::Without(_))
    }
}

/// Numbers a pattern's variables in the order in which they first occur.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    names: Vec<SmolStr>,
}

impl Variables {
    pub fn slot(&mut self, name: &str) -> usize {
        self.names.iter().position(|known| known == name).unwrap_or_else(|| {
            self.names.push(name.into());
            self.names.len() - 1
        })
    }

    /// The pattern for an occurrence of a variable.
    pub fn pattern(&mut self, name: &str, inner: Option<Pattern>, range: Range<usize>) -> Pattern {
        Pattern::new(Kind::Variable { slot: self.slot(name), inner: inner.map(Box::new) }, range)
    }

    /// The names, by slot.
    pub fn names(&self) -> &[SmolStr] {
        &self.names
    }
}
