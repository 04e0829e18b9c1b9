//! What a tag or a whole block builds.

use offside_markup::{At, Block, Generated, Language, generate};

use super::fill::filler;
use super::locate::{is_strict, tag_path, title, token_path, touches};
use super::page::{Extract, page};
use super::{draw, output};
use crate::markdown::{code, code_block, shortened};
use crate::{Context, Hover, hamlet, html};

const MAX_TOKENS: usize = 24;
const MAX_LABEL_CHARS: usize = 72;
const MAX_CODE_CHARS: usize = 800;
const MAX_PATH_STEPS: usize = 12;

pub(super) fn hover(cx: Context, offset: usize) -> Option<Hover> {
    let block = cx.document.block_at(offset)?;
    let dialect = block.dialect();
    if block.opener.contains(&offset) {
        let (language, reading) = (dialect.language.name(), dialect.reading.name());
        let heading = match dialect.is_hamlet() {
            true => title(block),
            false => format!(
                "`{language}` block · {reading} reading · content column {}",
                dialect.margin + 1
            ),
        };
        return Some(Hover {
            range: block.opener.clone(),
            markdown: sections(cx, block, block.root(), heading).join("\n\n"),
        });
    }
    if let Some(&at) = token_path(block, offset)?.last()
        && let Some(control) = at.control()
    {
        let range = Some(at.locate(control.keyword_span)).filter(|range| touches(range, offset))?;
        let heading = format!(
            "{} · {}",
            code(at.slice(control.keyword_span)),
            hamlet::meaning(control.keyword)
        );
        return Some(Hover { range, markdown: sections(cx, block, at, heading).join("\n\n") });
    }
    let path = tag_path(block, offset)?;
    let (&at, element) = (path.last()?, path.last()?.node.element()?);
    let names: Vec<&str> =
        path.iter().filter_map(|at| at.node.element()).map(|element| &*element.name).collect();
    let is_html = dialect.language == Language::Html
        && !html::Place::under(names[..names.len() - 1].iter().copied()).is_foreign(&element.name);
    let attribute = element
        .attributes
        .iter()
        .find(|attribute| touches(&at.locate(attribute.name_span), offset));
    if let Some(attribute) = attribute.filter(|_| is_html)
        && let Some(known) = html::attribute(&element.name, &attribute.name)
    {
        return Some(Hover {
            range: at.locate(attribute.name_span),
            markdown: known.facts(&element.name),
        });
    }
    let hidden = names.len().saturating_sub(MAX_PATH_STEPS);
    let steps = (hidden > 0).then_some("…").into_iter().chain(names[hidden..].iter().copied());
    let steps = code(&shortened(&steps.collect::<Vec<_>>().join(" > "), MAX_CODE_CHARS));
    let column = match at.content_column() {
        _ if element.is_inline() => "plain HTML in text".into(),
        _ if dialect.is_hamlet() => "closed by its indentation".into(),
        _ if path.iter().any(is_strict) => "strict: columns do not count".into(),
        Some(column) => format!("content column {}", dialect.margin + column + 1),
        None => "empty".into(),
    };
    let mut sections = sections(cx, block, at, format!("{steps} · {column}"));
    sections.extend(
        html::element(&element.name)
            .filter(|_| is_html)
            .map(|known| format!("---\n\n{}", known.facts())),
    );
    let tag = at.end_tag().filter(|end_tag| touches(&end_tag.token_range(), offset)).unwrap_or(at);
    Some(Hover { range: tag.token_range(), markdown: sections.join("\n\n") })
}

fn sections(cx: Context, block: &Block, at: At, heading: String) -> Vec<String> {
    let dialect = block.dialect();
    let nodes = generate(at, dialect, MAX_TOKENS);
    let page = page(
        cx,
        Extract { block, at, nodes: &nodes, tokens: MAX_TOKENS },
        None,
        &mut filler(cx, None),
    )
    .text;
    let short =
        |language, text: &str| code_block(language, &shortened(text.trim_end(), MAX_CODE_CHARS));
    let mut sections = vec![heading];
    if !nodes.is_empty() {
        sections.push(code_block("text", draw::tree(&nodes, dialect, MAX_LABEL_CHARS).trim_end()));
        sections.push(short(dialect.language.name(), &page));
    }
    sections.extend(output::curry(cx, block, &nodes).map(|list| match nodes[..] {
        [Generated::Element(_)] if at.element().is_some() => {
            short("curry", &list[1..list.len() - 1])
        }
        _ => short("curry", &list),
    }));
    sections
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
    fn a_tag_shows_its_place_and_what_it_builds() {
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
    fn a_long_element_is_cut_short() {
        let shown = hover(
            "a.oxml",
            &format!("<a>\n|\n{}", format!("  <b>{}\n", "x".repeat(500)).repeat(500)),
        );
        assert!(shown.len() < 3000 && shown.contains("└─ …"), "{shown}");
    }
}
