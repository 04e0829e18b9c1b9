//! The `offside-pp` program.

fn main() -> std::process::ExitCode {
    offside::run_preprocessor()
}
