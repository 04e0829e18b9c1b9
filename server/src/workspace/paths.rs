//! Resolves links, and prepares paths for messages.

use std::path::{Path, PathBuf};

use offside_text::display::printable;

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
