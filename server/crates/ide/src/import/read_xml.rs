//! Reads XML with all its white space and comments. It may have several roots.

use std::ops::Range;

use offside_markup::{Language, text};
use offside_query::{Value, sample};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::dom::{Data, Dom, Element, Id, ROOT};
use super::{ImportError, too_deep};
use crate::settings::Limits;

pub(super) fn read(source: &str, limits: &Limits) -> Result<Dom, ImportError> {
    let content = source.trim_start_matches('\u{feff}');
    let offset = |position: u64| {
        source.floor_char_boundary(source.len() - content.len() + position as usize)
    };
    let mut events = quick_xml::Reader::from_str(content);
    events.config_mut().check_end_names = false;
    events.config_mut().allow_unmatched_ends = true;
    let mut reader = Reader {
        dom: Dom::new(Language::Xml),
        open: Vec::new(),
        doctype: "",
        entities: FxHashMap::default(),
        expansion_left: limits
            .entity_expansion
            .saturating_mul(source.len() as u64)
            .max(limits.entity_expansion_floor),
    };
    loop {
        let start = offset(events.buffer_position());
        let event = events.read_event();
        let range = start..offset(events.buffer_position()).max(start);
        let outcome = match event {
            Ok(Event::Eof) => break,
            Ok(Event::Start(_) | Event::Empty(_)) if reader.open.len() >= limits.nesting => {
                return Err(too_deep(range, limits.nesting));
            }
            Ok(event) => reader.take(event, &source[range.clone()], range.clone()),
            Err(error) => Err(error.to_string()),
        };
        let first_line = range.start..range.end.min(text::line_end(source, start));
        outcome.map_err(|message| ImportError { range: first_line, message })?;
    }
    match reader.open.pop() {
        Some((id, range)) => {
            Err(ImportError { range, message: format!("`{}` has no end tag", reader.name(id)) })
        }
        None => Ok(reader.dom),
    }
}

struct Reader<'a> {
    dom: Dom,
    /// With their start tags' ranges.
    open: Vec<(Id, Range<usize>)>,
    doctype: &'a str,
    entities: FxHashMap<String, String>,
    expansion_left: u64,
}

impl<'a> Reader<'a> {
    fn name(&self, id: Id) -> &str {
        self.dom.element(id).map_or("", |element| &element.name)
    }

    fn take(&mut self, event: Event, written: &'a str, range: Range<usize>) -> Result<(), String> {
        let parent = self.open.last().map_or(ROOT, |&(id, _)| id);
        let end = self.dom.children(parent).len();
        match event {
            Event::Start(ref tag) | Event::Empty(ref tag) => {
                let element = self.element(tag)?;
                let id = self.dom.append(parent, Data::Element(element));
                self.open.extend(matches!(event, Event::Start(_)).then_some((id, range)));
            }
            Event::End(tag) => match self.open.pop() {
                Some((id, _)) if self.name(id) == &*tag => {}
                Some((id, _)) => return Err(format!("expected `</{}>`", self.name(id))),
                None => return Err("this end tag closes nothing".to_owned()),
            },
            Event::Text(text) => self.dom.insert_text(parent, end, &text.xml10_content()),
            Event::CData(text) => self.dom.insert_text(parent, end, &text.xml10_content()),
            Event::GeneralRef(_) => {
                let text = self.resolve(written)?;
                self.dom.insert_text(parent, end, &text);
            }
            // The template is UTF-8, whatever the document was.
            Event::Decl(declaration) => {
                let encoding = declaration
                    .encoding()
                    .and_then(Result::ok)
                    .filter(|e| !e.eq_ignore_ascii_case("utf-8"));
                let written = encoding.map_or(written.to_owned(), |encoding| {
                    written.replacen(&*encoding, "UTF-8", 1)
                });
                self.dom.append(parent, Data::Verbatim(written));
            }
            Event::DocType(_) | Event::Comment(_) | Event::PI(_) => {
                if matches!(event, Event::DocType(_)) {
                    self.doctype = written;
                }
                self.dom.append(
                    parent,
                    Data::Verbatim(written.replace("\r\n", "\n").replace('\r', "\n")),
                );
            }
            Event::Eof => {}
        }
        Ok(())
    }

    fn element(&mut self, tag: &BytesStart) -> Result<Element, String> {
        let checked = |name: &str| match text::is_name(name) {
            true => Ok(name.to_owned()),
            false => Err(format!("`{}` is no XML name", name.escape_debug())),
        };
        let mut element =
            Element { name: checked(tag.name().as_ref())?, attributes: Vec::new(), is_html: false };
        for attribute in tag.attributes() {
            let attribute =
                attribute.map_err(|error| format!("bad attribute, at the tag's {error}"))?;
            let value = self
                .resolve(&attribute.value.replace("\r\n", " ").replace(['\t', '\n', '\r'], " "))?;
            element.attributes.push((checked(attribute.key.as_ref())?, value));
        }
        Ok(element)
    }

    /// `text` with its references replaced.
    fn resolve(&mut self, mut text: &str) -> Result<String, String> {
        let mut resolved = String::new();
        while let Some(start) = text.find('&') {
            let end = text[start..].find(';').ok_or("a `&` starts no reference; write `&amp;`")?
                + start
                + 1;
            resolved.push_str(&text[..start]);
            match unescape(&text[start..end]) {
                Ok(character) => resolved.push_str(&character),
                Err(_) => resolved.push_str(self.declared(&text[start..end])?),
            }
            text = &text[end..];
        }
        Ok(resolved + text)
    }

    /// The text of an entity that the doctype declares, as the sample reader expands it.
    fn declared(&mut self, reference: &str) -> Result<&str, String> {
        if !self.entities.contains_key(reference) {
            let shown = reference.escape_debug();
            let probe = format!("{}<a text=\"{reference}\"/>", self.doctype);
            let loaded = sample::read("", probe, &sample::Options::default())
                .map_err(|fault| format!("`{shown}` gives no text: {}", fault.message))?;
            if !loaded.warnings.is_empty() {
                return Err(format!(
                    "`{shown}` is not declared in this document; write the character or its number"
                ));
            }
            let text =
                Value::from(loaded.sample.root()).attributes().map(|(_, text)| text).collect();
            self.entities.insert(reference.to_owned(), text);
        }
        let text = &self.entities[reference];
        self.expansion_left = (self.expansion_left.checked_sub(text.len() as u64))
            .ok_or("entities expand past the limit (`limits.entity-expansion` in offside.toml)")?;
        Ok(text)
    }
}
