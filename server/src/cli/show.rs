//! `offside tree`, `render` and `expand`: what a file's templates build.

use std::path::{Path, PathBuf};

use offside_ide::FileType;
use serde_json::{Value, json};

use super::input::{Input, OneFile};
use super::{Failure, Outcome, Status, output, report};
use crate::workspace::text::{self, SizeLimit};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Style {
    Text,
    Json,
}

#[derive(clap::Args)]
pub(super) struct TreeArguments {
    #[command(flatten)]
    file: OneFile,
    /// How to print the trees
    #[arg(long, value_enum, default_value = "text")]
    format: Style,
}

#[derive(clap::Args)]
pub(super) struct RenderArguments {
    #[command(flatten)]
    file: OneFile,
    /// The values of the interpolations
    #[arg(long, value_name = "FILE.json")]
    data: Option<PathBuf>,
    /// With json, the page is the value of "output"
    #[arg(long, value_enum, default_value = "text")]
    format: Style,
}

#[derive(clap::Args)]
pub(super) struct ExpandArguments {
    #[command(flatten)]
    file: OneFile,
    /// With json, the module is the value of "output"
    #[arg(long, value_enum, default_value = "text")]
    format: Style,
}

/// Reads a file that can hold templates, and reports what its compiler would refuse it for.
fn load(file: &OneFile) -> Result<(Input, Status), Failure> {
    let input = file.load()?;
    if input.document.source().is_none() {
        return Err(Failure(format!("{}: this kind of file holds no templates", input.name())));
    }
    let refusals = input.ask(offside_ide::refusals);
    report::complain(&input.document, &refusals);
    Ok((input, if refusals.is_empty() { Status::Fine } else { Status::Findings }))
}

fn print_output(output: Option<String>, style: Style) -> Outcome {
    match (style, &output) {
        (Style::Json, _) => output::print_json(&json!({"output": output}))?,
        (Style::Text, Some(text)) => output::print_document(text)?,
        (Style::Text, None) => {}
    }
    Ok(if output.is_some() { Status::Fine } else { Status::Findings })
}

pub(super) fn tree(arguments: &TreeArguments) -> Outcome {
    let (input, status) = load(&arguments.file)?;
    input.ask(|cx| match arguments.format {
        Style::Text => output::print(
            offside_ide::trees(cx).map(|tree| tree.to_text()).collect::<Vec<_>>().join("\n"),
        ),
        Style::Json => {
            let blocks = offside_ide::trees(cx).map(|tree| tree.to_json()).collect();
            output::print_json(&Value::from_iter([("blocks", Value::Array(blocks))]))
        }
    })?;
    Ok(status)
}

pub(super) fn render(arguments: &RenderArguments) -> Outcome {
    let (input, status) = load(&arguments.file)?;
    let data = arguments.data.as_deref().map(|path| read_data(path, &input)).transpose()?;
    let page =
        (status == Status::Fine).then(|| input.ask(|cx| offside_ide::render(cx, data.as_ref())));
    for (range, reason) in page.iter().filter_map(|page| page.as_ref().err()).flatten() {
        let (line, column) = report::place(&input.document, range.start);
        output::complain(&format!(
            "error: {}:{line}:{column}: {}\n",
            input.name(),
            offside_query::printable(reason)
        ));
    }
    print_output(page.and_then(Result::ok), arguments.format)
}

fn read_data(path: &Path, input: &Input) -> Result<Value, Failure> {
    let (json, _) = text::decode(
        path,
        &text::read_bytes(path, SizeLimit::for_source(&input.named.project.settings))?,
    )?;
    serde_json::from_str(&json).map_err(|fault| {
        // serde_json counts columns in bytes, and lines by LF alone.
        let line_start: usize =
            json.split_inclusive('\n').take(fault.line().saturating_sub(1)).map(str::len).sum();
        let (at, message) = (line_start + fault.column().saturating_sub(1), fault.to_string());
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        text::error_at(path, &json, at..at, &format!("not valid JSON: {cause}")).into()
    })
}

pub(super) fn expand(arguments: &ExpandArguments) -> Outcome {
    let (input, status) = load(&arguments.file)?;
    if !matches!(input.document.file_type(), FileType::Curry | FileType::LiterateCurry) {
        return Err(Failure(format!(
            "{}: `expand` takes a Curry module; `render` prints a template",
            input.name()
        )));
    }
    print_output(
        input.document.source().filter(|_| status == Status::Fine).map(offside_markup::expand),
        arguments.format,
    )
}
