//! Finding the documents that a query runs on.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use offside_query::program::{Documents, Query};
use offside_query::sample::{Loaded, Options, Sample};
use offside_query::{Budget, directives};
use rustc_hash::FxHashMap;

use crate::{Purpose, Session, template_sample};
use offside_base::{Context, FileError, FileType};
use offside_text::position::Location;

/// The documents of the program's constants, by name.
pub(crate) type Constants = Mutex<FxHashMap<String, Result<Vec<Arc<Loaded>>, String>>>;

/// What named a sample.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    Chosen,
    Comment(Range<usize>),
    Resource(Range<usize>),
    Settings,
    /// Nothing did.
    Nowhere,
}

#[derive(Clone)]
pub struct Found {
    pub loaded: Arc<Loaded>,
    pub origin: Origin,
    pub is_constant: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub message: String,
    pub origin: Origin,
    /// Where the sample is ill-formed.
    pub location: Option<Box<Location>>,
}

pub(crate) type Finding = Result<Vec<Found>, Problem>;

/// A question that a run asked, with its answer.
pub(crate) struct Lookup {
    at: usize,
    resource: Option<String>,
    pub(crate) finding: Finding,
}

/// A sample that is named but not read yet.
#[derive(Clone)]
pub struct Named {
    pub place: Place,
    pub origin: Origin,
}

#[derive(Clone, PartialEq)]
pub enum Place {
    File(PathBuf),
    Constant(String),
    /// A name that leads to nothing, with the reason.
    Nowhere(String),
}

pub struct Finder<'s> {
    session: &'s Session<'s>,
    /// Its clock stands still while files are read.
    budget: Option<&'s Budget<'s>>,
    log: RefCell<Vec<Lookup>>,
}

pub fn reading_options(cx: Context, as_curry: bool) -> Options {
    let limits = &cx.settings.limits;
    let size = |bytes: u64| usize::try_from(bytes).unwrap_or(usize::MAX);
    let (expansion, expansion_floor) =
        (size(limits.entity_expansion), size(limits.entity_expansion_floor));
    Options { as_curry, nesting: limits.nesting, expansion, expansion_floor }
}

/// Reads XML, or the XML that a template generates.
pub fn read(cx: Context, path: &Path, as_curry: bool) -> Result<Arc<Loaded>, FileError> {
    match FileType::of_path(path) {
        Some(FileType::LayoutXml) => template_sample::read(cx, path),
        _ => cx.files.sample(path, &reading_options(cx, as_curry)),
    }
}

/// The names in a comment, apart by commas or spaces unless in quotes, with their ranges.
fn words(text: &str, value: Range<usize>) -> Vec<Range<usize>> {
    let is_gap = |char: char| char.is_whitespace() || char == ',';
    let (mut words, mut at) = (Vec::new(), value.start);
    while let Some(gap) = text[at..value.end].find(|char| !is_gap(char)) {
        let (start, rest) = (at + gap, &text[at + gap..value.end]);
        if let Some((quoted, _)) = rest.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
            words.push(start + 1..start + 1 + quoted.len());
            at = start + quoted.len() + 2;
            continue;
        }
        let mut in_braces = false;
        let length = rest.find(|char| {
            in_braces = char == '{' || in_braces && char != '}';
            is_gap(char) && !in_braces
        });
        at = start + length.unwrap_or(rest.len());
        words.push(start..at);
    }
    words
}

fn file_name(name: &str) -> &str {
    name.rsplit(['/', ':']).next().unwrap_or(name)
}

impl<'s> Finder<'s> {
    pub(crate) fn new(session: &'s Session<'s>) -> Self {
        Finder { session, budget: None, log: RefCell::default() }
    }

    pub(crate) fn pausing(self, budget: &'s Budget<'s>) -> Self {
        Finder { budget: Some(budget), ..self }
    }

    pub(crate) fn take_log(&self) -> Vec<Lookup> {
        self.log.take()
    }

    /// Whether the same questions would get the same answers.
    pub(crate) fn still_finds(&self, lookups: &[Lookup]) -> bool {
        lookups.iter().all(|lookup| {
            match (&lookup.finding, self.look_up(lookup.at, lookup.resource.as_deref())) {
                (Ok(old), Ok(new)) => {
                    let address = |found: &Found| Arc::as_ptr(&found.loaded);
                    old.iter().map(address).eq(new.iter().map(address))
                }
                (Err(old), Err(new)) => *old == new,
                _ => false,
            }
        })
    }

