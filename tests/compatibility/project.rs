//! The project in `format-1/project`, copied to where commands may change it.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use offside_test_support::{Sandbox, repository, sandbox};

pub(crate) fn copy() -> Sandbox {
    let sandbox = sandbox!();
    for (name, text) in files_in(&repository("tests/compatibility/format-1/project")) {
        sandbox.write(&name, text);
    }
    sandbox
}

/// Returns the text of each file under `root`, by its relative path.
pub(crate) fn files_in(root: &Path) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    let mut folders = vec![root.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else {
                let name = path.strip_prefix(root).unwrap().display().to_string();
                files.insert(name, fs::read_to_string(path).unwrap());
            }
        }
    }
    files
}
