//! Reads character and entity references, and bounds the expansion of entities.

use std::ops::Range;
use std::rc::Rc;

use offside_text::entities::xml_character;

use super::chars::name_end;
use super::{ReadResult, Reader, XmlError};
use crate::remark::Remark;

/// What a reference resolves to.
pub(super) enum Reference {
    Char(char),
    /// The caller reads this replacement text, and then calls [`Reader::leave_entity`].
    Entity(Rc<str>),
    /// An undeclared or external entity.
    AsWritten,
}

/// An entity whose replacement text is being read.
pub(super) struct Expansion {
    name: String,
    pub(super) reference: Range<usize>,
}

impl Reader<'_> {
    /// Resolves the reference at `start`, and also returns its end.
    pub(super) fn reference(&mut self, text: &str, start: usize) -> ReadResult<(Reference, usize)> {
        let bytes = text.as_bytes();
        let name_start = start + 1;
        let semicolon = reference_name_end(bytes, name_start);
        if semicolon == name_start || bytes.get(semicolon) != Some(&b';') {
            return self.fail(start..name_start, XmlError::StrayAmpersand);
        }
        let end = semicolon + 1;
        Ok((self.resolve(&text[name_start..semicolon], start..end)?, end))
    }

    fn resolve(&mut self, name: &str, range: Range<usize>) -> ReadResult<Reference> {
        if let Some(char) = xml_character(name) {
            return Ok(Reference::Char(char));
        }
        if name.starts_with('#') {
            return self.fail(range, XmlError::InvalidCharacter(name.into()));
        }
        let problem = match self.entities.get(name).cloned() {
            Some(Some(replacement)) => {
                self.enter_entity(name, replacement.len(), range)?;
                return Ok(Reference::Entity(replacement));
            }
            Some(None) => "external",
            None => "not declared",
        };
        if self.warned_entities.insert(name.to_owned()) {
            let message = format!("the entity `&{name};` is {problem}, and is kept as written");
            self.warnings.push(Remark { message, range: self.source_range(range) });
        }
        Ok(Reference::AsWritten)
    }

    fn enter_entity(&mut self, name: &str, len: usize, reference: Range<usize>) -> ReadResult<()> {
        let relative_limit = self.source.len().saturating_mul(self.options.expansion);
        let limit = relative_limit.max(self.options.expansion_floor);
        self.expanded_len += len;
        if self.expanded_len > limit {
            return self.fail(reference, XmlError::ExpansionTooLarge(limit));
        }
        if self.expanding.iter().any(|outer| outer.name == name) {
            return self.fail(reference, XmlError::RecursiveEntity(name.into()));
        }
        if self.expanding.len() >= self.options.nesting {
            return self.fail(reference, XmlError::EntitiesTooDeep(self.options.nesting));
        }
        self.expanding.push(Expansion { name: name.to_owned(), reference });
        Ok(())
    }

    pub(super) fn leave_entity(&mut self) {
        self.expanding.pop();
    }
}

/// Returns the end of the name at `start`, or of a `#` and its digits.
fn reference_name_end(bytes: &[u8], start: usize) -> usize {
    if bytes.get(start) != Some(&b'#') {
        return name_end(bytes, start);
    }
    let digits = bytes[start + 1..].iter().take_while(|byte| byte.is_ascii_alphanumeric());
    start + 1 + digits.count()
}
