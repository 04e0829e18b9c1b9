//! What whole templates build: for the commands `tree` and `render`, and for the live preview.

use std::ops::Range;

use offside_markup::{Block, Dialect, FileKind, Generated, Unfilled, generate, translate};
use serde_json::{Value, json};

use super::draw;
use super::fill::filler;
use super::locate::title;
use super::page::{Extract, located, page};
use crate::hamlet::Needs;
use crate::markdown::shortened;
use crate::{Context, FileType};

/// The preview shows so many tokens of a template, and so many levels of its tree.
const PREVIEW_TOKENS: usize = 5000;
const PREVIEW_DEPTH: usize = 40;

/// The generated tree of one block.
pub struct BlockTree<'a> {
    cx: Context<'a>,
    block: &'a Block,
    nodes: Vec<Generated>,
}

pub fn trees(cx: Context<'_>) -> impl Iterator<Item = BlockTree<'_>> {
    cx.document.blocks().iter().map(move |block| BlockTree {
        cx,
        block,
        nodes: generate(block.root(), block.dialect(), usize::MAX),
    })
}

impl BlockTree<'_> {
    fn line(&self) -> usize {
        self.cx.document.line_of(self.block.range.start) + 1
    }

    pub fn to_json(&self) -> Value {
        let dialect = self.block.dialect();
        let mut tree = json!({"language": dialect.language.name(), "reading": dialect.reading.name(), "line": self.line()});
        tree["nodes"] = self.nodes.iter().map(Generated::to_json).collect();
        if dialect.is_hamlet() {
            let Needs { values, functions, perhaps } = Needs::of(self.block);
            tree["curry"] = Value::Null;
            tree["free_variables"] = [values, functions].concat().into();
            tree["fields_or_free"] = perhaps.into();
        } else {
            tree["curry"] = translate(&self.nodes, dialect).into();
        }
        tree
    }

    /// Drawn for a terminal. A block in a host file has a heading.
    pub fn to_text(&self) -> String {
        let dialect = self.block.dialect();
        let mut tree = draw::tree(&self.nodes, dialect, usize::MAX);
        if let Some(needs) = dialect.is_hamlet().then(|| Needs::of(self.block).summary()).flatten()
        {
            tree += &format!("free variables: {needs}\n");
        }
        if !self.cx.document.file_type().is_host() {
            return tree;
        }
        let reading = if dialect.is_hamlet() {
            String::new()
        } else {
            format!(" ({} reading)", dialect.reading.name())
        };
        format!("{} at line {}{reading}\n{tree}", title(self.block), self.line())
    }
}

/// Each block's markup with a line end after it, or the interpolations that have no value.
///
/// A Hamlet file's page ends as Hamlet ends it.
pub fn render(cx: Context, data: Option<&Value>) -> Result<String, Vec<(Range<usize>, String)>> {
    let mut fill = super::fill::filler_within(cx, data, cx.settings.limits.match_timeout);
    let (mut pages, mut unfilled) = (String::new(), vec![]);
    for tree in trees(cx) {
        let (block, nodes) = (tree.block, &tree.nodes);
        let rendered = page(
            cx,
            Extract { block, at: block.root(), nodes, tokens: usize::MAX },
            data,
            &mut fill,
        );
        let is_ended = cx.document.file_type() == FileType::Hamlet || rendered.text.ends_with('\n');
        pages.extend([rendered.text.as_str(), if is_ended { "" } else { "\n" }]);
        unfilled.extend(
            rendered.unfilled.into_iter().map(|Unfilled { range, reason }| (range, reason)),
        );
    }
    if unfilled.is_empty() { Ok(pages) } else { Err(unfilled) }
}

/// The Curry that the block becomes, if it stands in Curry.
pub(super) fn curry(cx: Context, block: &Block, nodes: &[Generated]) -> Option<String> {
    matches!(cx.document.source()?.kind(), FileKind::Curry | FileKind::LiterateCurry)
        .then(|| translate(nodes, block.dialect()))
}

/// The data in `NAME.data.json` beside the template, or why it cannot be used.
pub(crate) fn preview_data(cx: Context) -> Result<Option<Value>, String> {
    let path = cx.document.path().with_extension("data.json");
    if !cx.files.exists(&path) {
        return Ok(None);
    }
    let text = cx.files.text(&path).map_err(|error| error.message)?;
    serde_json::from_str(&text).map(Some).map_err(|error| format!("{}: {error}", path.display()))
}

