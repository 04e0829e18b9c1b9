//! The Haskell names that a template uses but does not bind.

use std::ops::Range;

use offside_markup::hamlet::{
    Code, Expression, Form, Pattern, Role, Variables, code_of, is_name_char, is_upper,
};
use offside_markup::{At, Block, DEFAULT_MAX_DEPTH, PartKind};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// An interpolation in a style or a script is read no further than this.
const MAX_INTERPOLATION_LEN: usize = 1024;

/// A constructor, or a variable that the Haskell scope must provide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// Without its module.
    pub text: SmolStr,
    /// Where `text` is in the file.
    pub range: Range<usize>,
    /// `Msg` in `Msg.Register`.
    pub qualifier: Option<SmolStr>,
    /// Where each argument that it is applied to ends in the file, after any closing parentheses.
    pub argument_ends: Vec<usize>,
    pub position: Position,
    /// A `{..}` pattern of the template is in effect, so it may be one of the record's fields.
    pub is_under_wildcard: bool,
}

/// What a name, together with its arguments, is used as.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Position {
    /// The value of `@{…}`, or the route in `@?{(…, query)}`.
    Route,
    /// The value of `_{…}`.
    Message,
    /// The last argument of a constructor, as `LoginR` is in `AuthR LoginR`.
    LastArgumentOf(SmolStr),
    Other,
}

impl Name {
    pub fn is_constructor(&self) -> bool {
        self.text.starts_with(is_upper)
    }

    pub fn arguments(&self) -> usize {
        self.argument_ends.len()
    }

    /// `written` starts at `start` in the file.
    fn new(written: &str, start: usize, position: Position) -> Name {
        let (qualifier, text) = match written.rsplit_once('.') {
            Some((qualifier, text)) => (Some(qualifier.into()), text),
            None => (None, written),
        };
        let end = start + written.len();
        Name {
            text: text.into(),
            range: end - text.len()..end,
            qualifier,
            argument_ends: Vec::new(),
            position,
            is_under_wildcard: false,
        }
    }
}

/// Returns the names of a Hamlet template, in source order.
pub fn names(block: &Block) -> Vec<Name> {
    let max_depth = block.dialect().max_depth;
    let mut names = Vec::new();
    for at in block.root().descendants() {
        names.extend(names_in_token(at, max_depth));
    }
    let variables = Variables::of(block.root(), block.dialect());
    let roles: FxHashMap<usize, Role> =
        variables.occurrences.iter().map(|it| (it.range.start, it.role)).collect();
    names.retain_mut(|name| match roles.get(&name.range.start) {
        Some(Role::Binder { .. } | Role::Bound(_)) => false,
        Some(&Role::Free { under_wildcard }) => {
            name.is_under_wildcard = under_wildcard;
            true
        }
        None => true,
    });
    names.sort_by_key(|name| name.range.start);
    names
}

/// Returns the names in one token, including the variables that the template binds.
pub fn names_in_token(at: At, max_depth: usize) -> Vec<Name> {
    let kinds = interpolation_kinds(at);
    let mut names = Vec::new();
    for (index, code) in code_of(at).into_iter().enumerate() {
        if code.is_pattern {
            add_pattern(code, max_depth, &mut names);
        } else if let Some(expression) = Expression::parse(code.text, max_depth) {
            add_interpolation(&expression, kinds.get(index).copied(), code, &mut names);
        }
    }
    names
}

/// Whether `name` is in a token with a syntax error, where [`names`] does not find it.
pub(crate) fn has_unparsed_use(block: &Block, name: &str) -> bool {
    let max_depth = block.dialect().max_depth;
    block.root().descendants().filter(|at| !at.faults().is_empty()).any(|at| {
        let written = at.text().split(|c| !is_name_char(c)).filter(|word| *word == name).count();
        let parsed = names_in_token(at, max_depth).iter().filter(|it| it.text == name).count();
        parsed < written
    })
}

/// Returns the kind of each of the token's interpolations, in the order of `code_of`.
fn interpolation_kinds(at: At) -> Vec<PartKind> {
    if at.control().is_some() {
        return Vec::new();
    }
    at.node.parts().map(|part| part.kind).filter(|&kind| kind != PartKind::Text).collect()
}

/// Returns the names in the interpolations of a style or a script, which is not parsed for this.
pub(crate) fn names_in_text(text: &str, range: Range<usize>) -> Vec<Name> {
    // A module may have a quoter of its own for Hamlet, and so messages.
    const KINDS: [PartKind; 5] = [
        PartKind::Url,
        PartKind::UrlWithQuery,
        PartKind::String,
        PartKind::Node,
        PartKind::Message,
    ];
    let mut names = Vec::new();
    for (brace, _) in text[range.clone()].match_indices('{') {
        let start = range.start + brace + "{".len();
        let Some(kind) = KINDS.into_iter().find(|kind| text[..start].ends_with(kind.opener()))
        else {
            continue;
        };
        let rest = &text[start..text.floor_char_boundary(start + MAX_INTERPOLATION_LEN)];
        if let Some((text, _)) = rest.split_once('}')
            && let Some(expression) = Expression::parse(text, DEFAULT_MAX_DEPTH)
        {
            add_interpolation(
                &expression,
                Some(kind),
                Code { text, start, is_pattern: false },
                &mut names,
            );
        }
    }
    names
}

