//! Flattens the page that a template builds into events, so that two pages can be compared.
//! Whitespace that would not be visible produces no event.

use std::ops::Range;

use offside_html::is_inline;
use offside_markup::{
    At, Dialect, Generated, GeneratedElement, Language, PartKind, Piece, generate,
};
use offside_text::display::quoted;

pub(super) struct Event {
    pub kind: EventKind,
    /// The source that it was generated from.
    pub range: Range<usize>,
}

#[derive(PartialEq)]
pub(super) enum EventKind {
    /// A start tag with its attributes, or a node that is interpolated into XML.
    Start(String),
    /// The end of the element with this name.
    End(String),
    Word(String),
    Space,
}

impl EventKind {
    /// Names the event for a message.
    pub(super) fn describe(&self) -> String {
        match self {
            EventKind::Start(text) | EventKind::Word(text) => quoted(text),
            EventKind::End(name) => format!("the end of {}", quoted(name)),
            EventKind::Space => "whitespace".to_owned(),
        }
    }
}

pub(super) fn page_events(root: At, dialect: Dialect) -> Vec<Event> {
    let is_html = dialect.language == Language::Html;
    let mut flattener = Flattener { is_html, events: Vec::new(), gap: Gap::BlockEdge };
    flattener.add_nodes(&generate(root, dialect, usize::MAX), Whitespace::Collapsed);
    flattener.events
}

struct Flattener {
    is_html: bool,
    events: Vec<Event>,
    gap: Gap,
}

/// What has come since the last visible content.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    None,
    Space,
    /// The start or end of a block element, where whitespace is not visible.
    BlockEdge,
}

#[derive(Clone, Copy, PartialEq)]
enum Whitespace {
    Collapsed,
    Preserved,
}

impl Flattener {
    fn add_nodes(&mut self, nodes: &[Generated], whitespace: Whitespace) {
        for node in nodes {
            match node {
                Generated::Element(element) => self.add_element(element, whitespace),
                Generated::Content(pieces) => {
                    for piece in pieces {
                        self.add_piece(piece, whitespace);
                    }
                }
                Generated::Verbatim { .. } | Generated::Control(_) | Generated::Cut => {}
            }
        }
    }

    fn add_element(&mut self, element: &GeneratedElement, outer: Whitespace) {
        let name = &element.name;
        let is_block = !self.is_html || !is_inline(name);
        if is_block {
            self.gap = Gap::BlockEdge;
        } else if element.children.is_empty() {
            self.close_gap(&element.range);
        }
        self.push(EventKind::Start(start_tag(element)), &element.range);
        let inner =
            if self.is_html && is_preformatted(name) { Whitespace::Preserved } else { outer };
        self.add_nodes(&element.children, inner);
        self.push(EventKind::End(name.clone()), &element.range);
        if is_block {
            self.gap = Gap::BlockEdge;
        }
    }

    fn add_piece(&mut self, piece: &Piece, whitespace: Whitespace) {
        match piece.kind {
            // The standard reading makes these verbatim nodes, which have no events either.
            PartKind::Text if is_comment_or_declaration(&piece.value) => {}
            PartKind::Text => self.add_text(&piece.value, &piece.range, whitespace),
            PartKind::Node if !self.is_html => {
                self.push(EventKind::Start(piece.written()), &piece.range);
                self.gap = Gap::BlockEdge;
            }
            _ => self.add_word(&piece.written(), &piece.range),
        }
    }

    fn add_text(&mut self, text: &str, range: &Range<usize>, whitespace: Whitespace) {
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            let follows_space = index > 0;
            if follows_space && whitespace == Whitespace::Preserved {
                self.push(EventKind::Space, range);
            } else if follows_space && self.gap == Gap::None {
                self.gap = Gap::Space;
            }
            if !word.is_empty() {
                self.add_word(word, range);
            }
        }
    }

    fn add_word(&mut self, word: &str, range: &Range<usize>) {
        self.close_gap(range);
        match self.events.last_mut() {
            Some(Event { kind: EventKind::Word(last), .. }) => last.push_str(word),
            _ => self.push(EventKind::Word(word.to_owned()), range),
        }
    }

    /// Emits the pending space, if any, because visible content follows it.
    fn close_gap(&mut self, range: &Range<usize>) {
        if self.gap == Gap::Space {
            self.push(EventKind::Space, range);
        }
        self.gap = Gap::None;
    }

    fn push(&mut self, kind: EventKind, range: &Range<usize>) {
        self.events.push(Event { kind, range: range.clone() });
    }
}

fn start_tag(element: &GeneratedElement) -> String {
    let mut tag = format!("<{}", element.name);
    for attribute in &element.attributes {
        let value: String = attribute.value.iter().flatten().map(Piece::written).collect();
        tag += &format!(" {}=\"{value}\"", attribute.name);
    }
    tag + ">"
}

fn is_preformatted(name: &str) -> bool {
    name.eq_ignore_ascii_case("pre") || name.eq_ignore_ascii_case("textarea")
}

fn is_comment_or_declaration(text: &str) -> bool {
    text.starts_with("<!") || text.starts_with("<?")
}
