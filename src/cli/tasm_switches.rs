//! TASM's and TLINK's own command lines, so that a course's instructions work with only the name changed.
//!
//! Their switches start with `/`, as an absolute path does. A word is a switch only if no such file exists and all of
//! it reads as switches. Switches are taken out before clap sees the line, and applied to what clap made of the rest.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use ea86::{Format, NameCase};

use super::arguments::{self, Arguments, Build};
use super::{Failure, Result, disk, tasm_fields};

pub enum Switch {
    Listing,
    ListingAll,
    CrossReference,
    NoSymbolTable,
    Passes {
        only_one: bool,
    },
    Case(NameCase),
    Define(String, Option<String>),
    Format(Format),
    IncludeFolders(Vec<PathBuf>),
    NoWarnings,
    Quiet,
    Help,
    /// About object files, debuggers or the memory of DOS.
    Idle,
    /// Would change the program, in a way that ea86 does not offer. Holds the switch and the advice.
    Unsupported(String, &'static str),
}

/// Splits a command line into the words for clap and the switches.
pub fn separate(line: impl Iterator<Item = OsString>) -> (Vec<OsString>, Vec<Switch>) {
    let (mut words, mut switches) = (Vec::<OsString>::new(), Vec::new());
    for word in line {
        let found = word.to_str().filter(|_| !words.is_empty()).and_then(switches_in);
        match found.filter(|_| is_free_standing(&word, &words)) {
            Some((file, found)) => {
                words.extend(file.map(OsString::from));
                words.extend(found.iter().any(|switch| matches!(switch, Switch::Help)).then(|| "--help".into()));
                switches.extend(found);
            }
            None => words.push(word),
        }
    }
    (words, switches)
}

/// Whether a word is neither a file that exists, nor the value of the option before it, nor part of an instruction.
fn is_free_standing(word: &OsStr, before: &[OsString]) -> bool {
    let is_file = Path::new(word).exists() || disk::source_named(Path::new(word)).exists();
    let is_literal = before.iter().any(|word| word == "--") || before.get(1).is_some_and(|word| word == "explain");
    let previous = before.last().and_then(|word| word.to_str()).unwrap_or_default();
    let takes_value = |option: &clap::Arg| {
        let is_named = match previous.strip_prefix("--") {
            Some(long) => option.get_long() == Some(long),
            None => {
                previous.starts_with('-')
                    && option
                        .get_short()
                        .is_some_and(|short| previous[1..].trim_start_matches(['l', 'q']).chars().eq([short]))
            }
        };
        is_named && option.get_action().takes_values() && !option.is_require_equals_set()
    };
    !is_file && !is_literal && !Arguments::command().get_arguments().any(takes_value)
}

/// The switches in a word such as `/zi/l`, `-la` or `prog/l`, and the file that they are joined to.
fn switches_in(word: &str) -> Option<(Option<&str>, Vec<Switch>)> {
    // TASM takes `-` for `/`. Most single letters are ea86's own options, and stay so.
    if let Some(body) = word.strip_prefix('-') {
        let is_tasms = body == "la" || body.starts_with(['c', 'd', 'i', 'm', 'n', 't', 'w', 'z']);
        return Some((None, vec![switch(body).filter(|_| is_tasms && !body.starts_with("dialect"))?]));
    }
    if disk::has_source_extension(Path::new(word)) {
        return None;
    }
    let (file, mut rest) = word.trim_end_matches(';').split_once('/')?;
    let mut switches = Vec::new();
    while !rest.is_empty() {
        // A folder may have slashes of its own.
        let is_last = rest.starts_with(['i', 'I']);
        let (body, next) = rest.split_once('/').filter(|_| !is_last).unwrap_or((rest, ""));
        switches.push(switch(body)?);
        rest = next;
    }
    let file = Some(file).filter(|file| !file.is_empty());
    let is_source = |file: &str| disk::source_named(Path::new(tasm_fields::first_name(file))).is_file();
    (!switches.is_empty() && file.is_none_or(is_source)).then_some((file, switches))
}

fn switch(body: &str) -> Option<Switch> {
    let lower = body.to_ascii_lowercase();
    let number_after = |letters: &str| lower.strip_prefix(letters)?.parse::<u32>().ok();
    let unsupported = |advice| Switch::Unsupported(format!("/{body}"), advice);
    Some(match lower.as_str() {
        "l" => Switch::Listing,
        "la" => Switch::ListingAll,
        "c" => Switch::CrossReference,
        "n" => Switch::NoSymbolTable,
        "ml" => Switch::Case(NameCase::Kept),
        "mx" => Switch::Case(NameCase::KeptInPublics),
        "mu" => Switch::Case(NameCase::Ignored),
        "m" => Switch::Passes { only_one: false },
        "w0" => Switch::NoWarnings,
        "t" => Switch::Quiet,
        "h" | "?" => Switch::Help,
        "tdc" => Switch::Format(Format::Com),
        "tde" => Switch::Format(Format::Exe),
        "w" | "w1" | "w2" | "z" | "zi" | "zd" | "zn" | "s" | "r" | "p" | "q" | "o" | "os" => Switch::Idle,
        "v" | "x" | "3" | "k" | "yx" | "ye" => Switch::Idle,
        "a" => unsupported("put the directive .ALPHA at the top of the source"),
        "e" => unsupported("ea86 writes only real floating-point instructions"),
        _ if number_after("m").is_some() => Switch::Passes { only_one: number_after("m") <= Some(1) },
        _ if number_after("kh").is_some() || lower.starts_with("w+") || lower.starts_with("w-") => Switch::Idle,
        _ if number_after("mv").is_some() => unsupported("in ea86 every character of a name counts"),
        _ if number_after("ut").or(number_after("um")).is_some() => unsupported("choose the assembler with --dialect"),
        _ => match (lower.get(..1)?, body.get(1..).filter(|value| !value.is_empty())?) {
            ("d", text) => arguments::definition(text).map(|(name, value)| Switch::Define(name, value)).ok()?,
            ("i", folders) => Switch::IncludeFolders(folders.split(';').map(tasm_fields::dos_path).collect()),
            ("j", _) => unsupported("put that directive at the top of the source"),
            _ => return None,
        },
    })
}

/// Puts the switches, and the fields among the file names, into the arguments.
pub fn apply(switches: &[Switch], build: &mut Build) -> Result<()> {
    for switch in switches {
        match switch {
            Switch::Listing => build.list = true,
            Switch::ListingAll => build.listing_all = true,
            Switch::NoSymbolTable => build.no_symbol_table = true,
            Switch::Passes { only_one } => build.one_pass = *only_one,
            Switch::Case(case) => build.case = *case,
            Switch::Format(format) => build.format = Some(*format),
            Switch::Define(name, value) => build.defines.push((name.clone(), value.clone())),
            Switch::IncludeFolders(folders) => build.include_folders.extend_from_slice(folders),
            Switch::NoWarnings => build.allowed.extend(arguments::warning_names().map(String::from)),
            Switch::Quiet => build.quiet = true,
            Switch::CrossReference | Switch::Help | Switch::Idle => {}
            Switch::Unsupported(switch, advice) => return Err(Failure(format!("{switch} is not supported: {advice}"))),
        }
    }
    tasm_fields::apply(build);
    // Unlike --cross-reference, /c does not ask for a listing: it adds to one.
    build.cross_reference |=
        build.wants_listing() && switches.iter().any(|switch| matches!(switch, Switch::CrossReference));
    Ok(())
}
