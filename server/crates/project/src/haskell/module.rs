//! Summarises a module.

use smol_str::SmolStr;

use super::declarations::Declarations;
use super::definitions::Definitions;
use super::facts::{Import, Module};
use super::layout::TopLevel;
use super::tree::{Kind, Siblings, Tree};

impl Module {
    /// Reads any text. A declaration with a syntax error may lose its facts, but no other does.
    pub fn parse(text: &str) -> Module {
        let mut name = SmolStr::new_static("Main");
        let mut imports = vec![];
        let mut definitions = Definitions::default();
        let mut declarations = Declarations::new(text);
        let mut top_level = TopLevel::new(text, 0);
        while let Some(items) = top_level.next_items() {
            for item in items.map(|item| item.children) {
                if item.starts_with("module") {
                    name = module_name(text, item.rest()).unwrap_or(name);
                } else if item.starts_with("import") {
                    if let Some(import) = import(text, item) {
                        imports.push(import);
                    }
                } else {
                    definitions.add(item);
                    declarations.add(item);
                }
            }
        }
        let mut module = Module { name, imports, ..declarations.finish() };
        module.definitions.extend(definitions.finish());
        module.definitions.sort_by_key(|definition| definition.range.start);
        module
    }
}

fn module_name(text: &str, nodes: Siblings) -> Option<SmolStr> {
    let name = nodes.first().filter(|name| name.kind == Kind::Constructor)?;
    Some(text[name.start..name.end].into())
}

fn import(text: &str, mut item: Siblings) -> Option<Import> {
    let (_, from_name) = item.split_before(|node| node.kind == Kind::Constructor);
    let (_, from_as) = item.split_before(|node| node.is_word("as"));
    let (before_list, list) = item.split_before(|node| node.kind == Kind::Parentheses);
    let is_hiding = before_list.0.iter().any(|node| node.is_word("hiding"));
    Some(Import {
        module: module_name(text, from_name)?,
        is_qualified: item.any(|tree| tree.is_word("qualified")),
        alias: module_name(text, from_as.rest()),
        names: if is_hiding { None } else { list.first().and_then(imported_names) },
    })
}

/// Returns the names in an import list, unless a `T(..)` leaves some of them unknown.
fn imported_names(list: Tree) -> Option<Vec<SmolStr>> {
    let mut names = vec![];
    for entry in list.children.split(",") {
        let is_synonym =
            entry.only().is_none() && entry.first().is_some_and(|first| first.is_word("pattern"));
        for node in if is_synonym { entry.rest().0 } else { entry.0 } {
            match node.kind {
                Kind::Operator if node.is("..") => return None,
                Kind::Variable | Kind::Constructor | Kind::Operator => names.push(node.text.into()),
                _ => {}
            }
        }
    }
    Some(names)
}
