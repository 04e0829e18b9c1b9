//! From `$(widgetFile "home")` and `hamletFile "…"` to the template.

use std::path::PathBuf;

use offside_markup::{TemplateFile, template_files};

use crate::{Context, FileType, Link, LinkTarget, Points, Target};

/// GHC runs in the package's folder, which is taken to be the nearest one that has the file.
fn find(cx: Context, file: &TemplateFile) -> Option<PathBuf> {
    let path = match file.is_widget {
        true => format!("templates/{}.hamlet", file.name),
        false => file.name.to_owned(),
    };
    let folders = cx.document.path().ancestors().skip(1);
    folders.map(|folder| folder.join(&path)).find(|path| cx.files.exists(path))
}

fn with_files<T>(cx: Context, ask: impl FnOnce(Vec<TemplateFile>) -> T) -> Option<T> {
    (cx.document.file_type() == FileType::Haskell).then(|| ask(template_files(&cx.document.text())))
}

pub(super) fn links(cx: Context) -> Vec<Link> {
    let link = |file: &TemplateFile| {
        Some(Link { range: file.range.clone(), target: LinkTarget::File(find(cx, file)?) })
    };
    with_files(cx, |files| files.iter().filter_map(link).collect()).unwrap_or_default()
}

pub(super) fn definition(cx: Context, offset: usize) -> Option<Target> {
    let is_here = |file: &&TemplateFile| (file.range.start..=file.range.end).contains(&offset);
    let path = with_files(cx, |files| find(cx, files.iter().find(is_here)?))??;
    Some(Target::Elsewhere(Points::new("").location(&path, 0..0)))
}
