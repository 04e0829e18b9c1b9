//! Suggests a change to a pattern for each kind of miss.

use std::ops::Range;

use offside_text::spelling;

use super::syntax::{Expr, ExprKind, Rule, string_literal};
use crate::program::{Miss, Reason, Repair};

pub(super) fn suggest(text: &str, rule: &Rule, miss: &Miss) -> Option<Repair> {
    if miss.reason == Reason::MoreAttributes && miss.range.is_empty() {
        let element = pattern_at(rule, &miss.element)?;
        return rename(element, &[("xml", "xml'"), ("deepXml", "deepXml'")]);
    }
    let failed = pattern_at(rule, &miss.range)?;
    match &miss.reason {
        Reason::MoreAttributes | Reason::MoreChildren => allow_more(text, failed),
        Reason::AttributeOrder | Reason::ChildOrder => allow_any_order(text, failed),
        Reason::Deeper => {
            rename(failed, &[("xml", "deepXml"), ("xml'", "deepXml'"), ("XElem", "deepXElem")])
        }
        Reason::NoSuchElement { similar: Some(name), .. }
        | Reason::NoSuchAttribute { similar: Some(name), .. } => replace_literal(failed, name),
        Reason::OtherText { found } if is_misspelling(&text[failed.range.clone()], found) => {
            replace_literal(failed, found)
        }
        _ => None,
    }
}

fn pattern_at<'r>(rule: &'r Rule, range: &Range<usize>) -> Option<&'r Expr> {
    rule.parameters.iter().find_map(|parameter| expr_at(parameter, range))
}

/// Returns the innermost expression that has exactly this range.
fn expr_at<'e>(expr: &'e Expr, range: &Range<usize>) -> Option<&'e Expr> {
    if range.start < expr.range.start || expr.range.end < range.end {
        return None;
    }
    match expr.operands().find_map(|operand| expr_at(operand, range)) {
        None if expr.range == *range => Some(expr),
        inner => inner,
    }
}

/// Replaces the called function, given pairs of an old and a new name.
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
    spelling::closest(literal.trim_matches('"'), [found]).is_some()
}

fn replace_literal(literal: &Expr, text: &str) -> Option<Repair> {
    if !matches!(literal.kind, ExprKind::Literal(_)) {
        return None;
    }
    let replacement = string_literal(text);
    let title = format!("change to `{replacement}`");
    Some(Repair { title, edits: vec![(literal.range.clone(), replacement)] })
}

fn allow_more(text: &str, list: &Expr) -> Option<Repair> {
    let is_closed =
        matches!(list.kind, ExprKind::List(_)) || list.spine().0.name() == Some("anyorder");
    if is_closed { Some(wrap(text, list, "with")) } else { None }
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

/// Applies `function` to `list`, with parentheses where they are needed.
fn wrap(text: &str, list: &Expr, function: &str) -> Repair {
    let Range { start, end } = list.range;
    let has_parentheses =
        text[..start].trim_end().ends_with('(') && text[end..].trim_start().starts_with(')');
    let mut before = format!("{function} ");
    let mut after = String::new();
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
