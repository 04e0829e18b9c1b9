//! Fuzz targets. Each takes any bytes, and panics only where Offside breaks a promise.

mod features;
#[cfg(test)]
mod findings;

use std::path::Path;

use offside_ide::import::{self, Target};
use offside_ide::settings::Settings;
use offside_ide::{Document, FileType};
use offside_markup::Language;
use offside_query::{Value, sample};

/// Parts an `edits` input into the first text and the texts that are inserted.
const EDIT_SEPARATOR: char = '\u{1}';
const EDITED: [&str; 6] = ["ohtml", "oxml", "curry", "lcurry", "hamlet", "hs"];

/// `target` is `edits`, `sample`, `import`, or the extension of a file.
pub fn run(target: &str, data: &[u8]) {
    match (target, std::str::from_utf8(data)) {
        ("sample", _) => read_sample(data),
        (_, Err(_)) => {}
        ("edits", Ok(text)) => edit(text),
        ("import", Ok(text)) => import(text),
        (extension, Ok(text)) => features::exercise(&open(extension, text)),
    }
}

fn open(extension: &str, text: &str) -> Document {
    let name = format!("offside.{extension}");
    let file_type = FileType::of_path(Path::new(&name)).expect("a known target");
    Document::new(name, file_type, text, &features::SETTINGS)
}

fn read_sample(data: &[u8]) {
    let Ok(text) = sample::decode(data.to_vec()) else { return };
    for as_curry in [false, true] {
        match sample::read(
            "sample",
            text.clone(),
            &sample::Options { as_curry, ..Default::default() },
        ) {
            Ok(loaded) => assert!(Value::from(loaded.sample.root()).to_json().is_object()),
            Err(fault) => assert!(text.get(fault.range).is_some()),
        }
    }
}

fn import(text: &str) {
    for (language, target, extension) in [
        (Language::Html, Target::Layout, "ohtml"),
        (Language::Html, Target::Hamlet, "hamlet"),
        (Language::Xml, Target::Layout, "oxml"),
    ] {
        match import::import(text, language, target, &Settings::default()) {
            Ok(template) => assert_eq!(
                offside_ide::refusals(features::context(&open(extension, &template))),
                []
            ),
            Err(error) => assert!(text.get(error.range).is_some()),
        }
    }
}

/// Each inserted text says by its first characters where it goes and how much it replaces.
fn edit(input: &str) {
    let (first, edits) = input.split_once(EDIT_SEPARATOR).unwrap_or((input, ""));
    for extension in EDITED {
        let (mut text, mut document) = (first.to_owned(), open(extension, first));
        offside_ide::diagnostics(features::context(&document));
        for edit in edits.split(EDIT_SEPARATOR).take(8) {
            let mut chars = edit.chars();
            let [high, low, removed] = [(); 3].map(|()| chars.next().map_or(0, |c| c as usize));
            let start = text.floor_char_boundary((high * 128 + low) % (text.len() + 1));
            let range = start..text.floor_char_boundary(start + removed % 16);
            text.replace_range(range.clone(), chars.as_str());
            document.edit(range, chars.as_str());
            let fresh = open(extension, &text);
            assert!(document.blocks() == fresh.blocks(), "the trees of this .{extension} differ");
            let [edited, fresh] = [&document, &fresh]
                .map(|document| offside_ide::diagnostics(features::context(document)));
            assert_eq!(edited, fresh, ".{extension}");
        }
    }
}
