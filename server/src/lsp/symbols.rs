//! Searches the whole workspace for symbols.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use offside_ide::{Document, FileError, FileType, NoFiles};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{SymbolInformation, Url};

use super::job::SetOnDrop;
use super::positions::{PositionEncoding, Positions};
use super::state::State;
use super::{Server, convert};
use crate::workspace::text::{self, SizeLimit};
use crate::workspace::{Project, source_files};

impl Server {
    pub(super) async fn workspace_symbols(&self, query: String) -> Result<Vec<SymbolInformation>> {
        let search = SymbolSearch::new(&self.state.lock(), query);
        let _abandon_on_drop = SetOnDrop(search.abandoned.clone());
        self.run_in_background("searching symbols".into(), move || search.run()).await
    }
}

/// A query, with a snapshot of the workspace to run it on.
struct SymbolSearch {
    query: String,
    encoding: PositionEncoding,
    folders: Vec<PathBuf>,
    open_documents: Vec<(Url, Document)>,
    abandoned: Arc<AtomicBool>,
}

impl SymbolSearch {
    fn new(state: &State, query: String) -> SymbolSearch {
        let open = state.documents.values();
        SymbolSearch {
            query,
            encoding: state.features.encoding,
            folders: state.workspace_folders.clone(),
            open_documents: open.map(|open| (open.uri.clone(), open.document.clone())).collect(),
            abandoned: Arc::default(),
        }
    }

    fn run(self) -> Vec<SymbolInformation> {
        let project = Project::default();
        let mut seen: HashSet<PathBuf> =
            self.open_documents.iter().map(|(_, document)| document.path().to_owned()).collect();
        let closed_documents = self
            .folders
            .iter()
            .flat_map(|folder| source_files(folder))
            .filter_map(|path| path.inspect_err(log_skipped).ok())
            .filter(|path| !path.is_symlink() && seen.insert(path.clone()))
            .filter_map(|path| read(&path, &project));

        let mut symbols = Vec::new();
        for (uri, document) in self.open_documents.into_iter().chain(closed_documents) {
            if self.abandoned.load(Ordering::Relaxed) {
                break;
            }
            let positions = Positions { document: &document, encoding: self.encoding };
            for symbol in offside_ide::landmarks(project.context(&document, &NoFiles), &self.query)
            {
                symbols.push(convert::workspace_symbol(positions, &uri, symbol));
            }
        }
        symbols
    }
}

fn read(path: &Path, project: &Project) -> Option<(Url, Document)> {
    let limit = SizeLimit::for_source(&project.settings);
    let text = text::read(path, limit).inspect_err(log_skipped).ok()?;
    let uri = Url::from_file_path(path).ok()?;
    Some((uri, Document::new(path, FileType::of_path(path)?, &text, &project.settings)))
}

fn log_skipped(error: &FileError) {
    tracing::warn!("skipping {}", error.message);
}
