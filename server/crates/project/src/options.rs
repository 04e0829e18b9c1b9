//! The `[yesod]` table of `offside.toml`: what cannot be found in the project's code.

/// Paths are relative to the folder of the settings file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Functions that work like `widgetFile`, each with the folder that it loads from.
    pub widget_functions: Vec<(String, String)>,
    pub route_files: Vec<String>,
    pub message_folders: Vec<String>,
    /// For the message folders whose main language is not written in the code.
    pub main_language: Option<String>,
    pub static_folders: Vec<String>,
}
