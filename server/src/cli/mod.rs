//! The commands.

mod check;
mod explain;
mod format;
mod import;
mod input;
mod manual;
mod matching;
mod output;
pub(crate) mod preprocess;
mod report;
mod show;

use clap::{Parser, Subcommand};
use offside_ide::FileError;

/// The exit status. Where several apply, the greatest does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Fine = 0,
    /// Errors or warnings were found, or no match.
    Findings = 1,
    /// A wrong call, or a file that cannot be read or written.
    Failed = 2,
}

/// Why a command could not do its work.
struct Failure(String);

impl From<FileError> for Failure {
    fn from(error: FileError) -> Failure {
        Failure(error.message)
    }
}

impl Failure {
    fn report(self) -> Status {
        output::complain(&format!("error: {}\n", self.0));
        Status::Failed
    }
}

type Outcome = Result<Status, Failure>;

/// Checks, formats and previews layout markup, Hamlet and XML patterns
#[derive(Parser)]
#[command(
    name = "offside",
    version,
    after_help = "Exit status: 0 fine; 1 errors or warnings found, or no match; 2 a wrong call or an unreadable file."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report faults and traps, with source snippets
    Check(check::Arguments),
    /// Show the tree that each template builds
    Tree(show::TreeArguments),
    /// Print a template's HTML or XML
    Render(show::RenderArguments),
    /// Print a Curry module with its blocks translated
    Expand(show::ExpandArguments),
    /// Show what each pattern matches and builds, or why it does not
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
        /// Accepted for clients that pass it; the id in `initialize` is what counts
        #[arg(long = "clientProcessId", hide = true)]
        client_process_id: Option<u32>,
    },
    /// Print shell completions or the manual page
    Generate(manual::Arguments),
}

pub(crate) fn run() -> Status {
    let outcome = match Arguments::parse().command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Tree(arguments) => show::tree(&arguments),
        Command::Render(arguments) => show::render(&arguments),
        Command::Expand(arguments) => show::expand(&arguments),
        Command::Match(arguments) => matching::run(&arguments),
        Command::Fmt(arguments) => format::run(&arguments),
        Command::Import(arguments) => import::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Lsp { .. } => crate::lsp::serve()
            .map_err(|cause| Failure(format!("cannot start the server: {cause}"))),
        Command::Generate(arguments) => manual::run(&arguments),
    };
    outcome.unwrap_or_else(Failure::report)
}
