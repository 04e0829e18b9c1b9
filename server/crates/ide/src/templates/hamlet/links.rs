//! Links from `$(widgetFile "home")` and `hamletFile "…"` in Haskell to the template.

use std::path::PathBuf;

use offside_base::{Context, FileType, Target};
use offside_markup::{TemplateFile, template_files};
use offside_text::position::Points;

use crate::data::{Link, LinkTarget};
use crate::templates::locate::touches_offset;

pub(super) fn links(cx: Context) -> Vec<Link> {
    if cx.document.file_type() != FileType::Haskell {
        return Vec::new();
    }
    let mut links = Vec::new();
    for file in template_files(&cx.document.text()) {
        if let Some(path) = find_template(cx, &file) {
            links.push(Link { range: file.range, target: LinkTarget::File(path) });
        }
    }
    links
}

pub(super) fn definition(cx: Context, offset: usize) -> Option<Target> {
    if cx.document.file_type() != FileType::Haskell {
        return None;
    }
    let text = cx.document.text();
    let file =
        template_files(&text).into_iter().find(|file| touches_offset(&file.range, offset))?;
    Some(Target::Elsewhere(Points::new("").location(find_template(cx, &file)?, 0..0)))
}

/// The path is relative to the package's folder, which is taken to be the nearest that has the file.
fn find_template(cx: Context, file: &TemplateFile) -> Option<PathBuf> {
    let path = if file.is_widget {
        format!("templates/{}.hamlet", file.name)
    } else {
        file.name.to_owned()
    };
    let folders = cx.document.path().ancestors().skip(1);
    folders.map(|folder| folder.join(&path)).find(|path| cx.files.exists(path))
}
