//! Describes routes, messages, static files and Haskell names in Markdown.

use offside_project::routes::RouteKind;
use offside_project::{Binding, Index, MessageRef, RouteRef, Symbol};
use offside_text::display::{one_line, truncate};
use offside_text::markdown::{code, code_block, prose};

use super::mention::Mention;
use super::messages::text_of;
use super::signature::Signature;
use super::targets::short_path;
use crate::data::Hover;

const MAX_LINE_CHARS: usize = 300;
/// A template that many handlers splice may have a binder in each.
const MAX_SYMBOLS: usize = 5;

pub(super) fn hover(mention: &Mention) -> Hover {
    let index = &mention.project.index;
    let shown = mention.symbols.iter().take(MAX_SYMBOLS);
    let mut sections: Vec<String> = shown.map(|symbol| describe(index, symbol)).collect();
    if mention.symbols.len() > MAX_SYMBOLS {
        sections.push(format!("and {} more", mention.symbols.len() - MAX_SYMBOLS));
    }
    Hover { range: mention.range.clone(), markdown: sections.join("\n\n---\n\n") }
}

fn describe(index: &Index, symbol: &Symbol) -> String {
    match symbol {
        Symbol::Route(route) => describe_route(route),
        Symbol::Message(message) => describe_message(message),
        Symbol::StaticFile(file) => format!("Static file {}", code(&short_path(index, &file.path))),
        Symbol::Binding(binding) => describe_binding(index, binding),
    }
}

fn haskell_block(text: &str) -> String {
    code_block("haskell", &truncate(text, MAX_LINE_CHARS))
}

/// Returns what a route accepts, as plain text: its methods, or what comes after its path.
pub(super) fn dispatch_of(route: &RouteRef) -> String {
    match &route.route().kind {
        RouteKind::Handlers { methods } if methods.is_empty() => "all methods".to_owned(),
        RouteKind::Handlers { methods } => methods.join(" ").trim_end().to_owned(),
        RouteKind::Subsite { site } => format!("subsite {site}"),
        RouteKind::Parent => "parent of other routes".to_owned(),
    }
}

fn describe_route(route: &RouteRef) -> String {
    let table = &route.site.table;
    let mut markdown = format!(
        "{}\n\n{} · {}",
        haskell_block(&Signature::of_route(route).label),
        code(&truncate(&table.path(route.index), MAX_LINE_CHARS)),
        prose(&truncate(&dispatch_of(route), MAX_LINE_CHARS)),
    );
    let attributes = table.attributes(route.index);
    if !attributes.is_empty() {
        let attributes = truncate(&format!("!{}", attributes.join(" !")), MAX_LINE_CHARS);
        markdown += &format!(" · {}", code(&attributes));
    }
    markdown
}

fn describe_message(message: &MessageRef) -> String {
    let mut markdown = haskell_block(&Signature::of_message(message).label) + "\n";
    for (language, line) in message.translations() {
        let text = truncate(text_of(&language.file, line), MAX_LINE_CHARS);
        markdown += &format!("\n- {}: {}", prose(&language.language), code(&text));
    }
    markdown
}

fn describe_binding(index: &Index, binding: &Binding) -> String {
    let line = one_line(binding.definition.line(), MAX_LINE_CHARS);
    let mut lines = Vec::new();
    if let Some(signature) = &binding.signature {
        lines.push(one_line(signature.text(), MAX_LINE_CHARS));
    }
    // A field is declared by its signature.
    let is_in_signature = binding
        .signature
        .as_ref()
        .is_some_and(|signature| signature.range.contains(&binding.definition.range.start));
    if !is_in_signature {
        lines.push(line);
    }
    let location = binding.definition.location();
    let origin = format!("{}:{}", short_path(index, &location.path), location.start.line + 1);
    let verb = if binding.is_local { "Bound" } else { "Defined" };
    format!("{}\n\n{verb} in {}", code_block("haskell", &lines.join("\n")), code(&origin))
}