    fn look_up(&self, at: usize, resource: Option<&str>) -> Finding {
        let named = match resource {
            Some(resource) => self.standing_for(at, resource),
            None => self.for_rule(at),
        };
        if named.is_empty() {
            let marker = self.session.language.comment_marker();
            let message = match self.session.parsed.sample_comments.first() {
                Some(comment) if comment.value.end < at => {
                    "no sample: a `sample:` comment directly above a rule is for that rule alone; \
                     add an empty line below it"
                        .to_owned()
                }
                _ => format!("no sample: name one in a comment `{marker} sample: FILE.xml`"),
            };
            return Err(Problem { message, origin: Origin::Nowhere, location: None });
        }
        self.load(&named)
    }

    pub fn files_in_use(&self) -> Vec<PathBuf> {
        let outline = self.session.program().outline();
        let names_its_own = |query: &&Query| {
            !self.session.language.is_curry()
                && outline.resources.iter().any(|it| query.range.contains(&it.range.start))
        };
        let of_rules = outline
            .queries
            .iter()
            .filter(|query| !names_its_own(query))
            .flat_map(|query| self.for_rule(query.head.start));
        let resources = outline.resources.iter().filter(|_| !self.session.language.is_curry());
        let of_resources = resources.flat_map(|it| self.standing_for(it.range.start, &it.name));
        let file =
            |named: Named| if let Place::File(path) = named.place { Some(path) } else { None };
        let files: BTreeSet<PathBuf> = of_rules.chain(of_resources).filter_map(file).collect();
        files.into_iter().collect()
    }

    /// What the user chose, else what comments name.
    fn preferred(&self, at: usize) -> Vec<Named> {
        let chosen = self.session.cx.files.chosen_samples();
        if !chosen.is_empty() {
            let place =
                |path: PathBuf| match path.to_str().filter(|name| self.constant(name).is_some()) {
                    Some(name) if !self.session.cx.files.exists(&path) => {
                        Place::Constant(name.to_owned())
                    }
                    _ => Place::File(path),
                };
            return chosen
                .into_iter()
                .map(|path| Named { place: place(path), origin: Origin::Chosen })
                .collect();
        }
        let comments = directives::in_force(&self.session.parsed.sample_comments, at);
        comments.flat_map(|comment| self.in_comment(comment.value.clone())).collect()
    }

    fn for_rule(&self, at: usize) -> Vec<Named> {
        let preferred = self.preferred(at);
        if !preferred.is_empty() {
            return preferred;
        }
        // In the other languages a resource belongs to the pattern that names it.
        let resources = self.session.program().outline().resources.iter();
        let resources = resources.filter(|_| self.session.language.is_curry());
        let resources: Vec<_> =
            resources.map(|it| self.resource(&it.name, it.range.clone())).collect();
        let present: Vec<_> = resources.iter().filter(|it| self.exists(it)).cloned().collect();
        if !present.is_empty() {
            return present;
        }
        Some(self.in_settings()).filter(|named| !named.is_empty()).unwrap_or(resources)
    }

    /// A sample stands for the resource of its own file name. Failing that, it stands for the
    /// program's only resource, or for those that are absent.
    fn standing_for(&self, at: usize, name: &str) -> Vec<Named> {
        let resources = &self.session.program().outline().resources;
        let written = resources
            .iter()
            .filter(|it| it.name == name)
            .min_by_key(|it| it.range.start.abs_diff(at));
        let own = self.resource(name, written.map_or(at..at, |it| it.range.clone()));
        let is_called = |named: &Named, name: &str| matches!(&named.place, Place::File(path) if path.file_name().is_some_and(|it| it == file_name(name)));
        let (namesakes, mut others): (Vec<_>, Vec<_>) =
            self.preferred(at).into_iter().partition(|it| is_called(it, name));
        others.retain(|named| !resources.iter().any(|resource| is_called(named, &resource.name)));
        let query = self.session.query_at(at).map(|query| &self.session.queries()[query].range);
        let in_rule =
            resources.iter().filter(|it| query.is_some_and(|rule| rule.contains(&it.range.start)));
        let is_only = match in_rule.clone().next() {
            Some(_) => in_rule.into_iter().all(|it| it.name == name),
            None => resources.iter().all(|it| it.name == name),
        };
        if !namesakes.is_empty() {
            return namesakes;
        }
        if !others.is_empty() && (is_only || !self.exists(&own)) {
            return others;
        }
        let mut listed = if self.exists(&own) { Vec::new() } else { self.in_settings() };
        listed.retain(|named| is_called(named, name));
        if listed.is_empty() { vec![own] } else { listed }
    }

    fn exists(&self, named: &Named) -> bool {
        matches!(&named.place, Place::File(path) if self.session.cx.files.exists(path))
    }

