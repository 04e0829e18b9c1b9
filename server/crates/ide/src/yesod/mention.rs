//! Finds the name at the cursor, and what it refers to in the project.

use std::ops::Range;

use offside_base::{Context, FileType, Project};
use offside_markup::Block;
use offside_markup::hamlet::code_of;
use offside_project::routes::RouteKind;
use offside_project::{MessageRef, RouteRef, Symbol, template};
use offside_text::edit::touches;

use super::hamlet_block_at;

/// A name in the document that the project knows.
pub(super) struct Mention {
    pub project: Project,
    pub range: Range<usize>,
    pub kind: MentionKind,
    /// At least one.
    pub symbols: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum MentionKind {
    /// In a template, or a route's method, which mentions its handler.
    Use,
    /// The name on a route's line or a message's line.
    Declaration,
    /// The path on a route's line.
    RoutePath,
}

impl Mention {
    pub(super) fn at(cx: Context, offset: usize) -> Option<Mention> {
        let mention = match (hamlet_block_at(cx, offset), cx.document.file_type()) {
            (Some(block), _) => in_template(cx, block, offset),
            (None, FileType::Routes | FileType::Haskell) => in_routes(cx.project()?, offset),
            (None, FileType::Messages) => in_messages(cx.project()?, offset),
            (None, _) => None,
        };
        mention.filter(|mention| !mention.symbols.is_empty())
    }
}

pub(super) fn is_at(range: &Range<usize>, offset: usize) -> bool {
    touches(range, &(offset..offset))
}

/// Whether the offset is in an expression or a pattern of the template.
pub(super) fn is_in_code(block: &Block, offset: usize) -> bool {
    let token = block.root().path_to(offset.saturating_sub(1)).pop();
    token.is_some_and(|at| code_of(at).iter().any(|code| is_at(&code.range(), offset)))
}

fn in_template(cx: Context, block: &Block, offset: usize) -> Option<Mention> {
    if !is_in_code(block, offset) {
        return None;
    }
    let name = template::names(block).into_iter().find(|name| {
        let qualifier_len = name.qualifier.as_ref().map_or(0, |it| it.len() + ".".len());
        is_at(&(name.range.start - qualifier_len..name.range.end), offset)
    })?;
    let project = cx.project()?;
    let symbols = project.view(block.range.start)?.resolve(&name);
    Some(Mention { project, range: name.range, kind: MentionKind::Use, symbols })
}

fn in_routes(project: Project, offset: usize) -> Option<Mention> {
    let route_ref = project.index.sites_in(&project.path).find_map(|site| {
        let index = site.table.routes.iter().position(|route| is_at(&route.range, offset))?;
        Some(RouteRef { site: site.clone(), index })
    })?;
    let route = route_ref.route();
    for (range, kind) in [
        (route.name_range.clone(), MentionKind::Declaration),
        (route.path_range.clone(), MentionKind::RoutePath),
    ] {
        if is_at(&range, offset) {
            return Some(Mention { project, range, kind, symbols: vec![Symbol::Route(route_ref)] });
        }
    }
    let word = route.dispatch.iter().find(|word| is_at(&word.range, offset))?;
    let functions = if let RouteKind::Subsite { .. } = route.kind {
        let module = route_ref.site.module.as_ref()?;
        project.index.view(module.path(), 0)?.bindings(None, &word.text)
    } else {
        let name = format!("{}{}", word.text.to_lowercase(), route.name);
        project.index.handlers(&route_ref).into_iter().filter(|it| it.name == name).collect()
    };
    let symbols = functions.into_iter().map(Symbol::Binding).collect();
    Some(Mention { project, range: word.range.clone(), kind: MentionKind::Use, symbols })
}

fn in_messages(project: Project, offset: usize) -> Option<Mention> {
    let catalog = project.index.catalog_of(&project.path)?.clone();
    let messages = &project.file()?.messages()?.messages;
    let message = messages.iter().find(|message| is_at(&message.name_range, offset))?;
    let range = message.name_range.clone();
    let symbols = vec![Symbol::Message(MessageRef { catalog, name: message.name.clone() })];
    Some(Mention { project, range, kind: MentionKind::Declaration, symbols })
}
