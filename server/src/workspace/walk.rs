//! Finding files in folders, as `.gitignore` allows.

use std::path::{Path, PathBuf};

use globset::GlobBuilder;
use ignore::WalkBuilder;
use offside_ide::{FileError, FileType};

use super::{normalize, text};

fn walker(folder: &Path) -> WalkBuilder {
    let mut walker =
        WalkBuilder::new(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
    walker.require_git(false).sort_by_file_name(Ord::cmp);
    walker
}

/// The templates and programs under `folder`, in order.
pub(crate) fn source_files(folder: &Path) -> impl Iterator<Item = Result<PathBuf, FileError>> {
    walker(folder).build().filter_map(move |entry| match entry {
        Ok(entry) => (FileType::of_path(entry.path()).is_some_and(FileType::is_source)
            && entry.path().is_file())
        .then(|| Ok(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned())),
        Err(cause) => Some(Err(text::error(folder, offside_query::printable(&cause.to_string())))),
    })
}

/// The folder before a glob's first wildcard, and the rest of the glob.
pub(super) fn split_glob<'a>(folder: &Path, pattern: &'a str) -> (PathBuf, &'a str) {
    let literal = pattern.find(['*', '?', '[', '{']).unwrap_or(pattern.len());
    let (base, rest) = pattern.split_at(pattern[..literal].rfind('/').map_or(0, |slash| slash + 1));
    (normalize(&folder.join(base)), rest)
}

/// The files under `base` that fit `pattern`, in order. Ignored files count: samples often are.
pub(super) fn glob(base: &Path, pattern: &str, is_cancelled: impl Fn() -> bool) -> Vec<PathBuf> {
    let Ok(glob) = GlobBuilder::new(pattern).literal_separator(true).build() else { return vec![] };
    let (matcher, mut walker) = (glob.compile_matcher(), walker(base));
    let depth = (!pattern.contains("**")).then(|| pattern.split('/').count());
    walker.standard_filters(false).hidden(true).max_depth(depth);
    let paths = walker
        .build()
        .take_while(|_| !is_cancelled())
        .flatten()
        .map(|entry| normalize(entry.path()));
    paths
        .filter(|path| matcher.is_match(path.strip_prefix(base).unwrap_or(path)) && path.is_file())
        .collect()
}
