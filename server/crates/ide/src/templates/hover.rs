//! Hovers that show what a tag, a command or a whole block produces.

use offside_base::Context;
use offside_html as html;
use offside_markup::{At, Block, Control, Dialect, Element, Generated, Language, Syntax};
use offside_text::display::truncate;
use offside_text::markdown::{code, code_block};

use super::labels::block_title;
use super::locate::{is_strict, tag_path, token_path, touches_offset};
use super::page::Fragment;
use super::values::TemplateValues;
use super::{draw, hamlet};
use crate::data::Hover;

const MAX_TOKENS: usize = 24;
const MAX_LABEL_CHARS: usize = 72;
const MAX_CODE_CHARS: usize = 800;
const MAX_PATH_STEPS: usize = 12;

pub(super) fn hover(cx: Context, offset: usize) -> Option<Hover> {
    let block = cx.document.block_at(offset)?;
    if block.opener.contains(&offset) {
        let markdown = describe_output(cx, block, block.root(), block_heading(block));
        return Some(Hover { range: block.opener.clone(), markdown });
    }
    let token = token_path(block, offset)?.pop()?;
    match token.control() {
        Some(control) => command_hover(cx, block, token, control, offset),
        None => tag_hover(cx, block, offset),
    }
}

fn block_heading(block: &Block) -> String {
    let dialect = block.dialect();
    match dialect.syntax() {
        Syntax::Layout => format!(
            "`{}` block · {} reading · content column {}",
            dialect.language.name(),
            dialect.reading.name(),
            dialect.margin + 1
        ),
        Syntax::Hamlet => block_title(block),
    }
}

fn command_hover(
    cx: Context,
    block: &Block,
    at: At,
    control: &Control,
    offset: usize,
) -> Option<Hover> {
    let range = at.locate(control.keyword_span);
    if !touches_offset(&range, offset) {
        return None;
    }
    let keyword = code(at.slice(control.keyword_span));
    let heading = format!("{keyword} · {}", hamlet::describe_command(control.keyword));
    Some(Hover { range, markdown: describe_output(cx, block, at, heading) })
}

fn tag_hover(cx: Context, block: &Block, offset: usize) -> Option<Hover> {
    let path = tag_path(block, offset)?;
    let at = *path.last()?;
    let element = at.node.element()?;
    let names: Vec<&str> =
        path.iter().filter_map(|at| at.node.element()).map(|element| &*element.name).collect();
    let ancestors = names[..names.len() - 1].iter().copied();
    let is_html = block.dialect().language == Language::Html
        && !html::Place::under(ancestors).is_foreign(&element.name);
    if is_html && let Some(hover) = attribute_hover(at, element, offset) {
        return Some(hover);
    }

    let nesting = describe_nesting(block.dialect(), &path, element);
    let mut markdown =
        describe_output(cx, block, at, format!("{} · {nesting}", breadcrumbs(&names)));
    if is_html && let Some(known) = html::element(&element.name) {
        markdown += &format!("\n\n---\n\n{}", known.facts());
    }
    let end_tag = at.end_tag().filter(|end_tag| touches_offset(&end_tag.token_range(), offset));
    Some(Hover { range: end_tag.unwrap_or(at).token_range(), markdown })
}

fn attribute_hover(at: At, element: &Element, offset: usize) -> Option<Hover> {
    let mut attributes = element.attributes.iter();
    let attribute = attributes.find(|it| touches_offset(&at.locate(it.name_span), offset))?;
    let known = html::attribute(&element.name, &attribute.name)?;
    Some(Hover { range: at.locate(attribute.name_span), markdown: known.facts(&element.name) })
}

/// Returns the innermost element names as a path, such as `ul > li`.
fn breadcrumbs(names: &[&str]) -> String {
    let hidden = names.len().saturating_sub(MAX_PATH_STEPS);
    let ellipsis = if hidden > 0 { "… > " } else { "" };
    code(&truncate(&format!("{ellipsis}{}", names[hidden..].join(" > ")), MAX_CODE_CHARS))
}

