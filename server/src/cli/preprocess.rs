//! `offside-pp`: the preprocessor that the Curry front end calls.

use std::path::{Path, PathBuf};

use clap::Parser;
use offside_ide::{Document, FileType, NoFiles};
use offside_markup::Reading;

use super::input::file_span;
use super::{CommandError, CommandResult, Status, report};
use crate::logging;
use crate::workspace::text::{self, SizeLimit};
use crate::workspace::{ConfigCache, NoBuffers};

/// Translates the html and xml blocks of a Curry module, using the standard reading
///
/// To make the Curry front end call it, write {-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}
#[derive(Parser)]
#[command(name = "offside-pp", version)]
struct Arguments {
    /// The module's source file, which messages refer to
    original: PathBuf,
    /// The file to translate
    input: PathBuf,
    /// The file to write the translation to
    output: PathBuf,
    /// The options that the front end passes on from --optF; ignored
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    options: Vec<String>,
}

pub(crate) fn run() -> Status {
    let arguments = Arguments::parse();
    logging::init(None);
    let _entered = file_span(&arguments.original).entered();
    translate(&arguments).unwrap_or_else(CommandError::report)
}

fn translate(Arguments { original, input, output, .. }: &Arguments) -> CommandResult {
    if is_same_file(output, original) {
        return Err(text::error(output, "the output would overwrite the module itself").into());
    }
    let config = ConfigCache::default().of_file(original, &NoBuffers);
    let bytes = text::read_bytes(input, SizeLimit::for_source(&config.settings))?;
    let (text, _) = text::decode(original, bytes)?;
    // The front end strips the prose from a literate module first, so `original` does not decide.
    let is_literate = FileType::of_path(input) == Some(FileType::LiterateCurry);
    let file_type = if is_literate { FileType::LiterateCurry } else { FileType::Curry };
    let document =
        Document::new(original, file_type, &text, &config.settings).read_as(Reading::Standard);

    let errors = offside_ide::refusals(config.context(&document, &NoFiles));
    if !errors.is_empty() {
        report::eprint_diagnostics(&document, &errors);
        return Ok(Status::Findings);
    }
    let Some(source) = document.source() else { return Ok(Status::Findings) };
    std::fs::write(output, offside_markup::expand(source))
        .map_err(|cause| text::write_error(output, cause))?;
    Ok(Status::Success)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    match (a.canonicalize(), b.canonicalize()) {
        (Ok(a), Ok(b)) => a == b,
        _ => false,
    }
}
