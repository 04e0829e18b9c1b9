//! Builds a tree token by token, with a stack of the nodes that are still open.

use smol_str::SmolStr;

use super::{At, Children, Node, Opening, Token};
use crate::dialect::Dialect;
use crate::fault::FaultKind;

/// A node that is still open for children.
pub(crate) struct Frame {
    pub token: Token,
    pub content_column: Option<u32>,
    /// The next token sets the content column.
    pub pending: bool,
    /// The leading children, taken from the old tree.
    reused: Children,
    /// The children parsed after those.
    parsed: Vec<Node>,
}

impl Frame {
    fn new(token: Token, content_column: Option<u32>) -> Frame {
        let pending = token.opening == Opening::Pending;
        Frame { token, content_column, pending, reused: Children::default(), parsed: vec![] }
    }

    fn reopen(old: &OpenNode) -> Frame {
        Frame {
            token: old.at.token().clone(),
            content_column: if old.pending { None } else { old.at.content_column() },
            pending: old.pending,
            reused: old.at.children().slice(0..old.closed_children),
            parsed: vec![],
        }
    }

    /// Whether the tokens that follow are parsed the same way in this frame as they were in `old`.
    fn agrees_with(&self, old: &OpenNode) -> bool {
        self.pending == old.pending
            && (self.pending || self.content_column == old.at.content_column())
            && name_and_inline(&self.token) == name_and_inline(old.at.token())
    }

    fn close(self, rest: &Children) -> Node {
        let children = self.reused.join(&Children::from_nodes(self.parsed)).join(rest);
        Node::new(self.token, self.content_column, children)
    }
}

/// Returns the properties of an element that decide which end tags close it.
fn name_and_inline(token: &Token) -> Option<(&SmolStr, bool)> {
    token.element().map(|element| (&element.name, element.is_inline()))
}

/// A node of a finished tree, in the state it had while it was open after some token.
pub(crate) struct OpenNode<'a> {
    at: At<'a>,
    /// How many of its children were complete by then.
    closed_children: usize,
    /// The index of its first child that had not started by then.
    next_child: usize,
    pending: bool,
}

impl OpenNode<'_> {
    fn remaining_children(&self) -> Children {
        self.at.children().slice(self.next_child..usize::MAX)
    }
}

/// Returns the nodes that were open after the last token of `path`, outermost first.
pub(crate) fn open_after<'a>(path: &[At<'a>]) -> Vec<OpenNode<'a>> {
    let mut open: Vec<OpenNode> = path
        .array_windows()
        .map(|&[parent, child]| OpenNode {
            at: parent,
            closed_children: child.index,
            next_child: child.index + 1,
            pending: false,
        })
        .collect();
    let Some(&last) = path.last() else { return open };
    if last.token().opening != Opening::No {
        let pending = last.token().opening == Opening::Pending;
        open.push(OpenNode { at: last, closed_children: 0, next_child: 0, pending });
        return open;
    }
    if last.closes_parent() {
        open.pop();
    }
    if let Some(innermost) = open.last_mut() {
        innermost.closed_children += 1;
    }
    open
}

pub(crate) struct Builder {
    dialect: Dialect,
    root: Frame,
    open: Vec<Frame>,
    /// State whose meaning is up to the language. Each token records it, so set it before adding the token.
    pub mode: u32,
}

impl Builder {
    pub(crate) fn new(dialect: Dialect) -> Builder {
        Builder { dialect, root: Frame::new(Token::root(), None), open: vec![], mode: 0 }
    }

    /// Restores the builder to the state in which the nodes `open` were open.
    pub(crate) fn resume(dialect: Dialect, open: &[OpenNode], mode: u32) -> Builder {
        let mut frames = open.iter().map(Frame::reopen);
        let root = frames.next().unwrap_or_else(|| Frame::new(Token::root(), None));
        Builder { dialect, root, open: frames.collect(), mode }
    }

    /// How many nodes are open, not counting the root.
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// The open node at `depth`; the root is at 0.
    pub(crate) fn frame(&mut self, depth: usize) -> &mut Frame {
        if depth == 0 { &mut self.root } else { &mut self.open[depth - 1] }
    }

    pub(crate) fn top(&mut self) -> &mut Frame {
        self.frame(self.depth())
    }

    /// Returns the depth of the innermost open element that an end tag with this name matches.
    pub(crate) fn depth_of(&self, name: &str) -> Option<usize> {
        let index = self.open.iter().rposition(|frame| {
            frame.token.element().is_some_and(|open| self.dialect.same_name(name, &open.name))
        })?;
        Some(index + 1)
    }

    /// Adds a token without children.
    pub(crate) fn leaf(&mut self, mut token: Token) {
        token.mode = self.mode;
        self.top().parsed.push(Node::new(token, None, Children::default()));
    }

    /// Whether one more node may be opened.
    pub(crate) fn has_room(&self) -> bool {
        self.depth() < self.dialect.max_depth
    }

    /// Adds a token whose children follow. Past the nesting limit it becomes a leaf, with an error.
    pub(crate) fn open(&mut self, mut token: Token, opening: Opening, content_column: Option<u32>) {
        if !self.has_room() {
            token.add_fault(FaultKind::NestingTooDeep);
            return self.leaf(token);
        }
        token.opening = opening;
        token.mode = self.mode;
        self.open.push(Frame::new(token, content_column));
    }

    /// Closes open nodes until `depth` are left.
    pub(crate) fn close_to(&mut self, depth: usize) {
        while self.depth() > depth {
            self.close_with(&Children::default());
        }
    }

    fn close_with(&mut self, rest: &Children) {
        if let Some(frame) = self.open.pop() {
            let node = frame.close(rest);
            self.top().parsed.push(node);
        }
    }

    pub(crate) fn finish(mut self, end: Token) -> Node {
        self.close_to(0);
        self.leaf(end);
        self.root.close(&Children::default())
    }

    /// Whether the rest of the text would be parsed as it was when the nodes `open` were open.
    pub(crate) fn agrees_with(&self, open: &[OpenNode], mode: u32) -> bool {
        let frames = std::iter::once(&self.root).chain(&self.open);
        self.mode == mode
            && open.len() == self.depth() + 1
            && frames.zip(open).all(|(frame, old)| frame.agrees_with(old))
    }

    /// Finishes the tree with the rest of the old one. The builder must agree with `open`.
    pub(crate) fn splice(mut self, open: &[OpenNode]) -> Node {
        for old in open[1..].iter().rev() {
            self.top().content_column = old.at.content_column();
            self.close_with(&old.remaining_children());
        }
        self.root.close(&open[0].remaining_children())
    }
}
