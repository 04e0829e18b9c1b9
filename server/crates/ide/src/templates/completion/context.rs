//! What is known about the cursor's position, for all kinds of completion.

use std::ops::Range;

use offside_base::settings::Settings;
use offside_base::{Context, Document};
use offside_html::Place;
use offside_markup::{At, Block, Element, Language, Part, PartKind, Syntax};
use offside_text::display::printable;
use offside_text::entities::{XML_ENTITIES, html_entity, html_entity_names};
use ropey::iter::Chars;

use crate::data::{Completion, CompletionKind};
use crate::templates::locate::{path_before, touches_offset};
use crate::templates::tag_names::is_tag_name_char;

/// No name is this long, and reading no further keeps completion cheap on a huge line.
const MAX_WORD_CHARS: usize = 200;

pub(super) struct CompletionContext<'a> {
    pub document: &'a Document,
    pub settings: &'a Settings,
    pub block: &'a Block,
    pub offset: usize,
    /// The name around the cursor.
    pub word: Range<usize>,
    /// The nodes from the root down to the token that the word is in or after.
    pub path: Vec<At<'a>>,
}

impl<'a> CompletionContext<'a> {
    /// Returns `None` outside the body of a template.
    pub(super) fn new(cx: Context<'a>, offset: usize) -> Option<Self> {
        let Context { document, settings, .. } = cx;
        let block =
            document.block_at(offset).filter(|block| touches_offset(&block.body, offset))?;
        let syntax = block.dialect().syntax();
        let chars = document.rope().chars_at(document.rope().byte_to_char(offset));
        let start = offset - word_len(chars.clone().reversed(), syntax);
        let word = start..offset + word_len(chars, syntax);
        let path = path_before(block, start.max(block.body.start + 1));
        Some(CompletionContext { document, settings, block, offset, word, path })
    }

    pub(super) fn is_html(&self) -> bool {
        self.block.dialect().language == Language::Html
    }

    /// Whether the cursor is strictly between the ends of `range`.
    pub(super) fn is_inside(&self, range: Range<usize>) -> bool {
        range.start < self.offset && self.offset < range.end
    }

    pub(super) fn is_in_interpolation(&self, at: At, parts: &[Part]) -> bool {
        parts.iter().any(|part| part.kind != PartKind::Text && self.is_inside(at.locate(part.span)))
    }

    /// Whether the word directly follows `text`.
    pub(super) fn follows(&self, text: &str) -> bool {
        self.word.start.checked_sub(text.len()).is_some_and(|start| self.has_text_at(start, text))
    }

    pub(super) fn follows_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.follows(text))
    }

    /// Whether `text` directly follows the word.
    pub(super) fn precedes(&self, text: &str) -> bool {
        self.has_text_at(self.word.end, text)
    }

    fn has_text_at(&self, start: usize, text: &str) -> bool {
        let rope = self.document.rope();
        text.bytes().zip(start..).all(|(byte, offset)| rope.get_byte(offset) == Some(byte))
    }

    /// Returns what HTML allows in the ancestors of the token at the cursor.
    pub(super) fn html_place(&self) -> Place {
        let ancestors = self.path[..self.path.len() - 1].iter().filter_map(|at| at.node.element());
        Place::under(ancestors.map(|element| &*element.name))
    }

    /// Returns the other elements in the file's templates that produce the same markup language.
    pub(super) fn elements_in_use(&self) -> impl Iterator<Item = &'a Element> + use<'a> {
        let language = self.block.dialect().language;
        let current = self.path.last().map(|at| at.id());
        (self.document.blocks().iter())
            .filter(move |block| block.dialect().language == language)
            .flat_map(|block| block.root().descendants())
            .filter(move |at| Some(at.id()) != current)
            .filter_map(|at| at.node.element())
    }

    /// Returns a completion for each name. It also inserts `suffix`, unless that follows already.
    pub(super) fn offer(
        &self,
        names: Vec<&str>,
        kind: CompletionKind,
        suffix: &str,
    ) -> Vec<Completion> {
        let suffix = if self.precedes(suffix) { "" } else { suffix };
        let mut completions = Vec::new();
        for name in names {
            let mut completion = Completion::new(name, kind, self.word.clone());
            completion.insert.push_str(suffix);
            completions.push(completion);
        }
        completions
    }

    pub(super) fn entities(&self) -> Vec<Completion> {
        let names = match self.block.dialect().language {
            Language::Html => html_entity_names(),
            Language::Xml => XML_ENTITIES.map(|(name, _)| name).to_vec(),
        };
        let mut completions = self.offer(names, CompletionKind::Entity, ";");
        for completion in &mut completions {
            completion.detail = html_entity(&completion.label).map(|text| printable(&text));
        }
        completions
    }
}

/// Returns the length in bytes of the name that `chars` starts with.
fn word_len(chars: Chars, syntax: Syntax) -> usize {
    let word = chars.take(MAX_WORD_CHARS).take_while(|&c| is_tag_name_char(c, syntax));
    word.map(char::len_utf8).sum()
}
