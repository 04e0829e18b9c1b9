//! Compiles the generated parsers and their scanners.

use std::path::Path;

const GRAMMARS: &[&str] = &[
    "xcerpt",
    "clpflex",
    "layout/html",
    "layout/xml",
    "hamlet",
    "curry/plain",
    "curry/literate",
    "routes",
    "messages",
];

/// The folders of the headers that scanners share.
const HEADER_FOLDERS: &[&str] = &["common", "layout", "curry"];

fn main() {
    for folder in HEADER_FOLDERS {
        println!("cargo::rerun-if-changed={folder}");
    }
    for grammar in GRAMMARS {
        compile(grammar);
    }
}

fn compile(grammar: &str) {
    let sources = Path::new(grammar).join("src");
    println!("cargo::rerun-if-changed={}", sources.display());
    let mut build = cc::Build::new();
    build
        .std("c11")
        .include(&sources)
        .flag_if_supported("-utf-8")
        // The generated lexer is empty if the scanner reads every token.
        .flag_if_supported("-Wno-unused-but-set-variable")
        .file(sources.join("parser.c"));
    let scanner = sources.join("scanner.c");
    if scanner.exists() {
        build.file(scanner);
    }
    build.compile(&format!("tree-sitter-{}", grammar.replace('/', "-")));
}
