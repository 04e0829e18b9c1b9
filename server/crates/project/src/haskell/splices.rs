//! Reads the calls and string literals in Template Haskell splices.

use offside_markup::hamlet::is_operator_char;
use smol_str::SmolStr;

use super::facts::{Literal, Splice};
use super::tree::{Kind, Node, Siblings};

/// How much of the code that computes a path is searched for a literal.
const MAX_PATH_NODES: usize = 32;

/// Whether `node` is the parenthesis of `$(` or `$$(`.
pub(super) fn is_splice(text: &str, node: &Node) -> bool {
    if node.kind != Kind::Parentheses {
        return false;
    }
    let before = &text[..node.start];
    let Some(before) = before.strip_suffix("$$").or(before.strip_suffix('$')) else { return false };
    !before.ends_with(is_operator_char)
}

/// Returns the arguments of the function that `nodes` follow. All that follows a `$` is the last.
pub(super) fn arguments<'a>(text: &str, mut nodes: Siblings<'a>) -> Vec<Siblings<'a>> {
    let mut arguments = vec![];
    loop {
        let before = nodes;
        let Some(tree) = nodes.next() else { return arguments };
        match tree.kind {
            Kind::Operator if nodes.first().is_some_and(|next| is_splice(text, &next)) => {}
            Kind::Operator if tree.is("$") => {
                arguments.push(nodes);
                return arguments;
            }
            Kind::Operator | Kind::Keyword | Kind::Punctuation => return arguments,
            // A record update belongs to the argument before it.
            Kind::Braces => {}
            _ => arguments.push(Siblings(&before.0[..=tree.descendants])),
        }
    }
}

/// Returns the string literal that `nodes` consist of, in any number of parentheses.
pub(super) fn literal(mut nodes: Siblings) -> Option<Literal> {
    let tree = nodes.next()?;
    if nodes.first().is_some_and(|next| !next.is("::")) {
        return None;
    }
    if tree.kind == Kind::Parentheses { literal(tree.children) } else { string_literal(&tree) }
}

/// Returns the only string literal among `nodes`. In `=<< inPackage "config/routes"` that is most
/// likely the path that is computed.
pub(super) fn only_literal(nodes: Siblings) -> Option<Literal> {
    let mut literals = nodes.0.iter().take(MAX_PATH_NODES).filter_map(string_literal);
    let first = literals.next()?;
    if literals.next().is_some() { None } else { Some(first) }
}

fn string_literal(node: &Node) -> Option<Literal> {
    if node.kind != Kind::String {
        return None;
    }
    let value = unescape(node.text[1..].strip_suffix('"')?)?;
    Some(Literal { value, range: node.start + 1..node.end - 1 })
}

/// Returns a literal's value, unless it has an invalid escape or one for a control character's name.
fn unescape(mut rest: &str) -> Option<SmolStr> {
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        let first = escape.chars().next()?;
        rest = &escape[first.len_utf8()..];
        match first {
            '\\' | '"' | '\'' => value.push(first),
            'n' => value.push('\n'),
            'r' => value.push('\r'),
            't' => value.push('\t'),
            '&' => {}
            'x' => rest = push_code_point(rest, 16, &mut value)?,
            'o' => rest = push_code_point(rest, 8, &mut value)?,
            '0'..='9' => rest = push_code_point(escape, 10, &mut value)?,
            _ => rest = escape.trim_start().strip_prefix('\\')?,
        }
    }
    value.push_str(rest);
    Some(value.into())
}

/// Appends the character whose number `text` starts with, and returns the text after the number.
fn push_code_point<'a>(text: &'a str, radix: u32, value: &mut String) -> Option<&'a str> {
    let rest = text.trim_start_matches(|c: char| c.is_digit(radix));
    let number = u32::from_str_radix(&text[..text.len() - rest.len()], radix).ok()?;
    value.push(char::from_u32(number)?);
    Some(rest)
}

/// Appends an entry for each string literal in the contents of a splice.
pub(super) fn add_splices(text: &str, contents: Siblings, splices: &mut Vec<Splice>) {
    // Each branch of `if development then luciusFileReload "a" else luciusFile "a"` is a call.
    if contents.starts_with("if") {
        for branch in contents.split("then").skip(1).flat_map(|branches| branches.split("else")) {
            add_call(text, branch.before("if"), splices);
        }
    } else {
        add_call(text, contents, splices);
    }
}

fn add_call(text: &str, call: Siblings, splices: &mut Vec<Splice>) {
    let Some(function) = call.0.iter().find(|node| node.kind == Kind::Variable) else { return };
    let function = SmolStr::new(function.text);
    let mut direct = vec![];
    if call.first().is_some_and(|first| first.kind == Kind::Variable) {
        let literals = arguments(text, call.rest()).into_iter().filter_map(literal);
        direct.extend(literals.map(|literal| literal.range.start));
    }
    let mut index = 0;
    while let Some(node) = call.0.get(index) {
        if let Some(Literal { value, range }) = string_literal(node) {
            let is_direct = direct.binary_search(&range.start).is_ok();
            splices.push(Splice { function: function.clone(), argument: value, range, is_direct });
        }
        // A record contains settings, and an inner splice has its own entries.
        let is_skipped = node.kind == Kind::Braces || is_splice(text, node);
        index += 1 + if is_skipped { node.descendants } else { 0 };
    }
}
