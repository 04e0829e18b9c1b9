//! The changes to a pattern that each kind of miss suggests.

use std::ops::Range;

use super::syntax::{Expr, ExprKind, Rule};
use crate::program::{Miss, Reason, Repair};

pub(super) fn suggest(text: &str, rule: &Rule, miss: &Miss) -> Vec<Repair> {
    let written = |range: &Range<usize>| rule.parameters.iter().find_map(|it| at(it, range));
    let (failed, element) = (written(&miss.range), written(&miss.element));
    let repair = match &miss.reason {
        Reason::MoreAttributes if miss.range.is_empty() => {
            element.and_then(|it| rename(it, &[("xml", "xml'"), ("deepXml", "deepXml'")]))
        }
        Reason::MoreAttributes | Reason::MoreChildren => failed.and_then(|it| allow_more(text, it)),
        Reason::AttributeOrder | Reason::ChildOrder => {
            failed.and_then(|it| allow_any_order(text, it))
        }
        Reason::Deeper => failed.and_then(|it| {
            rename(it, &[("xml", "deepXml"), ("xml'", "deepXml'"), ("XElem", "deepXElem")])
        }),
        Reason::NoSuchElement { similar: Some(name), .. }
        | Reason::NoSuchAttribute { similar: Some(name), .. } => {
            failed.and_then(|it| respell(it, name))
        }
        Reason::OtherText { found } => failed
            .filter(|it| is_misspelling(&text[it.range.clone()], found))
            .and_then(|it| respell(it, found)),
        _ => None,
    };
    repair.into_iter().collect()
}

/// The innermost expression with just this range.
fn at<'e>(expr: &'e Expr, range: &Range<usize>) -> Option<&'e Expr> {
    if range.start < expr.range.start || expr.range.end < range.end {
        return None;
    }
    expr.operands().find_map(|it| at(it, range)).or((expr.range == *range).then_some(expr))
}

fn rename(call: &Expr, names: &[(&str, &str)]) -> Option<Repair> {
    let head = match call.spine() {
        (head, [function, _]) if head.name() == Some("$") => function.spine().0,
        (head, _) => head,
    };
    let (old, new) = names.iter().find(|(old, _)| head.name() == Some(old))?;
    let unqualified = head.range.end - old.len()..head.range.end;
    Some(Repair { title: format!("use `{new}`"), edits: vec![(unqualified, (*new).to_owned())] })
}

fn is_misspelling(literal: &str, found: &str) -> bool {
    crate::spelling::closest(literal.trim_matches('"'), [found]).is_some()
}

fn respell(literal: &Expr, text: &str) -> Option<Repair> {
    let spelled = super::string_literal(text);
    matches!(literal.kind, ExprKind::Literal(_)).then(|| Repair {
        title: format!("change to `{spelled}`"),
        edits: vec![(literal.range.clone(), spelled)],
    })
}

fn allow_more(text: &str, list: &Expr) -> Option<Repair> {
    let is_closed =
        matches!(list.kind, ExprKind::List(_)) || list.spine().0.name() == Some("anyorder");
    is_closed.then(|| wrap(text, list, "with"))
}

fn allow_any_order(text: &str, list: &Expr) -> Option<Repair> {
    match (list.spine(), &list.kind) {
        (_, ExprKind::List(_)) => Some(wrap(text, list, "anyorder")),
        ((head, [inner, ..]), _) if matches!(head.name(), Some("with" | "withOthers")) => {
            allow_any_order(text, inner)
        }
        ((head, [_, inner]), _) if head.name() == Some("$") => allow_any_order(text, inner),
        _ => None,
    }
}

fn wrap(text: &str, list: &Expr, function: &str) -> Repair {
    let Range { start, end } = list.range;
    let has_parentheses =
        text[..start].trim_end().ends_with('(') && text[end..].trim_start().starts_with(')');
    let (mut before, mut after) = (format!("{function} "), String::new());
    if !matches!(list.kind, ExprKind::List(_)) {
        before.push('(');
        after.push(')');
    }
    if !has_parentheses {
        before.insert(0, '(');
        after.push(')');
    }
    Repair {
        title: format!("use `{function}`"),
        edits: vec![(start..start, before), (end..end, after)],
    }
}
