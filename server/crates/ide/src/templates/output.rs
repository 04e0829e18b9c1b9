//! What whole templates produce, for the commands `tree` and `render`.

use std::ops::Range;

use offside_base::Context;
use offside_markup::{Block, Generated, Syntax, translate};
use serde_json::{Value, json};

use super::draw;
use super::hamlet::FreeVariables;
use super::labels::block_title;
use super::page::Fragment;
use super::values::TemplateValues;

/// The generated tree of one block.
pub struct BlockTree<'a> {
    cx: Context<'a>,
    fragment: Fragment<'a>,
}

pub fn trees(cx: Context<'_>) -> impl Iterator<Item = BlockTree<'_>> {
    cx.document.blocks().iter().map(move |block| BlockTree { cx, fragment: Fragment::whole(block) })
}

impl BlockTree<'_> {
    fn line(&self) -> usize {
        self.cx.document.line_of(self.fragment.block.range.start) + 1
    }

    pub fn to_json(&self) -> Value {
        let Fragment { block, nodes, .. } = &self.fragment;
        let dialect = block.dialect();
        let mut tree = json!({
            "language": dialect.language.name(),
            "reading": dialect.reading.name(),
            "line": self.line(),
        });
        tree["nodes"] = nodes.iter().map(Generated::to_json).collect();
        match dialect.syntax() {
            Syntax::Layout => tree["curry"] = translate(nodes, dialect).into(),
            Syntax::Hamlet => {
                let FreeVariables { values, functions, possible_fields } = FreeVariables::of(block);
                tree["curry"] = Value::Null;
                tree["free_variables"] = [values, functions].concat().into();
                tree["fields_or_free"] = possible_fields.into();
            }
        }
        tree
    }

    /// Draws the tree for a terminal. A block in a host file gets a heading.
    pub fn to_text(&self) -> String {
        let Fragment { block, nodes, .. } = &self.fragment;
        let dialect = block.dialect();
        let mut heading = format!("{} at line {}", block_title(block), self.line());
        let mut tree = draw::tree(nodes, dialect, usize::MAX);
        match dialect.syntax() {
            Syntax::Layout => heading += &format!(" ({} reading)", dialect.reading.name()),
            Syntax::Hamlet => {
                if let Some(summary) = FreeVariables::of(block).summary() {
                    tree += &format!("free variables: {summary}\n");
                }
            }
        }
        if self.cx.document.file_type().is_host() { format!("{heading}\n{tree}") } else { tree }
    }
}

/// Returns each block's markup followed by a line break, or else the interpolations that have no
/// value, each with the reason.
///
/// The page of a Hamlet file ends exactly as Hamlet ends it.
pub fn render(cx: Context, data: Option<&Value>) -> Result<String, Vec<(Range<usize>, String)>> {
    let mut values = TemplateValues::new(cx, data, cx.settings.limits.match_timeout);
    let mut pages = String::new();
    let mut unfilled = Vec::new();
    for block in cx.document.blocks() {
        let page = Fragment::whole(block).render(cx, &mut values);
        pages.push_str(&page.text);
        if needs_final_line_break(cx, block) && !page.text.ends_with('\n') {
            pages.push('\n');
        }
        unfilled.extend(page.unfilled.into_iter().map(|it| (it.range, it.reason)));
    }
    if unfilled.is_empty() { Ok(pages) } else { Err(unfilled) }
}

fn needs_final_line_break(cx: Context, block: &Block) -> bool {
    match block.dialect().syntax() {
        Syntax::Layout => true,
        // It separates the pages of a module's quasi-quotes.
        Syntax::Hamlet => cx.document.file_type().is_host(),
    }
}

#[cfg(test)]
mod tests {
    use offside_fixture::Fixture;

    use super::*;

    #[test]
    fn data_is_looked_up_by_path() {
        let fixture = Fixture::new("a.ohtml", "<p>{ user.tags.1 } {user.name}");
        let data = json!({"user": {"tags": ["a", "<b>"], "name": "Ada"}});
        assert_eq!(render(fixture.cx(), Some(&data)).unwrap(), "<p>&lt;b&gt; Ada</p>\n");
        let missing = render(fixture.cx(), Some(&json!({"user": {"tags": [1, 2]}}))).unwrap_err();
        assert_eq!(missing, [(19..30, "the data has no value for `user.name`".to_string())]);
    }
}
