//! Links in attribute values.

use offside_base::Context;
use offside_markup::{At, Attribute};
use percent_encoding::percent_decode_str;

use crate::data::{Link, LinkTarget};

const URL_ATTRIBUTES: [&str; 5] = ["href", "src", "poster", "cite", "xlink:href"];
/// Opening a URL with any other scheme could run a program.
const SAFE_SCHEMES: [&str; 3] = ["http", "https", "mailto"];

pub(super) fn links(cx: Context) -> Vec<Link> {
    let mut links = Vec::new();
    for at in cx.document.blocks().iter().flat_map(|block| block.root().descendants()) {
        if let Some(element) = at.element() {
            links.extend(element.attributes.iter().filter_map(|attribute| link(cx, at, attribute)));
        }
    }
    links
}

fn link(cx: Context, at: At, attribute: &Attribute) -> Option<Link> {
    if !URL_ATTRIBUTES.iter().any(|name| attribute.name.eq_ignore_ascii_case(name)) {
        return None;
    }
    let value = attribute.value.as_ref()?;
    let target = target(cx, value.literal()?.trim())?;
    Some(Link { range: at.locate(value.parts.first()?.span), target })
}

fn target(cx: Context, url: &str) -> Option<LinkTarget> {
    let path = url.split(['?', '#']).next().unwrap_or_default();
    match path.split_once(':') {
        Some((scheme, _)) if SAFE_SCHEMES.iter().any(|safe| scheme.eq_ignore_ascii_case(safe)) => {
            Some(LinkTarget::Address(url.replace("&amp;", "&")))
        }
        Some(_) => None,
        None if path.starts_with("//") => {
            Some(LinkTarget::Address(format!("https:{}", url.replace("&amp;", "&"))))
        }
        // Only the web server knows the root of an absolute path.
        None if path.is_empty() || path.starts_with('/') => None,
        None => Some(LinkTarget::File(cx.resolve(&percent_decode_str(path).decode_utf8_lossy()))),
    }
}

#[test]
fn urls_and_relative_paths_link() {
    let page = "<a href=\"https://example.org/?a&amp;b\"><img src=art/a%20b.png?v=2><a href=#top><a href=/x><a href={u}><a href=javascript:x()>";
    let targets: Vec<_> = links(offside_fixture::Fixture::new("site/a.ohtml", page).cx())
        .into_iter()
        .map(|link| link.target)
        .collect();
    assert_eq!(
        targets,
        [
            LinkTarget::Address("https://example.org/?a&b".into()),
            LinkTarget::File("site/art/a b.png".into())
        ]
    );
}
