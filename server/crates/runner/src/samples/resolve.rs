//! Decides which samples apply to a rule or a resource, without reading them.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use offside_base::Context;
use offside_query::directives;
use offside_query::program::Resource;

use super::{SampleErrorKind, SampleOrigin, comment};
use crate::parsed::{ConstantDocuments, ParsedProgram};
use crate::purpose::Purpose;

/// A sample that is named but not read yet.
#[derive(Clone)]
pub(super) struct NamedSample {
    pub source: SampleSource,
    pub origin: SampleOrigin,
}

#[derive(Clone)]
pub(super) enum SampleSource {
    File(PathBuf),
    Constant(String),
    /// The name leads to no file.
    Unresolved(SampleErrorKind),
}

impl NamedSample {
    fn path(&self) -> Option<&Path> {
        match &self.source {
            SampleSource::File(path) => Some(path),
            SampleSource::Constant(_) | SampleSource::Unresolved(_) => None,
        }
    }

    /// Whether its file name is the last segment of `resource`, which is a path or a URL.
    fn has_file_name_of(&self, resource: &str) -> bool {
        let file_name = resource.rsplit(['/', ':']).next().unwrap_or(resource);
        self.path().and_then(Path::file_name).is_some_and(|own| own == file_name)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct SampleResolver<'a> {
    pub cx: Context<'a>,
    pub parsed: &'a ParsedProgram,
}

impl<'a> SampleResolver<'a> {
    /// Returns the files that the program's queries run on, in sorted order.
    pub(crate) fn files_in_use(self) -> Vec<PathBuf> {
        // In Curry a resource is a sample for every rule. Elsewhere it belongs to one pattern.
        let own_resources = if self.parsed.language.is_curry() { &[] } else { self.resources() };
        let mut samples = Vec::new();
        for query in &self.parsed.outline().queries {
            if !own_resources.iter().any(|resource| query.range.contains(&resource.range.start)) {
                samples.extend(self.for_rule(query.head.start));
            }
        }
        for resource in own_resources {
            samples.extend(self.for_resource(resource.range.start, &resource.name));
        }
        let files: BTreeSet<&Path> = samples.iter().filter_map(NamedSample::path).collect();
        files.into_iter().map(Path::to_owned).collect()
    }

    /// Returns each existing file that a comment or a resource names, with the range of the name.
    pub(crate) fn named_files(self) -> Vec<(Range<usize>, PathBuf)> {
        let comments = self.parsed.sample_comments.iter();
        let in_comments = comments.flat_map(|comment| self.in_comment(comment.value.clone()));
        let mut files = Vec::new();
        for NamedSample { source, origin } in in_comments.chain(self.resources_as_samples()) {
            if let SampleOrigin::Comment(range) | SampleOrigin::Resource(range) = origin
                && let SampleSource::File(path) = source
                && self.cx.files.exists(&path)
            {
                files.push((range, path));
            }
        }
        files
    }

    /// Returns the samples for a pattern that names no resource.
    pub(super) fn for_rule(self, offset: usize) -> Vec<NamedSample> {
        let preferred = self.chosen_or_commented(offset);
        if !preferred.is_empty() {
            return preferred;
        }
        if !self.parsed.language.is_curry() {
            return self.in_settings();
        }
        let (existing, missing): (Vec<_>, Vec<_>) =
            self.resources_as_samples().partition(|sample| self.exists(sample));
        if !existing.is_empty() {
            return existing;
        }
        let configured = self.in_settings();
        if configured.is_empty() { missing } else { configured }
    }

    /// Returns the samples to use for the resource `name`.
    ///
    /// A sample replaces the resource that has its file name. If there is no such resource, it
    /// replaces the only resource, or those that do not exist.
    pub(super) fn for_resource(self, offset: usize, name: &str) -> Vec<NamedSample> {
        let (same_name, mut others): (Vec<_>, Vec<_>) = self
            .chosen_or_commented(offset)
            .into_iter()
            .partition(|sample| sample.has_file_name_of(name));
        if !same_name.is_empty() {
            return same_name;
        }
        others.retain(|sample| {
            !self.resources().iter().any(|resource| sample.has_file_name_of(&resource.name))
        });
        let written = self.resource_as_sample(name, self.nearest_mention(offset, name));
        if !others.is_empty() && (self.is_only_resource(offset, name) || !self.exists(&written)) {
            return others;
        }
        if self.exists(&written) {
            return vec![written];
        }
        let mut configured = self.in_settings();
        configured.retain(|sample| sample.has_file_name_of(name));
        if configured.is_empty() { vec![written] } else { configured }
    }

    pub(super) fn constant(self, name: &str) -> Option<ConstantDocuments> {
        self.parsed.constant(name, Purpose::Editor.limits(self.cx.settings))
    }

    fn resources(self) -> &'a [Resource] {
        &self.parsed.outline().resources
    }

    fn nearest_mention(self, offset: usize, name: &str) -> Range<usize> {
        self.resources()
            .iter()
            .filter(|resource| resource.name == name)
            .min_by_key(|resource| resource.range.start.abs_diff(offset))
            .map_or(offset..offset, |resource| resource.range.clone())
    }

