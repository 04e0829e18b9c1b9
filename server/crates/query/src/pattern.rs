//! The pattern form that all three languages lower to.

use std::ops::Range;

use regex::Regex;
use smol_str::SmolStr;

use crate::Value;
use crate::value::term::Term;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: Kind,
    /// The source range. It is empty for an implied pattern, such as the attributes of `xml'`.
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// Anything: a node, a string or a whole list.
    Any,
    /// Binds whatever `inner` matches. A second occurrence must match an equal value.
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
    /// A list split into consecutive lists. A variable here is a sequence variable.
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
    /// As a part of a list: takes an unused item if one matches, and otherwise none.
    Optional(Box<Pattern>),
    /// As a part of a list: no unused item matches (if it is ordered, none between the neighbours).
    Without(Box<Pattern>),
}

#[derive(Clone, Debug)]
pub struct ElementPattern {
    pub name: Pattern,
    pub attributes: Pattern,
    pub children: Pattern,
    /// Rejects an element that was built with unordered children.
    pub needs_order: bool,
    /// Treats a text as an element of that name without children.
    pub admits_text: bool,
}

impl ElementPattern {
    /// Returns the name that `term` is matched by, or `None` if this kind of term cannot match.
    #[inline]
    pub(crate) fn name_of<'a>(&self, term: &Term<'a>) -> Option<&'a str> {
        if self.needs_order && term.is_unordered() {
            return None;
        }
        match term.name() {
            None if self.admits_text => term.text(),
            name => name,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Items {
    pub parts: Vec<Pattern>,
    pub ordered: bool,
    /// A pattern for the list of items that no part took. Without one, all items must be taken.
    pub rest: Option<Box<Pattern>>,
}

impl Items {
    /// Whether each part matches the item with the same index.
    #[inline]
    pub(crate) fn is_exact(&self) -> bool {
        self.ordered && self.rest.is_none() && self.parts.iter().all(Pattern::is_required)
    }

    pub(crate) fn required_parts(&self) -> impl Iterator<Item = &Pattern> {
        self.parts.iter().filter(|part| part.is_required())
    }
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
        let rest = if partial { Some(Box::new(Pattern::any())) } else { None };
        Pattern::new(Kind::Items(Items { parts, ordered, rest }), range)
    }

    /// A list of exactly these parts, in this order.
    pub(crate) fn exact_list(parts: Vec<Pattern>, range: Range<usize>) -> Pattern {
        Pattern::new(Kind::Items(Items { parts, ordered: true, rest: None }), range)
    }

    /// Returns the text of a string literal.
    pub fn literal(&self) -> Option<&str> {
        match &self.kind {
            Kind::Equal(Value::Text(text)) => Some(text),
            _ => None,
        }
    }

    /// Returns the pattern inside any variables that name it.
    pub fn unnamed(&self) -> &Pattern {
        match &self.kind {
            Kind::Variable { inner: Some(inner), .. } => inner.unnamed(),
            _ => self,
        }
    }

    /// Returns the name that every element matching this pattern has.
    pub fn element_name(&self) -> Option<&str> {
        match &self.unnamed().kind {
            Kind::Element(element) if !element.admits_text => element.name.unnamed().literal(),
            _ => None,
        }
    }

    /// Returns the patterns directly inside this one.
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

    /// Returns this pattern and all patterns inside it, outer ones first.
    pub fn walk(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.inner().rev());
            Some(next)
        })
    }

    /// Whether this pattern or one inside it passes `test`.
    pub(crate) fn contains(&self, test: &impl Fn(&Pattern) -> bool) -> bool {
        test(self) || self.inner().any(|inner| inner.contains(test))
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

    /// Returns the pattern for an occurrence of a variable.
    pub fn pattern(&mut self, name: &str, inner: Option<Pattern>, range: Range<usize>) -> Pattern {
        Pattern::new(Kind::Variable { slot: self.slot(name), inner: inner.map(Box::new) }, range)
    }

    /// The names, by slot.
    pub fn names(&self) -> &[SmolStr] {
        &self.names
    }
}
