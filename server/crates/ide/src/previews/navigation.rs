//! Navigation from a program to its samples.

use offside_base::Target;
use offside_query::sample::Node;
use offside_runner::Session;

use super::subject::Subject;
use crate::data::{Link, LinkTarget};

/// Returns the nodes that the query, sub-pattern or variable at `offset` matched, or else its
/// nearest miss.
pub(super) fn matched_nodes(session: &Session, offset: usize) -> Vec<Target> {
    let Some(Subject { probed, report, .. }) = &Subject::at(session, offset) else {
        return Vec::new();
    };
    let mut nodes: Vec<&Node> = match probed {
        Some(probed) => probed.found.iter().filter_map(|(_, node)| node.as_ref()).collect(),
        None => report.outcome.matches.iter().filter_map(|found| found.node.as_ref()).collect(),
    };
    if let Some(why_not) = &report.why_not
        && let Some(nearest_miss) = &why_not.node
    {
        nodes.push(nearest_miss);
    }
    report.targets(nodes)
}

/// Returns links from the names of samples to their files. A glob links to its first file.
pub(super) fn links(session: &Session) -> Vec<Link> {
    if session.queries().is_empty() {
        return Vec::new();
    }
    let mut files = session.named_files();
    files.dedup_by_key(|(range, _)| range.clone());
    files.into_iter().map(|(range, path)| Link { range, target: LinkTarget::File(path) }).collect()
}
