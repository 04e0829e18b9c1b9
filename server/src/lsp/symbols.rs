//! Searches the whole workspace for symbols. A file that is not open is parsed only when it or its
//! settings have changed.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, PoisonError};

use offside_ide::{Document, FileError, FileType, NoFiles};
use offside_text::spelling::matches_query;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{SymbolInformation, Url};

use super::indexer::Indexer;
use super::job::SetOnDrop;
use super::positions::{PositionEncoding, Positions};
use super::{Server, convert};
use crate::workspace::project::type_of_role;
use crate::workspace::text::{self, SizeLimit};
use crate::workspace::{Config, ConfigCache, FileStamp, NoBuffers, map_in_parallel, source_files};

#[derive(Default)]
pub(super) struct SymbolCache(HashMap<PathBuf, CachedSymbols>);

struct CachedSymbols {
    stamps: Stamps,
    symbols: Vec<SymbolInformation>,
}

#[derive(Clone, Copy, PartialEq)]
struct Stamps {
    file: FileStamp,
    settings: FileStamp,
}

struct OpenFile {
    uri: Url,
    document: Document,
    config: Arc<Config>,
}

struct ClosedFile {
    path: PathBuf,
    file_type: FileType,
    config: Arc<Config>,
    stamps: Stamps,
}

impl Server {
    pub(super) async fn workspace_symbols(&self, query: String) -> Result<Vec<SymbolInformation>> {
        let search = SymbolSearch::new(self, query);
        let _abandon_on_drop = SetOnDrop(search.abandoned.clone());
        self.run_in_background("searching symbols".into(), move || search.run()).await
    }
}

/// A query, with a snapshot of the workspace to run it on.
struct SymbolSearch {
    server: Server,
    query: String,
    encoding: PositionEncoding,
    folders: Vec<PathBuf>,
    open_files: Vec<OpenFile>,
    indexers: Vec<Indexer>,
    abandoned: Arc<AtomicBool>,
}

impl SymbolSearch {
    fn new(server: &Server, query: String) -> SymbolSearch {
        let state = server.state.lock();
        let open_files = state.documents.values().map(|open| OpenFile {
            uri: open.uri.clone(),
            document: open.document.clone(),
            config: open.config.clone(),
        });
        SymbolSearch {
            server: server.clone(),
            query,
            encoding: state.features.encoding,
            folders: state.workspace_folders.clone(),
            open_files: open_files.collect(),
            indexers: state.projects.iter().map(|(_, indexer)| indexer.clone()).collect(),
            abandoned: Arc::default(),
        }
    }

    fn run(self) -> Vec<SymbolInformation> {
        let mut symbols = Vec::new();
        for OpenFile { uri, document, config } in &self.open_files {
            symbols.extend(self.symbols_of(uri, document, config, &self.query));
        }
        let closed_files = self.closed_files();
        let mut cache = self.server.symbols.lock().unwrap_or_else(PoisonError::into_inner);
        self.update(&mut cache, &closed_files);
        for cached in closed_files.iter().filter_map(|file| cache.0.get(&file.path)) {
            let matching = cached.symbols.iter().filter(|it| matches_query(&it.name, &self.query));
            symbols.extend(matching.cloned());
        }
        symbols
    }

    fn is_abandoned(&self) -> bool {
        self.abandoned.load(Ordering::Relaxed)
    }

    fn closed_files(&self) -> Vec<ClosedFile> {
        let mut seen: HashSet<PathBuf> =
            self.open_files.iter().map(|open| open.document.path().to_owned()).collect();
        let mut configs = ConfigCache::default();
        let mut files = Vec::new();
        for (path, file_type) in self.source_files().chain(self.declared_files()) {
            if !path.is_symlink() && seen.insert(path.clone()) {
                let config = configs.of_file(&path, &*self.server.state);
                let stamps = Stamps { file: FileStamp::on_disk(&path), settings: config.stamp() };
                files.push(ClosedFile { path, file_type, config, stamps });
            }
        }
        files
    }

    fn source_files(&self) -> impl Iterator<Item = (PathBuf, FileType)> {
        let found = self.folders.iter().flat_map(|folder| source_files(folder));
        found.take_while(|_| !self.is_abandoned()).filter_map(|path| {
            let path = path.inspect_err(log_skipped).ok()?;
            let file_type = FileType::of_path(&path)?;
            Some((path, file_type))
        })
    }

    /// Returns the projects' route and message files, which a walk may not recognize.
    fn declared_files(&self) -> Vec<(PathBuf, FileType)> {
        let mut files = Vec::new();
        for snapshot in self.indexers.iter().filter_map(|it| it.snapshot(|| self.is_abandoned())) {
            for file in snapshot.index.files().filter(|file| file.is_readable()) {
                if let Some(file_type) = type_of_role(file.role()) {
                    files.push((file.path().to_owned(), file_type));
                }
            }
        }
        files
    }

    /// What an abandoned search has parsed stays cached for the next one.
    fn update(&self, cache: &mut SymbolCache, files: &[ClosedFile]) {
        if self.is_abandoned() {
            return;
        }
        let mut old = std::mem::take(&mut cache.0);
        let mut stale = Vec::new();
        for file in files {
            match old.remove_entry(&file.path) {
                Some((path, cached)) if cached.stamps == file.stamps => {
                    cache.0.insert(path, cached);
                }
                _ => stale.push(file),
            }
        }
        let parsed = map_in_parallel(&stale, |file| {
            if self.is_abandoned() {
                return None;
            }
            let symbols = self.read_symbols(file).unwrap_or_default();
            Some((file.path.clone(), CachedSymbols { stamps: file.stamps, symbols }))
        });
        cache.0.extend(parsed.into_iter().flatten());
    }

    fn read_symbols(&self, file: &ClosedFile) -> Option<Vec<SymbolInformation>> {
        let ClosedFile { path, file_type, config, .. } = file;
        tracing::debug!(?path, "reading symbols");
        let limit = SizeLimit::for_source(&config.settings);
        let text =
            text::read_buffer_or_file(path, &NoBuffers, limit).inspect_err(log_skipped).ok()?;
        let document = Document::new(path, *file_type, &text, &config.settings);
        Some(self.symbols_of(&Url::from_file_path(path).ok()?, &document, config, ""))
    }

    fn symbols_of(
        &self,
        uri: &Url,
        document: &Document,
        config: &Config,
        query: &str,
    ) -> Vec<SymbolInformation> {
        let positions = Positions { document, encoding: self.encoding };
        let symbols = offside_ide::landmarks(config.context(document, &NoFiles), query);
        symbols.into_iter().map(|it| convert::workspace_symbol(positions, uri, it)).collect()
    }
}

fn log_skipped(error: &FileError) {
    tracing::warn!("skipping {}", error.message);
}
