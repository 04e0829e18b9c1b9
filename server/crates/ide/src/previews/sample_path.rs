//! Writes a sample's path as a program names it.

use std::path::{Component, Path};

use offside_text::display::is_unprintable;

/// Returns the path from `folder` to `file`, or `None` if it cannot be written on one line of a
/// program.
pub(super) fn relative(folder: &Path, file: &Path) -> Option<String> {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let levels_up = folder.components().skip(shared).filter(|it| *it != Component::CurDir).count();
    let mut segments = vec![".."; levels_up];
    for component in file.components().skip(shared) {
        segments.push(component.as_os_str().to_str()?);
    }
    let path = segments.join("/");
    if path.contains(is_unprintable) || path.contains('"') {
        return None;
    }
    Some(path)
}

/// Quotes a path if a `sample:` comment would otherwise split it.
pub(super) fn for_comment(path: &str) -> String {
    if path.contains([' ', ',']) { format!("\"{path}\"") } else { path.to_owned() }
}
