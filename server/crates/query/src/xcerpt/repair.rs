//! Suggests an edit to a query term that nearly matches.

use super::ast::{Brackets, Children, Rule, Term, TermKind};
use super::grammar::spell_label;
use crate::program::{Miss, Reason, Repair};

pub(super) fn repair(rule: &Rule, miss: &Miss) -> Option<Repair> {
    match &miss.reason {
        Reason::MoreChildren => {
            let (element, children) = missed_element(rule, miss)?;
            let brackets = Brackets { is_partial: true, ..children.brackets };
            Some(change_brackets(element, children, brackets, "allow other children"))
        }
        Reason::ChildOrder => {
            let (element, children) = missed_element(rule, miss)?;
            let brackets = Brackets { is_ordered: false, ..children.brackets };
            Some(change_brackets(element, children, brackets, "allow any order"))
        }
        Reason::MoreAttributes => {
            let (_, children) = missed_element(rule, miss)?;
            children.terms.iter().find_map(allow_other_attributes)
        }
        Reason::Deeper => {
            let start = miss.range.start;
            Some(Repair {
                title: "use `desc`".to_owned(),
                edits: vec![(start..start, "desc ".to_owned())],
            })
        }
        Reason::NoSuchElement { similar, .. } | Reason::NoSuchAttribute { similar, .. } => {
            let name = similar.as_ref()?;
            Some(Repair {
                title: format!("change to `{name}`"),
                edits: vec![(miss.range.clone(), spell_label(name))],
            })
        }
        _ => None,
    }
}

fn missed_element<'r>(rule: &'r Rule, miss: &Miss) -> Option<(&'r Term, &'r Children)> {
    let term = rule.walk_body().find(|term| term.range == miss.element)?;
    let TermKind::Element(_, children) = &term.kind else { return None };
    Some((term, children))
}

fn allow_other_attributes(term: &Term) -> Option<Repair> {
    let TermKind::Attributes(list) = &term.kind else { return None };
    let brackets = Brackets { is_partial: true, ..list.brackets };
    Some(change_brackets(term, list, brackets, "allow other attributes"))
}

fn change_brackets(term: &Term, children: &Children, new: Brackets, purpose: &str) -> Repair {
    let (open, close) = new.tokens();
    let (old_open, old_close) = children.brackets.tokens();
    let edits = match &children.range {
        Some(list) => vec![
            (list.start..list.start + old_open.len(), open.to_owned()),
            (list.end - old_close.len()..list.end, close.to_owned()),
        ],
        None => vec![(term.range.end..term.range.end, format!("{open} {close}"))],
    };
    Repair { title: format!("use `{open} {close}` to {purpose}"), edits }
}
