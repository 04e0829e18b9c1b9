//! Short names for blocks and elements, as the outline, hints and hovers show them.

use offside_markup::{Block, Element, Syntax};
use offside_text::display::printable;

const MAX_CLASSES: usize = 3;

/// Returns the kind of block, such as `html block` or `whamlet quote`.
pub(super) fn block_title(block: &Block) -> String {
    let dialect = block.dialect();
    match dialect.syntax() {
        Syntax::Layout => format!("{} block", dialect.language.name()),
        Syntax::Hamlet => format!("{} quote", dialect.quoter.name()),
    }
}

/// Returns a CSS selector for the element, such as `div#main.wide`.
pub(super) fn selector(element: &Element) -> String {
    let mut selector = element.name.to_string();
    if let Some(id) = literal_words(element, "id").next() {
        selector.extend(["#", id]);
    }
    for class in literal_words(element, "class").take(MAX_CLASSES) {
        selector.extend([".", class]);
    }
    printable(&selector)
}

/// Returns the words of the unconditional attributes called `name`. Hamlet allows several.
fn literal_words<'a>(element: &'a Element, name: &str) -> impl Iterator<Item = &'a str> {
    (element.attributes.iter())
        .filter(move |it| it.name.eq_ignore_ascii_case(name) && it.condition.is_none())
        .filter_map(|it| it.value.as_ref()?.literal())
        .flat_map(str::split_whitespace)
}
