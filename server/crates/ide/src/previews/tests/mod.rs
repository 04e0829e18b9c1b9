//! Tests of the previews, on files that exist only in memory.

mod editing;
mod finding;
mod showing;
mod why_not;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use offside_base::{Diagnostic, Document, FileError, Files, NoFiles};
use offside_fixture::Fixture;
use offside_query::sample::{self, Loaded, Options};
use offside_text::position::Points;

use super::*;

const CONTACTS: &str = r#"<contacts>
  <entry id="1" kind="work">
    <name>Voss</name>
    <phone>555-0199</phone>
    <email>nele@example.org</email>
  </entry>
  <entry id="2">
    <name>Adler</name>
    <phone>555-0102</phone>
  </entry>
</contacts>"#;

/// A document among files that exist only in memory.
struct World {
    fixture: Fixture,
    files: BTreeMap<PathBuf, String>,
    /// A report stays current only while its samples are the same allocations.
    loaded: Mutex<BTreeMap<PathBuf, Arc<Loaded>>>,
    chosen: Vec<PathBuf>,
    users: Vec<Document>,
}

impl World {
    fn new(name: &str, marked: &str) -> World {
        let files = BTreeMap::from([("c.xml".into(), CONTACTS.to_owned())]);
        World {
            fixture: Fixture::new(name, marked),
            files,
            loaded: Mutex::default(),
            chosen: vec![],
            users: vec![],
        }
    }

    /// Returns a program that matches `pattern` against the contacts.
    fn of_pattern(extension: &str, pattern: &str) -> World {
        let program = match extension {
            "curry" => format!("-- sample: c.xml\nf ({pattern}) = 1\n"),
            "xcerpt" => {
                format!("GOAL r FROM in{{ resource{{ \"file:c.xml\" }}, {pattern} }} END\n")
            }
            _ => format!("?- xml2pro('c.xml', D), D =*= {pattern}.\n"),
        };
        World::new(&format!("q.{extension}"), &program)
    }

    fn with(mut self, path: &str, text: &str) -> World {
        self.files.insert(path.into(), text.to_owned());
        self
    }

    fn cx(&self) -> Context<'_> {
        Context { files: self, settings_folder: Some(Path::new("")), ..self.fixture.cx() }
    }

    fn offset_of(&self, text: &str) -> usize {
        self.fixture.document.text().find(text).unwrap()
    }

    fn lenses(&self) -> Vec<String> {
        Previews.lenses(self.cx()).into_iter().map(|lens| lens.title).collect()
    }

    /// Returns each diagnostic as its code, the text that it marks, and its message.
    fn diagnostics(&self) -> Vec<String> {
        offside_lint::slow_diagnostics(self.cx()).into_iter().map(|it| self.show(it)).collect()
    }

    fn show(&self, Diagnostic { code, range, message, .. }: Diagnostic) -> String {
        format!("{code} [{}] {message}", self.fixture.document.slice(range))
    }
}

impl Files for World {
    fn text(&self, path: &Path) -> Result<String, FileError> {
        self.files.get(path).cloned().map_or_else(|| NoFiles.text(path), Ok)
    }

    fn sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, FileError> {
        let text = self.text(path)?;
        let loaded =
            sample::read(&path.to_string_lossy(), text.clone(), options).map_err(|fault| {
                FileError {
                    message: format!("{}:{fault}", path.display()),
                    location: Some(Points::new(&text).location(path, fault.range)),
                }
            })?;
        Ok(self.loaded.lock().unwrap().entry(path.to_owned()).or_insert(Arc::new(loaded)).clone())
    }

    fn glob(&self, _: &Path, pattern: &str) -> Vec<PathBuf> {
        let start = pattern.split('*').next().unwrap_or_default();
        self.files
            .keys()
            .filter(|path| path.to_string_lossy().starts_with(start))
            .cloned()
            .collect()
    }

    fn chosen_samples(&self) -> Vec<PathBuf> {
        self.chosen.clone()
    }

    fn users_of_sample(&self, _: &Path) -> Vec<Document> {
        self.users.clone()
    }
}
