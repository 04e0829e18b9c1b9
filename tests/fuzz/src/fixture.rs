//! The documents, settings and files that the targets work with.

use std::path::Path;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use offside_ide::settings::Settings;
use offside_ide::{Context, Document, FileError, FileType, Files};
use offside_query::sample::{self, Loaded, Options};

const SAMPLE: &str = "<contacts><entry id='1'><name>Ada</name><phone>1</phone></entry>\
    <entry><name>Bo</name>é</entry></contacts>";

/// Searches stop early, so that the fuzzer gets through many inputs.
pub(crate) static SETTINGS: LazyLock<Settings> = LazyLock::new(|| {
    let mut settings = Settings::default();
    settings.limits.preview_time = Duration::from_millis(5);
    settings.limits.preview_matches = 50;
    settings
});

/// Every path leads to the same sample.
struct OneSample;

impl Files for OneSample {
    fn sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, FileError> {
        Ok(Arc::new(sample::read(&path.to_string_lossy(), SAMPLE.into(), options).unwrap()))
    }
}

pub(crate) fn open(extension: &str, text: &str) -> Document {
    // With this stem, the extension `toml` makes a settings file.
    let name = format!("offside.{extension}");
    let file_type = FileType::of_path(Path::new(&name)).expect("a known target");
    Document::new(name, file_type, text, &SETTINGS)
}

pub(crate) fn context(document: &Document) -> Context<'_> {
    Context { document, settings: &SETTINGS, settings_folder: None, files: &OneSample }
}
