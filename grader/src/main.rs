//! The `grader` command.

fn main() -> std::process::ExitCode {
    grader::run(std::env::args_os())
}
