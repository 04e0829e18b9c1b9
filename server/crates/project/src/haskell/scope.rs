//! Finds the local names in scope at an offset, by descending to it from its declaration.

use offside_markup::hamlet::is_name_char;
use offside_text::lines::line_start;

use super::facts::Scope;
use super::layout::TopLevel;
use super::patterns::{Binding, BindingGroup, bind_pattern};
use super::tree::{BlockKind, Kind, Siblings, Tree};

/// Returns the local names that a splice or quasi-quote at `offset` can use.
///
/// For a quasi-quote, pass its start: an unindented `name :: Type` in its body before `offset`
/// would be taken for a declaration.
pub fn scope_at(text: &str, offset: usize) -> Scope {
    let offset = text.floor_char_boundary(offset);
    scope_from(text, nearby_declaration(text, offset), offset)
        .or_else(|| scope_from(text, 0, offset))
        .unwrap_or_default()
}

/// Returns the start of the last unindented signature or instance before `offset`, or else 0.
///
/// Not any unindented line will do, because quasi-quotes are full of them.
fn nearby_declaration(text: &str, offset: usize) -> usize {
    let mut start = line_start(text, offset);
    while start > 0 {
        let line = &text[start..];
        let after_name = line.trim_start_matches(is_name_char);
        let is_signature = after_name.len() < line.len() && after_name.starts_with(" :: ");
        if is_signature || line.starts_with("instance ") {
            break;
        }
        start = line_start(text, start - 1);
    }
    start
}

/// Reads declarations from `start` on. Returns `None` if that turns out to be in a quote or comment.
fn scope_from(text: &str, start: usize, offset: usize) -> Option<Scope> {
    let mut top_level = TopLevel::new(text, start);
    while let Some(mut items) = top_level.next_items() {
        if start > 0 && has_stray_closer(text, items) {
            return None;
        }
        if let Some(item) = items.find(|item| offset < item.end) {
            return Some(scope_in(item, offset));
        }
    }
    Some(Scope::default())
}

/// Returns the scope at each of the ascending `offsets`, and reads the module only once.
pub(crate) fn scopes_at(text: &str, offsets: &[usize]) -> Vec<Scope> {
    let mut scopes = Vec::new();
    let mut top_level = TopLevel::new(text, 0);
    while scopes.len() < offsets.len()
        && let Some(items) = top_level.next_items()
    {
        for item in items {
            let inside = offsets[scopes.len()..].iter().take_while(|&&offset| offset < item.end);
            scopes.extend(inside.map(|&offset| scope_in(item, offset)));
        }
    }
    scopes.resize_with(offsets.len(), Scope::default);
    scopes
}

fn scope_in(declaration: Tree, offset: usize) -> Scope {
    let mut descent = Descent { offset, scope: Scope::default() };
    if declaration.start <= offset {
        descent.top_level(declaration.children);
    }
    let mut scope = descent.scope;
    scope.binders.reverse();
    scope.wildcards.reverse();
    scope
}

fn has_stray_closer(text: &str, items: Siblings) -> bool {
    items.0.iter().any(|node| {
        let next = text.as_bytes().get(node.end);
        node.kind == Kind::Operator
            && matches!(
                (node.text.as_bytes(), next),
                ([.., b'|'], Some(b']')) | ([.., b'-'], Some(b'}'))
            )
    })
}

struct Descent {
    offset: usize,
    /// Outermost first.
    scope: Scope,
}

/// The size of a scope, to return to when a branch of an expression ends.
#[derive(Clone, Copy)]
struct Mark {
    binders: usize,
    wildcards: usize,
}

impl Descent {
    fn is_in(&self, nodes: Siblings) -> bool {
        nodes.range().is_some_and(|range| range.contains(&self.offset))
    }

    fn top_level(&mut self, item: Siblings) {
        if item.starts_with("instance") || item.starts_with("class") {
            if let Some(method) = item.where_items().find(|&method| self.is_in(method)) {
                self.binding(method);
            }
        } else {
            self.binding(item);
        }
    }

    fn binding(&mut self, item: Siblings) {
        match Binding::of(item) {
            Some(Binding::Function { parameters, body, .. }) => {
                for patterns in parameters {
                    bind_pattern(patterns, &mut self.scope);
                }
                self.body(body, "=");
            }
            Some(Binding::Pattern { body, .. }) => self.body(body, "="),
            Some(Binding::Signature(_)) | None => self.expression(item),
        }
    }

