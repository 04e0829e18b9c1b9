//! Writes the imported document as layout markup.

use super::dom::{Dom, ROOT};
use super::lines::{Line, LineShape, lines, shape};
use super::tags::TagWriter;
use super::target::Target;

pub(super) fn write(dom: &Dom, column: usize, indent: usize) -> String {
    let mut writer = TagWriter::new(dom, Target::Layout);
    write_lines(&mut writer, &lines(dom, ROOT), column, indent);
    writer.out
}

fn write_lines<'a>(writer: &mut TagWriter<'a>, lines: &[Line<'a>], column: usize, indent: usize) {
    for line in lines {
        writer.out.extend(std::iter::repeat_n(' ', column));
        match shape(writer.dom, line) {
            LineShape::Plain | LineShape::Strict(..) => writer.line(line),
            LineShape::Beside(element, content) => {
                writer.start_tag(element);
                writer.line(&content);
            }
            LineShape::Below(element, content) => {
                writer.start_tag(element);
                writer.out.push('\n');
                write_lines(writer, &content, column + indent, indent);
                continue;
            }
        }
        writer.out.push('\n');
    }
}
