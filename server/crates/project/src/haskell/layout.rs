//! Splits a module into top-level declarations, and applies the layout rule to each.
//!
//! Haskell also closes a block wherever the next token would be a syntax error. Here the tokens that
//! do so in practice close it: a closing bracket, a comma, `in`, `then`, `else` and `where`.

use std::iter::Peekable;

use offside_text::lines::{column_after, line_start};

use super::tokens::{Token, Tokens};
use super::tree::{BlockKind, Kind, Node, Siblings};

/// Deeper brackets and blocks stay flat, which bounds every recursion over a tree.
const MAX_DEPTH: usize = 200;

/// Reads a module one top-level declaration at a time, so an error affects only its own.
pub(super) struct TopLevel<'a> {
    tokens: Peekable<Tokens<'a>>,
    /// The least indentation of any declaration after the module's header.
    indent: u32,
    builder: Builder<'a>,
}

impl<'a> TopLevel<'a> {
    /// `start` must be the start of a line.
    pub(super) fn new(text: &'a str, start: usize) -> TopLevel<'a> {
        let builder = Builder { text, ..Builder::default() };
        TopLevel { tokens: Tokens::new(text, start).peekable(), indent: u32::MAX, builder }
    }

    /// Returns the next declaration as an item, or as several if semicolons separate them.
    pub(super) fn next_items(&mut self) -> Option<Siblings<'_>> {
        let first = self.tokens.next()?;
        let is_header = first.node.is("module");
        self.indent = self.indent.min(first.indent.unwrap_or(u32::MAX));
        self.builder.start(first.node.start, self.indent);
        self.builder.add(first);
        while let Some(token) = self.tokens.next_if(|next| {
            !starts_declaration(next, self.indent) || (is_header && next.node.is("("))
        }) {
            if is_header && token.node.is("where") {
                self.tokens.next_if(|next| next.node.is("{"));
                self.indent = u32::MAX;
                break;
            }
            self.builder.add(token);
        }
        self.builder.close_to(0);
        Some(Siblings(&self.builder.nodes[1..]))
    }
}

fn starts_declaration(token: &Token, top_indent: u32) -> bool {
    // Layout does not apply between a record's braces, and a header's `where` may be anywhere.
    token.indent.is_some_and(|indent| indent <= top_indent)
        && !["}", ",", ")", "where"].iter().any(|text| token.node.is(text))
}

/// A node whose end has not been reached.
struct OpenNode {
    index: usize,
    kind: Kind,
    /// The column of the items, in a block without braces.
    column: Option<u32>,
    /// In an item, a comma now separates guards or the names of a signature.
    is_in_head: bool,
    /// How many `if`s among the children still lack their `else`.
    open_ifs: usize,
}

#[derive(Default)]
struct Builder<'a> {
    text: &'a str,
    nodes: Vec<Node<'a>>,
    open: Vec<OpenNode>,
    /// The block that the previous token announces.
    next_block: Option<BlockKind>,
    /// How many nodes there were when the last node was closed, if that was a `let` block.
    let_end: Option<usize>,
    /// The end of the previous token.
    end: usize,
    /// An offset on the current line and its column, so that no line is measured twice.
    measured: Option<(usize, u32)>,
}

impl<'a> Builder<'a> {
    fn start(&mut self, offset: usize, column: u32) {
        self.nodes.clear();
        self.next_block = None;
        self.open_node(Kind::Block(BlockKind::Declarations), offset, Some(column));
    }

    fn add(&mut self, token: Token<'a>) {
        let node = token.node;
        if let Some(indent) = token.indent {
            self.measured = Some((node.start, indent));
        }
        let depth = self.open.len();
        if let Some(kind) = self.next_block.take()
            && depth < MAX_DEPTH
            && (kind != BlockKind::Guards || node.is("|"))
        {
            if node.is("{") {
                self.open_node(Kind::Block(kind), node.start, None);
                self.end = node.end;
                return;
            }
            self.open_block(kind, node.start);
        }
        if let Some(indent) = token.indent
            && self.open.len() == depth
        {
            self.start_line(&node, indent);
        }
        match node.kind {
            Kind::Punctuation => self.add_punctuation(node),
            Kind::Keyword => self.add_keyword(node),
            _ => self.add_leaf(node),
        }
        self.end = node.end;
    }