    /// Binds the names of a `let` or `where`, and descends if the offset is in one of its items.
    fn declarations<'a>(&mut self, mut items: impl Iterator<Item = Siblings<'a>> + Clone) {
        self.bind_declarations(items.clone());
        if let Some(item) = items.find(|&item| self.is_in(item)) {
            self.binding(item);
        }
    }

    fn bind_declarations<'a>(&mut self, items: impl Iterator<Item = Siblings<'a>>) {
        let mut group = BindingGroup::default();
        for item in items {
            group.add(item);
        }
        group.finish(&mut self.scope);
    }

    /// Descends into a right-hand side, in which `arrow` precedes each result.
    fn body(&mut self, body: Siblings, arrow: &str) {
        self.declarations(body.where_items());
        let Some(branch) = body.before("where").split("|").find(|&branch| self.is_in(branch))
        else {
            return;
        };
        let (guards, result) = branch.split_before(|node| node.is(arrow));
        self.statements(guards.split(","));
        if self.is_in(result) {
            self.expression(result);
        }
    }

    /// Binds the names of the statements before the offset, and descends into the one around it.
    fn statements<'a>(&mut self, statements: impl Iterator<Item = Siblings<'a>>) {
        for statement in statements {
            if self.is_in(statement) {
                return self.expression(statement);
            }
            self.bind_statement(statement);
        }
    }

    fn bind_statement(&mut self, statement: Siblings) {
        if let Some((pattern, _)) = statement.split_once("<-") {
            return bind_pattern(pattern, &mut self.scope);
        }
        let Some(block) = statement.rest().only() else { return };
        match block.kind {
            Kind::Block(BlockKind::Let) => {
                self.bind_declarations(block.children.map(|item| item.children));
            }
            Kind::Block(BlockKind::RecursiveDo) if !statement.starts_with("mdo") => {
                for item in block.children {
                    self.bind_statement(item.children);
                }
            }
            _ => {}
        }
    }

    /// A lambda or a `let` reaches to the end of `nodes`, or of its part of an `if` or `case`.
    fn expression(&mut self, mut nodes: Siblings) {
        let mut marks = vec![];
        while let Some(tree) = nodes.next()
            && tree.start <= self.offset
        {
            if self.offset < tree.end {
                return self.group(tree);
            }
            match (tree.kind, tree.text) {
                (Kind::Block(BlockKind::Let), _) => self.group(tree),
                (Kind::Operator, "\\") => nodes = self.lambda(nodes),
                (Kind::Keyword, "if" | "case") => marks.push(self.mark()),
                (Kind::Keyword, "then") => self.return_to(marks.last().copied()),
                (Kind::Keyword, "else" | "of") => self.return_to(marks.pop()),
                _ => {}
            }
        }
    }

    /// Binds the parameters that follow a backslash, and returns the rest.
    fn lambda<'a>(&mut self, nodes: Siblings<'a>) -> Siblings<'a> {
        let (parameters, rest) = nodes.split_before(|node| {
            node.is("->") || node.is("\\") || matches!(node.kind, Kind::Block(_))
        });
        if rest.starts_with("->") {
            bind_pattern(parameters, &mut self.scope);
        }
        rest
    }

    fn group(&mut self, tree: Tree) {
        let mut items = tree.children.map(|item| item.children);
        match tree.kind {
            Kind::Block(BlockKind::Let | BlockKind::Declarations) => self.declarations(items),
            Kind::Block(BlockKind::Do) => self.statements(items),
            Kind::Block(BlockKind::RecursiveDo) => {
                for statement in items.clone() {
                    self.bind_statement(statement);
                }
                if let Some(statement) = items.find(|&item| self.is_in(item)) {
                    self.expression(statement);
                }
            }
            Kind::Block(BlockKind::Alternatives | BlockKind::Guards) => {
                if let Some(item) = items.find(|&item| self.is_in(item)) {
                    let (pattern, body) = item.split_before(|node| node.is("->") || node.is("|"));
                    bind_pattern(pattern, &mut self.scope);
                    self.body(body, "->");
                }
            }
            Kind::Brackets => self.list(tree.children),
            _ => self.elements(tree.children),
        }
    }

    fn list(&mut self, contents: Siblings) {
        let Some((result, qualifiers)) = contents.split_once("|") else {
            return self.elements(contents);
        };
        self.statements(qualifiers.split("|").flat_map(|branch| branch.split(",")));
        if self.is_in(result) {
            self.expression(result);
        }
    }

    fn elements(&mut self, contents: Siblings) {
        if let Some(element) = contents.split(",").find(|&element| self.is_in(element)) {
            self.expression(element);
        }
    }

    fn mark(&self) -> Mark {
        Mark { binders: self.scope.binders.len(), wildcards: self.scope.wildcards.len() }
    }

    fn return_to(&mut self, mark: Option<Mark>) {
        if let Some(mark) = mark {
            self.scope.binders.truncate(mark.binders);
            self.scope.wildcards.truncate(mark.wildcards);
        }
    }
}
