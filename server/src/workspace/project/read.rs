//! Reads one file of a project.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use offside_ide::FileError;
use offside_project::{File, Role};

use crate::workspace::text::{self, SizeLimit};
use crate::workspace::{Access, Buffers};

pub(super) struct Reader<'a> {
    pub buffers: &'a dyn Buffers,
    pub access: &'a Access,
    pub limit: SizeLimit,
}

impl Reader<'_> {
    /// Returns the file as it is now. If nothing has changed, that is `old` itself.
    pub(super) fn read(&self, path: &Path, role: Role, old: Option<&Arc<File>>) -> Arc<File> {
        let text = if role.needs_text() { self.text(path) } else { Ok(String::new()) };
        let text = text.inspect_err(|error| tracing::info!("cannot index {}", error.message)).ok();
        if let Some(old) = old
            && old.role() == role
            && old.is_readable() == text.is_some()
            && old.text() == text.as_deref().unwrap_or_default()
        {
            return old.clone();
        }
        let file = text.and_then(|text| parse(path, role, text));
        Arc::new(file.unwrap_or_else(|| File::unreadable(path.to_owned(), role)))
    }

    fn text(&self, path: &Path) -> Result<String, FileError> {
        if !self.access.allows(path) {
            return Err(text::error(path, "outside the workspace"));
        }
        text::read_buffer_or_file(path, self.buffers, self.limit)
    }
}

/// A panic is logged, and costs only this file's facts.
fn parse(path: &Path, role: Role, text: String) -> Option<File> {
    let _entered = tracing::error_span!("indexing", ?path).entered();
    catch_unwind(AssertUnwindSafe(|| File::new(path.to_owned(), role, text))).ok()
}
