//! The library's front door: files in, a finished [`Assembly`] out.

use std::path::PathBuf;
use std::{fmt, io};

use crate::diagnostic::{Diagnostics, Severity};
use crate::dialect::Input;
use crate::options::{Dialect, Options};
use crate::pipeline::Build;
use crate::program::Format;
use crate::report::account::Account;
use crate::report::messages::{self, Message};
use crate::report::{html, listing, passes};
use crate::source::{Files, Finder, Sources, Span, not_assembly, prepare};
use crate::{detection, limits, lint};

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// A file that was named to [`assemble`] and could not be read.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// The file, as it was named.
    pub path: PathBuf,
    /// What went wrong.
    pub error: io::Error,
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "cannot read {}: {}", self.path.display(), self.error)
    }
}

impl std::error::Error for ReadError {}

/// The outcome of a build: the program if there were no errors, and the messages in any case.
pub struct Assembly {
    options: Options,
    sources: Sources,
    modules: Vec<Span>,
    /// For each, the byte-order mark that was taken off it, which belongs to its first line in a listing.
    marks: Vec<&'static [u8]>,
    /// There is none if a file is not assembly source at all.
    build: Option<Build>,
    messages: Vec<Message>,
}

/// Assembles and links the files at `paths`, which `files` supplies, as it does any that they include.
///
/// Faults in the source are not an `Err`: they are among the [messages](Assembly::messages).
pub fn assemble(paths: &[PathBuf], files: &dyn Files, options: &Options) -> Result<Assembly, ReadError> {
    let mut sources = Sources::default();
    let (modules, marks) = read_modules(paths, files, &mut sources)?;
    let mut refusals = Diagnostics::default();
    modules.iter().filter_map(|&module| not_assembly(&sources, module)).for_each(|problem| refusals.push(problem));
    let finder = Finder { files, folders: &options.include_folders };
    let input = Input { modules: &modules, options, finder: &finder, lone_instruction: None };
    let mut build = (refusals.error_count() == 0).then(|| detection::build(input, &mut sources));
    build.iter_mut().for_each(|build| lint::check(build, options.format, &sources));
    let mut messages = messages::resolve(build.as_ref().map_or(&refusals, |build| &build.diagnostics), &sources);
    messages.retain(|message| {
        message.severity == Severity::Error || !options.allowed.iter().any(|name| name == message.name)
    });
    Ok(Assembly { options: options.clone(), sources, modules, marks, build, messages })
}

fn read_modules(
    paths: &[PathBuf],
    files: &dyn Files,
    sources: &mut Sources,
) -> Result<(Vec<Span>, Vec<&'static [u8]>), ReadError> {
    if paths.is_empty() {
        return Err(ReadError { path: PathBuf::new(), error: io::Error::other("no source file was named") });
    }
    let modules = paths.iter().map(|path| {
        let too_large = |_| io::Error::other(format!("it passes the limit of {} bytes of source", limits::SOURCE_TEXT));
        let added = files.read(path).and_then(|bytes| {
            let mark = if bytes.starts_with(UTF8_MARK) { UTF8_MARK } else { &[] };
            Ok((sources.add_file(path, prepare(bytes)).map_err(too_large)?, mark))
        });
        added.map_err(|error| ReadError { path: path.clone(), error })
    });
    modules.collect()
}

impl Assembly {
    /// The bytes of the .COM, .EXE or .BIN file, if the build succeeded.
    pub fn image(&self) -> Option<&[u8]> {
        let is_denied = self.options.deny_warnings && !self.messages.is_empty();
        Some(&self.build.as_ref()?.executable.as_ref().filter(|_| !is_denied)?.bytes)
    }

    /// Which kind of file the image is.
    pub fn format(&self) -> Option<Format> {
        Some(self.build.as_ref()?.executable.as_ref()?.format)
    }

    /// The dialect that the source was read as.
    pub fn dialect(&self) -> Dialect {
        self.build.as_ref().map(|build| build.dialect).or(self.options.dialect).unwrap_or(Dialect::Tasm)
    }

    /// The errors and warnings.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// Each module's path and its listing, if [`Options::listing`] asked for them.
    pub fn listings(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let (Some(build), Some(wanted)) = (&self.build, &self.options.listing) else { return Vec::new() };
        let listings = build.program.listed.iter().zip(&self.marks).map(|(listed, mark)| {
            let path = self.sources.path(self.sources.written_at(listed.file).0);
            (
                path.to_owned(),
                listing::write(listing::Module { build, sources: &self.sources, listed, mark }, &self.options, wanted),
            )
        });
        listings.collect()
    }

    /// A web page that shows the source beside its bytes. It needs [`Options::record`].
    pub fn html(&self) -> Option<String> {
        html::page(&self.account()?, &self.messages)
    }

    /// What the passes and the linker did, as text. It needs [`Options::record`].
    pub fn passes(&self) -> Option<String> {
        Some(passes::text(&self.account()?))
    }

    fn account(&self) -> Option<Account<'_>> {
        let build = self.build.as_ref().filter(|_| self.options.record)?;
        Some(Account::new(build, &self.sources, &self.modules))
    }
}