    pub fn in_comment(&self, value: Range<usize>) -> Vec<Named> {
        let (cx, text) = (self.session.cx, self.session.text.as_str());
        let mut words = words(text, value.clone());
        // A path with spaces needs no quotes where it is the only one.
        if words.len() > 1 && cx.files.exists(&cx.resolve(&text[value.clone()])) {
            words = vec![value];
        }
        let named = words.into_iter().flat_map(|word| {
            let (name, origin) = (&text[word.clone()], Origin::Comment(word));
            let places = match self.constant(name) {
                Some(_) => vec![Place::Constant(name.to_owned())],
                None if name.contains("://") || name.starts_with("file:") => {
                    vec![self.address(name)]
                }
                None => self.files(&cx.resolve(""), name),
            };
            places.into_iter().map(move |place| Named { place, origin: origin.clone() })
        });
        named.collect()
    }

    fn files(&self, folder: &Path, pattern: &str) -> Vec<Place> {
        let (files, path) = (self.session.cx.files, folder.join(pattern));
        if !pattern.contains(['*', '?', '[', '{']) || files.exists(&path) {
            return vec![Place::File(path)];
        }
        match files.glob(folder, pattern) {
            paths if paths.is_empty() => vec![Place::Nowhere(format!("no file fits `{pattern}`"))],
            paths => paths.into_iter().map(Place::File).collect(),
        }
    }

    fn in_settings(&self) -> Vec<Named> {
        let cx = self.session.cx;
        let Some(folder) = cx.settings_folder else { return Vec::new() };
        let places = cx.settings.samples.iter().flat_map(|pattern| self.files(folder, pattern));
        let (files, nothing): (Vec<_>, Vec<_>) =
            places.partition(|place| matches!(place, Place::File(_)));
        let places = if files.is_empty() { nothing } else { files };
        places.into_iter().map(|place| Named { place, origin: Origin::Settings }).collect()
    }

    pub fn resource(&self, name: &str, range: Range<usize>) -> Named {
        Named { place: self.address(name), origin: Origin::Resource(range) }
    }

    fn address(&self, name: &str) -> Place {
        let cx = self.session.cx;
        if let Some((file, folder)) = cx.settings.local_file(name).zip(cx.settings_folder) {
            return Place::File(folder.join(file));
        }
        match name.strip_prefix("file://").or(name.strip_prefix("file:")) {
            None if name.contains("://") => Place::Nowhere(format!(
                "`{name}` is never fetched; map it to a local file under `[addresses]` in offside.toml"
            )),
            path => Place::File(cx.resolve(path.unwrap_or(name))),
        }
    }

    fn constant(&self, name: &str) -> Option<Result<Vec<Arc<Loaded>>, String>> {
        let constants =
            || self.session.parsed.constants.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = constants().get(name) {
            return Some(known.clone());
        }
        let budget = Budget::new(self.session.limits(Purpose::Editor));
        let loaded =
            |sample| Arc::new(Loaded { sample, warnings: Vec::new(), dropped_cdata: None });
        let samples = self.session.program().constant(name, &budget)?;
        let samples = samples.map(|samples| samples.into_iter().map(loaded).collect());
        Some(constants().entry(name.to_owned()).or_insert(samples).clone())
    }

    pub(crate) fn load(&self, named: &[Named]) -> Finding {
        let mut found: Vec<Found> = Vec::new();
        for Named { place, origin } in named {
            let problem = |message: String, location| Problem {
                message: offside_query::printable(&message),
                origin: origin.clone(),
                location,
            };
            let all =
                match place {
                    Place::File(path) => {
                        let loaded = read(self.session.cx, path, self.session.language.is_curry());
                        vec![loaded.map_err(|error| {
                            problem(error.message, error.location.map(Box::new))
                        })?]
                    }
                    Place::Constant(name) => self
                        .constant(name)
                        .unwrap_or(Ok(Vec::new()))
                        .map_err(|why| problem(why, None))?,
                    Place::Nowhere(why) => return Err(problem(why.clone(), None)),
                };
            for loaded in all {
                if !found.iter().any(|known| Arc::ptr_eq(&known.loaded, &loaded)) {
                    let is_constant = matches!(place, Place::Constant(_));
                    found.push(Found { loaded, origin: origin.clone(), is_constant });
                }
            }
        }
        Ok(found)
    }
}

impl Documents for Finder<'_> {
    fn find(&self, at: usize, resource: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        let mut log = self.log.borrow_mut();
        let known = log.iter().position(|it| it.at == at && it.resource.as_deref() == resource);
        let index = known.unwrap_or_else(|| {
            let started = Instant::now();
            log.push(Lookup {
                at,
                resource: resource.map(str::to_owned),
                finding: self.look_up(at, resource),
            });
            self.budget.inspect(|budget| budget.extend(started.elapsed()));
            log.len() - 1
        });
        match &log[index].finding {
            Ok(found) => Ok(found.iter().map(|it| it.loaded.sample.clone()).collect()),
            Err(problem) => Err(problem.message.clone()),
        }
    }
}
