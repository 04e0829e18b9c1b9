//! Reads an `.oxml` template as a sample: the document that it generates, with the template's ranges.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use offside_base::{Context, ReadError};
use offside_markup::{
    FileKind, Generated, GeneratedElement, Language, Piece, Source, Verbatim, generate,
};
use offside_query::sample::{Builder, Loaded, Sample};
use offside_text::position::Points;
use rustc_hash::FxHashMap;

use crate::parsed::without_warnings;

/// The templates that a document has used. A report stays current only while its sample is the
/// same allocation.
#[derive(Default)]
struct TemplateCache(Mutex<FxHashMap<PathBuf, Arc<Loaded>>>);

/// Why a template does not generate an XML document.
#[derive(Debug, thiserror::Error)]
enum TemplateError {
    #[error("the template has no element")]
    NoRoot,
    #[error("a document can have only one root element")]
    SecondRoot(Range<usize>),
    #[error("text is not allowed outside the root element")]
    TextOutsideRoot(Range<usize>),
    #[error("elements nest deeper than {limit} levels (`limits.nesting`)")]
    TooDeep { range: Range<usize>, limit: usize },
}

impl TemplateError {
    fn range(&self) -> Range<usize> {
        match self {
            TemplateError::NoRoot => 0..0,
            TemplateError::SecondRoot(range)
            | TemplateError::TextOutsideRoot(range)
            | TemplateError::TooDeep { range, .. } => range.clone(),
        }
    }
}

pub(super) fn read(cx: Context, path: &Path) -> Result<Arc<Loaded>, ReadError> {
    let text = cx.files.read_text(path)?;
    let cache = cx.document.shared::<TemplateCache>();
    let mut cache = cache.0.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(cached) = cache.get(path)
        && cached.sample.source() == text
    {
        return Ok(cached.clone());
    }
    let sample = build(path, &text, cx.settings.limits.nesting).map_err(|error| {
        let location = Points::new(&text).location(path, error.range());
        ReadError::invalid(path.display(), location, error)
    })?;
    let loaded = without_warnings(sample);
    cache.insert(path.to_owned(), loaded.clone());
    Ok(loaded)
}

fn build(path: &Path, text: &str, max_depth: usize) -> Result<Arc<Sample>, TemplateError> {
    // The extra level keeps the first element that is too deep in the tree, to be reported.
    let source = Source::parse(FileKind::Layout(Language::Xml), text, max_depth.saturating_add(1));
    let nodes = source
        .blocks()
        .iter()
        .flat_map(|block| generate(block.root(), block.dialect(), usize::MAX));
    let mut builder = Builder::default();
    let mut has_root = false;
    for node in nodes {
        match node {
            Generated::Element(element) if has_root => {
                return Err(TemplateError::SecondRoot(element.range.clone()));
            }
            Generated::Element(root) => {
                has_root = true;
                add_element(&mut builder, &root, 1, max_depth)?;
            }
            Generated::Content(pieces) if !as_written(&pieces).trim().is_empty() => {
                return Err(TemplateError::TextOutsideRoot(pieces[0].range.clone()));
            }
            _ => {}
        }
    }
    builder.finish(&path.to_string_lossy(), text.to_owned()).ok_or(TemplateError::NoRoot)
}

/// An interpolation has no value in a sample, so it stays as it is written.
fn as_written(pieces: &[Piece]) -> String {
    pieces.iter().map(Piece::written).collect()
}

fn add_element(
    builder: &mut Builder,
    element: &GeneratedElement,
    depth: usize,
    max_depth: usize,
) -> Result<(), TemplateError> {
    if depth > max_depth {
        return Err(TemplateError::TooDeep { range: element.range.clone(), limit: max_depth });
    }
    let name_start = element.range.start + "<".len();
    builder.open(&element.name, name_start);
    for attribute in &element.attributes {
        let value = as_written(attribute.value.as_deref().unwrap_or_default());
        builder.attribute(&attribute.name, &value, name_start..name_start);
    }
    for run in element.children.chunk_by(|a, b| !is_element(a) && !is_element(b)) {
        match run {
            [Generated::Element(child)] => add_element(builder, child, depth + 1, max_depth)?,
            _ => add_text(builder, run),
        }
    }
    builder.close();
    Ok(())
}

fn is_element(node: &Generated) -> bool {
    matches!(node, Generated::Element(_))
}

/// Adds all the text between two elements as one node, with its whitespace collapsed.
fn add_text(builder: &mut Builder, run: &[Generated]) {
    let mut text = String::new();
    let mut ranges = Vec::new();
    for node in run {
        match node {
            Generated::Content(pieces) => {
                text.push_str(&as_written(pieces));
                ranges.extend(pieces.iter().map(|piece| &piece.range));
            }
            Generated::Verbatim { kind: Verbatim::Cdata, text: cdata, range } => {
                text.push_str(cdata.trim_start_matches("<![CDATA[").trim_end_matches("]]>"));
                ranges.push(range);
            }
            _ => {}
        }
    }
    let words: Vec<_> = text.split_ascii_whitespace().collect();
    if !words.is_empty() {
        builder.text(&words.join(" "), ranges[0].start..ranges[ranges.len() - 1].end);
    }
}
