//! The checks that read the project index. They are not cached in the tree, whose cache key knows
//! nothing of other files.

use offside_base::{Context, FileType, Project};
use offside_markup::Syntax;

use super::{messages, routes};
use crate::check::Report;
use crate::rules::hamlet::forbidden_interpolation;
use crate::rules::project::*;

pub(crate) fn check(cx: Context, report: &mut Report) {
    match cx.document.file_type() {
        FileType::Hamlet => in_project(cx, report, check_template_file),
        FileType::Haskell => in_project(cx, report, check_module),
        // These two are checked against their neighbours outside a project too.
        FileType::Routes => routes::check_in_project(cx, report),
        FileType::Messages => {
            messages::check_in_project(cx, report);
            in_project(cx, report, |_, project, report| unused_message::check(project, report));
        }
        FileType::LayoutHtml
        | FileType::LayoutXml
        | FileType::Curry
        | FileType::LiterateCurry
        | FileType::Xcerpt
        | FileType::Clpflex
        | FileType::Xml
        | FileType::Json
        | FileType::Settings => {}
    }
}

fn in_project(cx: Context, report: &mut Report, check: fn(Context, &Project, &mut Report)) {
    if let Some(project) = cx.project() {
        check(cx, &project, report);
    }
}

fn check_template_file(cx: Context, project: &Project, report: &mut Report) {
    unused_template::check(cx.document, project, report);
    for block in cx.document.blocks() {
        forbidden_interpolation::check_loaders(block, project, report);
    }
    check_names(cx, project, report);
}

fn check_module(cx: Context, project: &Project, report: &mut Report) {
    unknown_template::check(cx, project, report);
    messages::check_module(project, report);
    check_names(cx, project, report);
}

fn check_names(cx: Context, project: &Project, report: &mut Report) {
    let mut variables = unknown_variable::Checker::default();
    for block in cx.document.blocks() {
        let template = match block.dialect().syntax() {
            Syntax::Hamlet => TemplateNames::new(project, block),
            Syntax::Layout => None,
        };
        let Some(template) = template else { continue };
        for name in &template.names {
            if cx.files.is_cancelled() {
                return;
            }
            if name.is_constructor() {
                unknown_route::check(&template, name, report);
                unknown_message::check(&template, name, report);
                wrong_argument_count::check(&template.view, name, report);
            } else if template.view.is_static_argument(name) {
                unknown_static_file::check(&template.view, name, report);
            } else {
                variables.check(&template, name, report);
            }
        }
    }
}
