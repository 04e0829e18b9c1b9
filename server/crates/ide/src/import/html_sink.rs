//! Builds a [`Dom`] from the calls of html5ever's tree builder.

use std::borrow::Cow;
use std::cell::{Ref, RefCell};

use html5ever::tendril::StrTendril;
use html5ever::tree_builder::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::{Attribute, QualName, ns};
use offside_markup::Language;

use super::dom::{Dom, Element, NodeData, NodeId, ROOT};

pub(super) struct Sink(RefCell<ParsedHtml>);

pub(super) struct ParsedHtml {
    pub dom: Dom,
    /// Indexed by node. Text nodes may have no entry.
    info: Vec<NodeInfo>,
    current_line: usize,
    max_depth: usize,
}

#[derive(Clone, Default)]
struct NodeInfo {
    /// Only an element has a name.
    name: Option<QualName>,
    /// Whether it is a MathML `annotation-xml` element that contains HTML.
    is_integration_point: bool,
    line: usize,
    /// Its depth when it was last inserted.
    depth: usize,
}

impl Sink {
    pub(super) fn new() -> Sink {
        Sink(RefCell::new(ParsedHtml {
            dom: Dom::new(Language::Html),
            info: vec![NodeInfo::default()],
            current_line: 1,
            max_depth: 0,
        }))
    }

    /// Returns the greatest depth at which an element has been inserted.
    pub(super) fn max_depth(&self) -> usize {
        self.0.borrow().max_depth
    }

    fn create_verbatim(&self, text: String) -> NodeId {
        self.0.borrow_mut().create(NodeData::Verbatim(text), NodeInfo::default())
    }
}

impl ParsedHtml {
    /// Returns the line of an element's start tag, counted from 1.
    pub(super) fn line_of(&self, element: NodeId) -> usize {
        self.info[element].line
    }

    fn create(&mut self, data: NodeData, info: NodeInfo) -> NodeId {
        let id = self.dom.create(data);
        self.info.resize(id, NodeInfo::default());
        self.info.push(NodeInfo { line: self.current_line, ..info });
        id
    }

    fn insert(&mut self, parent: NodeId, index: usize, child: NodeOrText<NodeId>) {
        match child {
            NodeOrText::AppendText(text) => self.dom.insert_text(parent, index, &text),
            NodeOrText::AppendNode(child) => {
                self.dom.insert(parent, index, child);
                self.info[child].depth = self.info[parent].depth + 1;
                if self.info[child].name.is_some() {
                    self.max_depth = self.max_depth.max(self.info[child].depth);
                }
            }
        }
    }
}

fn name_and_value(Attribute { name, value }: Attribute) -> (String, String) {
    let name = match name.prefix {
        Some(prefix) if !prefix.is_empty() => format!("{}:{}", &*prefix, &*name.local),
        _ => name.local.to_string(),
    };
    (name, value.into())
}

fn quoted_identifier(id: &str) -> String {
    if id.contains('"') { format!("'{id}'") } else { format!("\"{id}\"") }
}

impl TreeSink for Sink {
    type Handle = NodeId;
    type Output = ParsedHtml;
    type ElemName<'a> = Ref<'a, QualName>;

    fn finish(self) -> ParsedHtml {
        self.0.into_inner()
    }

    /// A browser recovers from every error, and the repaired document is the one to keep.
    fn parse_error(&self, _: Cow<'static, str>) {}

    /// The template keeps the doctype, and so the mode.
    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn set_current_line(&self, line: u64) {
        self.0.borrow_mut().current_line = line as usize;
    }

    fn get_document(&self) -> NodeId {
        ROOT
    }

    fn get_template_contents(&self, template: &NodeId) -> NodeId {
        *template
    }

    fn allow_declarative_shadow_roots(&self, _: &NodeId) -> bool {
        false
    }

    fn same_node(&self, a: &NodeId, b: &NodeId) -> bool {
        a == b
    }

    fn elem_name<'a>(&'a self, id: &'a NodeId) -> Ref<'a, QualName> {
        Ref::map(self.0.borrow(), |state| {
            state.info[*id].name.as_ref().expect("only elements are asked for names")
        })
    }

    fn is_mathml_annotation_xml_integration_point(&self, id: &NodeId) -> bool {
        self.0.borrow().info[*id].is_integration_point
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> NodeId {
        let attributes = attributes.into_iter().map(name_and_value).collect();
        let element =
            Element { name: name.local.to_string(), attributes, is_html: name.ns == ns!(html) };
        let info = NodeInfo {
            name: Some(name),
            is_integration_point: flags.mathml_annotation_xml_integration_point,
            ..NodeInfo::default()
        };
        self.0.borrow_mut().create(NodeData::Element(element), info)
    }

    fn create_comment(&self, text: StrTendril) -> NodeId {
        self.create_verbatim(format!("<!--{text}-->"))
    }

    fn create_pi(&self, target: StrTendril, data: StrTendril) -> NodeId {
        self.create_verbatim(format!("<?{target} {data}?>"))
    }

    fn append_doctype_to_document(&self, name: StrTendril, public: StrTendril, system: StrTendril) {
        let mut doctype = format!("<!DOCTYPE {name}");
        if !public.is_empty() {
            doctype += &format!(" PUBLIC {}", quoted_identifier(&public));
        } else if !system.is_empty() {
            doctype += " SYSTEM";
        }
        if !system.is_empty() {
            doctype += &format!(" {}", quoted_identifier(&system));
        }
        doctype.push('>');
        self.append(&ROOT, NodeOrText::AppendNode(self.create_verbatim(doctype)));
    }

    fn append(&self, parent: &NodeId, child: NodeOrText<NodeId>) {
        let mut state = self.0.borrow_mut();
        let index = state.dom.children(*parent).len();
        state.insert(*parent, index, child);
    }

    fn append_before_sibling(&self, sibling: &NodeId, child: NodeOrText<NodeId>) {
        if let NodeOrText::AppendNode(node) = &child {
            self.remove_from_parent(node);
        }
        let mut state = self.0.borrow_mut();
        if let Some((parent, index)) = state.dom.position(*sibling) {
            state.insert(parent, index, child);
        }
    }

    fn append_based_on_parent_node(
        &self,
        element: &NodeId,
        previous: &NodeId,
        child: NodeOrText<NodeId>,
    ) {
        if self.0.borrow().dom.nodes[*element].parent.is_some() {
            self.append_before_sibling(element, child);
        } else {
            self.append(previous, child);
        }
    }

    fn add_attrs_if_missing(&self, target: &NodeId, attributes: Vec<Attribute>) {
        if let NodeData::Element(element) = &mut self.0.borrow_mut().dom.nodes[*target].data {
            for (name, value) in attributes.into_iter().map(name_and_value) {
                if element.attributes.iter().all(|(known, _)| *known != name) {
                    element.attributes.push((name, value));
                }
            }
        }
    }

    fn remove_from_parent(&self, target: &NodeId) {
        let dom = &mut self.0.borrow_mut().dom;
        if let Some((parent, index)) = dom.position(*target) {
            dom.nodes[parent].children.remove(index);
            dom.nodes[*target].parent = None;
        }
    }

    fn reparent_children(&self, node: &NodeId, new_parent: &NodeId) {
        let children = std::mem::take(&mut self.0.borrow_mut().dom.nodes[*node].children);
        for child in children {
            self.append(new_parent, NodeOrText::AppendNode(child));
        }
    }
}
