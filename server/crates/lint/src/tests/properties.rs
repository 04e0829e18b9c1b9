//! Properties of all rules together, on generated templates.

use offside_base::Severity;
use offside_fixture::{seeded, with_shown_spaces};
use offside_markup::{
    Dialect, Generated, GeneratedElement, Language, PartKind, Piece, Reading, Template, generate,
};
use offside_text::edit::TextEdit;
use proptest::prelude::*;
use proptest::sample::Index;

use super::generators::{PROSE_LINE, curry_module, file, language, markup};
use super::harness::{diagnose, fixed, open, with_context};
use crate::engine::{Wanted, fixes, unfiltered};

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_difference_between_the_readings_is_reported(
        language in language(),
        body in markup(3, 1..9),
    ) {
        assert_readings_agree_unless_reported(&curry_module(language, &body))?;
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn every_fix_applies_and_fix_all_converges((extension, text) in file(markup(8, 1..14))) {
        for diagnostic in diagnose(extension, &text) {
            prop_assert!(text.get(diagnostic.range.clone()).is_some(), "{:?}", diagnostic);
            prop_assert!(!diagnostic.message.contains(char::is_control), "{:?}", diagnostic);
        }
        let document = open(extension, &text);
        for (_, fix) in with_context(&document, |cx| fixes(cx, 0..text.len(), Wanted::All)) {
            let result = TextEdit::apply_all(&text, &fix.edits);
            prop_assert_ne!(&result, &text);
            prop_assert_eq!(result.matches(PROSE_LINE).count(), text.matches(PROSE_LINE).count());
        }
        let result = fixed(extension, &text);
        prop_assert!(count_warnings(extension, &result) <= count_warnings(extension, &text));
    }

    #[test]
    fn a_difference_that_fix_all_leaves_is_still_reported(body in markup(4, 1..7)) {
        let module = fixed("curry", &curry_module(Language::Html, &body));
        assert_readings_agree_unless_reported(&module)?;
    }

    #[test]
    fn safe_fixes_keep_the_page_of_a_standalone_template(text in markup(4, 1..14)) {
        prop_assert_eq!(standalone_page(&fixed("ohtml", &text)), standalone_page(&text));
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn after_edits_the_diagnostics_are_those_of_a_fresh_document(
        (extension, mut text) in file(markup(1, 100..400)),
        edits in prop::collection::vec((any::<Index>(), 0..12usize, markup(4, 0..3)), 1..10),
    ) {
        let mut document = open(extension, &text);
        let mut versions = vec![(document.clone(), with_context(&document, crate::diagnostics))];
        for (position, deleted_len, inserted) in edits {
            let start = text.floor_char_boundary(position.index(text.len() + 1));
            let range = start..text.floor_char_boundary(start + deleted_len);
            document.edit(range.clone(), &inserted);
            text.replace_range(range, &inserted);
            let found = with_context(&document, crate::diagnostics);
            prop_assert_eq!(&found, &diagnose(extension, &text), "{:?}", text);
            versions.push((document.clone(), found));
        }
        // The versions share a cache, which later edits must not corrupt.
        for (version, found) in versions {
            prop_assert_eq!(with_context(&version, crate::diagnostics), found);
        }
    }
}

fn assert_readings_agree_unless_reported(module: &str) -> Result<(), TestCaseError> {
    if with_context(&open("curry", module), unfiltered).is_empty() {
        let currypp = output("curry", module, None);
        let standard = output("curry", module, Some(Reading::Standard));
        prop_assert_eq!(currypp, standard, "{}", module);
    }
    Ok(())
}

/// Counts warnings and errors, including suppressed ones.
fn count_warnings(extension: &str, text: &str) -> usize {
    let diagnostics = diagnose(extension, &text.replace("offside-ignore", "offside-absent"));
    diagnostics.iter().filter(|diagnostic| diagnostic.severity > Severity::Hint).count()
}

/// Ignores what safe fixes may change: they remove a repeated attribute, and restore a line break
/// that a stray end tag had hidden.
fn standalone_page(text: &str) -> String {
    output("ohtml", text, None).replace(",title=a,title=a", ",title=a").replace('_', "")
}

/// Returns what the first block generates, in `reading` or else in its own.
///
/// Only the whitespace that a browser would show is kept, as `_`.
fn output(extension: &str, text: &str, reading: Option<Reading>) -> String {
    let document = open(extension, text);
    let block = &document.blocks()[0];
    let body = document.source().unwrap().code().byte_slice(block.body.clone()).to_string();
    let dialect =
        Dialect { reading: reading.unwrap_or(block.dialect().reading), ..block.dialect() };
    let nodes = generate(Template::parse(&body, dialect).root_at(0), dialect, usize::MAX);
    let mut marked = String::new();
    write_nodes(&nodes, dialect.language, &mut marked);
    with_shown_spaces(&marked)
}

// The markers that `with_shown_spaces` expects.
const BLOCK_EDGE: &str = "\u{1}";
const TAG_START: &str = "\u{2}";
const TAG_END: &str = "\u{3}";

/// The inline elements among those that the generators produce.
const INLINE_ELEMENTS: [&str; 6] = ["b", "i", "img", "input", "textarea", "tt"];

fn write_nodes(nodes: &[Generated], language: Language, out: &mut String) {
    for node in nodes {
        match node {
            Generated::Element(element) => write_element(element, language, out),
            Generated::Content(pieces) => {
                for piece in pieces {
                    write_piece(piece, language, out);
                }
            }
            Generated::Verbatim { .. } | Generated::Control(_) | Generated::Cut => {}
        }
    }
}

fn write_element(element: &GeneratedElement, language: Language, out: &mut String) {
    let is_inline =
        language == Language::Html && INLINE_ELEMENTS.contains(&&*element.name.to_lowercase());
    let edge = if is_inline { "" } else { BLOCK_EDGE };
    *out += &format!("{edge}{TAG_START}{}", element.name);
    for attribute in &element.attributes {
        let value: String = attribute.value.iter().flatten().map(Piece::written).collect();
        let value = value.escape_debug().to_string().replace(' ', "+");
        *out += &format!(",{}={value}", attribute.name);
    }
    *out += TAG_END;
    // An empty element, such as an image, still separates the spaces around it.
    if element.children.is_empty() {
        *out += "·";
    }
    write_nodes(&element.children, language, out);
    *out += &format!("{TAG_START}/{TAG_END}{edge}");
}

fn write_piece(piece: &Piece, language: Language, out: &mut String) {
    let is_declaration = piece.value.starts_with("<!") || piece.value.starts_with("<?");
    match piece.kind {
        PartKind::Text if language == Language::Html && is_declaration => {}
        PartKind::Text => *out += &piece.value.replace("&#32;", " "),
        PartKind::Node if language == Language::Xml => {
            *out += &format!("{BLOCK_EDGE}«{}»{BLOCK_EDGE}", piece.value);
        }
        _ => *out += &format!("«{}»", piece.written().replace(' ', "+")),
    }
}
