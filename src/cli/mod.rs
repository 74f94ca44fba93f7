//! From the command line to an exit status.
//!
//! `arguments`, `tasm_switches` and `tasm_fields` read the call, `build` hands the `disk` to the library, `output` writes
//! what comes back, and `console` prints the messages.

mod advice;
mod arguments;
mod build;
mod console;
mod disk;
mod dosbox;
mod explain;
mod man;
mod output;
mod run;
mod tasm_fields;
mod tasm_switches;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Command};
use console::Console;

/// How a call ended. The numbers are the exit status.
#[derive(Clone, Copy)]
enum Status {
    Done = 0,
    SourceErrors = 1,
    Failed = 2,
    TimedOut = 124,
}

/// A wrong call, or a file that cannot be read or written, in words for the user.
struct Failure(String);

type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    fn io(action: &str, error: &io::Error) -> Failure {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Failure(format!("cannot {action}: {reason}"))
    }
}

pub fn main() -> ExitCode {
    let (words, switches) = tasm_switches::separate(std::env::args_os());
    let mut console = Console::default();
    let outcome = match Arguments::try_parse_from(words) {
        Ok(arguments) => dispatch(arguments, &switches, &mut console),
        // Help and the version arrive this way too.
        Err(usage) => match usage.print() {
            Ok(()) if usage.use_stderr() => Ok(Status::Failed),
            Ok(()) => Ok(Status::Done),
            Err(error) => Err(Failure::io("write to standard output", &error)),
        },
    };
    let status = outcome.unwrap_or_else(|failure| {
        console.failure(&failure);
        Status::Failed
    });
    ExitCode::from(status as u8)
}

fn dispatch(arguments: Arguments, switches: &[tasm_switches::Switch], console: &mut Console) -> Result<Status> {
    match arguments.command {
        None => build::Job::new(arguments.build, switches, console)?.build(console),
        Some(Command::Run { build, session }) => {
            run::run(&build::Job::new(*build, switches, console)?, &session, console)
        }
        Some(Command::Explain(question)) => explain::instruction(&question, console),
        Some(Command::Table { table }) => explain::table(table),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ea86", &mut script);
            console::print(&script).map(|()| Status::Done)
        }
        Some(Command::Man) => console::print(&man::page().map_err(|error| Failure::io("make the man page", &error))?)
            .map(|()| Status::Done),
    }
}
