//! Finding the blocks of a Curry module, and reading them as an editor injects them.

use offside_markup::{FileKind, PROSE_MASK};
use tree_sitter::{Node, Range};
use tree_sitter_language::LanguageFn;

use super::layout::{grammar, grammar_classes, server_classes};
use super::{
    assert_same, count_passing, examples, nodes, parse, parse_if_valid, parser, random_text,
};

const STANDARD_READING: &str = "{-# OPTIONS_FRONTEND --pgmF=offside-pp #-}\n";

#[rustfmt::skip]
pub(super) const FRAGMENTS: &[&str] = &[
    "\n", "\n  ", " ", "x", "x'", "é", "`div`", " '\"' ", " '\\'' ", " '`' ", "\"``html \\\" ''\"", "\"a\\\n \\``xml\"", "-- ``html\n", "{- {- -} ``xml -}", "-", "+", "{",
    "``html\n  <ul>\n    <li>a\n\n        b\n  <p>{c}''", "```xml\n <a b=''>\n   ``c\n'''", "``html <p>a''", "``xml''", "`` a''",
];

/// Returns the ranges that an editor passes to the injected parser: the body without its children.
fn injected_ranges(body: Node) -> Vec<Range> {
    let mut ranges = vec![];
    let mut rest = body.range();
    for child in body.named_children(&mut body.walk()) {
        ranges.push(Range {
            end_byte: child.start_byte(),
            end_point: child.start_position(),
            ..rest
        });
        rest.start_byte = child.end_byte();
        rest.start_point = child.end_position();
    }
    ranges.push(rest);
    ranges
}

/// Returns how many blocks were compared, which is 0 if the server finds an error.
fn compare(kind: FileKind, blocks_grammar: LanguageFn, text: &str) -> usize {
    let Some(source) = parse_if_valid(kind, text) else { return 0 };
    let tree = parse(blocks_grammar, text);
    let blocks: Vec<Node> = nodes(&tree)
        .into_iter()
        .map(|(node, _)| node)
        .filter(|node| node.kind() == "block")
        .collect();
    let expected: Vec<_> = source.blocks().iter().map(|block| block.range.clone()).collect();
    assert_eq!(blocks.iter().map(Node::byte_range).collect::<Vec<_>>(), expected, "{text:?}");
    for (node, block) in blocks.iter().zip(source.blocks()) {
        // An injected parser does not know the block's left edge. It would need it for a block that
        // starts on its opener's line, and for tab stops.
        let starts_below = text[block.opener.end..block.body.start].contains('\n');
        if !starts_below || text[block.range.clone()].contains('\t') {
            continue;
        }
        let body = node.children(&mut node.walk()).find(|child| child.kind() == "body").unwrap();
        let mut parser = parser(grammar(block.dialect().language));
        parser.set_included_ranges(&injected_ranges(body)).unwrap();
        let injected = parser.parse(text, None).unwrap();
        let code = source.code().to_string().replace(PROSE_MASK, " ");
        let server = server_classes(block.root(), text.len());
        assert_same(&code, &server, &grammar_classes(&injected, text.len()), &injected);
    }
    blocks.len()
}

/// Compares `module` as plain and as literate Curry.
fn compare_both_ways(module: &str) -> usize {
    let module = format!("{STANDARD_READING}{module}");
    let lines = module
        .lines()
        .map(|line| if line.is_empty() { "``prose".into() } else { format!("> {line}") });
    compare(FileKind::LiterateCurry, crate::LCURRY_BLOCKS, &lines.collect::<Vec<_>>().join("\n"));
    compare(FileKind::Curry, crate::CURRY_BLOCKS, &module)
}

#[test]
fn the_examples_agree() {
    assert!(examples("curry").iter().map(|text| compare_both_ways(text)).sum::<usize>() > 0);
}

#[test]
fn the_recorded_cases_agree() {
    let cases = offside_cases::currypp();
    let compared: usize =
        cases.iter().map(|case| compare_both_ways(case["source"].as_str().unwrap())).sum();
    assert!(compared > 200, "only {compared} blocks were compared");
}

#[test]
fn prose_opens_no_block_and_is_allowed_in_one() {
    let text =
        format!("``html\n> {STANDARD_READING}> x = ``html\n>   <ul>\nIt's ''.\n>     <li>a''");
    assert_eq!(compare(FileKind::LiterateCurry, crate::LCURRY_BLOCKS, &text), 1);
}

#[test]
fn random_modules_agree() {
    let modules = random_text(FRAGMENTS, 10);
    let compared = count_passing(1500, modules, |module| compare_both_ways(&module) > 0);
    assert!(compared > 150, "only {compared} modules with blocks were compared");
}
