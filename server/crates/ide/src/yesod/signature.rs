//! The signatures of routes and messages, and the help that shows them while arguments are typed.

use std::ops::Range;

use offside_base::Context;
use offside_project::{MessageRef, RouteRef, Symbol};

use super::call::Typing;
use super::hamlet_block_at;
use super::messages::main_text;
use crate::data::SignatureHelp;

pub(super) struct Signature {
    pub label: String,
    /// Ranges of the label.
    parameters: Vec<Range<usize>>,
}

impl Signature {
    /// Returns `JarR :: Int -> Route App`.
    pub(super) fn of_route(route_ref: &RouteRef) -> Signature {
        let route = route_ref.route();
        let mut signature = Signature::new(format!("{} :: ", route.name));
        for argument in &route.arguments {
            signature.add_parameter(argument);
            signature.label += " -> ";
        }
        let site = &route_ref.site;
        signature.label += &match (route.parent, site.name.as_deref()) {
            (Some(parent), _) => site.table.routes[parent].name.to_string(),
            (None, Some(name)) if name.contains(' ') => format!("Route ({name})"),
            (None, name) => format!("Route {}", name.unwrap_or("site")),
        };
        signature
    }

    /// Returns `MsgStock count@Int`.
    pub(super) fn of_message(message: &MessageRef) -> Signature {
        let mut signature = Signature::new(message.constructor().into());
        if let Some((language, line)) = message.translations().first() {
            for parameter in &line.parameters {
                signature.label += " ";
                signature.add_parameter(&language.file.text()[parameter.range()]);
            }
        }
        signature
    }

    fn new(label: String) -> Signature {
        Signature { label, parameters: Vec::new() }
    }

    fn add_parameter(&mut self, text: &str) {
        self.parameters.push(self.label.len()..self.label.len() + text.len());
        self.label += text;
    }
}

/// Returns the help for the innermost route or message that is being applied to arguments.
pub(super) fn help(cx: Context, offset: usize) -> Option<SignatureHelp> {
    let block = hamlet_block_at(cx, offset)?;
    let typing = Typing::at(cx.document, block, offset)?;
    let project = cx.project()?;
    let view = project.view(block.range.start)?;
    typing.calls.iter().rev().find_map(|call| {
        let (qualifier, name) = call.function()?;
        let (signature, description) = match view.resolve_identifier(qualifier, name).first()? {
            Symbol::Route(route) => {
                (Signature::of_route(route), route.site.table.path(route.index))
            }
            Symbol::Message(it) => (Signature::of_message(it), main_text(it)?.to_owned()),
            Symbol::StaticFile(_) | Symbol::Binding(_) => return None,
        };
        let Signature { label, parameters } = signature;
        if parameters.is_empty() {
            return None;
        }
        let active_parameter = call.active_argument()?;
        Some(SignatureHelp { label, parameters, active_parameter, description })
    })
}
