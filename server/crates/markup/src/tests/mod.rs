//! Tests of the crate through its public interface.

mod blocks;
mod hamlet;
mod incremental;
mod recorded;
mod standard;
mod thesis;

use crate::{DEFAULT_MAX_DEPTH, FileKind, Generated, Language, Source, generate};

const HTML: FileKind = FileKind::Layout(Language::Html);
const XML: FileKind = FileKind::Layout(Language::Xml);

fn parse(kind: FileKind, text: &str) -> Source {
    Source::parse(kind, text, DEFAULT_MAX_DEPTH)
}

fn generated(source: &Source, block: usize) -> Vec<Generated> {
    let block = &source.blocks()[block];
    generate(block.root(), block.dialect(), usize::MAX)
}

/// Returns each error in the file, as its kind and the text that it covers.
fn faults(source: &Source) -> Vec<String> {
    let text = source.text().to_string();
    let mut found = vec![];
    for fault in source.host_faults() {
        found.push(format!("{:?} {}", fault.kind, &text[fault.range]));
    }
    for at in source.blocks().iter().flat_map(|block| block.root().descendants()) {
        for fault in at.faults() {
            found.push(format!("{:?} {}", fault.kind, &text[at.locate(fault.span)]));
        }
    }
    found
}
