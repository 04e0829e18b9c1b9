//! A view of a tree-sitter node whose ranges are offsets in the whole file.

use std::ops::Range;

use tree_sitter::{Node, Tree};

/// A node of a rule that has no syntax error.
#[derive(Clone, Copy)]
pub(crate) struct SyntaxNode<'a> {
    pub(super) node: Node<'a>,
    file_text: &'a str,
    /// Where the text that the tree was parsed from starts in the file.
    offset: usize,
}

impl<'a> SyntaxNode<'a> {
    pub(super) fn root(tree: &'a Tree, file_text: &'a str, offset: usize) -> Self {
        Self { node: tree.root_node(), file_text, offset }
    }

    pub(crate) fn kind(self) -> &'a str {
        self.node.kind()
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.offset + self.node.start_byte()..self.offset + self.node.end_byte()
    }

    pub(crate) fn text(self) -> &'a str {
        &self.file_text[self.range()]
    }

    pub(crate) fn optional_field(self, name: &str) -> Option<Self> {
        self.node.child_by_field_name(name).map(|node| Self { node, ..self })
    }

    pub(crate) fn field(self, name: &str) -> Self {
        self.optional_field(name).expect("the grammar requires this field")
    }

    /// Returns the named children, without comments.
    pub(crate) fn children(self) -> Vec<Self> {
        self.node
            .named_children(&mut self.node.walk())
            .filter(|node| !node.is_extra())
            .map(|node| Self { node, ..self })
            .collect()
    }
}
