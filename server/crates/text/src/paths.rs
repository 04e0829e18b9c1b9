//! Paths as text, without asking the file system.

use std::path::{Component, Path, PathBuf};

/// Removes `.` and `..` from `path`, except a `..` at its start.
pub fn normalize(path: &Path) -> PathBuf {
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

/// Writes a relative path with forward slashes on every system.
pub fn with_slashes(relative: &Path) -> String {
    relative.iter().map(|name| name.to_string_lossy()).collect::<Vec<_>>().join("/")
}
