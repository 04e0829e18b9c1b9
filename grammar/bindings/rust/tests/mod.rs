//! Checks that the grammars agree with the server's own parsers.

mod curry;
mod hamlet;
mod layout;
mod robustness;
mod yesod;

use std::fs;
use std::path::{Path, PathBuf};

use offside_markup::{DEFAULT_MAX_DEPTH, FileKind, Source};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use tree_sitter::{Language, Node, Parser, Query, Tree};
use tree_sitter_language::LanguageFn;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn parser(grammar: LanguageFn) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&grammar.into()).unwrap();
    parser
}

/// Parses `text`, and asserts that all of it is read without an error node.
fn parse(grammar: LanguageFn, text: &str) -> Tree {
    let tree = parser(grammar).parse(text, None).unwrap();
    assert!(!tree.root_node().has_error(), "{text:?}: {}", tree.root_node().to_sexp());
    // A scanner that gives up ends the text silently.
    let ends = nodes(&tree).into_iter().skip(1).map(|(node, _)| node.end_byte());
    let unread = &text[ends.max().unwrap_or(0)..];
    assert!(!unread.contains(|c: char| c.is_alphanumeric() || c == '<'), "{text:?}: {unread:?}");
    tree
}

/// Parses `text` with the server's parser. Returns `None` if that finds an error.
fn parse_if_valid(kind: FileKind, text: &str) -> Option<Source> {
    let source = Source::parse(kind, text, DEFAULT_MAX_DEPTH);
    if has_errors(&source) { None } else { Some(source) }
}

fn has_errors(source: &Source) -> bool {
    let mut nodes = source.blocks().iter().flat_map(|block| block.root().descendants());
    !source.host_faults().is_empty() || nodes.any(|at| !at.faults().is_empty())
}

/// Returns each node with its depth, in source order.
fn nodes(tree: &Tree) -> Vec<(Node<'_>, usize)> {
    let mut cursor = tree.walk();
    let mut found = vec![];
    let mut depth = 0;
    loop {
        found.push((cursor.node(), depth));
        if cursor.goto_first_child() {
            depth += 1;
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return found;
            }
            depth -= 1;
        }
    }
}

/// What both parsers must agree on for each byte of a template.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct ByteClass {
    /// Where the innermost element or line that contains it starts.
    owner: Option<usize>,
    depth: usize,
    role: Role,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Role {
    #[default]
    Text,
    Tag,
    Interpolation,
    Verbatim,
}

fn assert_same(text: &str, server: &[ByteClass], grammar: &[ByteClass], tree: &Tree) {
    for (offset, c) in text.char_indices().filter(|(_, c)| !c.is_whitespace() && *c != '\u{feff}') {
        assert!(
            server[offset] == grammar[offset],
            "{c:?} at {offset} in {text:?}\nserver: {:?}\ngrammar: {:?}\n{}",
            server[offset],
            grammar[offset],
            tree.root_node().to_sexp()
        );
    }
}

/// Returns the text of each example with this extension.
fn examples(extension: &str) -> Vec<String> {
    let mut paths =
        ["docs/examples", "tests/editors/bakery"].map(|it| repository().join(it)).to_vec();
    let mut found = vec![];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == extension) {
            found.push(fs::read_to_string(path).unwrap());
        }
    }
    found
}

/// Concatenates fewer than `limit` random fragments.
fn random_text(fragments: &[&'static str], limit: usize) -> impl Strategy<Value = String> + use<> {
    prop::collection::vec(prop::sample::select(fragments.to_vec()), 0..limit)
        .prop_map(|fragments| fragments.concat())
}

/// Runs `check` on `cases` values from a fixed seed, and counts those for which it returns `true`.
fn count_passing<S: Strategy>(cases: u32, values: S, check: impl Fn(S::Value) -> bool) -> u32 {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let count = std::cell::Cell::new(0);
    let run = runner.run(&values, |value| {
        count.set(count.get() + u32::from(check(value)));
        Ok(())
    });
    run.unwrap_or_else(|failure| panic!("{failure}"));
    count.get()
}

/// Runs `work` with enough stack to drop the server's deepest trees, which is recursive.
fn with_big_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn every_query_compiles_against_its_grammar() {
    for (folder, grammar) in [
        ("xcerpt", super::XCERPT),
        ("clpflex", super::CLPFLEX),
        ("layout", super::OFFSIDE_HTML),
        ("layout", super::OFFSIDE_XML),
        ("hamlet", super::HAMLET),
        ("curry", super::CURRY_BLOCKS),
        ("curry", super::LCURRY_BLOCKS),
        ("routes", super::YESOD_ROUTES),
        ("messages", super::YESOD_MESSAGES),
    ] {
        let language = Language::new(grammar);
        assert!(language.abi_version() <= 15, "editors load ABI 15 at most");
        let queries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join("queries");
        for file in fs::read_dir(queries).unwrap() {
            let path = file.unwrap().path();
            let query = Query::new(&language, &fs::read_to_string(&path).unwrap());
            assert!(query.is_ok(), "{}: {query:?}", path.display());
        }
    }
}
