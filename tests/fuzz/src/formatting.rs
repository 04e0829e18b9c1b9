//! Checks that formatting is stable and does not change what a template builds.

use offside_ide::{self as ide, Document, TextEdit};
use offside_markup::{Block, Generated, Syntax, generate, hamlet, render};
use serde_json::Value;

use crate::fixture::{SETTINGS, context};

const MAX_PAGE_BYTES: usize = 1 << 20;

/// What a template builds.
#[derive(Debug, PartialEq)]
struct Output {
    /// Has placeholders for interpolations. `None` if it exceeds a limit.
    page: Option<String>,
    /// Also covers the branches that the page does not take.
    tree: Vec<Value>,
}

pub(crate) fn check(document: &Document) {
    let edits = ide::format(context(document), None).edits;
    let text = TextEdit::apply_all(&document.text(), &edits);
    if document.blocks().is_empty() {
        assert_eq!(text, *document.text(), "formatting changed a file without templates");
    }
    let formatted = Document::new(document.path(), document.file_type(), &text, &SETTINGS);
    assert_eq!(ide::format(context(&formatted), None).edits, [], "formatting is not stable");
    assert_eq!(outputs(&formatted), outputs(document), "formatting changed the output");
}

fn outputs(document: &Document) -> Vec<Output> {
    document.blocks().iter().map(output).collect()
}

/// Unlike `ide::render`, this does not fail on an interpolation that has no value.
fn output(block: &Block) -> Output {
    let root = block.root();
    let dialect = block.dialect();
    let nodes = generate(root, dialect, usize::MAX);
    let rendered = match dialect.syntax() {
        Syntax::Layout => Some(render(&nodes, dialect, &mut |_| Err("no value".into()))),
        Syntax::Hamlet => hamlet::render(root, dialect, &Value::Null, MAX_PAGE_BYTES).ok(),
    };
    Output {
        page: rendered.map(|rendered| rendered.text),
        tree: nodes.iter().map(Generated::to_json).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::outputs;
    use crate::fixture::open;

    #[test]
    fn a_change_is_noticed_in_templates_with_interpolations() {
        for (extension, nested, flat) in [
            ("ohtml", "<div>\n  <p>{a}", "<div>\n<p>{a}"),
            ("curry", "x = ``xml\n  <a>{b}\n     <c>''", "x = ``xml\n  <a>{b}\n  <c>''"),
            ("hamlet", "<div>\n  <p>#{a}", "<div>\n<p>#{a}"),
            ("hamlet", "$if a\n$else\n  <b>\n    c", "$if a\n$else\n  <b>\n  c"),
        ] {
            assert_ne!(outputs(&open(extension, nested)), outputs(&open(extension, flat)));
        }
    }
}
