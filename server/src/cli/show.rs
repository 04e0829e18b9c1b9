//! `offside tree`, `render` and `expand`: print what a file's templates build.

use std::path::{Path, PathBuf};

use offside_ide::settings::Settings;
use offside_ide::{Context, FileError, FileType};
use offside_text::display::printable;
use serde_json::{Value, json};

use super::input::{LoadedFile, OneFile};
use super::{CommandError, CommandResult, Status, output, report};
use crate::workspace::text::{self, SizeLimit};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum OutputFormat {
    Text,
    Json,
}

#[derive(clap::Args)]
pub(super) struct TreeArguments {
    #[command(flatten)]
    file: OneFile,
    /// How to print the trees
    #[arg(long, value_enum, default_value = "text")]
    format: OutputFormat,
}

#[derive(clap::Args)]
pub(super) struct RenderArguments {
    #[command(flatten)]
    file: OneFile,
    /// A file with the values of the interpolations
    #[arg(long, value_name = "FILE.json")]
    data: Option<PathBuf>,
    /// How to print the page; in JSON, it is the value of "output"
    #[arg(long, value_enum, default_value = "text")]
    format: OutputFormat,
}

#[derive(clap::Args)]
pub(super) struct ExpandArguments {
    #[command(flatten)]
    file: OneFile,
    /// How to print the module; in JSON, it is the value of "output"
    #[arg(long, value_enum, default_value = "text")]
    format: OutputFormat,
}

/// Loads a file that can contain templates, and reports the errors that its compiler would.
fn load(argument: &OneFile) -> Result<(LoadedFile, Status), CommandError> {
    let input = argument.resolve();
    report::eprint_settings_diagnostics(std::slice::from_ref(&input));
    let file = input.load()?;
    if file.document.source().is_none() {
        return Err(CommandError::NoTemplates { file: file.name() });
    }
    let errors = file.run(offside_ide::refusals);
    report::eprint_diagnostics(&file.document, &errors);
    let status = if errors.is_empty() { Status::Success } else { Status::Findings };
    Ok((file, status))
}

/// Prints a page or a module. It is `None` after an error.
fn print_output(output: Option<&str>, format: OutputFormat) -> CommandResult {
    match (format, output) {
        (OutputFormat::Json, _) => output::print_json(&json!({"output": output}))?,
        (OutputFormat::Text, Some(text)) => output::print_document(text)?,
        (OutputFormat::Text, None) => {}
    }
    Ok(if output.is_some() { Status::Success } else { Status::Findings })
}

pub(super) fn tree(arguments: &TreeArguments) -> CommandResult {
    let (file, status) = load(&arguments.file)?;
    file.run(|cx| print_trees(cx, arguments.format))?;
    Ok(status)
}

fn print_trees(cx: Context, format: OutputFormat) -> Result<(), CommandError> {
    let trees = offside_ide::trees(cx);
    match format {
        OutputFormat::Text => {
            let texts: Vec<String> = trees.map(|tree| tree.to_text()).collect();
            output::print(texts.join("\n"))
        }
        OutputFormat::Json => {
            // `json!` would copy the trees.
            let blocks = Value::Array(trees.map(|tree| tree.to_json()).collect());
            output::print_json(&Value::from_iter([("blocks", blocks)]))
        }
    }
}

pub(super) fn render(arguments: &RenderArguments) -> CommandResult {
    let (file, status) = load(&arguments.file)?;
    let data = match &arguments.data {
        Some(path) => Some(read_data(path, &file.input.config.settings)?),
        None => None,
    };
    if status != Status::Success {
        return print_output(None, arguments.format);
    }
    match file.run(|cx| offside_ide::render(cx, data.as_ref())) {
        Ok(page) => print_output(Some(&page), arguments.format),
        Err(errors) => {
            for (range, reason) in &errors {
                let location = report::location(&file.document, range.start);
                output::eprint(&format!("error: {location}: {}\n", printable(reason)));
            }
            print_output(None, arguments.format)
        }
    }
}

fn read_data(path: &Path, settings: &Settings) -> Result<Value, FileError> {
    let json = text::read(path, SizeLimit::for_source(settings))?;
    serde_json::from_str(&json).map_err(|error| json_error(path, &json, &error))
}

fn json_error(path: &Path, json: &str, error: &serde_json::Error) -> FileError {
    // serde_json counts columns in bytes, and only LF ends its lines.
    let lines_before = json.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    text::error_at(path, json, offset..offset, &format!("not valid JSON: {cause}"))
}

pub(super) fn expand(arguments: &ExpandArguments) -> CommandResult {
    let (file, status) = load(&arguments.file)?;
    if !can_expand(file.document.file_type()) {
        return Err(CommandError::NotCurry { file: file.name() });
    }
    if status != Status::Success {
        return print_output(None, arguments.format);
    }
    let module = file.run(|cx| cx.document.source().map(offside_markup::expand));
    print_output(module.as_deref(), arguments.format)
}

fn can_expand(file_type: FileType) -> bool {
    match file_type {
        FileType::Curry | FileType::LiterateCurry => true,
        FileType::LayoutHtml
        | FileType::LayoutXml
        | FileType::Hamlet
        | FileType::Haskell
        | FileType::Xcerpt
        | FileType::Clpflex
        | FileType::Xml
        | FileType::Json
        | FileType::Settings
        | FileType::Routes
        | FileType::Messages => false,
    }
}
