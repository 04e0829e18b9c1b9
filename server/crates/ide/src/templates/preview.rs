//! What the live panel shows for a template.

use std::ops::Range;
use std::path::PathBuf;

use offside_base::{Context, ReadError};
use offside_markup::{Block, Dialect, Generated, Language, Rendered};
use offside_text::display::truncate;
use offside_text::edit::TextEdit;
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::draw;
use super::page::Fragment;
use super::values::TemplateValues;
use crate::panel::{ElementSource, TemplatePreview, TreeNode, TreeNodeKind};

const MAX_TOKENS: usize = 5000;
const MAX_TREE_DEPTH: usize = 40;
const MAX_LABEL_CHARS: usize = 200;
const MAX_UNFILLED_NOTES: usize = 5;

/// Why a template's data file cannot be used.
#[derive(Debug, thiserror::Error)]
enum DataError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("{}: {cause}", path.display())]
    InvalidJson { path: PathBuf, cause: serde_json::Error },
}

pub(super) fn preview(cx: Context, block: &Block) -> TemplatePreview<Range<usize>> {
    let dialect = block.dialect();
    let mut notes = Vec::new();
    let data = read_data(cx).unwrap_or_else(|error| {
        notes.push(error.to_string());
        None
    });
    let fragment = Fragment::new(block, block.root(), MAX_TOKENS);
    let rendered = fragment.render(cx, &mut TemplateValues::for_editor(cx, data.as_ref()));

    // Without data, placeholders are expected and need no note.
    let has_failed =
        rendered.text.is_empty() && rendered.unfilled.iter().any(|it| it.range == block.range);
    if data.is_some() || has_failed {
        notes.extend(rendered.unfilled.iter().take(MAX_UNFILLED_NOTES).map(|it| it.reason.clone()));
    }
    if block.root().descendants().filter(|at| at.is_content()).nth(MAX_TOKENS + 1).is_some() {
        notes.push(format!(
            "the preview shows the first {MAX_TOKENS} nodes; `offside render` prints all"
        ));
    }

    let mut places = Vec::new();
    let located_page = match dialect.language {
        Language::Html => Some(number_elements(&rendered, &mut places)),
        Language::Xml => None,
    };
    TemplatePreview {
        language: dialect.language.into(),
        reading: dialect.reading.name(),
        range: block.range.clone(),
        page: rendered.text,
        located_page,
        places,
        tree: tree_nodes(&fragment.nodes, dialect, 0),
        code: fragment.to_curry(cx),
        notes,
    }
}

/// Reads `NAME.data.json` next to the template, if it exists.
fn read_data(cx: Context) -> Result<Option<Value>, DataError> {
    let path = cx.document.path().with_extension("data.json");
    if !cx.files.exists(&path) {
        return Ok(None);
    }
    let text = cx.files.read_text(&path)?;
    serde_json::from_str(&text).map(Some).map_err(|cause| DataError::InvalidJson { path, cause })
}

/// Returns the page with `data-offside="N"` on each element, where N is an index into `sources`.
/// The elements that a loop repeats share one.
fn number_elements(rendered: &Rendered, sources: &mut Vec<ElementSource<Range<usize>>>) -> String {
    let mut indices = FxHashMap::default();
    let mut edits = Vec::new();
    for (name_end, range) in &rendered.elements {
        let index = *indices.entry(range.start).or_insert(sources.len());
        if index == sources.len() {
            sources.push(ElementSource { range: range.clone() });
        }
        edits.push(TextEdit::insert(*name_end, format!(" data-offside=\"{index}\"")));
    }
    TextEdit::apply_all(&rendered.text, &edits)
}

fn tree_nodes(nodes: &[Generated], dialect: Dialect, depth: usize) -> Vec<TreeNode<Range<usize>>> {
    draw::visible(nodes).map(|node| tree_node(node, dialect, depth)).collect()
}

fn tree_node(node: &Generated, dialect: Dialect, depth: usize) -> TreeNode<Range<usize>> {
    let (kind, range) = match node {
        Generated::Element(element) => (TreeNodeKind::Element, Some(element.range.clone())),
        Generated::Content(pieces) => {
            let ends = pieces.first().zip(pieces.last());
            (TreeNodeKind::Text, ends.map(|(first, last)| first.range.start..last.range.end))
        }
        Generated::Verbatim { range, .. } => (TreeNodeKind::Verbatim, Some(range.clone())),
        Generated::Control(control) => (TreeNodeKind::Control, Some(control.range.clone())),
        Generated::Cut => (TreeNodeKind::Cut, None),
    };
    let mut children = draw::children(node);
    if depth >= MAX_TREE_DEPTH && !children.is_empty() {
        children = &[Generated::Cut];
    }
    TreeNode {
        kind,
        label: truncate(&draw::label(node, dialect), MAX_LABEL_CHARS),
        range,
        children: tree_nodes(children, dialect, depth + 1),
    }
}

#[cfg(test)]
mod tests {
    use offside_fixture::Fixture;
    use serde_json::json;

    use crate::preview;

    #[test]
    fn the_located_page_leads_back_to_the_source() {
        let text = "$forall _ <- [1, 2]\n  <textarea>\n    <b>";
        let shown = preview(Fixture::new("a.hamlet", text).cx(), 0).unwrap();
        assert_eq!(
            shown["located_page"],
            "<textarea data-offside=\"0\"><b></b>\n</textarea>\n".repeat(2)
        );
        assert_eq!(shown["places"], json!([{"range": [22, 40]}]));
        let shown = preview(Fixture::new("a.ohtml", "<p><b>a").cx(), 0).unwrap();
        assert_eq!(shown["located_page"], "<p data-offside=\"0\"><b data-offside=\"1\">a</b></p>");
    }

    #[test]
    fn the_preview_shows_placeholders_and_ranges() {
        let shown = preview(Fixture::new("a.ohtml", "<p>{who}").cx(), 0).unwrap();
        assert_eq!(shown["page"], "<p>{who}</p>");
        assert_eq!(
            shown["tree"][0]["children"][0],
            json!({"kind": "text", "label": "{who}", "range": [3, 8], "children": []})
        );
    }
}
