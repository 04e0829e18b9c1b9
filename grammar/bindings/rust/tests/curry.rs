//! Finding the blocks of a Curry module, and reading them as an editor injects them.

use offside_markup::FileKind;
use tree_sitter::{Node, Range};

use super::layout::{grammar, grammar_readings, server_readings};
use super::{assert_same, count_seeded, examples, faultless, nodes, parse, parser, recorded, soup};

const STANDARD_READING: &str = "{-# OPTIONS_FRONTEND --pgmF=offside-pp #-}\n";

#[rustfmt::skip]
pub(super) const PIECES: &[&str] = &[
    "\n", "\n  ", " ", "x", "x'", "é", "`div`", " '\"' ", " '\\'' ", " '`' ", "\"``html \\\" ''\"", "\"a\\\n \\``xml\"", "-- ``html\n", "{- {- -} ``xml -}", "-", "+", "{",
    "``html\n  <ul>\n    <li>a\n\n        b\n  <p>{c}''", "```xml\n <a b=''>\n   ``c\n'''", "``html <p>a''", "``xml''", "`` a''",
];

/// What an editor hands to the injected parser: the body without its children.
fn injected_ranges(body: Node) -> Vec<Range> {
    let (mut ranges, mut rest) = (vec![], body.range());
    for child in body.named_children(&mut body.walk()) {
        let (end_byte, end_point) = (child.start_byte(), child.start_position());
        ranges.push(Range { end_byte, end_point, ..rest });
        (rest.start_byte, rest.start_point) = (child.end_byte(), child.end_position());
    }
    ranges.push(rest);
    ranges
}

/// How many blocks were compared, which is none if the server finds a fault.
fn compare(kind: FileKind, text: &str) -> usize {
    let Some(source) = faultless(kind, text) else { return 0 };
    let is_literate = kind == FileKind::LiterateCurry;
    let tree = parse(if is_literate { crate::LCURRY_BLOCKS } else { crate::CURRY_BLOCKS }, text);
    let blocks: Vec<Node> =
        nodes(&tree).into_iter().map(|it| it.0).filter(|node| node.kind() == "block").collect();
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
        let code = source.code().to_string().replace('\u{1a}', " ");
        let server = server_readings(block.root(), text.len());
        assert_same(&code, &server, &grammar_readings(&injected, text.len()), &injected);
    }
    blocks.len()
}

fn compare_both_ways(module: &str) -> usize {
    let module = format!("{STANDARD_READING}{module}");
    let lines = module
        .lines()
        .map(|line| if line.is_empty() { "``prose".into() } else { format!("> {line}") });
    compare(FileKind::LiterateCurry, &lines.collect::<Vec<_>>().join("\n"));
    compare(FileKind::Curry, &module)
}

#[test]
fn the_examples_agree() {
    assert!(examples("curry").iter().map(|text| compare_both_ways(text)).sum::<usize>() > 0);
}

#[test]
fn the_recorded_cases_agree() {
    let cases = recorded("currypp.jsonl");
    let compared: usize =
        cases.iter().map(|case| compare_both_ways(case["source"].as_str().unwrap())).sum();
    assert!(compared > 200, "only {compared} blocks were compared");
}

#[test]
fn prose_opens_no_block_and_may_stand_in_one() {
    let text =
        format!("``html\n> {STANDARD_READING}> x = ``html\n>   <ul>\nIt's ''.\n>     <li>a''");
    assert_eq!(compare(FileKind::LiterateCurry, &text), 1);
}

#[test]
fn random_modules_agree() {
    let modules = soup(PIECES, 10);
    let compared = count_seeded(1500, modules, |module| compare_both_ways(&module) > 0);
    assert!(compared > 150, "only {compared} modules with blocks were compared");
}
