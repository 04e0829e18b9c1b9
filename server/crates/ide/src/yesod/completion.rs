//! Completion of routes, messages, static files and the Haskell scope in a template's expressions.

use std::ops::Range;

use offside_base::Context;
use offside_markup::PartKind;
use offside_project::routes::RouteKind;
use offside_project::{Binding, MessageRef, RouteRef, View, is_constructor};
use offside_text::display::{one_line, printable};
use rustc_hash::FxHashSet;

use super::call::{Call, Typing};
use super::hamlet_block_at;
use super::hover::dispatch_of;
use super::messages::main_text;
use super::targets::short_path;
use crate::data::{Completion, CompletionKind};

const MAX_DETAIL_CHARS: usize = 100;

/// What the code around the cursor calls for.
enum Expected {
    Route,
    /// The last argument of a parent or a subsite.
    InnerRoute {
        outer: RouteRef,
        needs_parentheses: bool,
    },
    StaticFile,
    Message,
    Anything,
}

/// Merges the project's names into the template's own `completions`. The order is: what the position
/// calls for, the template's variables, the handler's, and the top-level names.
pub(super) fn extend(cx: Context, offset: usize, completions: &mut Vec<Completion>) -> Option<()> {
    let block = hamlet_block_at(cx, offset)?;
    let typing = Typing::at(cx.document, block, offset).filter(|typing| !typing.is_qualified)?;
    let project = cx.project()?;
    let view = project.view(block.range.start)?;
    let expected = expected(&view, &typing);
    // After an unclosed interpolation in a tag, these may be attributes.
    completions.retain(|item| item.kind == CompletionKind::Variable);
    let (free, bound): (Vec<_>, Vec<_>) =
        completions.drain(..).partition(Completion::is_free_variable);

    let mut list = List { view: &view, word: typing.word, items: Vec::new() };
    match &expected {
        Expected::Route => list.add_routes(view.routes().iter().filter(|it| is_outermost(it))),
        Expected::InnerRoute { outer, needs_parentheses } => {
            list.add_inner_routes(outer, *needs_parentheses);
        }
        Expected::StaticFile => list.add_static_files(),
        Expected::Message => list.add_messages(),
        Expected::Anything => {}
    }
    let has_expected = !list.items.is_empty();
    list.items.extend(bound);
    list.add_bindings(&view.local_bindings());
    let mut top_level = view.top_level_bindings();
    match expected {
        Expected::InnerRoute { .. } | Expected::StaticFile if has_expected => {}
        Expected::Route | Expected::Message if has_expected => {
            top_level.retain(|binding| !is_constructor(&binding.name));
            list.add_bindings(&top_level);
        }
        _ => {
            list.add_bindings(&top_level);
            list.add_routes(view.routes().iter());
            list.add_messages();
        }
    }
    // These remain if a library defines them.
    list.items.extend(free);

    let mut seen = FxHashSet::default();
    completions.extend(list.items.into_iter().filter(|item| seen.insert(item.label.clone())));
    Some(())
}

fn is_outermost(route: &RouteRef) -> bool {
    route.route().parent.is_none()
}

fn expected(view: &View, typing: &Typing) -> Expected {
    // Brackets and `$` that are still empty change nothing about what is expected.
    let applied = typing.calls.iter().rposition(|call| call.atoms > 0 || call.commas > 0);
    let Some(index) = applied else {
        return match typing.kind {
            Some(PartKind::Url | PartKind::UrlWithQuery) => Expected::Route,
            Some(PartKind::Message) => Expected::Message,
            _ => Expected::Anything,
        };
    };
    match route_at_last_argument(view, &typing.calls[index]) {
        Some(route) if route.serves_static_files() => Expected::StaticFile,
        Some(outer) if !matches!(outer.route().kind, RouteKind::Handlers { .. }) => {
            Expected::InnerRoute { outer, needs_parentheses: index + 1 == typing.calls.len() }
        }
        _ => Expected::Anything,
    }
}

fn route_at_last_argument(view: &View, call: &Call) -> Option<RouteRef> {
    let (qualifier, name) = call.function()?;
    view.route(qualifier, name).into_iter().find(|it| it.route().arguments.len() == call.atoms)
}

struct List<'a> {
    view: &'a View<'a>,
    word: Range<usize>,
    items: Vec<Completion>,
}

impl List<'_> {
    fn add(&mut self, label: &str, kind: CompletionKind, detail: &str) -> &mut Completion {
        let detail = Some(printable(&one_line(detail, MAX_DETAIL_CHARS)));
        let index = self.items.len();
        self.items.push(Completion { detail, ..Completion::new(label, kind, self.word.clone()) });
        &mut self.items[index]
    }

    fn add_route(&mut self, route: &RouteRef) -> &mut Completion {
        let detail = format!("{} {}", route.site.table.path(route.index), dispatch_of(route));
        self.add(&route.route().name, CompletionKind::Value, &detail)
    }

    fn add_routes<'r>(&mut self, routes: impl Iterator<Item = &'r RouteRef>) {
        for route in routes {
            self.add_route(route);
        }
    }

    fn add_inner_routes(&mut self, outer: &RouteRef, needs_parentheses: bool) {
        for route in self.view.routes().iter().filter(|route| route.is_inside(outer)) {
            let item = self.add_route(route);
            if needs_parentheses && !route.route().arguments.is_empty() {
                item.insert = format!("({} )", item.label);
                item.cursor = Some(item.insert.len() - ")".len());
            }
        }
    }

    fn add_static_files(&mut self) {
        for file in self.view.static_files() {
            let path = short_path(self.view.index(), &file.path);
            self.add(&file.name, CompletionKind::Value, &path);
        }
    }

    fn add_messages(&mut self) {
        for message in self.view.messages() {
            self.add_message(&message);
        }
    }

    fn add_message(&mut self, message: &MessageRef) {
        let text = main_text(message).unwrap_or_default();
        self.add(&message.constructor(), CompletionKind::Value, text);
    }

    fn add_bindings(&mut self, bindings: &[Binding]) {
        for binding in bindings {
            let detail = match &binding.signature {
                Some(signature) => signature.text(),
                None => binding.definition.line(),
            };
            let is_value = is_constructor(&binding.name);
            let kind = if is_value { CompletionKind::Value } else { CompletionKind::Variable };
            self.add(&binding.name, kind, detail);
        }
    }
}
