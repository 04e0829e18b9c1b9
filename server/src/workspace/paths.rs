//! Normalizes paths, and prepares them for messages.

use std::path::{Component, Path, PathBuf};

use offside_text::display::printable;

/// Removes `.` and `..` from `path`, as far as that is possible without asking the file system.
pub(crate) fn normalize(path: &Path) -> PathBuf {
    let mut normalized = PathBuf::new();
    for component in path.components() {
        match (component, normalized.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normalized.pop(),
            _ => normalized.push(component),
        }
    }
    normalized
}

/// Resolves the symbolic links in the part of `path` that exists.
pub(super) fn resolve_links(path: &Path) -> PathBuf {
    for ancestor in path.ancestors() {
        if let Ok(resolved) = ancestor.canonicalize()
            && let Ok(rest) = path.strip_prefix(ancestor)
        {
            return resolved.join(rest);
        }
    }
    path.to_owned()
}

/// Returns `path` for a message, with its control characters escaped.
pub(crate) fn display_path(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