fn add_pattern(code: Code, max_depth: usize, names: &mut Vec<Name>) {
    let Some(pattern) = Pattern::parse(code.text, max_depth) else { return };
    for inner in pattern.walk() {
        if let Pattern::Constructor(name, _) | Pattern::Record { constructor: name, .. } = inner {
            // The name is a slice of the pattern's text.
            let offset = name.as_ptr().addr() - code.text.as_ptr().addr();
            names.push(Name::new(name, code.start + offset, Position::Other));
        }
    }
}

/// `expression` was parsed from `code`.
fn add_interpolation(
    expression: &Expression,
    kind: Option<PartKind>,
    code: Code,
    names: &mut Vec<Name>,
) {
    match (kind, &expression.form) {
        (Some(PartKind::Url), _) => add_expression(expression, Position::Route, code, names),
        (Some(PartKind::Message), _) => add_expression(expression, Position::Message, code, names),
        (Some(PartKind::UrlWithQuery), Form::Tuple(items)) => {
            for (index, item) in items.iter().enumerate() {
                let position = if index == 0 { Position::Route } else { Position::Other };
                add_expression(item, position, code, names);
            }
        }
        _ => add_expression(expression, Position::Other, code, names),
    }
}

fn add_expression(expression: &Expression, position: Position, code: Code, names: &mut Vec<Name>) {
    match &expression.form {
        Form::Name(_) | Form::Enclosed(_) => add_call(expression, &[], position, code, names),
        Form::Apply(atoms) => {
            if let [function, arguments @ ..] = &atoms[..] {
                add_call(function, arguments, position, code, names);
            }
        }
        Form::List(items) | Form::Tuple(items) => {
            for item in items {
                add_expression(item, Position::Other, code, names);
            }
        }
        Form::Fields(record, _) => add_expression(record, Position::Other, code, names),
        Form::Operator(_) | Form::Number(_) | Form::String(_) => {}
    }
}

fn add_call(
    function: &Expression,
    arguments: &[Expression],
    position: Position,
    code: Code,
    names: &mut Vec<Name>,
) {
    let mut last_position = Position::Other;
    match function.form {
        Form::Name(written) | Form::Enclosed(written) if is_name(written) => {
            let mut name = Name::new(written, code.start + function.range.start, position);
            name.argument_ends = argument_ends(code, function, arguments);
            if name.is_constructor() {
                last_position = Position::LastArgumentOf(name.text.clone());
            }
            names.push(name);
        }
        Form::Name(_) | Form::Enclosed(_) => {}
        _ => add_expression(function, Position::Other, code, names),
    }
    let Some((last, others)) = arguments.split_last() else { return };
    for argument in others {
        add_expression(argument, Position::Other, code, names);
    }
    add_expression(last, last_position, code, names);
}

/// An expression's range leaves out its parentheses. As many close after it as open before it.
fn argument_ends(code: Code, function: &Expression, arguments: &[Expression]) -> Vec<usize> {
    let mut ends = Vec::new();
    let mut end = function.range.end;
    for argument in arguments {
        let opened =
            code.text.get(end..argument.range.start).map_or(0, |gap| gap.matches('(').count());
        let closers = code.text[argument.range.end..].match_indices(')').take(opened);
        end = argument.range.end + closers.last().map_or(0, |(offset, _)| offset + ")".len());
        ends.push(code.start + end);
    }
    ends
}

/// Hamlet also reads an operator or a section in parentheses as one name.
fn is_name(written: &str) -> bool {
    written.split('.').all(|part| {
        part.starts_with(|c: char| c.is_alphabetic() || c == '_') && part.chars().all(is_name_char)
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use offside_markup::{FileKind, Source};

    use super::*;

    fn describe(text: &str, names: &[Name]) -> String {
        let mut described = String::new();
        for name in names {
            assert_eq!(&text[name.range.clone()], name.text);
            let qualifier = name.qualifier.as_ref().map_or(String::new(), |it| format!("{it}."));
            described +=
                &format!("{qualifier}{} {} {:?}\n", name.text, name.arguments(), name.position);
        }
        described
    }

    #[test]
    fn hamlet_has_free_variables_and_constructors() {
        let text = "$forall Jar n <- jars\n  <a href=@{ShelfR n $ LidR 2}>_{Msg.Open (size n)}\n\
            <a href=@?{(HomeR, query)}>#{(total) + 1}";
        let source = Source::parse(FileKind::Hamlet, text, DEFAULT_MAX_DEPTH);
        expect![[r#"
            Jar 0 Other
            jars 0 Other
            ShelfR 2 Route
            LidR 1 LastArgumentOf("ShelfR")
            Msg.Open 1 Message
            size 1 LastArgumentOf("Open")
            HomeR 0 Route
            query 0 Other
            total 0 Other
        "#]]
        .assert_eq(&describe(text, &names(&source.blocks()[0])));
    }

    #[test]
    fn a_script_has_the_names_in_its_interpolations() {
        let text = "if (é) { load('@{JarR jar}', #{toJSON n}) } @{ unclosed";
        expect![[r#"
            JarR 1 Route
            jar 0 LastArgumentOf("JarR")
            toJSON 1 Other
            n 0 Other
        "#]]
        .assert_eq(&describe(text, &names_in_text(text, 0..text.len())));
    }
}
