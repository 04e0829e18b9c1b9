//! The command line: its arguments, and a module for each command.

mod check;
mod error;
mod explain;
mod format;
mod generate;
mod import;
mod input;
mod matching;
mod output;
pub(crate) mod preprocess;
mod projects;
mod report;
mod show;

use clap::{Parser, Subcommand};

use self::error::CommandResult;
pub(crate) use self::error::{CommandError, Status};
use crate::logging::{self, LogLevel};
use crate::lsp;

/// Checks, formats and previews layout markup, Hamlet and XML patterns
#[derive(Parser)]
#[command(
    name = "offside",
    version,
    after_help = "Exit status: 0 success; 1 errors or warnings found, or no match; \
                  2 invalid arguments or an unreadable file."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// How much to log to standard error [default: the variable OFFSIDE_LOG, or warn]
    #[arg(long, global = true, value_enum, value_name = "LEVEL", ignore_case = true)]
    #[arg(display_order = 100)]
    log_level: Option<LogLevel>,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors and likely mistakes, with source snippets
    Check(check::Arguments),
    /// Show the tree that each template builds
    Tree(show::TreeArguments),
    /// Print a template's HTML or XML
    Render(show::RenderArguments),
    /// Print a Curry module with its blocks translated
    Expand(show::ExpandArguments),
    /// Show what each pattern matches and builds, or why it does not match
    Match(matching::Arguments),
    /// Format templates in place
    Fmt(format::Arguments),
    /// Print plain HTML or XML as layout markup or Hamlet
    Import(import::Arguments),
    /// Show a diagnostic's page, or list all codes
    Explain(explain::Arguments),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted for clients that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// Accepted for clients that pass it; the server uses the id in `initialize`
        #[arg(long = "clientProcessId", hide = true)]
        client_process_id: Option<u32>,
    },
    /// Print shell completions or the manual page
    Generate(generate::Arguments),
}

pub(crate) fn run() -> Status {
    let arguments = Arguments::parse();
    logging::init(arguments.log_level);
    let result = match arguments.command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Tree(arguments) => show::tree(&arguments),
        Command::Render(arguments) => show::render(&arguments),
        Command::Expand(arguments) => show::expand(&arguments),
        Command::Match(arguments) => matching::run(&arguments),
        Command::Fmt(arguments) => format::run(&arguments),
        Command::Import(arguments) => import::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Lsp { .. } => serve(),
        Command::Generate(arguments) => generate::run(&arguments),
    };
    result.unwrap_or_else(CommandError::report)
}

fn serve() -> CommandResult {
    let exit =
        lsp::serve(std::io::stdin(), std::io::stdout()).map_err(CommandError::ServerStart)?;
    // The protocol prescribes these two statuses.
    Ok(match exit {
        lsp::Exit::AfterShutdown => Status::Success,
        lsp::Exit::WithoutShutdown => Status::Findings,
    })
}
