//! Completion: the names that the samples have at a position in a pattern.

use offside_text::edit::TextEdit;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::edited::EditedDocuments;
use super::unfinished::finish_rule;
use crate::pattern::{ElementPattern, Kind, Pattern};
use crate::program::{Documents, Program};
use crate::value::term::Term;
use crate::{Budget, Language};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    pub are_attributes: bool,
    /// Each name with the number of times it occurs, in document order.
    pub found: Vec<(SmolStr, usize)>,
}

/// Returns the names for the element or attribute at `offset`, whose rule may still be unfinished.
pub fn names_at(
    (language, text, program): (Language, &str, &dyn Program),
    offset: usize,
    documents: &dyn Documents,
    budget: &Budget,
) -> Option<Names> {
    if let Some(names) = names_in_program(program, offset, documents, budget) {
        return Some(names);
    }
    let edit = finish_rule(language, text, offset)?;
    let documents = EditedDocuments::new(documents, &edit);
    let finished = language.parse(&TextEdit::apply_all(text, &[edit]), budget.limits());
    names_in_program(&*finished, offset, &documents, budget)
}

fn names_in_program(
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
            Cursor { offset, budget }.names(&target.pattern, roots, NameKind::Element)
        })
    })
}

type Terms<'a> = Box<dyn Iterator<Item = Term<'a>> + 'a>;

#[derive(Clone, Copy, PartialEq)]
enum NameKind {
    Element,
    Attribute,
}

/// Follows a pattern and the sample down to the cursor together.
struct Cursor<'a> {
    offset: usize,
    budget: &'a Budget<'a>,
}

impl<'a> Cursor<'a> {
    fn is_in(&self, pattern: &Pattern) -> bool {
        pattern.contains(&|inner| {
            !inner.range.is_empty() && (inner.range.start..=inner.range.end).contains(&self.offset)
        })
    }

    fn is_in_literal(&self, name: &Pattern) -> bool {
        name.unnamed().literal().is_some() && self.is_in(name)
    }

    /// `candidates` are what `pattern` is matched with or, if that is a list, its items.
    fn names(&self, pattern: &'a Pattern, candidates: Terms<'a>, kind: NameKind) -> Option<Names> {
        if !self.is_in(pattern) {
            return None;
        }
        match &pattern.kind {
            Kind::Element(element) => self.names_in_element(element, candidates),
            Kind::Tuple(pair) if pair.first().is_some_and(|name| self.is_in_literal(name)) => {
                Some(self.count(candidates, NameKind::Attribute))
            }
            Kind::Descendant(inner) => {
                let name = match &inner.unnamed().kind {
                    // The name that is being typed must not narrow the search.
                    Kind::Element(element) if self.is_in_literal(&element.name) => None,
                    _ => inner.element_name(),
                };
                let descendants = Box::new(candidates.flat_map(move |term| term.subtree(name)));
                self.names(inner, descendants, NameKind::Element)
            }
            Kind::Tuple(_) | Kind::Text(_) | Kind::Equal(_) | Kind::Regex(_) => None,
            _ => match pattern.inner().find(|inner| self.is_in(inner)) {
                Some(inner) => self.names(inner, candidates, kind),
                None if matches!(pattern.kind, Kind::Items(_) | Kind::Concat(_)) => {
                    Some(self.count(candidates, kind))
                }
                None => None,
            },
        }
    }

    fn names_in_element(
        &self,
        element: &'a ElementPattern,
        candidates: Terms<'a>,
    ) -> Option<Names> {
        let name = element.name.unnamed().literal();
        let has_name = move |term: &Term| name.is_none() || term.name() == name;
        if self.is_in(&element.attributes) {
            let attributes = candidates.filter(has_name).flat_map(|term| term.attributes().items());
            self.names(&element.attributes, Box::new(attributes), NameKind::Attribute)
        } else if self.is_in(&element.children) {
            let children = candidates.filter(has_name).flat_map(|term| term.children().items());
            self.names(&element.children, Box::new(children), NameKind::Element)
        } else if self.is_in_literal(&element.name) {
            Some(self.count(candidates, NameKind::Element))
        } else {
            None
        }
    }

    fn count(&self, candidates: Terms<'a>, kind: NameKind) -> Names {
        let mut found: Vec<(SmolStr, usize)> = Vec::new();
        let mut indices = FxHashMap::default();
        for candidate in candidates.take_while(|_| self.budget.step().is_ok()) {
            let Some(name) = candidate.label() else { continue };
            let index = *indices.entry(name).or_insert(found.len());
            if index == found.len() {
                found.push((name.into(), 0));
            }
            found[index].1 += 1;
        }
        Names { are_attributes: kind == NameKind::Attribute, found }
    }
}
