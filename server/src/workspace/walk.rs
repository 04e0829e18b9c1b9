//! Finds source files and samples in folders.

use std::path::{Path, PathBuf, absolute};

use globset::GlobBuilder;
use ignore::WalkBuilder;
use offside_ide::{FileError, FileType};
use offside_project::messages::is_in_usual_folder;
use offside_text::display::printable;

use super::{normalize, text};

fn walker(folder: &Path) -> WalkBuilder {
    let root = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let mut walker = WalkBuilder::new(root);
    walker.require_git(false).sort_by_file_name(Ord::cmp);
    walker
}

/// Returns the source files under `folder` in sorted order, except the ignored ones.
pub(crate) fn source_files(folder: &Path) -> impl Iterator<Item = Result<PathBuf, FileError>> {
    walker(folder).build().filter_map(move |entry| match entry {
        Ok(entry) if is_source_file(entry.path()) => {
            let path = entry.path();
            Some(Ok(path.strip_prefix(".").unwrap_or(path).to_owned()))
        }
        Ok(_) => None,
        Err(cause) => Some(Err(text::error(folder, printable(&cause.to_string())))),
    })
}

fn is_source_file(path: &Path) -> bool {
    let Some(file_type) = FileType::of_path(path) else { return false };
    if file_type == FileType::Messages && !absolute(path).is_ok_and(|it| is_in_usual_folder(&it)) {
        return false;
    }
    file_type.is_source() && path.is_file()
}

/// Splits a glob into the folder before its first wildcard, and the rest.
pub(super) fn split_glob<'a>(folder: &Path, pattern: &'a str) -> (PathBuf, &'a str) {
    let first_wildcard = pattern.find(['*', '?', '[', '{']).unwrap_or(pattern.len());
    let base_len = pattern[..first_wildcard].rfind('/').map_or(0, |slash| slash + 1);
    let (base, rest) = pattern.split_at(base_len);
    (normalize(&folder.join(base)), rest)
}

/// Returns the files under `base` that match `pattern`, in sorted order.
///
/// `.gitignore` does not apply, because samples are often ignored.
pub(super) fn glob(base: &Path, pattern: &str, is_cancelled: impl Fn() -> bool) -> Vec<PathBuf> {
    let Ok(glob) = GlobBuilder::new(pattern).literal_separator(true).build() else {
        return Vec::new();
    };
    let matcher = glob.compile_matcher();
    let max_depth = if pattern.contains("**") { None } else { Some(pattern.split('/').count()) };
    walker(base)
        .standard_filters(false)
        .hidden(true)
        .max_depth(max_depth)
        .build()
        .take_while(|_| !is_cancelled())
        .flatten()
        .map(|entry| normalize(entry.path()))
        .filter(|path| matcher.is_match(path.strip_prefix(base).unwrap_or(path)) && path.is_file())
        .collect()
}
