//! Answers `workspace/willRenameFiles`.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use offside_ide::{self as ide, FileRenames, Siblings};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{FileRename, MessageType, Url, WorkspaceEdit};

use super::job::SetOnDrop;
use super::uris::file_path;
use super::{Server, convert};

/// A folder's rename may affect hundreds of splices.
const MAX_WARNINGS: usize = 3;

impl Server {
    pub(super) async fn prepare_file_renames(
        &self,
        files: &[FileRename],
    ) -> Result<Option<WorkspaceEdit>> {
        let renames: Vec<_> = files.iter().filter_map(paths).collect();
        let abandoned = Arc::new(AtomicBool::new(false));
        let _abandon_on_drop = SetOnDrop(abandoned.clone());
        let server = self.clone();
        let plan = move || server.plan_file_renames(&renames, &abandoned);
        let planned = self.run_in_background("updating splices".into(), plan).await?;
        if !planned.warnings.is_empty() {
            self.client.show_message(MessageType::WARNING, summary(&planned.warnings)).await;
        }
        Ok(convert::project_change(self, planned.change))
    }

    /// Blocks until the projects that contain the files are indexed.
    fn plan_file_renames(
        &self,
        renames: &[(PathBuf, PathBuf)],
        abandoned: &AtomicBool,
    ) -> FileRenames {
        self.discover_projects();
        let state = self.state.lock();
        let siblings = if state.features.rename_files { Siblings::Rename } else { Siblings::Warn };
        let mut indexers = Vec::new();
        for (root, indexer) in state.projects.iter() {
            if renames.iter().any(|(old, _)| old.starts_with(root)) {
                indexers.push(indexer.clone());
            }
        }
        drop(state);

        let mut all = FileRenames::default();
        for indexer in indexers {
            let Some(snapshot) = indexer.snapshot(|| abandoned.load(Ordering::Relaxed)) else {
                continue;
            };
            let FileRenames { change, warnings } =
                ide::rename_files(&snapshot.index, renames, siblings);
            // A project inside another may have the same files.
            add_new(&mut all.change.edits, change.edits);
            add_new(&mut all.change.renames, change.renames);
            add_new(&mut all.warnings, warnings);
        }
        all
    }
}

fn add_new<T: PartialEq>(all: &mut Vec<T>, mut items: Vec<T>) {
    items.retain(|item| !all.contains(item));
    all.extend(items);
}

fn paths(rename: &FileRename) -> Option<(PathBuf, PathBuf)> {
    let [old, new] =
        [&rename.old_uri, &rename.new_uri].map(|uri| file_path(&Url::parse(uri).ok()?));
    old.zip(new)
}

fn summary(warnings: &[String]) -> String {
    let shown = &warnings[..warnings.len().min(MAX_WARNINGS)];
    let mut summary = format!("After this rename, {}", shown.join("; "));
    if shown.len() < warnings.len() {
        summary += &format!("; and {} more splices lose files", warnings.len() - shown.len());
    }
    convert::without_links(&summary)
}
