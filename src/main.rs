//! The `ea86` command. It uses only the library's public API, and does all the I/O that the library does not.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
