//! A node of the tree: a token and its children.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use offside_text::lines::is_line_break;
use smol_str::SmolStr;

use super::{Children, Memo};
use crate::fault::{Fault, FaultKind};
use crate::kind::{Control, Element, Kind, Part, Span};

/// Whether a token stays open for children after it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opening {
    No,
    /// It is open, and the next token sets its content column.
    Pending,
    /// It is open, and its content column is known or it has none.
    Settled,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    /// The whitespace before the token, then the token.
    pub source: SmolStr,
    /// The length of that whitespace.
    pub lead: u32,
    pub column: u32,
    /// In Hamlet, the column of its line's first token.
    pub line_column: u32,
    pub kind: Kind,
    pub faults: Box<[Fault]>,
    /// It is the first token on its line, so reparsing may start before it.
    pub starts_line: bool,
    /// How far from the start of `source` the tokenizer looked, if that was past the token's last
    /// line; otherwise 0. An edit within this distance invalidates the token.
    pub lookahead: u32,
    pub opening: Opening,
    /// The parser's state after this token, apart from the stack of open nodes.
    pub mode: u32,
}

impl Token {
    pub(crate) fn root() -> Token {
        Token {
            source: SmolStr::default(),
            lead: 0,
            column: 0,
            line_column: 0,
            kind: Kind::Root,
            faults: Box::default(),
            starts_line: false,
            lookahead: 0,
            opening: Opening::Settled,
            mode: 0,
        }
    }

    pub(crate) fn element(&self) -> Option<&Element> {
        match &self.kind {
            Kind::Element(element) => Some(element),
            _ => None,
        }
    }

    /// Adds an error that covers the whole token.
    pub(crate) fn add_fault(&mut self, kind: FaultKind) {
        let span = Span { start: self.lead, end: self.source.len() as u32 };
        let mut faults = std::mem::take(&mut self.faults).into_vec();
        faults.push(Fault { kind, span });
        self.faults = faults.into();
    }
}

struct NodeData {
    id: u64,
    token: Token,
    content_column: Option<u32>,
    children: Children,
    memo: Memo,
}

/// Cheap to clone. Two nodes are equal when they have the same text, parsed the same way.
#[derive(Clone)]
pub struct Node(Arc<NodeData>);

impl Node {
    pub(crate) fn new(token: Token, content_column: Option<u32>, children: Children) -> Node {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        Node(Arc::new(NodeData { id, token, content_column, children, memo: Memo::default() }))
    }

    pub(crate) fn token(&self) -> &Token {
        &self.0.token
    }

    /// The farthest [`Token::lookahead`] in the subtree, from the node's start; 0 if there is none.
    pub(crate) fn lookahead(&self) -> usize {
        let of_children = match self.children().lookahead() {
            0 => 0,
            lookahead => self.source().len() + lookahead,
        };
        of_children.max(self.token().lookahead as usize)
    }

    /// A unique id, which stays the same as long as no edit touches the subtree.
    pub fn id(&self) -> u64 {
        self.0.id
    }

    pub fn kind(&self) -> &Kind {
        &self.token().kind
    }

    pub fn element(&self) -> Option<&Element> {
        self.token().element()
    }

    pub fn control(&self) -> Option<&Control> {
        match self.kind() {
            Kind::Control(control) => Some(control),
            _ => None,
        }
    }

    /// The token as text and interpolations, if it is text or one of Hamlet's inline start tags.
    pub fn text_parts(&self) -> &[Part] {
        match self.kind() {
            Kind::Text(parts) => parts,
            Kind::Element(element) => element.inline.as_deref().unwrap_or_default(),
            _ => &[],
        }
    }

    /// The parts of a text, or of a start tag's conditions and values.
    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        let attributes = self.element().into_iter().flat_map(|element| &element.attributes);
        let in_tag = attributes.flat_map(|attribute| {
            attribute.condition.iter().chain(attribute.value.iter().flat_map(|value| &value.parts))
        });
        let in_text = if self.element().is_some() { &[] } else { self.text_parts() };
        in_tag.chain(in_text)
    }

    /// The whitespace before the token, then the token. Spans count from its start.
    pub fn source(&self) -> &str {
        &self.token().source
    }

    /// The layout whitespace before the token.
    pub fn lead(&self) -> &str {
        &self.source()[..self.token().lead as usize]
    }

    /// The token as written.
    pub fn text(&self) -> &str {
        &self.source()[self.token().lead as usize..]
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.source()[span.range()]
    }

    /// The token's column as its reading counts it: from 0, at the block's left edge.
    pub fn column(&self) -> u32 {
        self.token().column
    }

    /// In Hamlet, the column at which the token's line starts.
    pub fn line_column(&self) -> u32 {
        self.token().line_column
    }

    /// Whether the token is the first on its line. The template's very first is.
    pub fn starts_line(&self) -> bool {
        self.token().starts_line
    }

    /// Whether the layout whitespace before the token contains a line break.
    pub fn follows_line_break(&self) -> bool {
        self.lead().bytes().any(is_line_break)
    }

    /// The column that children must reach. `None` if the node is empty or columns do not apply.
    pub fn content_column(&self) -> Option<u32> {
        self.0.content_column
    }

    pub fn faults(&self) -> &[Fault] {
        &self.token().faults
    }

    pub fn children(&self) -> &Children {
        &self.0.children
    }

    /// Whether this is the end tag of its parent.
    pub fn closes_parent(&self) -> bool {
        matches!(self.kind(), Kind::EndTag(tag) if tag.closes)
    }

    /// The length in bytes of the whole subtree, with the whitespace before it.
    pub fn text_len(&self) -> usize {
        self.source().len() + self.children().text_len()
    }

    pub fn memo(&self) -> &Memo {
        &self.0.memo
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.token() == other.token()
            && self.content_column() == other.content_column()
            && self.children().iter().eq(other.children().iter())
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} content {:?} ", self.token(), self.content_column())?;
        f.debug_list().entries(self.children().iter()).finish()
    }
}
