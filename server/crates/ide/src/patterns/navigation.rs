//! From a program into its samples.

use offside_query::sample::Node;

use super::{Session, hover};
use crate::{Link, LinkTarget, Target};
use offside_runner::{Named, Origin, Place};

/// The nodes that the query, sub-pattern or variable at `offset` matched, or else its nearest miss.
pub(super) fn matched_nodes(session: &Session, offset: usize) -> Vec<Target> {
    let subject = session.query_at(offset).and_then(|query| hover::subject(session, query, offset));
    let Some((subject, report)) = subject else { return Vec::new() };
    let mut nodes: Vec<&Node> = match &subject.probed {
        Some(probed) => probed.found.iter().filter_map(|(_, node)| node.as_ref()).collect(),
        None => report.outcome.matches.iter().filter_map(|found| found.node.as_ref()).collect(),
    };
    nodes.extend(report.why_not.iter().filter_map(|why_not| why_not.node.as_ref()));
    report.targets(nodes)
}

/// Links from the names of samples to their files.
pub(super) fn links(session: &Session) -> Vec<Link> {
    if session.queries().is_empty() {
        return Vec::new();
    }
    let finder = session.finder();
    let comments =
        session.sample_comments().iter().flat_map(|it| finder.in_comment(it.value.clone()));
    let resources = session
        .program()
        .outline()
        .resources
        .iter()
        .map(|it| finder.resource(&it.name, it.range.clone()));
    let link = |named: Named| match (named.origin, named.place) {
        (Origin::Comment(range) | Origin::Resource(range), Place::File(path))
            if session.cx().files.exists(&path) =>
        {
            Some(Link { range, target: LinkTarget::File(path) })
        }
        _ => None,
    };
    let mut links: Vec<_> = comments.chain(resources).filter_map(link).collect();
    links.dedup_by_key(|link| link.range.clone());
    links
}
