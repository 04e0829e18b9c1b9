//! A whole Yesod project, through the real program.

mod closed_files;
mod commands;
mod editor;
mod editor_features;
mod site;
