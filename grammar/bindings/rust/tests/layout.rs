//! Compares the grammars of layout markup with the server's parser, in the standard reading.

use offside_markup::{At, FileKind, Kind, Language, PartKind, Source};
use proptest::prelude::*;
use tree_sitter::Tree;
use tree_sitter_language::LanguageFn;

use super::{
    ByteClass, Role, assert_same, count_passing, examples, nodes, parse, parse_if_valid,
    random_text, with_big_stack,
};

#[rustfmt::skip]
const VALID: &[&str] = &[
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
    [VALID, RISKY].concat()
}

pub(super) fn grammar(language: Language) -> LanguageFn {
    match language {
        Language::Html => crate::OFFSIDE_HTML,
        Language::Xml => crate::OFFSIDE_XML,
    }
}

pub(super) fn server_classes(root: At, len: usize) -> Vec<ByteClass> {
    let mut classes = vec![ByteClass::default(); len];
    let mut stack = vec![(root, ByteClass::default())];
    while let Some((at, mut class)) = stack.pop() {
        if at.element().is_some() {
            class.owner = Some(at.token_range().start);
            class.depth += 1;
        }
        class.role = match at.kind() {
            Kind::Element(_) | Kind::EndTag(_) => Role::Tag,
            Kind::Verbatim(_) => Role::Verbatim,
            _ => Role::Text,
        };
        classes[at.token_range()].fill(class);
        for part in at.node.parts().filter(|part| part.kind != PartKind::Text) {
            classes[at.locate(part.span)].fill(ByteClass { role: Role::Interpolation, ..class });
        }
        stack.extend(at.child_nodes().map(|child| (child, class)));
    }
    classes
}

pub(super) fn grammar_classes(tree: &Tree, len: usize) -> Vec<ByteClass> {
    let mut classes = vec![ByteClass::default(); len];
    let mut path = vec![];
    for (node, depth) in nodes(tree) {
        path.truncate(depth);
        let mut class: ByteClass = path.last().copied().unwrap_or_default();
        match node.kind() {
            "element" => {
                class.owner = Some(node.start_byte());
                class.depth += 1;
            }
            "start_tag" | "self_closing_tag" | "end_tag" => class.role = Role::Tag,
            "interpolation" | "node_interpolation" => class.role = Role::Interpolation,
            "comment" | "doctype" | "cdata" | "processing_instruction" => {
                class.role = Role::Verbatim;
            }
            _ => {}
        }
        if node.child_count() == 0 {
            classes[node.byte_range()].fill(class);
        }
        path.push(class);
    }
    classes
}

fn assert_agree(language: Language, text: &str, source: &Source) {
    let tree = parse(grammar(language), text);
    let root = source.blocks()[0].root();
    let grammar = grammar_classes(&tree, text.len());
    assert_same(text, &server_classes(root, text.len()), &grammar, &tree);
}

/// Returns `false` if the server finds an error, so that there is nothing to compare.
fn compare(language: Language, text: &str) -> bool {
    let Some(source) = parse_if_valid(FileKind::Layout(language), text) else { return false };
    assert_agree(language, text, &source);
    true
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
    for case in offside_cases::currypp() {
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
    let texts =
        prop_oneof![random_text(VALID, 40), random_text(&fragments(), 14), random_text(RISKY, 8)];
    let languages = prop_oneof![Just(Language::Html), Just(Language::Xml)];
    let compared =
        count_passing(4000, (languages, texts), |(language, text)| compare(language, &text));
    assert!(compared > 1500, "only {compared} templates were compared");
}

#[test]
fn nesting_agrees_up_to_the_limit_and_stops_there() {
    with_big_stack(|| {
        let names = ["div", "ul", "li", "section", "b"].iter().cycle();
        let lines = names.zip(0..2100).map(|(name, depth)| format!("{:depth$}<{name}>\n", ""));
        let text = lines.collect::<String>() + "  </li>\n <p>a";
        let source = Source::parse(FileKind::Layout(Language::Html), &text, 2000);
        assert_agree(Language::Html, &text, &source);
    });
}

#[test]
fn levels_that_all_differ_stop_nesting_after_a_hundred_or_more() {
    for start in ["", "<pre>"] {
        let tags: String = (0..3000).map(|depth| format!("<e{depth}>")).collect();
        let text = format!("{start}{tags}a");
        let classes = grammar_classes(&parse(crate::OFFSIDE_HTML, &text), text.len());
        assert!((100..200).contains(&classes[text.len() - 1].depth));
    }
}
