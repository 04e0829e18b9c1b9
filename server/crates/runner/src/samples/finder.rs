//! Loads samples for a running query, and records what it asked for.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Instant;

use offside_query::Budget;
use offside_query::program::Documents;
use offside_query::sample::{Loaded, Sample};

use super::resolve::{NamedSample, SampleResolver, SampleSource};
use super::{LoadedSample, SampleError, SampleErrorKind, SampleOrigin, read_sample};

type LookupResult = Result<Vec<LoadedSample>, SampleError>;

/// One call of [`Documents::find`], with its result.
pub(crate) struct Lookup {
    offset: usize,
    resource: Option<String>,
    pub result: LookupResult,
    /// Whether its failure is why the query could not run.
    pub is_fatal: bool,
}

impl Lookup {
    fn is_for(&self, offset: usize, resource: Option<&str>) -> bool {
        self.offset == offset && self.resource.as_deref() == resource
    }

    /// Whether repeating the lookup would have the same result.
    pub(crate) fn is_current(&self, resolver: SampleResolver) -> bool {
        match (&self.result, look_up(resolver, self.offset, self.resource.as_deref())) {
            (Ok(old), Ok(new)) => old.iter().map(identity).eq(new.iter().map(identity)),
            (Err(old), Err(new)) => *old == new,
            _ => false,
        }
    }
}

fn identity(sample: &LoadedSample) -> *const Loaded {
    Arc::as_ptr(&sample.loaded)
}

pub(crate) struct SampleFinder<'a> {
    resolver: SampleResolver<'a>,
    /// The time spent reading files is added to this, so that it does not count.
    budget: &'a Budget<'a>,
    lookups: RefCell<Vec<Lookup>>,
}

impl<'a> SampleFinder<'a> {
    pub(crate) fn new(resolver: SampleResolver<'a>, budget: &'a Budget<'a>) -> Self {
        SampleFinder { resolver, budget, lookups: RefCell::default() }
    }

    pub(crate) fn take_lookups(&self) -> Vec<Lookup> {
        self.lookups.take()
    }
}

impl Documents for SampleFinder<'_> {
    fn find(&self, offset: usize, resource: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        let mut lookups = self.lookups.borrow_mut();
        let cached = lookups.iter().position(|lookup| lookup.is_for(offset, resource));
        let index = cached.unwrap_or(lookups.len());
        if cached.is_none() {
            let started = Instant::now();
            let result = look_up(self.resolver, offset, resource);
            self.budget.extend(started.elapsed());
            let resource = resource.map(str::to_owned);
            lookups.push(Lookup { offset, resource, result, is_fatal: false });
        }
        match &lookups[index].result {
            Ok(samples) => Ok(samples.iter().map(|it| it.loaded.sample.clone()).collect()),
            Err(error) => Err(error.to_string()),
        }
    }

    fn mark_fatal(&self, offset: usize, resource: Option<&str>) {
        let mut lookups = self.lookups.borrow_mut();
        if let Some(lookup) = lookups.iter_mut().find(|lookup| lookup.is_for(offset, resource)) {
            lookup.is_fatal = true;
        }
    }
}

fn look_up(resolver: SampleResolver, offset: usize, resource: Option<&str>) -> LookupResult {
    let named = match resource {
        Some(resource) => resolver.for_resource(offset, resource),
        None => resolver.for_rule(offset),
    };
    if named.is_empty() {
        return Err(no_sample_error(resolver, offset));
    }
    let mut samples: Vec<LoadedSample> = Vec::new();
    for NamedSample { source, origin } in named {
        let is_constant = matches!(source, SampleSource::Constant(_));
        let documents = match load(resolver, source) {
            Ok(documents) => documents,
            Err(cause) => return Err(SampleError { origin, cause }),
        };
        for loaded in documents {
            if !samples.iter().any(|known| Arc::ptr_eq(&known.loaded, &loaded)) {
                samples.push(LoadedSample { loaded, origin: origin.clone(), is_constant });
            }
        }
    }
    Ok(samples)
}

fn no_sample_error(resolver: SampleResolver, offset: usize) -> SampleError {
    let parsed = resolver.parsed;
    let cause = match parsed.sample_comments.first() {
        Some(comment) if comment.value.end < offset => SampleErrorKind::NamedForOtherRule,
        _ => SampleErrorKind::NoneNamed { comment_marker: parsed.language.comment_marker() },
    };
    SampleError { origin: SampleOrigin::Unnamed, cause }
}

fn load(
    resolver: SampleResolver,
    source: SampleSource,
) -> Result<Vec<Arc<Loaded>>, SampleErrorKind> {
    match source {
        SampleSource::File(path) => {
            Ok(vec![read_sample(resolver.cx, &path, resolver.parsed.language.is_curry())?])
        }
        SampleSource::Constant(name) => {
            resolver.constant(&name).unwrap_or(Ok(Vec::new())).map_err(SampleErrorKind::Constant)
        }
        SampleSource::Unresolved(error) => Err(error),
    }
}