/// Says what determines the content of `element`, which `path` ends in.
fn describe_nesting(dialect: Dialect, path: &[At], element: &Element) -> String {
    if element.is_inline() {
        return "plain HTML in text".into();
    }
    match dialect.syntax() {
        Syntax::Layout if path.iter().any(is_strict) => "strict: indentation is ignored".into(),
        Syntax::Layout => match path.last().and_then(|at| at.content_column()) {
            Some(column) => format!("content column {}", dialect.margin + column + 1),
            None => "empty".into(),
        },
        Syntax::Hamlet => "closed by its indentation".into(),
    }
}

/// Returns `heading`, followed by the node's generated tree, its markup and its Curry code.
fn describe_output(cx: Context, block: &Block, at: At, heading: String) -> String {
    let dialect = block.dialect();
    let fragment = Fragment::new(block, at, MAX_TOKENS);
    let mut sections = vec![heading];
    if !fragment.nodes.is_empty() {
        let tree = draw::tree(&fragment.nodes, dialect, MAX_LABEL_CHARS);
        let page = fragment.render(cx, &mut TemplateValues::for_editor(cx, None));
        sections.push(code_block("text", tree.trim_end()));
        sections.push(truncated_block(dialect.language.name(), &page.text));
    }
    if let Some(list) = fragment.to_curry(cx) {
        // A single element is shown without the brackets of the list.
        let is_one_element =
            at.element().is_some() && matches!(fragment.nodes[..], [Generated::Element(_)]);
        let curry = if is_one_element { &list[1..list.len() - 1] } else { &list };
        sections.push(truncated_block("curry", curry));
    }
    sections.join("\n\n")
}

fn truncated_block(language: &str, text: &str) -> String {
    code_block(language, &truncate(text.trim_end(), MAX_CODE_CHARS))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use offside_fixture::Fixture;

    fn hover(name: &str, text: &str) -> String {
        let fixture = Fixture::new(name, text);
        super::hover(fixture.cx(), fixture.offset()).map(|hover| hover.markdown).unwrap_or_default()
    }

    #[test]
    fn a_tag_shows_its_path_and_its_output() {
        let module = "x = ``xml\n  <shop>\n    <my-item id=1>\n      |\n      <name>Rye {kind}\n      <sold/>''";
        expect![[r#"
            `shop > myitem` · content column 7

            ```text
            myitem id="1"
            ├─ name
            │  └─ "Rye " {kind} "\n"
            └─ sold
            ```

            ```xml
            <myitem id="1"><name>Rye {kind}</name><sold/></myitem>
            ```

            ```curry
            XElem "myitem" [("id",("1"))] [XElem "name" [] [XText ("Rye "++(kind)++"")],XElem "sold" [] []]
            ```"#]]
        .assert_eq(&hover("a.curry", module));
    }

    #[test]
    fn an_opener_shows_the_whole_block_and_code_outside_nothing() {
        let shown = hover("a.curry", "x = ``html <p>a''\n      |");
        assert!(shown.starts_with("`html` block · currypp reading · content column 12"), "{shown}");
        assert!(shown.contains("[htmlStruct \"p\" [] [htmlText \"a\"]]"));
        assert_eq!(hover("a.curry", "x = ``html <p>a''\n|"), "");
    }

    #[test]
    fn html_names_come_with_facts() {
        assert!(hover("a.ohtml", "<a href=x>y\n |").contains("https://developer.mozilla.org/"));
        assert!(!hover("a.ohtml", "<a href=x>y\n    |").contains("content column"));
        assert!(!hover("a.oxml", "<a href=x>y\n |").contains("https://"));
    }

    #[test]
    fn a_long_element_is_truncated() {
        let shown = hover(
            "a.oxml",
            &format!("<a>\n|\n{}", format!("  <b>{}\n", "x".repeat(500)).repeat(500)),
        );
        assert!(shown.len() < 3000 && shown.contains("└─ …"), "{shown}");
    }
}
