//! `offside explain`.

use offside_ide::rules;

use super::{Failure, Outcome, Status, output};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A diagnostic's code, such as misleading-indent
    code: Option<String>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    output::print(match &arguments.code {
        Some(code) => {
            rules::find(code).ok_or_else(|| Failure(rules::unknown_code_message(code)))?.page()
        }
        None => {
            let width = rules::all().map(|rule| rule.code.len()).max().unwrap_or(0);
            let mut lines: Vec<_> = rules::all()
                .map(|rule| format!("{:width$}  {}\n", rule.code, rule.summary()))
                .collect();
            lines.sort();
            lines.concat()
        }
    })?;
    Ok(Status::Fine)
}
