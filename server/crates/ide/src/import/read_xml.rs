//! Reads XML, keeping all whitespace and comments. It may have several roots.

use std::ops::Range;

use offside_base::settings::Limits;
use offside_markup::Language;
use offside_query::{Value, sample};
use offside_text::entities::xml_character;
use offside_text::lines::line_end;
use offside_text::names::is_name;
use quick_xml::events::{BytesDecl, BytesStart, Event};
use rustc_hash::FxHashMap;

use super::dom::{Dom, Element, NodeData, NodeId, ROOT};
use super::error::{ImportError, InputError};

pub(super) fn read(source: &str, limits: &Limits) -> Result<Dom, ImportError> {
    let content = source.trim_start_matches('\u{feff}');
    let bom_len = source.len() - content.len();
    let to_offset = |position: u64| source.floor_char_boundary(bom_len + position as usize);
    let mut events = quick_xml::Reader::from_str(content);
    // The builder matches the end tags, to report errors in its own words.
    events.config_mut().check_end_names = false;
    events.config_mut().allow_unmatched_ends = true;
    let mut builder = DomBuilder::new(source, limits);
    loop {
        let start = to_offset(events.buffer_position());
        let event = events.read_event();
        let range = start..to_offset(events.buffer_position()).max(start);
        let result = match event {
            Ok(Event::Eof) => break,
            Ok(Event::Start(_) | Event::Empty(_)) if builder.open.len() >= limits.nesting => {
                return Err(InputError::TooDeep(limits.nesting).at(range));
            }
            Ok(event) => builder.add(event, range.clone()),
            Err(error) => Err(error.into()),
        };
        result.map_err(|error| error.at(start..range.end.min(line_end(source, start))))?;
    }
    match builder.open.pop() {
        Some(OpenElement { id, start_tag }) => {
            Err(InputError::MissingEndTag(builder.name(id).to_owned()).at(start_tag))
        }
        None => Ok(builder.dom),
    }
}

struct OpenElement {
    id: NodeId,
    start_tag: Range<usize>,
}

struct DomBuilder<'a> {
    source: &'a str,
    dom: Dom,
    open: Vec<OpenElement>,
    doctype: &'a str,
    /// The text of each declared entity that has been used, by its reference.
    entities: FxHashMap<String, String>,
    /// How many more bytes entities may expand to.
    expansion_left: u64,
}

impl<'a> DomBuilder<'a> {
    fn new(source: &'a str, limits: &Limits) -> Self {
        let max_expansion = limits.entity_expansion.saturating_mul(source.len() as u64);
        DomBuilder {
            source,
            dom: Dom::new(Language::Xml),
            open: Vec::new(),
            doctype: "",
            entities: FxHashMap::default(),
            expansion_left: max_expansion.max(limits.entity_expansion_floor),
        }
    }

    fn name(&self, id: NodeId) -> &str {
        self.dom.element(id).map_or("", |element| &element.name)
    }

    fn parent(&self) -> NodeId {
        self.open.last().map_or(ROOT, |open| open.id)
    }

    fn add(&mut self, event: Event, range: Range<usize>) -> Result<(), InputError> {
        let written = &self.source[range.clone()];
        match event {
            Event::Start(tag) => {
                let id = self.add_element(&tag)?;
                self.open.push(OpenElement { id, start_tag: range });
            }
            Event::Empty(tag) => {
                self.add_element(&tag)?;
            }
            Event::End(tag) => self.close(&tag)?,
            Event::Text(text) => self.add_text(&text.xml10_content()),
            Event::CData(text) => self.add_text(&text.xml10_content()),
            Event::GeneralRef(_) => {
                let text = self.resolve_references(written)?;
                self.add_text(&text);
            }
            Event::Decl(declaration) => self.add_verbatim(declaring_utf8(&declaration, written)),
            Event::DocType(_) => {
                self.doctype = written;
                self.add_verbatim(with_lf_endings(written));
            }
            Event::Comment(_) | Event::PI(_) => self.add_verbatim(with_lf_endings(written)),
            Event::Eof => {}
        }
        Ok(())
    }

    fn add_element(&mut self, tag: &BytesStart) -> Result<NodeId, InputError> {
        let name = checked_name(tag.name().as_ref())?;
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let normalized = attribute.value.replace("\r\n", " ").replace(['\t', '\n', '\r'], " ");
            let value = self.resolve_references(&normalized)?;
            attributes.push((checked_name(attribute.key.as_ref())?, value));
        }
        let element = Element { name, attributes, is_html: false };
        Ok(self.dom.append(self.parent(), NodeData::Element(element)))
    }

    fn close(&mut self, name: &str) -> Result<(), InputError> {
        let open = self.open.pop().ok_or(InputError::StrayEndTag)?;
        let expected = self.name(open.id);
        if name != expected {
            return Err(InputError::MismatchedEndTag { expected: expected.to_owned() });
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) {
        let parent = self.parent();
        self.dom.insert_text(parent, self.dom.children(parent).len(), text);
    }

    fn add_verbatim(&mut self, text: String) {
        self.dom.append(self.parent(), NodeData::Verbatim(text));
    }

    fn resolve_references(&mut self, mut text: &str) -> Result<String, InputError> {
        let mut resolved = String::new();
        while let Some(start) = text.find('&') {
            let semicolon = start + text[start..].find(';').ok_or(InputError::BareAmpersand)?;
            resolved.push_str(&text[..start]);
            match xml_character(&text[start + 1..semicolon]) {
                Some(character) => resolved.push(character),
                None => resolved.push_str(self.expand_entity(&text[start..=semicolon])?),
            }
            text = &text[semicolon + 1..];
        }
        Ok(resolved + text)
    }

    fn expand_entity(&mut self, reference: &str) -> Result<&str, InputError> {
        if !self.entities.contains_key(reference) {
            self.entities.insert(reference.to_owned(), declared_text(self.doctype, reference)?);
        }
        let text = &self.entities[reference];
        self.expansion_left =
            self.expansion_left.checked_sub(text.len() as u64).ok_or(InputError::ExpansionLimit)?;
        Ok(text)
    }
}

/// Returns the text of an entity that `doctype` declares. The sample reader understands doctypes,
/// so it is given a small document that uses the entity.
fn declared_text(doctype: &str, reference: &str) -> Result<String, InputError> {
    let document = format!("{doctype}<a text=\"{reference}\"/>");
    let loaded = sample::read("", document, &sample::Options::default()).map_err(|fault| {
        InputError::InvalidEntity { reference: reference.to_owned(), cause: fault.message }
    })?;
    if !loaded.warnings.is_empty() {
        return Err(InputError::UndeclaredEntity(reference.to_owned()));
    }
    Ok(Value::from(loaded.sample.root()).attributes().map(|(_, text)| text).collect())
}

fn checked_name(name: &str) -> Result<String, InputError> {
    if !is_name(name) {
        return Err(InputError::InvalidXmlName(name.to_owned()));
    }
    Ok(name.to_owned())
}

/// The template is UTF-8, whatever the document's encoding was.
fn declaring_utf8(declaration: &BytesDecl, written: &str) -> String {
    match declaration.encoding() {
        Some(Ok(encoding)) if !encoding.eq_ignore_ascii_case("utf-8") => {
            written.replacen(&*encoding, "UTF-8", 1)
        }
        _ => written.to_owned(),
    }
}

fn with_lf_endings(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
