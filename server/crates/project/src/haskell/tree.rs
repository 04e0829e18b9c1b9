//! A declaration's tokens, nested by brackets and layout.
//!
//! The nodes are stored in preorder, so a slice is a run of siblings with all their descendants.

use std::ops::Range;

use offside_markup::haskell_lexer::QUOTE_CLOSER;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Variable,
    /// Any name with a capital, so also a type or a module.
    Constructor,
    Keyword,
    /// Includes the reserved operators, such as `=` and `->`.
    Operator,
    Punctuation,
    String,
    Quote,
    /// A number, a character, or the quote mark of a name.
    Other,
    Parentheses,
    Brackets,
    Braces,
    /// What follows a layout keyword. Its children are items.
    Block(BlockKind),
    /// One declaration, statement or alternative.
    Item,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockKind {
    Let,
    /// After `where`, and the top level.
    Declarations,
    Do,
    /// After `mdo` or `rec`.
    RecursiveDo,
    /// After `of`, `\case` or `\cases`.
    Alternatives,
    /// The guards of a multi-way `if`, as one item.
    Guards,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node<'a> {
    pub kind: Kind,
    /// A token's text. For a name or a quasi-quote, the name without its module.
    pub text: &'a str,
    pub start: usize,
    pub end: usize,
    pub descendants: usize,
}

impl<'a> Node<'a> {
    pub(super) fn leaf(kind: Kind, text: &'a str, range: Range<usize>) -> Node<'a> {
        Node { kind, text, start: range.start, end: range.end, descendants: 0 }
    }

    /// Whether this is the keyword, operator or punctuation `text`.
    pub(super) fn is(&self, text: &str) -> bool {
        self.text == text && matches!(self.kind, Kind::Keyword | Kind::Operator | Kind::Punctuation)
    }

    /// Whether this is the variable `word`, which is a keyword only in some positions.
    pub(super) fn is_word(&self, word: &str) -> bool {
        self.kind == Kind::Variable && self.text == word
    }

    /// Returns the range of a name without its module.
    pub(super) fn name_range(&self) -> Range<usize> {
        self.end.saturating_sub(self.text.len()).max(self.start)..self.end
    }

    pub(super) fn quote_body(&self, text: &str) -> Range<usize> {
        let quote = &text[self.start..self.end];
        let body = quote.split_once('|').map_or("", |(_, body)| body);
        let start = self.end - body.len();
        start..start + body.strip_suffix(QUOTE_CLOSER).unwrap_or(body).len()
    }
}

/// A node with its children.
#[derive(Clone, Copy)]
pub(super) struct Tree<'a> {
    pub node: &'a Node<'a>,
    pub children: Siblings<'a>,
}

impl<'a> std::ops::Deref for Tree<'a> {
    type Target = Node<'a>;

    fn deref(&self) -> &Node<'a> {
        self.node
    }
}

/// A run of sibling nodes. As an iterator, it is the siblings that are still to come.
#[derive(Clone, Copy, Default)]
pub(super) struct Siblings<'a>(pub &'a [Node<'a>]);

impl<'a> Iterator for Siblings<'a> {
    type Item = Tree<'a>;

    fn next(&mut self) -> Option<Tree<'a>> {
        let (node, rest) = self.0.split_first()?;
        let (children, rest) = rest.split_at(node.descendants);
        self.0 = rest;
        Some(Tree { node, children: Siblings(children) })
    }
}

impl<'a> Siblings<'a> {
    pub(super) fn first(mut self) -> Option<Tree<'a>> {
        self.next()
    }

    pub(super) fn rest(mut self) -> Siblings<'a> {
        self.next();
        self
    }

    /// Returns the only sibling, if there is exactly one.
    pub(super) fn only(mut self) -> Option<Tree<'a>> {
        let first = self.next()?;
        if self.0.is_empty() { Some(first) } else { None }
    }

    pub(super) fn starts_with(self, text: &str) -> bool {
        self.0.first().is_some_and(|node| node.is(text))
    }

    pub(super) fn range(self) -> Option<Range<usize>> {
        Some(self.first()?.start..self.last()?.end)
    }

    /// Splits before the first sibling that satisfies `predicate`, or else at the end.
    pub(super) fn split_before(self, predicate: impl Fn(&Node) -> bool) -> (Self, Self) {
        let mut index = 0;
        while let Some(node) = self.0.get(index)
            && !predicate(node)
        {
            index += 1 + node.descendants;
        }
        let (before, after) = self.0.split_at(index);
        (Siblings(before), Siblings(after))
    }

    /// Returns the siblings before the first `separator`, or all of them.
    pub(super) fn before(self, separator: &str) -> Siblings<'a> {
        self.split_before(|node| node.is(separator)).0
    }

    pub(super) fn split_once(self, separator: &str) -> Option<(Self, Self)> {
        let (before, after) = self.split_before(|node| node.is(separator));
        if after.0.is_empty() { None } else { Some((before, after.rest())) }
    }

    /// Returns the runs between the separators, of which there is at least one.
    pub(super) fn split(self, separator: &'static str) -> impl Iterator<Item = Siblings<'a>> {
        let mut rest = Some(self);
        std::iter::from_fn(move || {
            let run = rest.take()?;
            let Some((before, after)) = run.split_once(separator) else { return Some(run) };
            rest = Some(after);
            Some(before)
        })
    }

    /// Returns the contents of each item of the block after `where`.
    pub(super) fn where_items(self) -> impl Iterator<Item = Siblings<'a>> + Clone {
        let block = self.split_once("where").and_then(|(_, after)| after.first());
        block.map_or(Siblings::default(), |block| block.children).map(|item| item.children)
    }
}
