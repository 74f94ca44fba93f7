//! TASM's and TLINK's own command lines, so that a course's instructions work with only the name changed.
//!
//! Their switches start with `/`, as an absolute path does. A word is a switch only if no such file exists and all of
//! it reads as switches. Switches are taken out before clap sees the line, and applied to what clap made of the rest.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use ea86::NameCase;

use super::arguments::{self, Arguments, Build};
use super::{Failure, Result, disk};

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
    IncludeFolder(PathBuf),
    NoWarnings,
    Quiet,
    Help,
    /// About object files, debuggers or the memory of DOS.
    Idle,
    /// Would change the program, in a way that ea86 does not offer. Holds the switch and the advice.
    Unsupported(String, &'static str),
}

/// What only a TASM switch can ask for.
pub struct Extras {
    pub case: Option<NameCase>,
    pub symbol_table: bool,
    /// The program's name, without the extension that its format will give it.
    pub output_stem: Option<PathBuf>,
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
    let (file, mut rest) = word.split_once('/')?;
    if disk::has_source_extension(Path::new(word)) {
        return None;
    }
    let mut switches = Vec::new();
    while !rest.is_empty() {
        // A folder may have slashes of its own.
        let is_last = rest.starts_with(['i', 'I']);
        let (body, next) = rest.split_once('/').filter(|_| !is_last).unwrap_or((rest, ""));
        switches.push(switch(body)?);
        rest = next;
    }
    let is_source =
        |file: &str| disk::source_named(Path::new(file.split([',', ';', '+']).next().unwrap_or(file))).is_file();
    (!switches.is_empty() && (file.is_empty() || is_source(file)))
        .then(|| (Some(file).filter(|file| !file.is_empty()), switches))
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
        "w" | "w1" | "w2" | "z" | "zi" | "zd" | "zn" | "v" | "x" | "3" | "s" | "r" | "p" | "q" | "os" | "k" | "tdc"
        | "tde" => Switch::Idle,
        "a" => unsupported("put the directive .ALPHA at the top of the source"),
        "e" => unsupported("ea86 writes only real floating-point instructions"),
        _ if number_after("m").is_some() => Switch::Passes { only_one: number_after("m") == Some(1) },
        _ if number_after("kh").is_some() || lower.starts_with("w+") || lower.starts_with("w-") => Switch::Idle,
        _ if number_after("mv").is_some() => unsupported("in ea86 every character of a name counts"),
        _ if number_after("ut").or(number_after("um")).is_some() => unsupported("choose the assembler with --dialect"),
        _ => match (lower.get(..1)?, body.get(1..).filter(|value| !value.is_empty())?) {
            ("d", text) => arguments::definition(text).map(|(name, value)| Switch::Define(name, value)).ok()?,
            ("i", folder) => Switch::IncludeFolder(folder.replace('\\', "/").into()),
            ("j", _) => unsupported("put that directive at the top of the source"),
            _ => return None,
        },
    })
}

pub fn apply(switches: &[Switch], build: &mut Build) -> Result<Extras> {
    let mut extras = Extras { case: None, symbol_table: true, output_stem: None };
    for switch in switches {
        match switch {
            Switch::Listing => build.list = true,
            Switch::ListingAll => build.listing_all = true,
            Switch::CrossReference => build.cross_reference = true,
            Switch::NoSymbolTable => extras.symbol_table = false,
            Switch::Passes { only_one } => build.one_pass = *only_one,
            Switch::Case(case) => extras.case = Some(*case),
            Switch::Define(name, value) => build.defines.push((name.clone(), value.clone())),
            Switch::IncludeFolder(folder) => build.include_folders.push(folder.clone()),
            Switch::NoWarnings => build.allowed.extend(arguments::warning_names().map(String::from)),
            Switch::Quiet => build.quiet = true,
            Switch::Help | Switch::Idle => {}
            Switch::Unsupported(switch, advice) => return Err(Failure(format!("{switch} is not supported: {advice}"))),
        }
    }
    read_fields(build, &mut extras);
    Ok(extras)
}

/// Reads `source+source,object,listing,xref;`. An empty field asks for that file under the source's name.
fn read_fields(build: &mut Build, extras: &mut Extras) {
    let has_marks = |file: &PathBuf| {
        file.to_str().is_some_and(|text| text.contains([',', ';', '+'])) && !disk::source_named(file).exists()
    };
    let Some(first) = build.files.iter().position(has_marks) else { return };
    let words: Vec<_> = build.files.drain(first..).map(|word| word.to_string_lossy().into_owned()).collect();
    // Words are joined by a byte that no name has, so that a space in a name survives.
    let line = words.join("\0");
    let mut fields = line.trim_end_matches([';', '\0']).split(',').map(|field| field.trim_matches('\0'));
    let sources = fields.next().unwrap_or_default().split(['+', '\0']).filter(|name| !name.is_empty());
    build.files.extend(sources.map(PathBuf::from));

    let mut next_wanted = || fields.next().filter(|field| !field.eq_ignore_ascii_case("nul")).map(Path::new);
    if let Some(object) = next_wanted().filter(|name| name.file_name().is_some()) {
        match object.extension().and_then(|extension| arguments::value_named(&arguments::FORMATS, extension.to_str()?))
        {
            Some(_) => build.output = build.output.take().or(Some(object.to_owned())),
            None => extras.output_stem = Some(object.to_owned()),
        }
    }
    match next_wanted() {
        Some(name) if name.extension().is_some() => build.listing = Some(Some(name.to_owned())),
        Some(name) if name.file_name().is_some() => build.listing = Some(Some(name.with_extension("lst"))),
        Some(_) => build.list = true,
        None => {}
    }
    build.cross_reference |= next_wanted().is_some() && (build.list || build.listing.is_some());
}
