//! The names that the samples have at a place in a pattern.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::why_not::Edited;
use crate::matcher::term::Term;
use crate::pattern::{Kind, Pattern};
use crate::program::{Documents, Program};
use crate::{Budget, Language};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    pub are_attributes: bool,
    /// Each name with the number of times it occurs, in document order.
    pub found: Vec<(SmolStr, usize)>,
}

/// The names for the element or attribute at `offset`, whose rule may still be unfinished.
pub fn names_at(
    (language, text, program): (Language, &str, &dyn Program),
    offset: usize,
    documents: &dyn Documents,
    budget: &Budget,
) -> Option<Names> {
    in_program(program, offset, documents, budget).or_else(|| {
        let (old, replacement) = language.finish_rule(text, offset)?;
        let finished = [&text[..old.start], &replacement, &text[old.end..]].concat();
        let documents = Edited { documents, new: offset..offset + replacement.len(), old };
        in_program(&*language.parse(&finished, budget.limits()), offset, &documents, budget)
    })
}

fn in_program(
    program: &dyn Program,
    offset: usize,
    documents: &dyn Documents,
    budget: &Budget,
) -> Option<Names> {
    let queries = program.outline().queries.iter().enumerate().rev();
    let mut around = queries.filter(|(_, query)| query.range.contains(&offset));
    around.find_map(|(query, _)| {
        program.targets(query, documents, budget).iter().find_map(|target| {
            let roots = Box::new(target.subjects.iter().map(Term::of));
            Cursor { offset, budget }.names(&target.pattern, roots, false)
        })
    })
}

type Terms<'a> = Box<dyn Iterator<Item = Term<'a>> + 'a>;

struct Cursor<'a> {
    offset: usize,
    budget: &'a Budget<'a>,
}

impl<'a> Cursor<'a> {
    fn is_in(&self, pattern: &Pattern) -> bool {
        pattern.holds(&|inner| {
            !inner.range.is_empty() && (inner.range.start..=inner.range.end).contains(&self.offset)
        })
    }

    /// `candidates` are what `pattern` is matched with or, if it is a list, the items of that.
    fn names(
        &self,
        pattern: &'a Pattern,
        candidates: Terms<'a>,
        are_attributes: bool,
    ) -> Option<Names> {
        let is_name = |name: &Pattern| name.unnamed().literal().is_some() && self.is_in(name);
        match &pattern.kind {
            _ if !self.is_in(pattern) => None,
            Kind::Element(element) => {
                if self.is_in(&element.attributes) || self.is_in(&element.children) {
                    let name = element.name.unnamed().literal();
                    let named = candidates.filter(move |it| name.is_none() || it.name() == name);
                    return match self.is_in(&element.attributes) {
                        true => self.names(
                            &element.attributes,
                            Box::new(named.flat_map(|it| it.attributes().items())),
                            true,
                        ),
                        false => self.names(
                            &element.children,
                            Box::new(named.flat_map(|it| it.children().items())),
                            false,
                        ),
                    };
                }
                is_name(&element.name).then(|| self.count(candidates, false))
            }
            Kind::Tuple(pair) => {
                pair.first().filter(|it| is_name(it)).map(|_| self.count(candidates, true))
            }
            Kind::Descendant(inner) => {
                let is_open =
                    matches!(&inner.unnamed().kind, Kind::Element(it) if is_name(&it.name));
                let name = inner.element_name().filter(|_| !is_open);
                self.names(inner, Box::new(candidates.flat_map(move |it| it.subtree(name))), false)
            }
            Kind::Text(_) | Kind::Equal(_) | Kind::Regex(_) => None,
            _ => match pattern.inner().find(|inner| self.is_in(inner)) {
                Some(inner) => self.names(inner, candidates, are_attributes),
                None => matches!(pattern.kind, Kind::Items(_) | Kind::Concat(_))
                    .then(|| self.count(candidates, are_attributes)),
            },
        }
    }

    fn count(&self, candidates: Terms<'a>, are_attributes: bool) -> Names {
        let (mut found, mut places) = (Vec::<(SmolStr, usize)>::new(), FxHashMap::default());
        for name in
            candidates.take_while(|_| self.budget.step().is_ok()).filter_map(|it| it.label())
        {
            let index = *places.entry(name).or_insert(found.len());
            if index == found.len() {
                found.push((name.into(), 0));
            }
            found[index].1 += 1;
        }
        Names { are_attributes, found }
    }
}
