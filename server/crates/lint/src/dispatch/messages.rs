//! The checks on message files.

use std::path::Path;
use std::sync::Arc;

use offside_base::yesod::message_file;
use offside_base::{Context, Document, Project};
use offside_project::haskell::MessagesKind;
use offside_project::messages::{USUAL_FOLDER, USUAL_MAIN_LANGUAGE, language_of};
use offside_project::{Catalog, File, LanguageFile, Role};
use offside_text::paths::normalize;

use crate::check::Report;
use crate::rules::messages::*;

/// Checks what needs no other file.
pub(super) fn check(document: &Document, report: &mut Report) {
    let Some(file) = message_file(document) else { return };
    let text = document.text();
    if document.had_byte_order_mark() && document.encoding() == "UTF-8" {
        bad_message::report_byte_order_mark(document.line_range(0), report);
    }
    bad_message::check(&text, &file, report);
    misread_message::check(document, &text, &file, report);
}

/// Compares a message file with the others that its project declares, or else with its folder.
pub(super) fn check_in_project(cx: Context, report: &mut Report) {
    if let Some(project) = cx.project()
        && let Some(catalog) = project.index.catalog_of(&project.path)
    {
        return check_in_catalog(cx.document, &project.path, catalog, report);
    }
    let path = normalize(cx.document.path());
    check_in_catalog(cx.document, &path, &read_folder(cx, &path), report);
}

/// Checks the `mkMessage` splices of a module.
pub(super) fn check_module(project: &Project, report: &mut Report) {
    let Some(package) = project.index.package_of(&project.path) else { return };
    for catalog in &package.catalogs {
        if let Some(literal) = &catalog.main_language_literal
            && literal.file.path() == project.path
            && catalog.kind != MessagesKind::WithOptions
        {
            missing_main_language::check(catalog, literal.range.clone(), report);
        }
    }
}

fn check_in_catalog(document: &Document, path: &Path, catalog: &Catalog, report: &mut Report) {
    let Some(messages) = message_file(document) else { return };
    let Some(language) = language_of(path, &catalog.folder) else { return };
    let text = document.text();
    let file = CatalogFile {
        document,
        text: &text,
        messages: &messages,
        catalog,
        language: &language,
        path,
    };
    bad_message::check_across_files(&file, report);
    if file.is_main() {
        bad_parameter_type::check(&file, report);
        if catalog.kind == MessagesKind::Defines {
            misread_message::check_prefixes(&messages, report);
        }
    } else if catalog.main_files().next().is_some() {
        mismatched_translation::check(&file, report);
        incomplete_translation::check(&file, report);
        missing_translation::check(&file, report);
    }
}

/// Reads the usual folder above `path`, or else only the files next to it.
fn read_folder(cx: Context, path: &Path) -> Catalog {
    let (folder, pattern) = match path.ancestors().find(|folder| folder.ends_with(USUAL_FOLDER)) {
        Some(folder) => (folder, "**/*.msg"),
        None => (path.parent().unwrap_or(Path::new("")), "*.msg"),
    };
    let mut files = Vec::new();
    for other in cx.files.glob(folder, pattern) {
        let Some(language) = language_of(&other, folder) else { continue };
        let file = match cx.files.text(&other) {
            Ok(text) => File::new(other, Role::Messages, text),
            Err(_) => File::unreadable(other, Role::Messages),
        };
        files.push(LanguageFile { language, file: Arc::new(file) });
    }
    Catalog {
        folder: folder.to_owned(),
        kind: MessagesKind::Defines,
        main_language: cx
            .settings
            .yesod
            .main_language
            .as_deref()
            .unwrap_or(USUAL_MAIN_LANGUAGE)
            .into(),
        main_language_literal: None,
        module: None,
        files,
    }
}
