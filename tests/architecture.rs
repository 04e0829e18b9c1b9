//! The top-level modules of a crate do not import each other in a circle.
//!
//! Cargo enforces that between crates. Within one, this reads the `crate::` and `super::` paths.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use offside_test_support::repository;

/// For each top-level module, the others that it names.
type Imports = BTreeMap<String, BTreeSet<String>>;

#[test]
fn top_level_modules_form_layers() {
    let mut crates = entries(&repository("server/crates"));
    crates.push(repository("server"));
    for folder in crates {
        let imports = imports_of(&folder.join("src"));
        assert!(imports.len() > 1, "found no modules in {}", folder.display());
        assert_eq!(in_circles(imports), Imports::new(), "in {}", folder.display());
    }
}

#[test]
fn a_circle_is_found_through_re_exports_and_nested_imports() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("lib.rs", "mod a; mod b; mod c; mod d;\npub use a::{First, Second};"),
        ("a.rs", "use crate::{b::B, d};"),
        ("b.rs", "use super::c::C;"),
        ("c.rs", "fn f() -> crate::Second {}"),
        ("d.rs", "#[cfg(test)]\nmod tests { use crate::a; }"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let circle: Vec<String> = in_circles(imports_of(folder.path())).into_keys().collect();
    assert_eq!(circle, ["a", "b", "c"]);
}

/// Removes the modules that import nothing until none is left, or each of the rest leads to a circle.
fn in_circles(mut imports: Imports) -> Imports {
    while let Some(leaf) = imports.iter().find(|it| it.1.is_empty()).map(|it| it.0.clone()) {
        imports.remove(&leaf);
        for imported in imports.values_mut() {
            imported.remove(&leaf);
        }
    }
    imports
}

fn imports_of(src: &Path) -> Imports {
    let modules: Vec<PathBuf> = entries(src).into_iter().filter(|it| is_product_code(it)).collect();
    let mut owners: BTreeMap<String, String> =
        modules.iter().map(|path| (name_of(path), name_of(path))).collect();
    let root = code_of(&src.join("lib.rs"));
    for re_export in root.split("pub use ").skip(1) {
        let names = words(re_export.split(';').next().unwrap());
        if let Some(owner) = owners.get(names[0]).cloned() {
            for name in &names[1..] {
                owners.entry(name.to_string()).or_insert(owner.clone());
            }
        }
    }
    let mut imports = Imports::new();
    for module in modules {
        let names = names_from_root(&module, 1);
        let mut imported: BTreeSet<String> =
            names.iter().filter_map(|name| owners.get(name)).cloned().collect();
        imported.remove(&name_of(&module));
        imports.insert(name_of(&module), imported);
    }
    imports
}

/// Returns the items of the crate's root that a file or a folder names. `depth` counts from the root.
fn names_from_root(path: &Path, depth: usize) -> Vec<String> {
    if path.is_dir() {
        let inner = entries(path).into_iter().filter(|it| is_product_code(it));
        return inner
            .flat_map(|it| names_from_root(&it, depth + usize::from(!it.ends_with("mod.rs"))))
            .collect();
    }
    let code = code_of(path).replace(&"super::".repeat(depth), "crate::");
    code.split("crate::").skip(1).flat_map(first_segments).collect()
}

/// Returns `a` for `a::b`, and `a` and `c` for `{a::{b}, c}`.
fn first_segments(path: &str) -> Vec<String> {
    let Some(list) = path.strip_prefix('{') else { return vec![words(path)[0].to_owned()] };
    let mut items = vec![String::new()];
    let mut depth = 0;
    for c in list.chars() {
        match c {
            '}' if depth == 0 => break,
            ',' if depth == 0 => items.push(String::new()),
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => items.last_mut().unwrap().push(c),
        }
    }
    items.iter().filter_map(|item| Some(words(item).first()?.to_string())).collect()
}

/// Returns the file without its comments and its test module.
fn code_of(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = before_tests.split("\n#[test]").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|it| !it.is_empty()).collect()
}

fn is_product_code(path: &Path) -> bool {
    let is_rust = path.is_dir() || path.extension().is_some_and(|extension| extension == "rs");
    is_rust && !["lib", "main", "bin", "tests", "testing"].contains(&name_of(path).as_str())
}

fn name_of(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into_owned()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}
