//! Reads a file as a sample.

use std::path::Path;
use std::sync::Arc;

use offside_base::{Context, FileType, ReadError};
use offside_query::sample::{Loaded, Options};

use super::template;

/// With `as_curry`, XML is read as Curry's XML library reads it.
pub fn reading_options(cx: Context, as_curry: bool) -> Options {
    let limits = &cx.settings.limits;
    Options {
        as_curry,
        nesting: limits.nesting,
        expansion: usize::try_from(limits.entity_expansion).unwrap_or(usize::MAX),
        expansion_floor: usize::try_from(limits.entity_expansion_floor).unwrap_or(usize::MAX),
    }
}

/// Reads an XML file, or the XML that an `.oxml` template generates.
pub fn read_sample(cx: Context, path: &Path, as_curry: bool) -> Result<Arc<Loaded>, ReadError> {
    if FileType::of_path(path) == Some(FileType::LayoutXml) {
        return template::read(cx, path);
    }
    cx.files.read_sample(path, &reading_options(cx, as_curry))
}
