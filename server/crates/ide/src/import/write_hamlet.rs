//! Writes the imported document as Hamlet. Tags within a line stay HTML, which Hamlet treats as text.

use super::dom::{Dom, Element, ROOT};
use super::lines::{Line, LinePiece, LineShape, lines, shape};
use super::tags::TagWriter;
use super::target::Target;

/// Hamlet has no escape that produces this text.
const UNESCAPABLE: &str = "^\\{";
/// What [`escape`] writes for the `^` of [`UNESCAPABLE`], for its caller to replace.
const MARKED_CARET: &str = "^\0";
const MARKED_CARET_AND_BACKSLASH: &str = "^\0\\";

pub(super) fn write(dom: &Dom, column: usize, indent: usize) -> String {
    let mut writer = HamletWriter { dom, indent, out: String::new() };
    writer.lines(&lines(dom, ROOT), column);
    writer.out
}

struct HamletWriter<'a> {
    dom: &'a Dom,
    indent: usize,
    out: String,
}

impl<'a> HamletWriter<'a> {
    fn html(&self, write: impl FnOnce(&mut TagWriter<'a>)) -> String {
        let mut tags = TagWriter::new(self.dom, Target::Hamlet);
        write(&mut tags);
        tags.out
    }

    fn lines(&mut self, lines: &[Line<'a>], column: usize) {
        for line in lines {
            let inner = column + self.indent;
            match shape(self.dom, line) {
                LineShape::Strict(id, element) if has_tag_syntax(element) => {
                    self.push(column, &self.tag(element));
                    self.text(inner, &self.html(|tags| tags.strict_content(id)));
                }
                LineShape::Beside(element, content) if has_tag_syntax(element) => {
                    let html = self.html(|tags| tags.line(&content));
                    if html.contains(UNESCAPABLE) {
                        self.push(column, &self.tag(element));
                        self.text(inner, &html);
                    } else {
                        self.push(column, &(self.tag(element) + &escape(&html)));
                    }
                }
                LineShape::Below(element, content) if has_tag_syntax(element) => {
                    self.push(column, &self.tag(element));
                    self.lines(&content, inner);
                }
                // Only in HTML: in XML, the line breaks next to the tags would be data.
                LineShape::Below(element, content) if element.is_html => {
                    self.text(column, &self.html(|tags| tags.start_tag(element)));
                    self.lines(&content, column);
                    self.text(column, &format!("</{}>", element.name));
                }
                _ => self.plain(line, column),
            }
        }
    }

    fn plain(&mut self, line: &Line<'a>, column: usize) {
        if let [LinePiece::Node(id)] = line[..]
            && let Some(element) = self.dom.element(id)
            && self.dom.children(id).is_empty()
            && has_tag_syntax(element)
        {
            self.push(column, &self.tag(element));
            return;
        }
        let html = self.html(|tags| tags.line(line));
        if html == "<!DOCTYPE html>" {
            self.push(column, "$doctype 5");
        } else {
            self.text(column, &html);
        }
    }

    /// Returns a start tag in Hamlet's syntax, with shorthands for the id and the classes.
    fn tag(&self, element: &Element) -> String {
        let mut tags = TagWriter::new(self.dom, Target::Hamlet);
        tags.out = format!("<{}", element.name);
        for (name, value) in &element.attributes {
            match name.as_str() {
                "id" if is_plain_word(value) => tags.out += &format!(" #{value}"),
                "class" if value.split(' ').all(is_plain_word) => {
                    tags.out += &format!(" .{}", value.replace(' ', " ."));
                }
                _ => tags.attribute(element, name, value),
            }
        }
        escape(&(tags.out + ">"))
    }

    /// Writes text lines that render as exactly `text`.
    fn text(&mut self, column: usize, text: &str) {
        let mut lines = text.split('\n').peekable();
        while let Some(line) = lines.next() {
            let is_last = lines.peek().is_none();
            let is_before_final_break = lines.clone().eq([""]);
            let written = text_line(line, column);
            if is_before_final_break && !line.is_empty() {
                self.push(column, &(written + "#"));
                self.push(column, "\\");
            } else if !(is_last && line.is_empty()) {
                self.push(column, &written);
            }
        }
    }

    fn push(&mut self, column: usize, line: &str) {
        self.out.extend(std::iter::repeat_n(' ', column));
        // A mark that is left is in an attribute, where a character reference can replace the `\`.
        self.out.push_str(&line.replace(MARKED_CARET_AND_BACKSLASH, "^&#92;"));
        self.out.push('\n');
    }
}

/// Escapes one line of text, which starts at `column`.
fn text_line(line: &str, column: usize) -> String {
    let has_special_start = line.starts_with(['<', '$', '\\', '!', ' ', '\t']) || line.is_empty();
    let written = format!("{}{}", if has_special_start { "\\" } else { "" }, escape(line));
    // A line that ends in `#` continues on the next, so the text can be split after the `^`.
    written.replace(MARKED_CARET, &format!("^#\n{}\\", " ".repeat(column)))
}

fn is_plain_word(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
}

/// Whether Hamlet's own tag syntax can produce this element.
fn has_tag_syntax(element: &Element) -> bool {
    let is_void_for_hamlet = element.name == "isindex"
        || offside_html::element(&element.name).is_some_and(|known| known.is_void());
    !element.name.contains('.')
        && element.name != "bgsound"
        && is_void_for_hamlet == element.is_void()
        && element.attributes.iter().all(|(name, _)| is_plain_attribute_name(name))
}

/// Whether Hamlet reads it as a name. Vue's `:href`, for example, would start a condition.
fn is_plain_attribute_name(name: &str) -> bool {
    !name.starts_with([':', '.', '#', '*']) && !name.contains(['{', '\\'])
}

/// Escapes what Hamlet would read as an interpolation or a line continuation.
fn escape(line: &str) -> String {
    let mut escaped = String::with_capacity(line.len());
    for (index, c) in line.char_indices() {
        escaped.push(c);
        let rest = &line[index + c.len_utf8()..];
        match c {
            '^' if line[index..].starts_with(UNESCAPABLE) => escaped.push('\0'),
            '^' if rest.starts_with('{') => escaped.push('\\'),
            '#' | '@' | '_' if rest.starts_with(['{', '\\']) => escaped.push('\\'),
            '@' if rest.starts_with('?') => escaped.push('\\'),
            '#' if rest.is_empty() => escaped.push('\\'),
            _ => {}
        }
    }
    escaped
}
