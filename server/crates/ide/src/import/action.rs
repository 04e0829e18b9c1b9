//! The code action that converts plain HTML or XML inside a template.

use std::ops::Range;

use offside_base::edits::new_line;
use offside_base::{BlockContext, Context, Document, FileType};
use offside_markup::{Block, Kind, Language, PROSE_MASK, PartKind, Reading, Syntax};
use offside_text::edit::TextEdit;

use super::{Target, import_at};
use crate::data::{Action, ActionKind};

/// The action is computed whenever the cursor moves, so longer texts are left to `offside import`.
const MAX_TEXT_LEN: usize = 1 << 20;

/// What the action needs to know about a template language.
struct Conversion {
    target: Target,
    name: &'static str,
    /// The text that ends a template in a host file.
    closer: &'static str,
}

impl Conversion {
    fn to(syntax: Syntax) -> Conversion {
        match syntax {
            Syntax::Layout => {
                Conversion { target: Target::Layout, name: "layout markup", closer: "''" }
            }
            Syntax::Hamlet => Conversion { target: Target::Hamlet, name: "Hamlet", closer: "|]" },
        }
    }
}

/// Whole lines of plain markup, without the whitespace around them.
struct PlainLines {
    range: Range<usize>,
    text: String,
    column: usize,
}

pub(crate) fn convert(cx: Context, range: Range<usize>) -> Option<Action> {
    let document = cx.document;
    let block = document.block_at(range.start)?;
    let range = if range.is_empty() { whole_file(document, block, range.start)? } else { range };
    let PlainLines { range, text, column } = plain_lines(document, block, range)?;

    let dialect = block.dialect();
    let Conversion { target, name, closer } = Conversion::to(dialect.syntax());
    let template =
        import_at(&dialect.dedent(&text), dialect.language, target, cx.settings, column).ok()?;
    let template = match dialect.reading {
        Reading::Currypp => fix_for_currypp(cx, dialect.language, &template, column)?,
        Reading::Standard | Reading::Hamlet => template,
    };
    if document.file_type().is_host() && template.contains(closer) {
        return None;
    }
    let template = template.trim_ascii().replace('\n', &new_line(BlockContext::new(cx, block), 0));
    if template == document.slice(range.clone()) {
        return None;
    }
    let title = format!("Convert plain {} to {name}", dialect.language.name().to_uppercase());
    Some(Action::new(title, ActionKind::Rewrite, vec![TextEdit::replace(range, template)]))
}

/// Returns the selection if it consists of whole lines, and contains an end tag but no literate prose.
fn plain_lines(document: &Document, block: &Block, range: Range<usize>) -> Option<PlainLines> {
    let range = range.start.max(block.body.start)..range.end.min(block.body.end);
    if range.len() > MAX_TEXT_LEN {
        return None;
    }
    let code = document.code();
    let selected = code.get_byte_slice(range.clone())?.to_string();
    let text = selected.trim_ascii();
    let start = range.end - selected.trim_ascii_start().len();
    let end = start + text.len();
    let first = block.root().path_to(start).pop()?;
    let rest_of_line = end..document.line_range(end).end.min(block.body.end).max(end);
    let is_whole_lines = first.starts_line()
        && first.token_range().start == start
        && code.byte_slice(rest_of_line).chars().all(char::is_whitespace);
    if !is_whole_lines || !text.contains("</") || text.contains(PROSE_MASK) {
        return None;
    }
    Some(PlainLines { range: start..end, text: text.to_owned(), column: first.column() as usize })
}

/// Returns the body of a standalone file that is plain markup, if the cursor is on its first line.
fn whole_file(document: &Document, block: &Block, offset: usize) -> Option<Range<usize>> {
    if document.file_type().is_host()
        || document.line_of(offset) > 0
        || block.body.len() > MAX_TEXT_LEN
        || !is_plain_markup(block)
    {
        return None;
    }
    Some(block.body.clone())
}

