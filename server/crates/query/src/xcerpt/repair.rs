//! Changes to a query term that may get past a miss.

use super::ast::{Children, Kind, Rule, Term};
use super::parse::spell_label;
use crate::program::{Miss, Reason, Repair};

pub(super) fn repairs(rule: &Rule, miss: &Miss) -> Option<Repair> {
    let terms = rule.query_terms();
    let element =
        terms.iter().flat_map(|(term, _)| term.walk()).find(|term| term.range == miss.element);
    let children = element.and_then(|term| match &term.kind {
        Kind::Element(_, children) => Some((term, children)),
        _ => None,
    });
    match &miss.reason {
        Reason::MoreChildren => {
            let (term, children) = children?;
            Some(rebracket("allow other children", term, children, children.ordered, true))
        }
        Reason::ChildOrder => {
            let (term, children) = children?;
            Some(rebracket("allow any order", term, children, false, children.partial))
        }
        Reason::MoreAttributes => children?.1.terms.iter().find_map(|term| match &term.kind {
            Kind::Attributes(list) => {
                Some(rebracket("allow other attributes", term, list, list.ordered, true))
            }
            _ => None,
        }),
        Reason::Deeper => {
            let at = miss.range.start;
            Some(Repair {
                title: "use `desc`".to_owned(),
                edits: vec![(at..at, "desc ".to_owned())],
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

fn brackets(ordered: bool, partial: bool) -> (&'static str, &'static str) {
    match (ordered, partial) {
        (false, false) => ("{", "}"),
        (false, true) => ("{{", "}}"),
        (true, false) => ("[", "]"),
        (true, true) => ("[[", "]]"),
    }
}

fn rebracket(
    purpose: &str,
    term: &Term,
    children: &Children,
    ordered: bool,
    partial: bool,
) -> Repair {
    let (open, close) = brackets(ordered, partial);
    let width = brackets(children.ordered, children.partial).0.len();
    let edits = match &children.range {
        Some(list) => {
            vec![
                (list.start..list.start + width, open.to_owned()),
                (list.end - width..list.end, close.to_owned()),
            ]
        }
        None => vec![(term.range.end..term.range.end, format!("{open} {close}"))],
    };
    Repair { title: format!("use `{open} {close}` to {purpose}"), edits }
}
