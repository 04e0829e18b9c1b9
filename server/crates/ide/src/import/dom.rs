//! The imported document. Its nodes are in an arena, so that dropping it cannot overflow the stack.

use offside_markup::Language;

pub(super) type NodeId = usize;

pub(super) const ROOT: NodeId = 0;

pub(super) struct Dom {
    pub language: Language,
    pub nodes: Vec<Node>,
}

pub(super) struct Node {
    pub data: NodeData,
    pub parent: Option<NodeId>,
    pub children: Vec<NodeId>,
}

pub(super) enum NodeData {
    Root,
    Element(Element),
    /// With entities resolved.
    Text(String),
    /// A comment, doctype or processing instruction, as it is to be written.
    Verbatim(String),
}

pub(super) struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    /// Whether it is in HTML's namespace, and not an XML, SVG or MathML element.
    pub is_html: bool,
}

impl Element {
    pub(super) fn is_html_named(&self, names: &[&str]) -> bool {
        self.is_html && names.contains(&self.name.as_str())
    }

    /// Whether a browser neither shows its text nor resolves references in it.
    pub(super) fn has_fallback_text(&self) -> bool {
        self.is_html_named(&["iframe", "noembed", "noframes"])
    }

    pub(super) fn is_void(&self) -> bool {
        self.is_html && offside_html::element(&self.name).is_some_and(|element| element.is_void())
    }
}

impl Dom {
    pub(super) fn new(language: Language) -> Dom {
        Dom {
            language,
            nodes: vec![Node { data: NodeData::Root, parent: None, children: Vec::new() }],
        }
    }

    pub(super) fn create(&mut self, data: NodeData) -> NodeId {
        self.nodes.push(Node { data, parent: None, children: Vec::new() });
        self.nodes.len() - 1
    }

    pub(super) fn insert(&mut self, parent: NodeId, index: usize, child: NodeId) {
        self.nodes[parent].children.insert(index, child);
        self.nodes[child].parent = Some(parent);
    }

    pub(super) fn append(&mut self, parent: NodeId, data: NodeData) -> NodeId {
        let child = self.create(data);
        self.insert(parent, self.children(parent).len(), child);
        child
    }

    /// Inserts text, joining it to the text before it.
    pub(super) fn insert_text(&mut self, parent: NodeId, index: usize, text: &str) {
        let before = index.checked_sub(1).map(|index| self.children(parent)[index]);
        if let Some(NodeData::Text(before)) = before.map(|id| &mut self.nodes[id].data) {
            before.push_str(text);
        } else if !text.is_empty() {
            let child = self.create(NodeData::Text(text.to_owned()));
            self.insert(parent, index, child);
        }
    }

    /// Returns the node's parent, and its index among that parent's children.
    pub(super) fn position(&self, id: NodeId) -> Option<(NodeId, usize)> {
        let parent = self.nodes[id].parent?;
        Some((parent, self.children(parent).iter().rposition(|&child| child == id)?))
    }

    pub(super) fn children(&self, id: NodeId) -> &[NodeId] {
        &self.nodes[id].children
    }

    pub(super) fn data(&self, id: NodeId) -> &NodeData {
        &self.nodes[id].data
    }

    pub(super) fn element(&self, id: NodeId) -> Option<&Element> {
        match self.data(id) {
            NodeData::Element(element) => Some(element),
            _ => None,
        }
    }

    /// Whether layout markup ignores indentation inside the element.
    pub(super) fn is_strict(&self, element: &Element) -> bool {
        self.language == Language::Html
            && matches!(element.name.as_str(), "pre" | "script" | "style" | "textarea")
    }

    pub(super) fn text(&self, id: NodeId) -> Option<&str> {
        match self.data(id) {
            NodeData::Text(text) => Some(text),
            _ => None,
        }
    }
}
