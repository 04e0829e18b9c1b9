//! Converts the project's ranges and paths to what features return.

use std::path::Path;

use offside_base::{Project, Target};
use offside_project::{FileRange, Index};
use offside_text::paths::with_slashes;
use offside_text::position::{Location, Points};
use rustc_hash::FxHashSet;

/// Returns a target for each range, without repeats. A run of ranges in one file reads it once.
pub(super) fn targets(project: &Project, mut ranges: Vec<FileRange>) -> Vec<Target> {
    let mut seen = FxHashSet::default();
    ranges.retain(|it| seen.insert((it.file.path().to_owned(), it.range.clone())));
    let mut targets = Vec::new();
    for run in ranges.chunk_by(|a, b| a.file.path() == b.file.path()) {
        let file = &run[0].file;
        let mut points = Points::new(file.text());
        for FileRange { range, .. } in run {
            targets.push(if file.path() == project.path {
                Target::Here(range.clone())
            } else {
                Target::Elsewhere(points.location(file.path(), range.clone()))
            });
        }
    }
    targets
}

pub(super) fn start_of(path: &Path) -> Location {
    Points::new("").location(path, 0..0)
}

/// Returns the path from its package's folder, with forward slashes.
pub(super) fn short_path(index: &Index, path: &Path) -> String {
    match index.package_of(path).and_then(|package| path.strip_prefix(&package.folder).ok()) {
        Some(relative) => with_slashes(relative),
        None => path.display().to_string(),
    }
}
