//! The checks behind each kind of case file.

mod listing;
pub mod message;
mod outcome;
pub mod program;
pub mod read_back;
pub mod table;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::{self, Folder, is_source, project};

/// The error says why a case fails.
pub type Verdict = Result<(), String>;

/// The sources that a file of expected results is about: NAME.asm, then NAME.2.asm and so on.
fn sources_of(expected: &Path) -> Result<Vec<PathBuf>, String> {
    let beside = match expected.strip_prefix(project("tests/examples")) {
        Ok(example) => project("examples").join(example),
        Err(_) => expected.to_owned(),
    };
    let files: Vec<PathBuf> =
        fs::read_dir(beside.parent().unwrap()).unwrap().map(|entry| entry.unwrap().path()).collect();
    let stem = beside.file_stem().unwrap().to_string_lossy();
    let named =
        |stem: String| files.iter().find(|file| is_source(file) && file.file_stem().unwrap() == &*stem).cloned();
    let main = named(stem.to_string()).ok_or("the case has no source file")?;
    Ok(std::iter::once(main).chain((2..=9).filter_map(|number| named(format!("{stem}.{number}")))).collect())
}

/// The command for sources in one folder. It starts there, so that messages give bare names.
fn command_for(subcommand: Option<&str>, sources: &[PathBuf]) -> Command {
    let mut command = common::ea86(sources[0].parent().unwrap());
    command.args(subcommand).args(sources.iter().map(|source| source.file_name().unwrap()));
    command
}

/// Copies the sources, and the files beside them that they may include, to a scratch folder.
fn copied(sources: &[PathBuf], scratch: &Folder) -> Vec<PathBuf> {
    let folder = sources[0].parent().unwrap();
    for file in common::files_under(folder) {
        scratch.put(&common::relative_name(&file, folder), fs::read(&file).unwrap());
    }
    sources.iter().map(|source| scratch.root().join(source.file_name().unwrap())).collect()
}
