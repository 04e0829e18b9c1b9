//! Links in attribute values.

use crate::{Context, Link, LinkTarget};

const LINKING_ATTRIBUTES: [&str; 5] = ["href", "src", "poster", "cite", "xlink:href"];

pub(super) fn links(cx: Context) -> Vec<Link> {
    let mut links = vec![];
    for at in cx.document.blocks().iter().flat_map(|block| block.root().descendants()) {
        let attributes = at.node.element().into_iter().flat_map(|element| &element.attributes);
        for attribute in attributes.filter(|attribute| {
            LINKING_ATTRIBUTES.iter().any(|name| attribute.name.eq_ignore_ascii_case(name))
        }) {
            let Some(value) = &attribute.value else { continue };
            let target = value.literal().and_then(|written| target(cx, written.trim()));
            links.extend(
                target
                    .zip(value.parts.first())
                    .map(|(target, part)| Link { range: at.locate(part.span), target }),
            );
        }
    }
    links
}

/// Only web and mail addresses and relative paths: any other scheme could run something.
fn target(cx: Context, written: &str) -> Option<LinkTarget> {
    let path = written.split(['?', '#']).next().unwrap_or_default();
    match path.split_once(':') {
        Some((scheme, _)) => {
            let is_safe =
                ["http", "https", "mailto"].iter().any(|safe| scheme.eq_ignore_ascii_case(safe));
            is_safe.then(|| LinkTarget::Address(written.replace("&amp;", "&")))
        }
        None if path.starts_with("//") => {
            Some(LinkTarget::Address(format!("https:{}", written.replace("&amp;", "&"))))
        }
        // What an absolute path is relative to is known only to the web server.
        None if path.is_empty() || path.starts_with('/') => None,
        None => Some(LinkTarget::File(
            cx.resolve(&percent_encoding::percent_decode_str(path).decode_utf8_lossy()),
        )),
    }
}

#[test]
fn addresses_and_relative_paths_link() {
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
