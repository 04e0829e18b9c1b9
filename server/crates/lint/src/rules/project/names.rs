//! What the rules for unknown names share.

use std::cell::OnceCell;

use offside_base::{Project, Rule};
use offside_markup::Block;
use offside_markup::hamlet::Quoter;
use offside_project::template::{self, Name, Position};
use offside_project::{Loader, View};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean, near_miss};

use crate::check::{DiagnosticBuilder, Fix, Report};

/// The names of one template, and the project as it sees it.
pub(crate) struct TemplateNames<'a> {
    pub block: &'a Block,
    pub view: View<'a>,
    pub names: Vec<Name>,
    project: &'a Project,
    has_known_route: OnceCell<bool>,
}

impl<'a> TemplateNames<'a> {
    pub(crate) fn new(project: &'a Project, block: &'a Block) -> Option<Self> {
        let view = project.view(block.range.start)?;
        let names = template::names(block);
        Some(TemplateNames { block, view, names, project, has_known_route: OnceCell::new() })
    }

    /// Whether the template is a widget, whose routes are always those of its site.
    pub(super) fn is_widget(&self) -> bool {
        let index = &self.project.index;
        match self.block.dialect().quoter {
            Quoter::File => index.splices_of(&self.project.path).iter().any(|splice| {
                let loader = index.target_of(splice).loader;
                matches!(loader, Loader::Widget { .. } | Loader::Hamlet(Quoter::Whamlet))
            }),
            quoter => quoter == Quoter::Whamlet,
        }
    }

    /// Whether one of its `@{…}` is a route of the project. All of them have the same type.
    pub(super) fn has_known_route(&self) -> bool {
        *self.has_known_route.get_or_init(|| {
            let mut routes = self.names.iter().filter(|name| name.position == Position::Route);
            routes.any(|name| !self.view.route(name.qualifier.as_deref(), &name.text).is_empty())
        })
    }
}

/// Whether anything but the project could supply an unknown name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Certainty {
    Missing,
    MayBeInLibrary,
}

/// An unknown name that is worth reporting.
pub(super) struct Unknown {
    suggestion: Option<String>,
}

impl Unknown {
    /// Returns `None` if the name may be correct, and is no near miss of one of the `known` names.
    pub(super) fn judge<'a>(
        name: &str,
        certainty: Certainty,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Option<Unknown> {
        let suggestion = match certainty {
            Certainty::Missing => closest(name, known),
            Certainty::MayBeInLibrary => Some(near_miss(name, known)?),
        };
        Some(Unknown { suggestion: suggestion.map(str::to_owned) })
    }

    /// `what` is the kind of name, such as "route".
    pub(super) fn report<'r, 'a>(
        &self,
        rule: &Rule,
        what: &str,
        name: &Name,
        report: &'r mut Report<'a>,
    ) -> DiagnosticBuilder<'r, 'a> {
        let suggestion = self.suggestion.as_deref();
        let message = format!("unknown {what} {}{}", quoted(&name.text), did_you_mean(suggestion));
        report.add(rule, name.range.clone(), message).document_fix(|| {
            let known = suggestion?;
            Fix::guess(
                format!("Change to `{known}`"),
                [TextEdit::replace(name.range.clone(), known)],
            )
        })
    }
}

/// Whether the project's Haskell code defines the name, or imports it by name from a library.
pub(super) fn is_defined_in_haskell(view: &View, name: &str) -> bool {
    view.index().definitions_named(name).next().is_some()
        || view.library_imports(name).iter().any(|import| import.names.is_some())
}
