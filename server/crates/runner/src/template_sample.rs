//! An `.oxml` template as a sample: the document that it generates, placed in the template.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use offside_markup::{FileKind, Generated, Language, Piece, Source, Verbatim, generate};
use offside_query::sample::{Builder, Fault, Loaded};
use rustc_hash::FxHashMap;

use offside_base::{Context, FileError};
use offside_text::position::Points;

/// The templates that a document has used. Keeping one is what keeps its previews current.
#[derive(Default)]
struct Cache(Mutex<FxHashMap<PathBuf, Arc<Loaded>>>);

pub(crate) fn read(cx: Context, path: &Path) -> Result<Arc<Loaded>, FileError> {
    let text = cx.files.text(path)?;
    let cache = cx.document.shared::<Cache>();
    let mut cache = cache.0.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = cache.get(path).filter(|known| known.sample.source() == text) {
        return Ok(known.clone());
    }
    let fault = |(range, message): (Range<usize>, String)| {
        let location = Some(Points::new(&text).location(path, range.clone()));
        FileError {
            message: format!("{}:{}", path.display(), Fault::new(&text, range, message)),
            location,
        }
    };
    let builder = build(&text, cx.settings.limits.nesting).map_err(fault)?;
    let sample = builder.finish(&path.to_string_lossy(), text.clone());
    let sample = sample.ok_or_else(|| fault((0..0, "the template has no element".into())))?;
    let loaded = Arc::new(Loaded { sample, warnings: Vec::new(), dropped_cdata: None });
    cache.insert(path.to_owned(), loaded.clone());
    Ok(loaded)
}

fn build(text: &str, nesting: usize) -> Result<Builder, (Range<usize>, String)> {
    let source = Source::parse(FileKind::Layout(Language::Xml), text, nesting.saturating_add(1));
    let nodes = source
        .blocks()
        .iter()
        .flat_map(|block| generate(block.root(), block.dialect(), usize::MAX));
    let (mut builder, mut has_root) = (Builder::default(), false);
    for node in nodes {
        match &node {
            Generated::Element(root) if std::mem::replace(&mut has_root, true) => {
                return Err((root.range.clone(), "a document has only one root element".into()));
            }
            Generated::Element(_) => {
                add(&mut builder, std::slice::from_ref(&node), nesting, nesting)?
            }
            Generated::Content(pieces) if !written(pieces).trim().is_empty() => {
                return Err((
                    pieces[0].range.clone(),
                    "text stands outside the root element".into(),
                ));
            }
            _ => {}
        }
    }
    Ok(builder)
}

/// An interpolation has no value here, and stays as it is written.
fn written(pieces: &[Piece]) -> String {
    pieces.iter().map(Piece::written).collect()
}

fn add(
    builder: &mut Builder,
    nodes: &[Generated],
    room: usize,
    nesting: usize,
) -> Result<(), (Range<usize>, String)> {
    for run in nodes.chunk_by(|a, b| ![a, b].iter().any(|it| matches!(it, Generated::Element(_)))) {
        let [Generated::Element(element)] = run else {
            add_text(builder, run);
            continue;
        };
        let too_deep = || {
            (
                element.range.clone(),
                format!("elements nest deeper than {nesting} levels (`limits.nesting`)"),
            )
        };
        let name = element.range.start + 1;
        builder.open(&element.name, name);
        for attribute in &element.attributes {
            builder.attribute(
                &attribute.name,
                &written(attribute.value.as_deref().unwrap_or_default()),
                name..name,
            );
        }
        add(builder, &element.children, room.checked_sub(1).ok_or_else(too_deep)?, nesting)?;
        builder.close();
    }
    Ok(())
}

fn add_text(builder: &mut Builder, run: &[Generated]) {
    let mut parts = Vec::new();
    for node in run {
        match node {
            Generated::Content(pieces) => {
                parts.extend(pieces.iter().map(|it| (it.written(), &it.range)))
            }
            Generated::Verbatim { kind: Verbatim::Cdata, text, range } => {
                parts.push((
                    text.trim_start_matches("<![CDATA[").trim_end_matches("]]>").to_owned(),
                    range,
                ));
            }
            _ => {}
        }
    }
    let text: String = parts.iter().map(|(text, _)| text.as_str()).collect();
    let words: Vec<_> = text.split_ascii_whitespace().collect();
    if let (false, Some((_, first)), Some((_, last))) =
        (words.is_empty(), parts.first(), parts.last())
    {
        builder.text(&words.join(" "), first.start..last.end);
    }
}
