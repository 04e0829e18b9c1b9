//! Writes nodes with all their tags, on one line wherever the text allows.

use std::fmt::Write;

use offside_markup::{Language, text};

use super::Target;
use super::dom::{Data, Dom, Element, Id};
use super::lines::{Line, Piece, is_block, is_space};
use crate::html::{self, Values};

pub(super) struct TagWriter<'a> {
    pub dom: &'a Dom,
    pub target: Target,
    pub out: String,
    /// White space here would collapse with some before it.
    after_space: bool,
}

/// How the text below an element is written.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// HTML's runs of white space count as one space.
    Collapsed,
    /// XML's white space is data, so what layout would take is written as references.
    Escaped,
    /// In `pre` and `textarea`.
    Strict,
}

/// Whether columns count for nothing in the element, in layout markup.
pub(super) fn is_strict(dom: &Dom, element: &Element) -> bool {
    dom.language == Language::Html
        && matches!(element.name.as_str(), "pre" | "script" | "style" | "textarea")
}

impl<'a> TagWriter<'a> {
    pub(super) fn new(dom: &'a Dom, target: Target) -> Self {
        TagWriter { dom, target, out: String::new(), after_space: true }
    }

    fn mode(&self) -> Mode {
        if self.dom.language == Language::Html { Mode::Collapsed } else { Mode::Escaped }
    }

    pub(super) fn line(&mut self, line: &Line) {
        self.after_space = true;
        for (index, piece) in line.iter().enumerate() {
            match *piece {
                Piece::Text(text) => {
                    self.text(text, self.mode(), index == 0, index + 1 == line.len())
                }
                Piece::Space => self.text(" ", Mode::Collapsed, false, false),
                Piece::Node(id) => self.node(id, self.mode(), line.len() > 1),
            }
        }
    }

    /// `shares_line`: other tokens may follow on the line where it ends.
    fn node(&mut self, id: Id, mode: Mode, shares_line: bool) {
        let keeps_column = shares_line && mode != Mode::Strict && self.target == Target::Layout;
        let element = match self.dom.data(id) {
            Data::Element(element) => element,
            // Whatever followed a line break in it would stand left of its parent's content.
            Data::Verbatim(text) if keeps_column => {
                return self.out.push_str(&text.replace('\n', " "));
            }
            Data::Verbatim(text) => return self.out.push_str(text),
            Data::Root | Data::Text(_) => return,
        };
        let start = self.out.len();
        self.start_tag(element);
        if element.is_void() {
            self.after_space = false;
            return;
        }
        if !element.is_html && self.dom.children(id).is_empty() {
            self.out.insert(self.out.len() - 1, '/');
            self.after_space = false;
            return;
        }
        let content_start = self.out.len();
        self.after_space |= is_block(element);
        self.content(id, mode);
        self.out.push_str("</");
        self.out.push_str(&element.name);
        if keeps_column && is_strict(self.dom, element) && self.out[content_start..].contains('\n')
        {
            let column = |end| {
                text::column_after(0, &self.out[text::line_start(&self.out, end)..end]) as usize
            };
            let missing = column(start).saturating_sub(column(self.out.len()));
            self.out.push_str(&" ".repeat(missing));
        }
        self.out.push('>');
        self.after_space = is_block(element);
    }

    /// All between the tags of a strict element.
    pub(super) fn strict_content(&mut self, id: Id) {
        self.content(id, Mode::Strict);
    }

    fn content(&mut self, id: Id, outer: Mode) {
        let (Some(element), children) = (self.dom.element(id), self.dom.children(id)) else {
            return;
        };
        let mode = if is_strict(self.dom, element) { Mode::Strict } else { outer };
        let first = children.first().and_then(|&child| self.dom.text(child));
        // A browser drops one line break after these start tags.
        if element.is_html(&["pre", "textarea"]) && first.is_some_and(|text| text.starts_with('\n'))
        {
            self.out.push('\n');
        }
        let is_code = mode == Mode::Strict && matches!(element.name.as_str(), "script" | "style");
        for (index, &child) in children.iter().enumerate() {
            match self.dom.text(child) {
                Some(text) if is_code && element.is_html => self.out.push_str(text),
                Some(text) if is_code => {
                    self.out.push_str(&text.replace('&', "&amp;").replace('<', "&lt;"))
                }
                // A browser resolves no reference in these, and shows nothing of them.
                Some(text) if element.is_html(&["iframe", "noembed", "noframes"]) => {
                    let words = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
                    self.out.push_str(&if self.target == Target::Layout {
                        words.replace('{', "\\{")
                    } else {
                        words
                    });
                }
                Some(text) => self.text(text, mode, index == 0, false),
                None => self.node(child, mode, true),
            }
        }
    }

    pub(super) fn start_tag(&mut self, element: &Element) {
        self.out.push('<');
        self.out.push_str(&element.name);
        for (name, value) in &element.attributes {
            self.attribute(element, name, value);
        }
        self.out.push('>');
    }

    pub(super) fn attribute(&mut self, owner: &Element, name: &str, value: &str) {
        self.out.push(' ');
        self.out.push_str(name);
        let is_flag =
            || html::attribute(&owner.name, name).is_none_or(|known| known.values == Values::Flag);
        if value.is_empty() && owner.is_html && is_flag() {
            return;
        }
        self.out.push_str("=\"");
        for c in value.chars() {
            match c {
                '"' => self.out.push_str("&quot;"),
                '>' => self.out.push(c),
                _ => self.character(c),
            }
        }
        self.out.push('"');
    }

    /// Layout would take white space from the text's start if it `is_first`, and from its end if it `ends_line`.
    fn text(&mut self, text: &str, mode: Mode, is_first: bool, ends_line: bool) {
        for (index, c) in text.char_indices() {
            let is_layout = (is_first && index == 0) || (ends_line && index + 1 == text.len());
            let is_layout = is_layout && (self.target == Target::Layout || mode == Mode::Escaped);
            match mode {
                Mode::Strict if matches!(c, '\n' | '\t') => self.out.push(c),
                Mode::Collapsed if is_space(c) && self.after_space => {}
                Mode::Collapsed if is_space(c) => {
                    self.out.push_str(if is_layout { "&#32;" } else { " " })
                }
                Mode::Escaped if c == ' ' && is_layout => self.out.push_str("&#32;"),
                _ => self.character(c),
            }
            self.after_space = is_space(c);
        }
    }

    fn character(&mut self, c: char) {
        match c {
            '&' => self.out.push_str("&amp;"),
            '<' => self.out.push_str("&lt;"),
            '>' => self.out.push_str("&gt;"),
            '{' if self.target == Target::Layout => self.out.push_str("\\{"),
            '\u{a0}' if self.dom.language == Language::Html => self.out.push_str("&nbsp;"),
            // What an editor would not show.
            '\0'..='\u{1f}'
            | '\u{7f}'
            | '\u{a0}'
            | '\u{ad}'
            | '\u{200b}'
            | '\u{2028}'..='\u{202e}'
            | '\u{feff}' => {
                write!(self.out, "&#{};", u32::from(c)).expect("a string takes any text");
            }
            _ => self.out.push(c),
        }
    }
}