    /// Opens a block whose first token is at `offset`, unless that is too far left to be in it.
    fn open_block(&mut self, kind: BlockKind, offset: usize) {
        let (from, column) = self.measured.unwrap_or_else(|| (line_start(self.text, offset), 0));
        let column = column_after(column, &self.text[from..offset]);
        self.measured = Some((offset, column));
        if let Some((depth, outer)) = self.layout_context() {
            // `NondecreasingIndentation` lets a `do` continue in the column of the one around it.
            let is_nested_do = kind == BlockKind::Do && self.open[depth].kind == Kind::Block(kind);
            if column < outer || (column == outer && !is_nested_do) {
                return;
            }
        }
        if kind == BlockKind::Guards
            && let Some(parent) = self.open.last_mut()
        {
            parent.open_ifs = parent.open_ifs.saturating_sub(1);
        }
        self.open_node(Kind::Block(kind), offset, Some(column));
    }

    /// Returns the depth and column of the innermost block, unless braces suspend layout.
    fn layout_context(&self) -> Option<(usize, u32)> {
        let depth = self.innermost(|open| matches!(open.kind, Kind::Block(_) | Kind::Braces))?;
        Some((depth, self.open[depth].column?))
    }

    /// Closes the blocks and the item that end before a line that starts with `first`.
    fn start_line(&mut self, first: &Node, indent: u32) {
        while let Some((depth, column)) = self.layout_context()
            && depth > 0
            && indent <= column
        {
            let is_guards = self.open[depth].kind == Kind::Block(BlockKind::Guards);
            if indent < column || first.is("where") || is_infix(first) && !is_guards {
                self.close_to(depth);
                continue;
            }
            if !is_guards && !["then", "else", "of", "in"].iter().any(|text| first.is(text)) {
                self.close_to(depth + 1);
            }
            return;
        }
    }

    fn add_punctuation(&mut self, node: Node<'a>) {
        match node.text {
            "(" => self.open_bracket(Kind::Parentheses, node),
            "[" => self.open_bracket(Kind::Brackets, node),
            "{" => self.open_bracket(Kind::Braces, node),
            ")" => self.close_bracket(node, |open| open.kind == Kind::Parentheses),
            "]" => self.close_bracket(node, |open| open.kind == Kind::Brackets),
            "}" => self.close_bracket(node, |open| match open.kind {
                Kind::Block(_) => open.column.is_none(),
                kind => kind == Kind::Braces,
            }),
            ";" => {
                if let Some(depth) = self.innermost(|open| matches!(open.kind, Kind::Block(_))) {
                    self.close_to(depth + 1);
                }
            }
            "," => {
                self.close_blocks_while(|kind, item| kind == BlockKind::Do || !item.is_in_head);
                self.add_leaf(node);
            }
            _ => self.add_leaf(node),
        }
    }

    fn add_keyword(&mut self, node: Node<'a>) {
        match node.text {
            "in" => self.close_let(),
            "where" => self.close_blocks_while(|kind, _| {
                matches!(kind, BlockKind::Do | BlockKind::RecursiveDo | BlockKind::Guards)
            }),
            "then" | "else" => {
                if let Some(depth) = self.innermost(|open| open.open_ifs > 0) {
                    self.close_to(depth + 1);
                    self.open[depth].open_ifs -= usize::from(node.text == "else");
                }
            }
            _ => {}
        }
        self.add_leaf(node);
    }

