//! Writes Hamlet. What is within a line stays HTML, which Hamlet passes through as text.

use super::Target;
use super::dom::{Dom, Element, ROOT};
use super::lines::{Line, Piece, Shape, lines, shape};
use super::tags::TagWriter;

pub(super) fn write(dom: &Dom, column: usize, indent: usize) -> String {
    let mut writer = Writer { dom, indent, out: String::new() };
    writer.lines(&lines(dom, ROOT), column);
    writer.out
}

struct Writer<'a> {
    dom: &'a Dom,
    indent: usize,
    out: String,
}

impl<'a> Writer<'a> {
    fn html(&self, write: impl FnOnce(&mut TagWriter<'a>)) -> String {
        let mut tags = TagWriter::new(self.dom, Target::Hamlet);
        write(&mut tags);
        tags.out
    }

    fn lines(&mut self, lines: &[Line<'a>], column: usize) {
        for line in lines {
            let inner = column + self.indent;
            match shape(self.dom, line) {
                Shape::Strict(id, element) if has_tag_syntax(element) => {
                    self.push(column, &self.tag(element));
                    self.text(inner, &self.html(|tags| tags.strict_content(id)));
                }
                Shape::Beside(element, content) if has_tag_syntax(element) => {
                    let html = self.html(|tags| tags.line(&content));
                    if html.contains("^\\{") {
                        self.push(column, &self.tag(element));
                        self.text(inner, &html);
                    } else {
                        self.push(column, &(self.tag(element) + &escape(&html)));
                    }
                }
                Shape::Below(element, content) if has_tag_syntax(element) => {
                    self.push(column, &self.tag(element));
                    self.lines(&content, inner);
                }
                // Line breaks at the ends of text would be data in XML.
                Shape::Below(element, content) if element.is_html => {
                    self.text(column, &self.html(|tags| tags.start_tag(element)));
                    self.lines(&content, column);
                    self.text(column, &format!("</{}>", element.name));
                }
                _ => self.plain(line, column),
            }
        }
    }

    fn plain(&mut self, line: &Line<'a>, column: usize) {
        let empty = match line[..] {
            [Piece::Node(id)] if self.dom.children(id).is_empty() => self.dom.element(id),
            _ => None,
        };
        match (empty.filter(|element| has_tag_syntax(element)), self.html(|tags| tags.line(line))) {
            (Some(element), _) => self.push(column, &self.tag(element)),
            (None, html) if html == "<!DOCTYPE html>" => self.push(column, "$doctype 5"),
            (None, html) => self.text(column, &html),
        }
    }

    fn tag(&self, element: &Element) -> String {
        let is_word = |word: &str| {
            !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
        };
        let tag = self.html(|tags| {
            tags.out = format!("<{}", element.name);
            for (name, value) in &element.attributes {
                match name.as_str() {
                    "id" if is_word(value) => tags.out += &format!(" #{value}"),
                    "class" if value.split(' ').all(is_word) => {
                        tags.out += &format!(" .{}", value.replace(' ', " ."))
                    }
                    _ => tags.attribute(element, name, value),
                }
            }
        });
        escape(&(tag + ">"))
    }

    /// Text lines that render as exactly `text`.
    fn text(&mut self, column: usize, text: &str) {
        let mut lines = text.split('\n').peekable();
        while let Some(line) = lines.next() {
            let is_last = lines.peek().is_none();
            let is_before_last_break = lines.clone().eq([""]);
            let is_special = line.starts_with(['<', '$', '\\', '!', ' ', '\t']) || line.is_empty();
            let mut written = format!("{}{}", if is_special { "\\" } else { "" }, escape(line));
            // No escape gives `^\{`, but a line that ends in `#` runs on.
            written = written.replace("^\0", &format!("^#\n{}\\", " ".repeat(column)));
            if is_before_last_break && !line.is_empty() {
                self.push(column, &(written + "#"));
                self.push(column, "\\");
            } else if !(is_last && line.is_empty()) {
                self.push(column, &written);
            }
        }
    }

    fn push(&mut self, column: usize, line: &str) {
        self.out.extend(std::iter::repeat_n(' ', column));
        // In an attribute, a reference does what no escape can.
        self.out.push_str(&line.replace("^\0\\", "^&#92;"));
        self.out.push('\n');
    }
}

/// Whether Hamlet's own tag syntax gives this element. Vue's `:href` would be a condition there.
fn has_tag_syntax(element: &Element) -> bool {
    let is_plain = |(name, _): &(String, String)| {
        !name.starts_with([':', '.', '#', '*']) && !name.contains(['{', '\\'])
    };
    let is_void_for_hamlet = element.name == "isindex"
        || crate::html::element(&element.name).is_some_and(|e| e.is_void());
    !element.name.contains('.')
        && element.name != "bgsound"
        && is_void_for_hamlet == element.is_void()
        && element.attributes.iter().all(is_plain)
}

/// Keeps Hamlet from reading interpolations in one line. A NUL marks each `^` before `\{`.
fn escape(line: &str) -> String {
    let mut escaped = String::with_capacity(line.len());
    for (index, c) in line.char_indices() {
        escaped.push(c);
        let rest = &line[index + c.len_utf8()..];
        match c {
            '^' if rest.starts_with("\\{") => escaped.push('\0'),
            '^' if rest.starts_with('{') => escaped.push('\\'),
            '#' | '@' | '_' if rest.starts_with(['{', '\\']) => escaped.push('\\'),
            '@' if rest.starts_with('?') => escaped.push('\\'),
            '#' if rest.is_empty() => escaped.push('\\'),
            _ => {}
        }
    }
    escaped
}
