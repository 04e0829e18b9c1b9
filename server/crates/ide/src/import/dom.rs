//! The imported document. An arena, so that dropping a deep one cannot overflow the stack.

use offside_markup::Language;

pub(super) type Id = usize;

pub(super) const ROOT: Id = 0;

pub(super) struct Dom {
    pub language: Language,
    pub nodes: Vec<Node>,
}

pub(super) struct Node {
    pub data: Data,
    pub parent: Option<Id>,
    pub children: Vec<Id>,
}

pub(super) enum Data {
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
    /// HTML's rules for its name apply: it is not of XML, SVG or MathML.
    pub is_html: bool,
}

impl Element {
    pub(super) fn is_html(&self, names: &[&str]) -> bool {
        self.is_html && names.contains(&self.name.as_str())
    }

    pub(super) fn is_void(&self) -> bool {
        self.is_html && crate::html::element(&self.name).is_some_and(|element| element.is_void())
    }
}

impl Dom {
    pub(super) fn new(language: Language) -> Dom {
        Dom { language, nodes: vec![Node { data: Data::Root, parent: None, children: Vec::new() }] }
    }

    pub(super) fn create(&mut self, data: Data) -> Id {
        self.nodes.push(Node { data, parent: None, children: Vec::new() });
        self.nodes.len() - 1
    }

    pub(super) fn insert(&mut self, parent: Id, index: usize, child: Id) {
        self.nodes[parent].children.insert(index, child);
        self.nodes[child].parent = Some(parent);
    }

    pub(super) fn append(&mut self, parent: Id, data: Data) -> Id {
        let child = self.create(data);
        self.insert(parent, self.children(parent).len(), child);
        child
    }

    /// Inserts text, joining it to the text before it.
    pub(super) fn insert_text(&mut self, parent: Id, index: usize, text: &str) {
        let before = index.checked_sub(1).map(|index| self.children(parent)[index]);
        if let Some(Data::Text(before)) = before.map(|id| &mut self.nodes[id].data) {
            before.push_str(text);
        } else if !text.is_empty() {
            let child = self.create(Data::Text(text.to_owned()));
            self.insert(parent, index, child);
        }
    }

    /// The node's parent, and its index there.
    pub(super) fn position(&self, id: Id) -> Option<(Id, usize)> {
        let parent = self.nodes[id].parent?;
        Some((parent, self.children(parent).iter().rposition(|&child| child == id)?))
    }

    pub(super) fn children(&self, id: Id) -> &[Id] {
        &self.nodes[id].children
    }

    pub(super) fn data(&self, id: Id) -> &Data {
        &self.nodes[id].data
    }

    pub(super) fn element(&self, id: Id) -> Option<&Element> {
        match self.data(id) {
            Data::Element(element) => Some(element),
            _ => None,
        }
    }

    pub(super) fn text(&self, id: Id) -> Option<&str> {
        match self.data(id) {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }
}
