//! Reads HTML as a browser does.

use html5ever::tendril::TendrilSink;
use html5ever::tree_builder::TreeBuilderOpts;
use html5ever::{ParseOpts, Parser, QualName, local_name, ns};
use offside_base::settings::Limits;
use offside_markup::PROSE_MASK;
use offside_text::lines::lines;
use offside_text::names::is_name;

use super::detect::is_whole_document;
use super::dom::{Dom, Element, ROOT};
use super::error::{ImportError, InputError};
use super::html_sink::{ParsedHtml, Sink};

/// The parser's time is quadratic in the depth, so the depth is checked after each chunk.
const CHUNK_LEN: usize = 4096;

pub(super) fn read(source: &str, limits: &Limits) -> Result<Dom, ImportError> {
    let is_document = is_whole_document(source);
    let mut parser = if is_document { document_parser() } else { fragment_parser() };
    // The parser wraps a fragment in an `html` element.
    let max_depth = limits.nesting + usize::from(!is_document);
    let mut rest = source;
    while !rest.is_empty() && parser.tokenizer.sink.sink.max_depth() <= max_depth {
        let (chunk, after) = rest.split_at(rest.ceil_char_boundary(CHUNK_LEN));
        parser.process(chunk.into());
        rest = after;
    }
    let mut parsed = parser.finish();
    if !is_document {
        remove_wrapper(&mut parsed.dom);
    }
    check_elements(&parsed, source, limits.nesting)?;
    if !rest.is_empty() {
        let stop = source.len() - rest.len();
        return Err(InputError::TooDeep(limits.nesting).at(stop..stop));
    }
    Ok(parsed.dom)
}

fn options() -> ParseOpts {
    // Without scripting, the content of `noscript` is markup.
    let tree_builder = TreeBuilderOpts { scripting_enabled: false, ..TreeBuilderOpts::default() };
    ParseOpts { tree_builder, ..ParseOpts::default() }
}

fn document_parser() -> Parser<Sink> {
    html5ever::parse_document(Sink::new(), options())
}

fn fragment_parser() -> Parser<Sink> {
    // A `template` element allows any content, even table rows.
    let context = QualName::new(None, ns!(html), local_name!("template"));
    html5ever::parse_fragment(Sink::new(), options(), context, Vec::new(), false)
}

fn remove_wrapper(dom: &mut Dom) {
    let wrapper = dom.children(ROOT).first().copied().unwrap_or(ROOT);
    dom.nodes[ROOT].children = std::mem::take(&mut dom.nodes[wrapper].children);
}

/// Reports the line of the first element that is too deep, or that no template can produce.
fn check_elements(parsed: &ParsedHtml, source: &str, max_depth: usize) -> Result<(), ImportError> {
    let dom = &parsed.dom;
    let mut pending = vec![(ROOT, 0)];
    while let Some((id, depth)) = pending.pop() {
        if let Some(element) = dom.element(id)
            && let Err(error) = check_element(element, depth, max_depth)
        {
            let line = lines(source).nth(parsed.line_of(id).saturating_sub(1));
            return Err(error.at(line.unwrap_or_default()));
        }
        pending.extend(dom.children(id).iter().rev().map(|&child| (child, depth + 1)));
    }
    Ok(())
}

fn check_element(element: &Element, depth: usize, max_depth: usize) -> Result<(), InputError> {
    if depth > max_depth {
        return Err(InputError::TooDeep(max_depth));
    }
    if element.is_html_named(&["listing", "plaintext", "xmp"]) {
        return Err(InputError::ObsoleteElement(element.name.clone()));
    }
    if !is_name(&element.name) {
        return Err(InputError::InvalidElementName(element.name.clone()));
    }
    match element.attributes.iter().find(|(name, _)| name.contains(['<', '=', PROSE_MASK])) {
        Some((name, _)) => Err(InputError::InvalidAttributeName {
            attribute: name.clone(),
            element: element.name.clone(),
        }),
        None => Ok(()),
    }
}
