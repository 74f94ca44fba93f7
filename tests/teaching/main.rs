//! The reports that teach: explanations, the tables of addresses, the story of the passes and the web page.

#[path = "../common/mod.rs"]
mod common;
mod explain;
mod page;
mod passes;

use std::path::PathBuf;

use ea86::{Assembly, MemoryFiles, Options};

/// Builds modules, given as names and texts, with the record that the reports need. Includes have no `.asm`.
fn recorded(sources: &[(&str, &str)]) -> Assembly {
    let mut files = MemoryFiles::new();
    sources.iter().for_each(|(name, text)| files.insert(name, *text));
    let modules = sources.iter().filter(|(name, _)| !name.ends_with(".inc")).map(|(name, _)| PathBuf::from(name));
    let mut options = Options::default();
    options.record = true;
    ea86::assemble(&modules.collect::<Vec<_>>(), &files, &options).unwrap()
}

/// Asserts that a report has these phrases in this order, however its lines are wrapped and padded.
#[track_caller]
fn assert_tells(report: &str, phrases: &[&str]) {
    let flowing = report.split_whitespace().collect::<Vec<_>>().join(" ");
    phrases.iter().fold(flowing.as_str(), |rest, phrase| {
        rest.split_once(phrase).unwrap_or_else(|| panic!("`{phrase}` is not in its place in:\n{report}")).1
    });
}
