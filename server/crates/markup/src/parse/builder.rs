//! The stack of open nodes, from which the tree grows.

use crate::tree::{Opening, Token};
use crate::{At, Children, Dialect, Element, FaultKind, Node};

pub(crate) struct Frame {
    pub token: Token,
    pub content_column: Option<u32>,
    /// Its content column is the next token's.
    pub pending: bool,
    /// The children taken over from the old tree.
    kept: Children,
    fresh: Vec<Node>,
}

impl Frame {
    fn new(token: Token, content_column: Option<u32>) -> Frame {
        let pending = token.opening == Opening::Pending;
        Frame { token, content_column, pending, kept: Children::default(), fresh: vec![] }
    }

    fn close(self, rest: &Children) -> Node {
        let children = self.kept.join(&Children::from_nodes(self.fresh)).join(rest);
        Node::new(self.token, self.content_column, children)
    }
}

/// A node of a finished tree, as it stood open after one of its tokens was read.
pub(super) struct OpenNode<'a> {
    at: At<'a>,
    /// How many children it had closed by then.
    closed: usize,
    /// Its first child after those, and after the one that was open in it.
    next: usize,
    pending: bool,
}

/// The nodes that were open after the last token of `path`, outermost first.
pub(super) fn open_after<'a>(path: &[At<'a>]) -> Vec<OpenNode<'a>> {
    let mut open: Vec<OpenNode> = path
        .windows(2)
        .map(|pair| OpenNode {
            at: pair[0],
            closed: pair[1].index,
            next: pair[1].index + 1,
            pending: false,
        })
        .collect();
    let Some(&last) = path.last() else { return open };
    if last.token().opening != Opening::No {
        let pending = last.token().opening == Opening::Pending;
        open.push(OpenNode { at: last, closed: 0, next: 0, pending });
        return open;
    }
    if last.closes_parent() {
        open.pop();
    }
    if let Some(innermost) = open.last_mut() {
        innermost.closed += 1;
    }
    open
}

pub(crate) struct Builder {
    dialect: Dialect,
    root: Frame,
    open: Vec<Frame>,
    /// The reader's own state. Each token records it, so set it before adding the token.
    pub mode: u32,
}

impl Builder {
    pub(super) fn new(dialect: Dialect) -> Builder {
        Builder { dialect, root: Frame::new(Token::root(), None), open: vec![], mode: 0 }
    }

    /// The builder as it was when `open` were open.
    pub(super) fn resume(dialect: Dialect, open: &[OpenNode], mode: u32) -> Builder {
        let mut frames = open.iter().map(|old| Frame {
            token: old.at.token().clone(),
            content_column: old.at.content_column().filter(|_| !old.pending),
            pending: old.pending,
            kept: old.at.children().slice(0..old.closed),
            fresh: vec![],
        });
        let root = frames.next().unwrap_or_else(|| Frame::new(Token::root(), None));
        Builder { dialect, root, open: frames.collect(), mode }
    }

    /// How many nodes are open, not counting the root.
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// The open node at `depth`; the root is at 0.
    pub(crate) fn frame(&mut self, depth: usize) -> &mut Frame {
        depth.checked_sub(1).map_or(&mut self.root, |index| &mut self.open[index])
    }

    pub(crate) fn top(&mut self) -> &mut Frame {
        self.frame(self.depth())
    }

    /// The depth of the nearest open element that an end tag of this name fits.
    pub(crate) fn depth_of(&self, name: &str) -> Option<usize> {
        let fits = |element: &Element| self.dialect.same_name(name, &element.name);
        self.open.iter().rposition(|frame| frame.token.element().is_some_and(fits)).map(|i| i + 1)
    }

    /// Adds a token that holds nothing.
    pub(crate) fn leaf(&mut self, mut token: Token) {
        token.mode = self.mode;
        self.top().fresh.push(Node::new(token, None, Children::default()));
    }

    /// Whether one more node may be opened.
    pub(crate) fn has_room(&self) -> bool {
        self.depth() < self.dialect.max_depth
    }

    /// Adds a token that takes the following ones. Past the nesting limit it takes none.
    pub(crate) fn open(&mut self, mut token: Token, opening: Opening, content_column: Option<u32>) {
        if !self.has_room() {
            token.blame(FaultKind::NestingTooDeep);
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
            self.top().fresh.push(node);
        }
    }

    pub(super) fn finish(mut self, end: Token) -> Node {
        self.close_to(0);
        self.leaf(end);
        self.root.close(&Children::default())
    }

    /// Whether any text would now be read as it was when `open` were open.
    pub(super) fn agrees_with(&self, open: &[OpenNode], mode: u32) -> bool {
        let name =
            |token| Token::element(token).map(|element| (&element.name, element.is_inline()));
        self.mode == mode
            && open.len() == self.depth() + 1
            && std::iter::once(&self.root).chain(&self.open).zip(open).all(|(new, old)| {
                new.pending == old.pending
                    && (new.pending || new.content_column == old.at.content_column())
                    && name(&new.token) == name(old.at.token())
            })
    }

    /// Ends the tree with what followed in the old one. `open` must agree with the stack.
    pub(super) fn splice(mut self, open: &[OpenNode]) -> Node {
        let rest = |old: &OpenNode| old.at.children().slice(old.next..usize::MAX);
        for old in open[1..].iter().rev() {
            self.top().content_column = old.at.content_column();
            self.close_with(&rest(old));
        }
        self.root.close(&rest(&open[0]))
    }
}
