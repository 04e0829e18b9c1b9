//! How a message file's path tells its language.

use std::path::Path;

use smol_str::SmolStr;

/// Where projects keep their messages, and their main language, unless the code says otherwise.
pub const USUAL_FOLDER: &str = "messages";
pub const USUAL_MAIN_LANGUAGE: &str = "en";

/// `xx.msg` is the language `xx`, and so is every file below a folder `xx`.
pub fn language_of(path: &Path, folder: &Path) -> Option<SmolStr> {
    let mut components = path.strip_prefix(folder).ok()?.iter();
    let first = components.next()?.to_str()?;
    let language = if components.next().is_some() { first } else { first.strip_suffix(".msg")? };
    Some(language.into())
}

/// Whether a `.msg` file is where Yesod projects keep theirs. Outlook and ROS use the extension too,
/// the latter in folders named `msg`.
pub fn is_in_usual_folder(path: &Path) -> bool {
    path.ancestors().any(|folder| folder.ends_with(USUAL_FOLDER))
        && !path.parent().is_some_and(|folder| folder.ends_with("msg"))
}
