//! Resolves links, and prepares paths for messages.

use std::path::{Path, PathBuf};

use offside_text::display::printable;
use offside_text::paths::normalize;

/// Returns the absolute and normalized form of `path`, which may be empty.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    normalize(&std::path::absolute(path.join(".")).unwrap_or_default())
}

/// Returns the way from `folder` to `path`. Both must be absolute and normalized.
pub(crate) fn relative_to(folder: &Path, path: &Path) -> PathBuf {
    for (levels_up, ancestor) in folder.ancestors().enumerate() {
        if let Ok(rest) = path.strip_prefix(ancestor) {
            return Path::new(&"../".repeat(levels_up)).join(rest);
        }
    }
    path.to_owned()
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
