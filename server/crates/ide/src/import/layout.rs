//! Writes layout markup.

use super::Target;
use super::dom::{Dom, ROOT};
use super::lines::{Line, Shape, lines, shape};
use super::tags::TagWriter;

pub(super) fn write(dom: &Dom, column: usize, indent: usize) -> String {
    let mut writer = TagWriter::new(dom, Target::Layout);
    write_lines(&mut writer, &lines(dom, ROOT), column, indent);
    writer.out
}

fn write_lines<'a>(writer: &mut TagWriter<'a>, lines: &[Line<'a>], column: usize, indent: usize) {
    for line in lines {
        writer.out.extend(std::iter::repeat_n(' ', column));
        match shape(writer.dom, line) {
            Shape::Plain | Shape::Strict(..) => writer.line(line),
            Shape::Beside(element, content) => {
                writer.start_tag(element);
                writer.line(&content);
            }
            Shape::Below(element, content) => {
                writer.start_tag(element);
                writer.out.push('\n');
                write_lines(writer, &content, column + indent, indent);
                continue;
            }
        }
        writer.out.push('\n');
    }
}
