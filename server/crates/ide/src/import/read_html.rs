//! Reads HTML as a browser does.

use std::borrow::Cow;
use std::cell::{Ref, RefCell};

use html5ever::tendril::{StrTendril, TendrilSink};
use html5ever::tree_builder::{ElementFlags, NodeOrText, QuirksMode, TreeBuilderOpts, TreeSink};
use html5ever::{Attribute, ParseOpts, QualName, local_name, ns};
use offside_markup::{Language, text};

use super::dom::{Data, Dom, Element, Id, ROOT};
use super::{ImportError, first_tag, too_deep};
use crate::settings::Limits;

/// The parser's time grows with the square of the depth, so the depth is looked at after each piece.
const PIECE_LEN: usize = 4096;

pub(super) fn read(source: &str, limits: &Limits) -> Result<Dom, ImportError> {
    let is_document = first_tag(source).is_some_and(|tag| {
        ["!doctype", "?xml", "html", "head", "body"].iter().any(|t| t.eq_ignore_ascii_case(tag))
    });
    // Without scripting, the content of `noscript` is markup.
    let tree_builder = TreeBuilderOpts { scripting_enabled: false, ..TreeBuilderOpts::default() };
    let options = ParseOpts { tree_builder, ..ParseOpts::default() };
    let dom = Dom::new(Language::Html);
    let sink =
        Sink(RefCell::new(State { dom, facts: vec![Facts::default()], line: 1, deepest: 0 }));
    let mut parser = if is_document {
        html5ever::parse_document(sink, options)
    } else {
        // Anything may stand in a template, table rows too.
        let context = QualName::new(None, ns!(html), local_name!("template"));
        html5ever::parse_fragment(sink, options, context, Vec::new(), false)
    };
    let limit = limits.nesting + usize::from(!is_document);
    let mut rest = source;
    while !rest.is_empty() && parser.tokenizer.sink.sink.0.borrow().deepest <= limit {
        let (piece, after) = rest.split_at(rest.ceil_char_boundary(PIECE_LEN));
        parser.process(piece.into());
        rest = after;
    }
    let State { mut dom, facts, .. } = parser.finish();
    if !is_document {
        let wrapper = dom.children(ROOT).first().copied().unwrap_or(ROOT);
        dom.nodes[ROOT].children = std::mem::take(&mut dom.nodes[wrapper].children);
    }

    let mut waiting = vec![(ROOT, 0)];
    while let Some((id, depth)) = waiting.pop() {
        let line = || text::lines(source).nth(facts[id].line.saturating_sub(1)).unwrap_or_default();
        match dom.element(id).map(unwritable) {
            Some(_) if depth > limits.nesting => return Err(too_deep(line(), limits.nesting)),
            Some(Some(message)) => return Err(ImportError { range: line(), message }),
            _ => waiting.extend(dom.children(id).iter().rev().map(|&child| (child, depth + 1))),
        }
    }
    if !rest.is_empty() {
        let reached = source.len() - rest.len();
        return Err(too_deep(reached..reached, limits.nesting));
    }
    Ok(dom)
}

/// Why no template can give this element.
fn unwritable(element: &Element) -> Option<String> {
    let name = element.name.escape_debug();
    if element.is_html(&["listing", "plaintext", "xmp"]) {
        return Some(format!(
            "a template cannot keep the text of the obsolete `{name}`; write `pre`"
        ));
    }
    if !text::is_name(&element.name) {
        return Some(format!(
            "`{name}` is no element name; write `&lt;` for a `<` that starts no tag"
        ));
    }
    let (attribute, _) =
        element.attributes.iter().find(|(name, _)| name.contains(['<', '=', '\u{1a}']))?;
    Some(format!(
        "`{}` is no attribute name; is the `>` of `{name}` missing?",
        attribute.escape_debug()
    ))
}

struct Sink(RefCell<State>);

struct State {
    dom: Dom,
    /// By node.
    facts: Vec<Facts>,
    line: usize,
    deepest: usize,
}

#[derive(Clone, Default)]
struct Facts {
    name: Option<QualName>,
    holds_html: bool,
    line: usize,
    /// When it was last inserted.
    depth: usize,
}

impl State {
    fn create(&mut self, data: Data, name: Option<QualName>, holds_html: bool) -> Id {
        let id = self.dom.create(data);
        self.facts.resize(id, Facts::default());
        self.facts.push(Facts { name, holds_html, line: self.line, depth: 0 });
        id
    }

    fn insert(&mut self, parent: Id, index: usize, child: NodeOrText<Id>) {
        match child {
            NodeOrText::AppendText(text) => self.dom.insert_text(parent, index, &text),
            NodeOrText::AppendNode(child) => {
                self.dom.insert(parent, index, child);
                self.facts[child].depth = self.facts[parent].depth + 1;
                if self.facts[child].name.is_some() {
                    self.deepest = self.deepest.max(self.facts[child].depth);
                }
            }
        }
    }
}