/// Whether the block has no commands or interpolations, and closes its elements with end tags.
fn is_plain_markup(block: &Block) -> bool {
    let language = block.dialect().language;
    let mut unclosed = 0isize;
    for at in block.root().descendants() {
        if at.control().is_some() || at.parts().any(|part| part.kind != PartKind::Text) {
            return false;
        }
        match at.kind() {
            Kind::Element(element) if element.void || element.self_closing => {}
            Kind::Element(element) if needs_end_tag(&element.name, language) => unclosed += 1,
            Kind::EndTag(tag) if needs_end_tag(&tag.name, language) => unclosed -= 1,
            _ => {}
        }
    }
    unclosed <= 0
}

fn needs_end_tag(name: &str, language: Language) -> bool {
    const OPTIONAL_IN_HTML: [&str; 8] = ["dd", "dt", "li", "option", "p", "td", "th", "tr"];
    match language {
        Language::Html => !OPTIONAL_IN_HTML.iter().any(|it| it.eq_ignore_ascii_case(name)),
        Language::Xml => true,
    }
}

/// Applies the safe fixes of the currypp rules to a template whose lines start at `column` or later.
fn fix_for_currypp(
    cx: Context,
    language: Language,
    template: &str,
    column: usize,
) -> Option<String> {
    // An indented template gets a parent in column 0, so that it keeps its columns and is not at the
    // top level.
    let parent = if column > 0 { "<x>\n" } else { "" };
    let opener = format!("v = ```{}\n{parent}", language.name());
    let closer = "'''";
    let module = format!("{opener}{template}{closer}");
    let document = Document::new("", FileType::Curry, &module, cx.settings);
    let fixes = offside_lint::fix_all(Context { document: &document, ..cx });
    let fixed = TextEdit::apply_all(&module, &fixes);
    Some(fixed.strip_prefix(&opener)?.strip_suffix(closer)?.to_owned())
}

#[cfg(test)]
mod tests {
    use crate::testing::rewritten;

    #[test]
    fn a_selection_is_converted_at_its_column() {
        let text = "<div>\n  <ul><li>a</li>\n  ^\n<li><pre>b\nc</pre></li></ul>\n                ^\n  <p>{d}\n";
        let converted = "<div>\n  <ul>\n    <li>a\n    <li>\n      <pre>b\nc</pre>\n  <p>{d}\n";
        assert_eq!(rewritten("a.ohtml", text, "Convert").unwrap(), converted);
        let text = "v = [hamlet|\n  <ul class=a><li>b</li></ul>\n  ^^^^^^^^^^^^^^^^^^^^^^^^^^^\n|]";
        assert_eq!(
            rewritten("a.hs", text, "Convert").unwrap(),
            "v = [hamlet|\n  <ul .a>\n    <li>b\n|]"
        );
    }

    #[test]
    fn a_currypp_block_also_gets_the_safe_fixes() {
        let text =
            "> v = ``html\n>   <div><p>a<br>{b}</p></div>''\n    ^^^^^^^^^^^^^^^^^^^^^^^^^^\n";
        let converted = "> v = ``html\n>   <div>\n>     <p>a<br/>{\"\\123\"}b}''\n";
        assert_eq!(rewritten("a.lcurry", text, "Convert").unwrap(), converted);
    }

    #[test]
    fn a_whole_file_is_converted_only_if_it_is_plain() {
        assert_eq!(
            rewritten("a.ohtml", "<ul>\n|\n<li>a\n</ul>\n", "Convert").unwrap(),
            "<ul>\n  <li>a\n"
        );
        assert_eq!(
            rewritten("a.hamlet", "<div>\n|\n<p>a</p>\n</div>\n", "Convert").unwrap(),
            "<div>\n  <p>a\n"
        );
        assert_eq!(rewritten("a.ohtml", "<div>\n|\n  <b>a</b>\n", "Convert"), None);
        assert_eq!(rewritten("a.ohtml", "<div>\n|\n  {a}\n</div>", "Convert"), None);
    }
}
