//! Leads from a splice to its templates, and from a template to its splices.

use std::sync::Arc;

use offside_base::{Context, FileType, Project, Target};
use offside_project::{File, SpliceRef};
use offside_text::display::printable;
use offside_text::markdown::code;

use super::hamlet_block_at;
use super::mention::{is_at, is_in_code};
use super::targets::{short_path, start_of, targets};
use crate::data::{Command, Hover, Lens, Link, LinkTarget};

/// The command of a template's lens. The client runs it, to show the references at the lens.
pub const SHOW_LOCATIONS: &str = "offside.showLocations";

fn project_of(cx: Context, file_type: FileType) -> Option<Project> {
    if cx.document.file_type() == file_type { cx.project() } else { None }
}

/// The argument of a splice, which loads at least one file.
struct LoadingSplice {
    splice: SpliceRef,
    files: Vec<Arc<File>>,
    project: Project,
}

fn splice_at(cx: Context, offset: usize) -> Option<LoadingSplice> {
    let project = project_of(cx, FileType::Haskell)?;
    let splice = SpliceRef::all_in(project.file()?).find(|it| is_at(&it.splice().range, offset))?;
    let files = project.index.target_of(&splice).files;
    if files.is_empty() { None } else { Some(LoadingSplice { splice, files, project }) }
}

pub(super) fn definitions(cx: Context, offset: usize) -> Option<Vec<Target>> {
    let files = splice_at(cx, offset)?.files;
    Some(files.iter().map(|file| Target::Elsewhere(start_of(file.path()))).collect())
}

pub(super) fn hover(cx: Context, offset: usize) -> Option<Hover> {
    let LoadingSplice { splice, files, project } = splice_at(cx, offset)?;
    let paths = files.iter().map(|file| code(&short_path(&project.index, file.path())));
    let markdown = format!("Loads {}", paths.collect::<Vec<_>>().join(", "));
    Some(Hover { range: splice.splice().range.clone(), markdown })
}

pub(super) fn links(cx: Context) -> Option<Vec<Link>> {
    let project = project_of(cx, FileType::Haskell)?;
    let mut links = Vec::new();
    for splice in SpliceRef::all_in(project.file()?) {
        if let Some(file) = project.index.target_of(&splice).files.first() {
            let target = LinkTarget::File(file.path().to_owned());
            links.push(Link { range: splice.splice().range.clone(), target });
        }
    }
    Some(links)
}

/// Returns the splices of the open template, or of the templates that the splice at `offset` loads.
pub(super) fn references(cx: Context, offset: usize) -> Option<Vec<Target>> {
    if let Some(LoadingSplice { files, project, .. }) = splice_at(cx, offset) {
        let splices = files.iter().flat_map(|file| project.index.splices_of(file.path()));
        return Some(targets(&project, splices.map(|splice| splice.argument()).collect()));
    }
    // The template's variables have references of their own.
    if is_in_code(hamlet_block_at(cx, offset)?, offset) {
        return None;
    }
    let project = project_of(cx, FileType::Hamlet)?;
    let splices = project.index.splices_of(&project.path);
    Some(targets(&project, splices.iter().map(SpliceRef::argument).collect()))
}

pub(super) fn lens(cx: Context) -> Option<Lens> {
    let project = project_of(cx, FileType::Hamlet)?;
    let user = match &project.index.splices_of(&project.path)[..] {
        [] => return None,
        [only] => match only.function() {
            Some(function) => printable(function),
            None => printable(&short_path(&project.index, only.module.path())),
        },
        several => format!("{} places", several.len()),
    };
    let command = Some(Command { name: SHOW_LOCATIONS, arguments: Vec::new() });
    Some(Lens { range: 0..0, title: format!("Used in {user}"), command })
}
