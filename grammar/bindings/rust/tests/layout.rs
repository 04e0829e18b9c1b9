//! Layout markup, in the standard reading.

use offside_markup::{At, FileKind, Kind, Language, PartKind, Source};
use proptest::prelude::*;
use tree_sitter::Tree;
use tree_sitter_language::LanguageFn;

use super::{
    Reading, Role, assert_same, count_seeded, examples, faultless, nodes, parse, recorded, soup,
    with_big_stack,
};

#[rustfmt::skip]
const SOUND: &[&str] = &[
    "\n", "\n ", "\n  ", "\n  ", "\n    ", "\n    ", "\n      ", "\n         ", "\n\t", "\r\n  ", "\r   ", " ", "\t", "word", "é😀", "1 < 2",
    "<p>", "<div>", "<div>", "<b>", "<B>", "<größe>", "<dc:date>", "<br>", "<x/>", "<b>a</b>", "<b></b\n>", "<i\n>", "<i>\n  a\n</i>",
    "<a href=\"{f \"x\"}>\" c='d\n e' f = g/h i>", "<a b={f x}/>", "{x}", "{{y {z}}}", "{'}' x' \"\\\"}\" \\}}", "\\{", "&amp;", "<€",
    "<!-- <p>\n -->", "<![CDATA[ ] ]]>", "<!DOCTYPE a [<!-- ' --><!ENTITY b \"]>\">]>", "<?x ? >?>",
    "<pre>\n<b>a\nb</pre>", "<script>a <b> {\n</scripts></SCRIPT>", "<style></style>",
];

#[rustfmt::skip]
pub(super) const RISKY: &[&str] = &[
    "</p>", "</div>", "</div>", "</b>", "</GRÖßE>", "<pre>", "</pre>", "<textarea>", "<script>", "</script>", "<a b=", "<a", "<", "</", ">", "/", "=",
    "\"", "'", "{", "}", "\\", "&", "<!--", "-->", "<!", "<!doctype", "[", "\0",
];

pub(super) fn fragments() -> Vec<&'static str> {
    [SOUND, RISKY].concat()
}

pub(super) fn grammar(language: Language) -> LanguageFn {
    match language {
        Language::Html => crate::OFFSIDE_HTML,
        Language::Xml => crate::OFFSIDE_XML,
    }
}

pub(super) fn server_readings(root: At, len: usize) -> Vec<Reading> {
    let mut readings = vec![Reading::default(); len];
    let mut waiting = vec![(root, Reading::default())];
    while let Some((at, mut reading)) = waiting.pop() {
        if at.element().is_some() {
            (reading.owner, reading.depth) = (Some(at.token_range().start), reading.depth + 1);
        }
        reading.role = match at.kind() {
            Kind::Element(_) | Kind::EndTag(_) => Role::Tag,
            Kind::Verbatim(_) => Role::Verbatim,
            _ => Role::Text,
        };
        readings[at.token_range()].fill(reading);
        for part in at.node.parts().filter(|part| part.kind != PartKind::Text) {
            readings[at.locate(part.span)].fill(Reading { role: Role::Interpolation, ..reading });
        }
        waiting.extend(at.child_nodes().map(|child| (child, reading)));
    }
    readings
}

pub(super) fn grammar_readings(tree: &Tree, len: usize) -> Vec<Reading> {
    let (mut readings, mut path) = (vec![Reading::default(); len], vec![]);
    for (node, depth) in nodes(tree) {
        path.truncate(depth);
        let mut reading: Reading = path.last().copied().unwrap_or_default();
        match node.kind() {
            "element" => {
                (reading.owner, reading.depth) = (Some(node.start_byte()), reading.depth + 1);
            }
            "start_tag" | "self_closing_tag" | "end_tag" => reading.role = Role::Tag,
            "interpolation" | "node_interpolation" => reading.role = Role::Interpolation,
            "comment" | "doctype" | "cdata" | "processing_instruction" => {
                reading.role = Role::Verbatim;
            }
            _ => {}
        }
        if node.child_count() == 0 {
            readings[node.byte_range()].fill(reading);
        }
        path.push(reading);
    }
    readings
}

fn assert_agree(language: Language, text: &str, source: &Source) {
    let (tree, root) = (parse(grammar(language), text), source.blocks()[0].root());
    let grammar = grammar_readings(&tree, text.len());
    assert_same(text, &server_readings(root, text.len()), &grammar, &tree);
}

/// False if the server finds a fault, so that there is nothing to compare.
fn compare(language: Language, text: &str) -> bool {
    let source = faultless(FileKind::Layout(language), text);
    source.map(|source| assert_agree(language, text, &source)).is_some()
}

#[test]
fn the_examples_agree() {
    for (extension, language) in [("ohtml", Language::Html), ("oxml", Language::Xml)] {
        assert!(examples(extension).iter().filter(|text| compare(language, text)).count() > 0);
    }
}

#[test]
fn the_blocks_of_the_recorded_cases_agree() {
    let mut compared = 0;
    for case in recorded("currypp.jsonl") {
        let text = case["source"].as_str().unwrap();
        for block in Source::parse(FileKind::Curry, text, 100).blocks() {
            let body = block.dialect().dedent(&text[block.body.clone()]);
            compared += usize::from(compare(block.dialect().language, &body));
        }
    }
    assert!(compared > 200, "only {compared} blocks were compared");
}

#[test]
fn random_templates_agree() {
    let texts = prop_oneof![soup(SOUND, 40), soup(&fragments(), 14), soup(RISKY, 8)];
    let languages = prop_oneof![Just(Language::Html), Just(Language::Xml)];
    let compared = count_seeded(4000, (languages, texts), |(it, text)| compare(it, &text));
    assert!(compared > 1500, "only {compared} templates were compared");
}

#[test]
fn nesting_agrees_up_to_the_limit_and_is_cut_there() {
    with_big_stack(|| {
        let names = ["div", "ul", "li", "section", "b"].iter().cycle();
        let lines = names.zip(0..2100).map(|(name, depth)| format!("{:depth$}<{name}>\n", ""));
        let text = lines.collect::<String>() + "  </li>\n <p>a";
        let source = Source::parse(FileKind::Layout(Language::Html), &text, 2000);
        assert_agree(Language::Html, &text, &source);
    });
}

#[test]
fn levels_that_all_differ_are_cut_after_a_hundred_or_more() {
    for start in ["", "<pre>"] {
        let tags: String = (0..3000).map(|depth| format!("<e{depth}>")).collect();
        let text = format!("{start}{tags}a");
        let readings = grammar_readings(&parse(crate::OFFSIDE_HTML, &text), text.len());
        assert!((100..200).contains(&readings[text.len() - 1].depth));
    }
}