    fn add_leaf(&mut self, node: Node<'a>) {
        self.open_item(node.start);
        let follows_lambda = self.nodes.last().is_some_and(|previous| previous.is("\\"));
        let starts_item = self.nodes.last().is_some_and(|previous| previous.kind == Kind::Item);
        self.nodes.push(node);
        let [.., grandparent, parent] = &mut self.open[..] else { return };
        let is_statement = starts_item && grandparent.kind == Kind::Block(BlockKind::Do);
        match (node.kind, node.text) {
            (Kind::Operator, "|") => parent.is_in_head = true,
            (Kind::Operator, "=" | "->") => parent.is_in_head = false,
            (Kind::Keyword, "if") => {
                parent.open_ifs += 1;
                self.next_block = Some(BlockKind::Guards);
            }
            (Kind::Keyword, "let") => self.next_block = Some(BlockKind::Let),
            (Kind::Keyword, "where") => self.next_block = Some(BlockKind::Declarations),
            (Kind::Keyword, "do") => self.next_block = Some(BlockKind::Do),
            (Kind::Keyword, "mdo") => self.next_block = Some(BlockKind::RecursiveDo),
            (Kind::Keyword, "of") => self.next_block = Some(BlockKind::Alternatives),
            (Kind::Keyword, "case") | (Kind::Variable, "cases") if follows_lambda => {
                self.next_block = Some(BlockKind::Alternatives);
            }
            // Without `RecursiveDo`, `rec` is a variable that a statement may bind.
            (Kind::Variable, "rec")
                if is_statement && !self.text[node.end..].trim_start().starts_with("<-") =>
            {
                self.next_block = Some(BlockKind::RecursiveDo);
            }
            _ => {}
        }
    }

    /// Closes the block of the `let` that an `in` belongs to, unless it is closed already.
    fn close_let(&mut self) {
        if self.let_end == Some(self.nodes.len()) {
            return;
        }
        if let Some(depth) = self.innermost(|open| open.kind == Kind::Block(BlockKind::Let)) {
            self.close_to(depth);
        }
    }

    /// Closes the innermost block without braces for as long as it and its item satisfy `predicate`.
    fn close_blocks_while(&mut self, predicate: impl Fn(BlockKind, &OpenNode) -> bool) {
        while let [_, .., block, item] = &self.open[..]
            && let Kind::Block(kind) = block.kind
            && block.column.is_some()
            && predicate(kind, item)
        {
            self.close_to(self.open.len() - 2);
        }
    }

    fn open_bracket(&mut self, kind: Kind, node: Node<'a>) {
        if self.open.len() >= MAX_DEPTH {
            return self.add_leaf(node);
        }
        self.open_item(node.start);
        self.open_node(kind, node.start, None);
    }

    fn close_bracket(&mut self, node: Node<'a>, is_opener: impl Fn(&OpenNode) -> bool) {
        let Some(depth) = self.innermost(is_opener) else { return self.add_leaf(node) };
        self.close_to(depth + 1);
        self.end = node.end;
        self.close_to(depth);
    }

    /// Opens an item at `offset`, if the innermost block has none open.
    fn open_item(&mut self, offset: usize) {
        if self.open.last().is_some_and(|open| matches!(open.kind, Kind::Block(_))) {
            self.open_node(Kind::Item, offset, None);
        }
    }

    fn open_node(&mut self, kind: Kind, offset: usize, column: Option<u32>) {
        let index = self.nodes.len();
        self.nodes.push(Node::leaf(kind, "", offset..offset));
        self.open.push(OpenNode { index, kind, column, is_in_head: true, open_ifs: 0 });
    }

    /// Closes nodes until only `depth` of them are open.
    fn close_to(&mut self, depth: usize) {
        let count = self.nodes.len();
        for open in self.open.drain(depth..).rev() {
            let node = &mut self.nodes[open.index];
            node.end = self.end.max(node.start);
            node.descendants = count - open.index - 1;
            self.let_end =
                if open.kind == Kind::Block(BlockKind::Let) { Some(count) } else { None };
        }
    }

    fn innermost(&self, predicate: impl Fn(&OpenNode) -> bool) -> Option<usize> {
        self.open.iter().rposition(predicate)
    }
}

/// Whether `node` is an operator that cannot start an item.
fn is_infix(node: &Node) -> bool {
    node.is("`")
        || (node.kind == Kind::Operator
            && !matches!(node.text, "!" | "~" | "-" | "$" | "$$" | "\\"))
}