pub(super) fn preview(cx: Context, offset: usize) -> Option<Value> {
    let block = cx.document.block_at(offset)?;
    let (dialect, data) = (block.dialect(), preview_data(cx));
    let nodes = generate(block.root(), dialect, PREVIEW_TOKENS);
    let known = data.as_ref().ok().and_then(Option::as_ref);
    let rendered = page(
        cx,
        Extract { block, at: block.root(), nodes: &nodes, tokens: PREVIEW_TOKENS },
        known,
        &mut filler(cx, known),
    );
    let is_refused =
        rendered.text.is_empty() && rendered.unfilled.iter().any(|it| it.range == block.range);
    let (located_page, places) = located(&rendered);
    let is_html = dialect.language == offside_markup::Language::Html;
    let place = |range: Range<usize>| json!({"range": [range.start, range.end]});
    let mut notes: Vec<String> = data.as_ref().err().cloned().into_iter().collect();
    notes.extend(
        rendered
            .unfilled
            .into_iter()
            .filter(|_| known.is_some() || is_refused)
            .take(5)
            .map(|unfilled| unfilled.reason),
    );
    if block.root().descendants().filter(|at| at.is_content()).nth(PREVIEW_TOKENS + 1).is_some() {
        notes.push(format!(
            "the preview shows the first {PREVIEW_TOKENS} nodes; `offside render` prints all"
        ));
    }
    Some(json!({
        "kind": "template",
        "language": dialect.language.name(),
        "reading": dialect.reading.name(),
        "range": [block.range.start, block.range.end],
        "page": rendered.text,
        "located_page": is_html.then_some(located_page),
        "places": places.into_iter().filter(|_| is_html).map(place).collect::<Vec<_>>(),
        "tree": preview_nodes(&nodes, dialect, PREVIEW_DEPTH),
        "code": curry(cx, block, &nodes),
        "notes": notes,
    }))
}

fn preview_nodes(nodes: &[Generated], dialect: Dialect, depth: usize) -> Vec<Value> {
    let node = |node: &Generated| {
        let (kind, range) = match node {
            Generated::Element(element) => ("element", Some(element.range.clone())),
            Generated::Content(pieces) => {
                ("text", pieces.first().zip(pieces.last()).map(|(a, b)| a.range.start..b.range.end))
            }
            Generated::Verbatim { range, .. } => ("verbatim", Some(range.clone())),
            Generated::Control(control) => ("control", Some(control.range.clone())),
            Generated::Cut => ("cut", None),
        };
        let children = match draw::children(node) {
            [_, ..] if depth == 0 => &[Generated::Cut],
            children => children,
        };
        let mut shown = json!({"kind": kind, "label": shortened(&draw::label(node, dialect), 200), "range": range.map(|range| [range.start, range.end])});
        shown["children"] = preview_nodes(children, dialect, depth.saturating_sub(1)).into();
        shown
    };
    draw::shown(nodes).into_iter().map(node).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use offside_fixture::Fixture;

    #[test]
    fn data_is_looked_up_by_path() {
        let fixture = Fixture::new("a.ohtml", "<p>{ user.tags.1 } {user.name}");
        let data = json!({"user": {"tags": ["a", "<b>"], "name": "Ada"}});
        assert_eq!(render(fixture.cx(), Some(&data)).unwrap(), "<p>&lt;b&gt; Ada</p>\n");
        let missing = render(fixture.cx(), Some(&json!({"user": {"tags": [1, 2]}}))).unwrap_err();
        assert_eq!(missing, [(19..30, "the data has no value for `user.name`".to_string())]);
    }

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
    fn the_preview_shows_placeholders_and_places() {
        let shown = preview(Fixture::new("a.ohtml", "<p>{who}").cx(), 0).unwrap();
        assert_eq!(shown["page"], "<p>{who}</p>");
        assert_eq!(
            shown["tree"][0]["children"][0],
            json!({"kind": "text", "label": "{who}", "range": [3, 8], "children": []})
        );
    }
}
