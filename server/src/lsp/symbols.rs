//! Searching the whole workspace for a symbol.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use offside_ide::{Document, FileType, NoFiles};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{SymbolInformation, Url};

use super::job::SetOnDrop;
use super::positions::Positions;
use super::{Server, convert};
use crate::workspace::text::{self, SizeLimit};
use crate::workspace::{Project, source_files};

impl Server {
    pub(super) async fn workspace_symbols(&self, query: String) -> Result<Vec<SymbolInformation>> {
        let (unit, folders, open) = {
            let state = self.state.lock();
            let open: Vec<_> =
                state.open.values().map(|open| (open.uri.clone(), open.document.clone())).collect();
            (state.abilities.unit, state.folders.clone(), open)
        };
        let abandoned = Arc::new(AtomicBool::new(false));
        let _abandon = SetOnDrop(abandoned.clone());
        self.in_background("searching symbols".into(), move || {
            let project = Project::default();
            let mut seen: HashSet<_> =
                open.iter().map(|(_, document)| document.path().to_owned()).collect();
            let paths = folders.iter().flat_map(|folder| source_files(folder)).flatten();
            let closed = paths
                .filter(|path| !path.is_symlink() && seen.insert(path.clone()))
                .filter_map(|path| read(&path, &project));
            let mut found = vec![];
            for (uri, document) in
                open.into_iter().chain(closed).take_while(|_| !abandoned.load(Ordering::Relaxed))
            {
                let symbols = offside_ide::landmarks(project.context(&document, &NoFiles), &query);
                let positions = Positions { document: &document, unit };
                found.extend(
                    symbols
                        .into_iter()
                        .map(|symbol| convert::workspace_symbol(positions, &uri, symbol)),
                );
            }
            found
        })
        .await
    }
}

fn read(path: &Path, project: &Project) -> Option<(Url, Document)> {
    let bytes = text::read_bytes(path, SizeLimit::for_source(&project.settings)).ok()?;
    let (text, _) = text::decode(path, &bytes).ok()?;
    Some((
        Url::from_file_path(path).ok()?,
        Document::new(path, FileType::of_path(path)?, &text, &project.settings),
    ))
}