    /// Whether the rule at `offset` names no other resource. If it names none at all, the whole
    /// program counts.
    fn is_only_resource(self, offset: usize, name: &str) -> bool {
        let rule = self.parsed.query_at(offset).map(|query| &self.parsed.outline().queries[query]);
        let mut in_rule = self
            .resources()
            .iter()
            .filter(|resource| rule.is_some_and(|rule| rule.range.contains(&resource.range.start)))
            .peekable();
        if in_rule.peek().is_some() {
            in_rule.all(|resource| resource.name == name)
        } else {
            self.resources().iter().all(|resource| resource.name == name)
        }
    }

    fn exists(self, sample: &NamedSample) -> bool {
        sample.path().is_some_and(|path| self.cx.files.exists(path))
    }

    /// Returns the samples that the user chose, or else those in the comments that apply at `offset`.
    fn chosen_or_commented(self, offset: usize) -> Vec<NamedSample> {
        let chosen = self.cx.files.chosen_samples();
        if !chosen.is_empty() {
            return chosen.into_iter().map(|path| self.chosen_sample(path)).collect();
        }
        directives::in_force(&self.parsed.sample_comments, offset)
            .flat_map(|comment| self.in_comment(comment.value.clone()))
            .collect()
    }

    fn chosen_sample(self, path: PathBuf) -> NamedSample {
        let source = match path.to_str() {
            Some(name) if self.constant(name).is_some() && !self.cx.files.exists(&path) => {
                SampleSource::Constant(name.to_owned())
            }
            _ => SampleSource::File(path),
        };
        NamedSample { source, origin: SampleOrigin::Chosen }
    }

    fn in_comment(self, value: Range<usize>) -> Vec<NamedSample> {
        let text = self.parsed.text.as_str();
        let mut names = comment::names(text, value.clone());
        // A path with spaces needs no quotes if it is the only one.
        if names.len() > 1 && self.cx.files.exists(&self.cx.resolve(&text[value.clone()])) {
            names = vec![value];
        }
        let mut samples = Vec::new();
        for range in names {
            for source in self.resolve_name(&text[range.clone()]) {
                samples.push(NamedSample { source, origin: SampleOrigin::Comment(range.clone()) });
            }
        }
        samples
    }

    /// Resolves a name in a comment: a constant, a URL, a path or a glob.
    fn resolve_name(self, name: &str) -> Vec<SampleSource> {
        if self.constant(name).is_some() {
            vec![SampleSource::Constant(name.to_owned())]
        } else if name.contains("://") || name.starts_with("file:") {
            vec![self.resolve_url(name)]
        } else {
            self.resolve_glob(&self.cx.resolve(""), name)
        }
    }

    fn resolve_glob(self, folder: &Path, pattern: &str) -> Vec<SampleSource> {
        let path = folder.join(pattern);
        if !pattern.contains(['*', '?', '[', '{']) || self.cx.files.exists(&path) {
            return vec![SampleSource::File(path)];
        }
        let paths = self.cx.files.glob(folder, pattern);
        if paths.is_empty() {
            let error = SampleErrorKind::UnmatchedGlob(pattern.to_owned());
            return vec![SampleSource::Unresolved(error)];
        }
        paths.into_iter().map(SampleSource::File).collect()
    }

    /// Resolves a URL or a path. Nothing is ever fetched.
    fn resolve_url(self, name: &str) -> SampleSource {
        if let Some(file) = self.cx.settings.local_file(name)
            && let Some(folder) = self.cx.settings_folder
        {
            return SampleSource::File(folder.join(file));
        }
        if let Some(path) = name.strip_prefix("file://").or(name.strip_prefix("file:")) {
            SampleSource::File(self.cx.resolve(path))
        } else if name.contains("://") {
            SampleSource::Unresolved(SampleErrorKind::UnmappedUrl(name.to_owned()))
        } else {
            SampleSource::File(self.cx.resolve(name))
        }
    }

    /// Returns the samples in the settings. A glob without matches is an error only if all are.
    fn in_settings(self) -> Vec<NamedSample> {
        let Some(folder) = self.cx.settings_folder else { return Vec::new() };
        let (files, unresolved): (Vec<_>, Vec<_>) = (self.cx.settings.samples.iter())
            .flat_map(|pattern| self.resolve_glob(folder, pattern))
            .map(|source| NamedSample { source, origin: SampleOrigin::Settings })
            .partition(|sample| sample.path().is_some());
        if files.is_empty() { unresolved } else { files }
    }

    fn resources_as_samples(self) -> impl Iterator<Item = NamedSample> {
        self.resources()
            .iter()
            .map(move |resource| self.resource_as_sample(&resource.name, resource.range.clone()))
    }

    fn resource_as_sample(self, name: &str, range: Range<usize>) -> NamedSample {
        NamedSample { source: self.resolve_url(name), origin: SampleOrigin::Resource(range) }
    }
}
