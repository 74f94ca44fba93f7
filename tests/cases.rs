//! Makes a test of every case file, named by its path. `cases/README.md` describes the files.

mod common;
mod runner;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

use common::{files_under, is_source, project, relative_name};
use runner::{Verdict, message, program, read_back, table};

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for folder in ["tests/cases", "tests/messages", "tests/examples"] {
        for file in files_under(&project(folder)) {
            if read_back::is_com_case(&file) {
                let (name, file) = (
                    format!("{} is read back from its listing", relative_name(&file, &project("tests"))),
                    file.clone(),
                );
                trials.push(Trial::test(name, move || Ok(read_back::check(&file)?)));
            }
            trials.extend(trial_for(file));
        }
    }
    for file in files_under(&project("tests/cases/encoding")) {
        let name = format!("{} is explained", relative_name(&file, &project("tests")));
        trials.push(Trial::test(name, move || Ok(table::check_explanations(&file)?)));
    }
    let is_first_module = |file: &PathBuf| is_source(file) && file.with_extension("").extension().is_none();
    for example in files_under(&project("examples")).into_iter().filter(is_first_module) {
        let name = format!("{} draws no message", relative_name(&example, &project("")));
        trials.push(Trial::test(name, move || Ok(message::check_silent(&example)?)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// The test that a file of expected results stands for.
fn trial_for(expected: PathBuf) -> Option<Trial> {
    let (check, needs_dosbox): (fn(&Path) -> Verdict, bool) = match expected.extension()?.to_str()? {
        "expect" => (program::check, false),
        "out" => (program::check_run, true),
        "tsv" => (table::check, false),
        "stderr" => (message::check, false),
        _ => return None,
    };
    let name = relative_name(&expected, &project("tests"));
    Some(Trial::test(name, move || Ok(check(&expected)?)).with_ignored_flag(needs_dosbox))
}
