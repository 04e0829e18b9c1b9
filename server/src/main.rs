fn main() -> std::process::ExitCode {
    offside::run()
}
