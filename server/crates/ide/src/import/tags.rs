//! Writes nodes with all their tags, on one line wherever the text allows.

use std::fmt::Write;

use offside_html::Values;
use offside_markup::Language;
use offside_text::lines::{column_after, line_start};

use super::dom::{Dom, Element, NodeData, NodeId};
use super::lines::{Line, LinePiece, is_block, is_space};
use super::target::Target;

pub(super) struct TagWriter<'a> {
    pub dom: &'a Dom,
    pub out: String,
    /// Whether the target treats `{` as the start of an interpolation.
    escapes_braces: bool,
    /// Whether the layout rule applies: it nests by the columns of the tokens within a line, and
    /// trims the whitespace around them.
    has_layout_rule: bool,
    /// Whether whitespace at this point would collapse with earlier whitespace.
    after_space: bool,
}

/// How the whitespace in a text is written.
#[derive(Clone, Copy, PartialEq)]
enum Whitespace {
    /// In HTML, a run of whitespace counts as one space.
    Collapsed,
    /// In XML, whitespace is data, so what the template would trim is written as references.
    Escaped,
    /// In `pre` and `textarea`, it is written as it is.
    Strict,
}

/// The ends of a text at which the template may trim whitespace.
#[derive(Clone, Copy, Default)]
struct TrimmedEnds {
    start: bool,
    end: bool,
}

impl<'a> TagWriter<'a> {
    pub(super) fn new(dom: &'a Dom, target: Target) -> Self {
        let plain = TagWriter {
            dom,
            out: String::new(),
            escapes_braces: false,
            has_layout_rule: false,
            after_space: true,
        };
        match target {
            Target::Layout => TagWriter { escapes_braces: true, has_layout_rule: true, ..plain },
            Target::Hamlet => plain,
        }
    }

    pub(super) fn line(&mut self, line: &Line) {
        let whitespace = match self.dom.language {
            Language::Html => Whitespace::Collapsed,
            Language::Xml => Whitespace::Escaped,
        };
        self.after_space = true;
        for (index, piece) in line.iter().enumerate() {
            match *piece {
                LinePiece::Text(text) => {
                    let trimmed = TrimmedEnds { start: index == 0, end: index + 1 == line.len() };
                    self.text(text, whitespace, trimmed);
                }
                LinePiece::Space => self.text(" ", Whitespace::Collapsed, TrimmedEnds::default()),
                LinePiece::Node(id) => self.node(id, whitespace, line.len() > 1),
            }
        }
    }

    /// `shares_line` says whether other tokens may follow on the line where the node ends.
    fn node(&mut self, id: NodeId, whitespace: Whitespace, shares_line: bool) {
        // After a line break in the node, those tokens would be left of their parent's content.
        let must_keep_column =
            shares_line && whitespace != Whitespace::Strict && self.has_layout_rule;
        match self.dom.data(id) {
            NodeData::Element(element) => self.element(id, element, whitespace, must_keep_column),
            NodeData::Verbatim(text) if must_keep_column => self.out += &text.replace('\n', " "),
            NodeData::Verbatim(text) => self.out += text,
            NodeData::Root | NodeData::Text(_) => {}
        }
    }

    fn element(
        &mut self,
        id: NodeId,
        element: &Element,
        whitespace: Whitespace,
        must_keep_column: bool,
    ) {
        let start = self.out.len();
        self.start_tag(element);
        if element.is_void() {
            self.after_space = false;
            return;
        }
        if !element.is_html && self.dom.children(id).is_empty() {
            self.out.insert(self.out.len() - ">".len(), '/');
            self.after_space = false;
            return;
        }
        let content_start = self.out.len();
        self.after_space |= is_block(element);
        self.content(id, whitespace);
        self.out.push_str("</");
        self.out.push_str(&element.name);
        // Spaces inside the end tag move what follows back to the start tag's column.
        if must_keep_column
            && self.dom.is_strict(element)
            && self.out[content_start..].contains('\n')
        {
            let missing = self.column_at(start).saturating_sub(self.column_at(self.out.len()));
            self.out.push_str(&" ".repeat(missing));
        }
        self.out.push('>');
        self.after_space = is_block(element);
    }

    fn column_at(&self, offset: usize) -> usize {
        column_after(0, &self.out[line_start(&self.out, offset)..offset]) as usize
    }

    /// Writes everything between the tags of a strict element.
    pub(super) fn strict_content(&mut self, id: NodeId) {
        self.content(id, Whitespace::Strict);
    }

    fn content(&mut self, id: NodeId, inherited: Whitespace) {
        let Some(element) = self.dom.element(id) else { return };
        let children = self.dom.children(id);
        let whitespace = if self.dom.is_strict(element) { Whitespace::Strict } else { inherited };
        let first_text = children.first().and_then(|&child| self.dom.text(child));
        // A browser drops one line break after these start tags.
        if element.is_html_named(&["pre", "textarea"])
            && first_text.is_some_and(|text| text.starts_with('\n'))
        {
            self.out.push('\n');
        }
        let is_code =
            whitespace == Whitespace::Strict && matches!(element.name.as_str(), "script" | "style");
        for (index, &child) in children.iter().enumerate() {
            match self.dom.text(child) {
                Some(text) if is_code && element.is_html => self.out += text,
                Some(text) if is_code => {
                    self.out += &text.replace('&', "&amp;").replace('<', "&lt;")
                }
                Some(text) if element.has_fallback_text() => self.fallback_text(text),
                Some(text) => {
                    self.text(text, whitespace, TrimmedEnds { start: index == 0, end: false })
                }
                None => self.node(child, whitespace, true),
            }
        }
    }

    fn fallback_text(&mut self, text: &str) {
        let mut words = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        if self.escapes_braces {
            words = words.replace('{', "\\{");
        }
        self.out += &words;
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
        if value.is_empty() && may_be_boolean(owner, name) {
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

    fn text(&mut self, text: &str, whitespace: Whitespace, trimmed: TrimmedEnds) {
        let protects_ends = self.has_layout_rule || whitespace == Whitespace::Escaped;
        for (index, c) in text.char_indices() {
            let is_at_end =
                (trimmed.start && index == 0) || (trimmed.end && index + 1 == text.len());
            let needs_reference = protects_ends && is_at_end;
            match whitespace {
                Whitespace::Strict if matches!(c, '\n' | '\t') => self.out.push(c),
                Whitespace::Collapsed if is_space(c) && self.after_space => {}
                Whitespace::Collapsed if is_space(c) => {
                    self.out.push_str(if needs_reference { "&#32;" } else { " " });
                }
                Whitespace::Escaped if c == ' ' && needs_reference => self.out.push_str("&#32;"),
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
            '{' if self.escapes_braces => self.out.push_str("\\{"),
            '\u{a0}' if self.dom.language == Language::Html => self.out.push_str("&nbsp;"),
            _ if is_invisible(c) => {
                write!(self.out, "&#{};", u32::from(c)).expect("writing to a string cannot fail");
            }
            _ => self.out.push(c),
        }
    }
}

/// Whether it is one of HTML's boolean attributes, or an unknown one on an HTML element.
fn may_be_boolean(owner: &Element, name: &str) -> bool {
    owner.is_html
        && offside_html::attribute(&owner.name, name).is_none_or(|it| it.values == Values::Flag)
}

/// Whether an editor would show nothing for `c`, or an ordinary space.
fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\0'..='\u{1f}' | '\u{7f}' | '\u{a0}' | '\u{ad}' | '\u{200b}' | '\u{2028}'..='\u{202e}' | '\u{feff}'
    )
}
