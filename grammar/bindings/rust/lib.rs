//! Tree-sitter grammars.
