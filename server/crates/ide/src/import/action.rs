//! The code action that converts plain HTML or XML where it stands.

use std::ops::Range;

use offside_markup::{Block, Kind, Language, PartKind, Reading};

use super::{Target, import_at};
use crate::{Action, ActionKind, Context, Document, FileType, TextEdit};

/// The action is built at each move of the cursor, so it leaves longer texts to `offside import`.
const LONGEST_TEXT: usize = 1 << 20;

pub(crate) fn convert(cx: Context, range: Range<usize>) -> Option<Action> {
    let (document, block) = (cx.document, cx.document.block_at(range.start)?);
    let range = if range.is_empty() { whole_file(cx, block, range.start)? } else { range };
    let range = range.start.max(block.body.start)..range.end.min(block.body.end);
    let code = document.source()?.code();
    let selected = code
        .get_byte_slice(range.clone())
        .filter(|text| text.len_bytes() <= LONGEST_TEXT)?
        .to_string();
    let start = range.end - selected.trim_ascii_start().len();
    let plain = selected.trim_ascii();
    // Whole lines only, and none of a literate file's prose.
    let first = *block.root().path_to(start).last()?;
    let end = start + plain.len();
    let rest_of_line = end..document.line_range(end).end.min(block.body.end).max(end);
    if !first.starts_line()
        || first.token_range().start != start
        || !code.byte_slice(rest_of_line).chars().all(char::is_whitespace)
        || !plain.contains("</")
        || plain.contains('\u{1a}')
    {
        return None;
    }

    let dialect = block.dialect();
    let (target, name) = if dialect.is_hamlet() {
        (Target::Hamlet, "Hamlet")
    } else {
        (Target::Layout, "layout markup")
    };
    let mut template = import_at(
        &dialect.dedent(plain),
        dialect.language,
        target,
        cx.settings,
        first.column() as usize,
    )
    .ok()?;
    if dialect.reading == Reading::Currypp {
        template = without_traps(cx, dialect.language, &template, first.column() as usize)?;
    }
    if document.file_type().is_host()
        && template.contains(if dialect.is_hamlet() { "|]" } else { "''" })
    {
        return None;
    }
    let mark = if document.file_type() == FileType::LiterateCurry { ">" } else { "" };
    let new_line =
        format!("{}{mark:margin$}", document.line_break(), margin = dialect.margin as usize);
    let template = template.trim_ascii().replace('\n', &new_line);
    let title = format!("Convert plain {} to {name}", dialect.language.name().to_uppercase());
    (template != document.slice(start..end)).then(|| {
        Action::new(title, ActionKind::Rewrite, vec![TextEdit::replace(start..end, template)])
    })
}

/// With the cursor on the first line: a standalone file that interpolates nothing and closes its elements by tags.
fn whole_file(cx: Context, block: &Block, offset: usize) -> Option<Range<usize>> {
    if cx.document.file_type().is_host()
        || cx.document.line_of(offset) > 0
        || block.body.len() > LONGEST_TEXT
    {
        return None;
    }
    const END_IS_OPTIONAL: [&str; 8] = ["dd", "dt", "li", "option", "p", "td", "th", "tr"];
    let mut unclosed = 0isize;
    for at in block.root().descendants() {
        let needs_end = |name: &str| {
            block.dialect().language == Language::Xml
                || !END_IS_OPTIONAL.contains(&name.to_ascii_lowercase().as_str())
        };
        match at.kind() {
            Kind::Control(_) => return None,
            _ if at.parts().any(|part| part.kind != PartKind::Text) => return None,
            Kind::Element(element)
                if !element.void && !element.self_closing && needs_end(&element.name) =>
            {
                unclosed += 1
            }
            Kind::EndTag(tag) if needs_end(&tag.name) => unclosed -= 1,
            _ => {}
        }
    }
    (unclosed <= 0).then(|| block.body.clone())
}

/// The template after the safe fixes for currypp's traps. Its lines start at `column` or later.
fn without_traps(cx: Context, language: Language, template: &str, column: usize) -> Option<String> {
    // A first line in column 0 keeps the template's columns, and a parent keeps it off the top level.
    let opener = format!("v = ```{}\n{}", language.name(), if column > 0 { "<x>\n" } else { "" });
    let module = format!("{opener}{template}'''");
    let document = Document::new("", FileType::Curry, &module, cx.settings);
    let fixed =
        TextEdit::apply_all(&module, &crate::fix_all(Context { document: &document, ..cx }));
    Some(fixed.strip_prefix(&opener)?.strip_suffix("'''")?.to_owned())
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
    fn for_currypp_the_traps_are_mended() {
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
