//! `offside import`: converts plain HTML or XML to a template.

use std::path::Path;

use encoding_rs::Encoding;
use offside_ide::import::{self, Target};
use offside_markup::Language;
use offside_text::display::printable;

use super::input::OneFile;
use super::{CommandResult, Status, output, report};
use crate::workspace::text;

/// How many bytes a browser searches for a `meta` element that names the encoding.
const PRESCAN_LEN: usize = 1024;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: OneFile,
    /// The language to write
    #[arg(long, value_enum, default_value = "layout")]
    to: OutputLanguage,
    /// The language to read [default: by the file's extension, or else by its first tag]
    #[arg(long, value_enum)]
    from: Option<InputLanguage>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum OutputLanguage {
    /// Layout markup, for an .ohtml or .oxml file
    Layout,
    Hamlet,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum InputLanguage {
    Html,
    Xml,
}

pub(super) fn run(arguments: &Arguments) -> CommandResult {
    let file = arguments.input.resolve();
    report::eprint_settings_diagnostics(std::slice::from_ref(&file));
    let bytes = file.read_bytes()?;
    let source = match text::decode(&file.path, bytes.clone()) {
        Ok((source, _)) => source,
        Err(error) => decode_by_meta_charset(&bytes).ok_or(error)?,
    };
    let language = match arguments.from {
        Some(InputLanguage::Html) => Language::Html,
        Some(InputLanguage::Xml) => Language::Xml,
        None => language_of_path(&file.path).unwrap_or_else(|| import::guess_language(&source)),
    };
    let target = match arguments.to {
        OutputLanguage::Layout => Target::Layout,
        OutputLanguage::Hamlet => Target::Hamlet,
    };
    let template = import::import(&source, language, target, &file.config.settings)
        .map_err(|it| text::error_at(&file.path, &source, it.range, &printable(&it.message)))?;
    output::print_document(&template)?;
    Ok(Status::Success)
}

fn language_of_path(path: &Path) -> Option<Language> {
    match path.extension()?.to_string_lossy().to_lowercase().as_str() {
        "html" | "htm" => Some(Language::Html),
        "xml" | "svg" => Some(Language::Xml),
        _ => None,
    }
}

/// Decodes a page by the `charset` of a `meta` element near its start, as a browser would.
fn decode_by_meta_charset(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(PRESCAN_LEN)]).to_ascii_lowercase();
    let mut meta_tags = head.split("<meta").skip(1).filter_map(|rest| rest.split('>').next());
    let (_, after_key) = meta_tags.find_map(|tag| tag.split_once("charset"))?;
    let label = after_key.split(['=', '"', '\'', ' ', ';', '/']).find(|word| !word.is_empty())?;
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())?.output_encoding();
    Some(encoding.decode_without_bom_handling_and_without_replacement(bytes)?.into_owned())
}
