//! Fuzz targets. Each takes any bytes, and panics only if Offside violates an invariant.

mod edits;
mod features;
#[cfg(test)]
mod findings;
mod fixture;
mod formatting;

use offside_ide::import::{self, Target};
use offside_ide::settings::Settings;
use offside_markup::Language;
use offside_query::{Value, sample};

use crate::fixture::{context, open};

/// Runs one target: `edits`, `sample`, `import`, or the extension of a file.
pub fn run(target: &str, data: &[u8]) {
    match (target, std::str::from_utf8(data)) {
        ("sample", _) => check_sample(data),
        (_, Err(_)) => {}
        ("edits", Ok(text)) => edits::check(text),
        ("import", Ok(text)) => check_import(text),
        (extension, Ok(text)) => {
            let document = open(extension, text);
            features::check(&document);
            formatting::check(&document);
        }
    }
}

/// A sample is either read, or rejected with a range in its text.
fn check_sample(data: &[u8]) {
    let Ok(text) = sample::decode(data.to_vec()) else { return };
    for as_curry in [false, true] {
        let options = sample::Options { as_curry, ..Default::default() };
        match sample::read("sample", text.clone(), &options) {
            Ok(loaded) => assert!(Value::from(loaded.sample.root()).to_json().is_object()),
            Err(error) => assert!(text.get(error.range).is_some()),
        }
    }
}

/// An import either produces a template without errors, or is rejected with a range in its text.
fn check_import(text: &str) {
    for (language, target, extension) in [
        (Language::Html, Target::Layout, "ohtml"),
        (Language::Html, Target::Hamlet, "hamlet"),
        (Language::Xml, Target::Layout, "oxml"),
    ] {
        match import::import(text, language, target, &Settings::default()) {
            Ok(template) => {
                let document = open(extension, &template);
                assert_eq!(offside_ide::refusals(context(&document)), []);
            }
            Err(error) => assert!(text.get(error.range).is_some()),
        }
    }
}
