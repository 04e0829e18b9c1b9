//! `offside-pp`: the preprocessor that the Curry front end calls.

use std::path::PathBuf;

use clap::Parser;
use offside_ide::{Document, FileType, NoFiles};

use super::input::Projects;
use super::{Failure, Outcome, Status, report};
use crate::workspace::text::{self, SizeLimit};

/// Translates the html and xml blocks of a Curry module, by the standard reading
///
/// Have the Curry front end call it: {-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}
#[derive(Parser)]
#[command(name = "offside-pp", version)]
struct Arguments {
    /// The module's own file, which is only named in messages
    original: PathBuf,
    /// The text to translate
    input: PathBuf,
    /// Where the translation goes
    output: PathBuf,
    /// What the front end passes on from --optF; ignored
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    options: Vec<String>,
}

pub(crate) fn run() -> Status {
    translate(&Arguments::parse()).unwrap_or_else(Failure::report)
}

fn translate(Arguments { original, input, output, .. }: &Arguments) -> Outcome {
    if output
        .canonicalize()
        .is_ok_and(|output| original.canonicalize().is_ok_and(|original| original == output))
    {
        return Err(text::error(output, "the output would overwrite the module itself").into());
    }
    let project = Projects::default().name(original.clone(), false).project;
    let (text, _) = text::decode(
        original,
        &text::read_bytes(input, SizeLimit::for_source(&project.settings))?,
    )?;
    // The front end takes the prose out of a literate module before it calls.
    let file_type = FileType::of_path(input)
        .filter(|known| *known == FileType::LiterateCurry)
        .unwrap_or(FileType::Curry);
    let document = Document::new(original, file_type, &text, &project.settings)
        .read_as(offside_markup::Reading::Standard);
    let refusals = offside_ide::refusals(project.context(&document, &NoFiles));
    report::complain(&document, &refusals);
    let Some(source) = document.source().filter(|_| refusals.is_empty()) else {
        return Ok(Status::Findings);
    };
    std::fs::write(output, offside_markup::expand(source))
        .map_err(|cause| text::error(output, format!("cannot be written: {cause}")))?;
    Ok(Status::Fine)
}
