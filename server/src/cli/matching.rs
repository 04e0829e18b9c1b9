//! `offside match`.

use super::{Failure, Outcome, input};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    file: input::OneFile,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    Err(Failure(format!("{} has no patterns", arguments.file.load()?.name())))
}
