//! The `offside` program.

fn main() -> std::process::ExitCode {
    offside::run()
}
