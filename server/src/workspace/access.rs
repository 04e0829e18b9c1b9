//! The rule on which files may be read.

use std::path::{Path, PathBuf};

use super::paths::resolve_links;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// The commands may read every file that the user can.
    Everywhere,
    /// The server reads only below these paths, in which the links are resolved.
    Within(Vec<PathBuf>),
}

impl Access {
    pub(crate) fn within<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Access {
        Access::Within(paths.into_iter().map(|path| resolve_links(path)).collect())
    }

    /// Resolves symbolic links first, so that a link cannot lead out of the workspace.
    pub(crate) fn allows(&self, path: &Path) -> bool {
        let Access::Within(allowed) = self else { return true };
        let target = resolve_links(path);
        allowed.iter().any(|allowed| target.starts_with(allowed))
    }
}