fn attribute(Attribute { name, value }: Attribute) -> (String, String) {
    let prefix =
        name.prefix.filter(|prefix| !prefix.is_empty()).map(|prefix| format!("{}:", &*prefix));
    (prefix.unwrap_or_default() + &name.local, value.into())
}

impl TreeSink for Sink {
    type Handle = Id;
    type Output = State;
    type ElemName<'a> = Ref<'a, QualName>;

    fn finish(self) -> State {
        self.0.into_inner()
    }

    /// A browser repairs every fault, and the repaired document is the one to keep.
    fn parse_error(&self, _: Cow<'static, str>) {}

    /// The doctype that decides the mode is kept.
    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn set_current_line(&self, line: u64) {
        self.0.borrow_mut().line = line as usize;
    }

    fn get_document(&self) -> Id {
        ROOT
    }

    fn get_template_contents(&self, template: &Id) -> Id {
        *template
    }

    fn allow_declarative_shadow_roots(&self, _: &Id) -> bool {
        false
    }

    fn same_node(&self, a: &Id, b: &Id) -> bool {
        a == b
    }

    fn elem_name<'a>(&'a self, id: &'a Id) -> Ref<'a, QualName> {
        Ref::map(self.0.borrow(), |state| {
            state.facts[*id].name.as_ref().expect("only elements are asked for names")
        })
    }

    fn is_mathml_annotation_xml_integration_point(&self, id: &Id) -> bool {
        self.0.borrow().facts[*id].holds_html
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> Id {
        let attributes = attributes.into_iter().map(attribute).collect();
        let element =
            Element { name: name.local.to_string(), attributes, is_html: name.ns == ns!(html) };
        self.0.borrow_mut().create(
            Data::Element(element),
            Some(name),
            flags.mathml_annotation_xml_integration_point,
        )
    }

    fn create_comment(&self, text: StrTendril) -> Id {
        self.0.borrow_mut().create(Data::Verbatim(format!("<!--{text}-->")), None, false)
    }

    fn create_pi(&self, target: StrTendril, data: StrTendril) -> Id {
        self.0.borrow_mut().create(Data::Verbatim(format!("<?{target} {data}?>")), None, false)
    }

    fn append_doctype_to_document(&self, name: StrTendril, public: StrTendril, system: StrTendril) {
        let quoted =
            |id: &str| if id.contains('"') { format!(" '{id}'") } else { format!(" \"{id}\"") };
        let ids = match (public.is_empty(), system.is_empty()) {
            (true, true) => String::new(),
            (true, false) => format!(" SYSTEM{}", quoted(&system)),
            (false, true) => format!(" PUBLIC{}", quoted(&public)),
            (false, false) => format!(" PUBLIC{}{}", quoted(&public), quoted(&system)),
        };
        let doctype = self.0.borrow_mut().create(
            Data::Verbatim(format!("<!DOCTYPE {name}{ids}>")),
            None,
            false,
        );
        self.append(&ROOT, NodeOrText::AppendNode(doctype));
    }

    fn append(&self, parent: &Id, child: NodeOrText<Id>) {
        let mut state = self.0.borrow_mut();
        let index = state.dom.children(*parent).len();
        state.insert(*parent, index, child);
    }

    fn append_before_sibling(&self, sibling: &Id, child: NodeOrText<Id>) {
        if let NodeOrText::AppendNode(node) = &child {
            self.remove_from_parent(node);
        }
        let mut state = self.0.borrow_mut();
        if let Some((parent, index)) = state.dom.position(*sibling) {
            state.insert(parent, index, child);
        }
    }

    fn append_based_on_parent_node(&self, element: &Id, previous: &Id, child: NodeOrText<Id>) {
        if self.0.borrow().dom.nodes[*element].parent.is_some() {
            self.append_before_sibling(element, child);
        } else {
            self.append(previous, child);
        }
    }

    fn add_attrs_if_missing(&self, target: &Id, attributes: Vec<Attribute>) {
        if let Data::Element(element) = &mut self.0.borrow_mut().dom.nodes[*target].data {
            for (name, value) in attributes.into_iter().map(attribute) {
                if element.attributes.iter().all(|(known, _)| *known != name) {
                    element.attributes.push((name, value));
                }
            }
        }
    }

    fn remove_from_parent(&self, target: &Id) {
        let dom = &mut self.0.borrow_mut().dom;
        if let Some((parent, index)) = dom.position(*target) {
            dom.nodes[parent].children.remove(index);
            dom.nodes[*target].parent = None;
        }
    }

    fn reparent_children(&self, node: &Id, new_parent: &Id) {
        let children = std::mem::take(&mut self.0.borrow_mut().dom.nodes[*node].children);
        for child in children {
            self.append(new_parent, NodeOrText::AppendNode(child));
        }
    }
}
