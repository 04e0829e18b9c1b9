//! `offside generate`: shell completions and the manual page, made from the commands themselves.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Failure, Outcome, Status, output};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Product {
    Bash,
    Zsh,
    Fish,
    Powershell,
    /// The manual page
    Man,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A shell, for its completions, or man
    #[arg(value_enum)]
    what: Product,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let (mut command, mut text) = (super::Arguments::command(), vec![]);
    let shell = match arguments.what {
        Product::Bash => Some(Shell::Bash),
        Product::Zsh => Some(Shell::Zsh),
        Product::Fish => Some(Shell::Fish),
        Product::Powershell => Some(Shell::PowerShell),
        Product::Man => None,
    };
    match shell {
        Some(shell) => clap_complete::generate(shell, &mut command, "offside", &mut text),
        None => manual_page(command, &mut text).map_err(|cause| Failure(cause.to_string()))?,
    }
    output::print(text)?;
    Ok(Status::Fine)
}

/// One page, with a section for each command.
fn manual_page(command: clap::Command, out: &mut Vec<u8>) -> std::io::Result<()> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    for subcommand in command.get_subcommands() {
        let (page, mut section) = (clap_mangen::Man::new(subcommand.clone()), vec![]);
        page.render_synopsis_section(&mut section)?;
        page.render_description_section(&mut section)?;
        page.render_options_section(&mut section)?;
        let heading = format!(".SH \"OFFSIDE {}\"", subcommand.get_name().to_uppercase());
        let section = String::from_utf8_lossy(&section).replace(".SH SYNOPSIS", &heading);
        out.extend(section.replace(".SH DESCRIPTION", ".PP").replace(".SH OPTIONS", ".PP").bytes());
    }
    page.render_extra_section(out)?;
    page.render_version_section(out)
}
