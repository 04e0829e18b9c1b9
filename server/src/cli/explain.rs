//! `offside explain`: a rule's page, or the list of rules.

use offside_ide::rules;

use super::{CommandError, CommandResult, Status, output};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A diagnostic's code, such as misleading-indent
    code: Option<String>,
}

pub(super) fn run(arguments: &Arguments) -> CommandResult {
    let text = match &arguments.code {
        Some(code) => {
            rules::find(code).ok_or_else(|| CommandError::UnknownCode(code.clone()))?.page()
        }
        None => list_of_rules(),
    };
    output::print(text)?;
    Ok(Status::Success)
}

fn list_of_rules() -> String {
    let width = rules::all().map(|rule| rule.code.len()).max().unwrap_or(0);
    let mut lines: Vec<String> =
        rules::all().map(|rule| format!("{:width$}  {}\n", rule.code, rule.summary())).collect();
    lines.sort();
    lines.concat()
}
