//! The documents, settings and files that the targets work with.

use std::path::Path;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use offside_base::Project;
use offside_ide::settings::Settings;
use offside_ide::{Context, Document, FileError, FileType, Files};
use offside_project::{File, Index, Role};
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

/// A site that uses the document, whether that is a template, a module, its routes or its messages.
const SITE: [(&str, &str); 5] = [
    ("/site/site.cabal", ""),
    (
        "/site/App.hs",
        "module App where\nmkYesod \"App\" $(parseRoutesFile \"offside.yesodroutes\")\n\
        mkMessage \"App\" \".\" \"offside\"\ngetHomeR name = $(whamletFile \"offside.hamlet\")\n",
    ),
    (
        "/site/offside.yesodroutes",
        "/ HomeR GET\n/jar/#Int JarR:\n  / LidR\n/static StaticR Static s\n",
    ),
    ("/site/offside.msg", "Hello name@Text: Hello #{name}\n"),
    ("/site/offside.hamlet", "<a href=@{HomeR}>_{MsgHello name}\n"),
];

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let mut index = Index::default();
    for (path, text) in SITE {
        let role = Role::of_path(Path::new(path)).unwrap_or(Role::Messages);
        index.insert(Arc::new(File::new(path.into(), role, text.into())));
    }
    index
});

/// Every path leads to the same sample, and into the same project.
struct Surroundings;

impl Files for Surroundings {
    fn project(&self, path: &Path) -> Option<Project> {
        Some(Project { index: INDEX.clone(), path: path.to_owned() })
    }

    fn sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, FileError> {
        Ok(Arc::new(sample::read(&path.to_string_lossy(), SAMPLE.into(), options).unwrap()))
    }
}

pub(crate) fn open(extension: &str, text: &str) -> Document {
    // With this stem, the extension `toml` makes a settings file.
    let name = format!("/site/offside.{extension}");
    let file_type = FileType::of_path(Path::new(&name)).expect("a known target");
    Document::new(name, file_type, text, &SETTINGS)
}

pub(crate) fn context(document: &Document) -> Context<'_> {
    Context { document, settings: &SETTINGS, settings_folder: None, files: &Surroundings }
}
