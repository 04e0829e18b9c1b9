//! `offside generate`: shell completions and the manual page, derived from the arguments.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::{CommandError, CommandResult, Status, output};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Artifact {
    Bash,
    Zsh,
    Fish,
    Powershell,
    /// The manual page
    Man,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shell to print completions for, or man
    #[arg(value_enum)]
    what: Artifact,
}

pub(super) fn run(arguments: &Arguments) -> CommandResult {
    let text = match arguments.what {
        Artifact::Bash => completions(Shell::Bash),
        Artifact::Zsh => completions(Shell::Zsh),
        Artifact::Fish => completions(Shell::Fish),
        Artifact::Powershell => completions(Shell::PowerShell),
        Artifact::Man => manual_page().map_err(CommandError::Output)?,
    };
    output::print(text)?;
    Ok(Status::Success)
}

fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut super::Arguments::command(), "offside", &mut script);
    script
}

/// Returns one page, with a section for each command.
fn manual_page() -> io::Result<Vec<u8>> {
    let mut command = super::Arguments::command().disable_help_subcommand(true);
    command.build();
    let page = Man::new(command.clone());
    let mut roff = Vec::new();
    page.render_title(&mut roff)?;
    page.render_name_section(&mut roff)?;
    page.render_synopsis_section(&mut roff)?;
    for subcommand in command.get_subcommands() {
        roff.extend(manual_section(subcommand)?.bytes());
    }
    page.render_extra_section(&mut roff)?;
    page.render_version_section(&mut roff)?;
    Ok(roff)
}

/// Renders the command's own page, and merges its sections into one.
fn manual_section(command: &clap::Command) -> io::Result<String> {
    let page = Man::new(command.clone());
    let mut roff = Vec::new();
    page.render_synopsis_section(&mut roff)?;
    page.render_description_section(&mut roff)?;
    page.render_options_section(&mut roff)?;
    let heading = format!(".SH \"OFFSIDE {}\"", command.get_name().to_uppercase());
    Ok(String::from_utf8_lossy(&roff)
        .replace(".SH SYNOPSIS", &heading)
        .replace(".SH DESCRIPTION", ".PP")
        .replace(".SH OPTIONS", ".PP"))
}
