//! Compiles the generated parsers and their scanners.

use std::path::Path;

const GRAMMARS: &[&str] =
    &["xcerpt", "clpflex", "layout/html", "layout/xml", "hamlet", "curry/plain", "curry/literate"];

/// The folders of the headers that scanners share.
const SHARED: &[&str] = &["common", "layout", "curry"];

fn main() {
    for folder in SHARED {
        println!("cargo::rerun-if-changed={folder}");
    }
    for grammar in GRAMMARS {
        let sources = Path::new(grammar).join("src");
        println!("cargo::rerun-if-changed={}", sources.display());
        cc::Build::new()
            .std("c11")
            .include(&sources)
            .flag_if_supported("-utf-8")
            // The generated lexer is empty where the scanner reads every token.
            .flag_if_supported("-Wno-unused-but-set-variable")
            .file(sources.join("parser.c"))
            .files(Some(sources.join("scanner.c")).filter(|scanner| scanner.exists()))
            .compile(&format!("tree-sitter-{}", grammar.replace('/', "-")));
    }
}
