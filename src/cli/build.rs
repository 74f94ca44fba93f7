//! One build: turns the arguments into the library's options, assembles, and writes what was asked for.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use ea86::{Assembly, ListingOptions, Options, Severity};

use super::arguments::{self, Build, DIALECTS, FORMATS, MessageFormat};
use super::console::{self, Console};
use super::disk::{self, Disk};
use super::output::{self, Output};
use super::tasm_switches::{self, Switch};
use super::{Failure, Result, Status, advice};

pub struct Job {
    /// Never empty.
    sources: Vec<PathBuf>,
    options: Options,
    output: Option<PathBuf>,
    output_stem: Option<PathBuf>,
    first_listing: Option<PathBuf>,
    html: Option<PathBuf>,
    show_passes: bool,
}

impl Job {
    pub fn new(mut build: Build, switches: &[Switch], console: &mut Console) -> Result<Job> {
        console.format = build.message_format;
        tasm_switches::apply(switches, &mut build)?;
        console.quiet = build.quiet;
        advice::check_names(&build)?;

        let mut options = Options::default();
        if build.wants_listing() {
            let mut listing = ListingOptions::default();
            listing.all = build.listing_all;
            listing.cross_reference = build.cross_reference;
            listing.symbols = !build.no_symbol_table;
            options.listing = Some(listing);
        }
        options.format = build.format.or_else(|| arguments::format_named_by(build.output.as_ref()?));
        options.unix_time = unix_time()?;
        options.dialect = build.dialect;
        options.one_pass = build.one_pass;
        options.include_folders = build.include_folders;
        options.defines = build.defines;
        options.case = build.case;
        options.code_page = build.codepage;
        options.allowed = build.allowed;
        options.deny_warnings = build.deny_warnings;
        options.record = build.html.is_some() || build.show_passes;

        let mut sources: Vec<PathBuf> = build.files.iter().map(|file| disk::source_named(file)).collect();
        // `prog.asm prog.obj` names one source twice.
        sources.dedup();
        Ok(Job {
            sources,
            options,
            output: build.output,
            output_stem: build.output_stem,
            first_listing: build.listing.flatten(),
            html: build.html,
            show_passes: build.show_passes,
        })
    }

    /// A listing lies beside its source, unless the first one has been sent to a folder: the sources' may be read-only.
    fn listing_path(&self, source: &Path) -> PathBuf {
        let beside = source.with_extension("lst");
        let first = self.first_listing.as_deref().filter(|it| !it.starts_with("/dev") && !disk::is_open_stream(it));
        let folder = first.and_then(Path::parent).filter(|folder| !folder.as_os_str().is_empty());
        folder.zip(beside.file_name()).map_or_else(|| beside.clone(), |(folder, name)| folder.join(name))
    }

    pub fn first_source(&self) -> &Path {
        &self.sources[0]
    }

    pub fn build(&self, console: &Console) -> Result<Status> {
        let assembly = self.assemble(true, console)?;
        Ok(if assembly.image().is_some() { Status::Done } else { Status::SourceErrors })
    }

    /// Assembles, prints the messages and writes the outputs. Without `keep_program`, only `-o` writes the program.
    ///
    /// The result is never dropped: the system takes the memory back faster than it can be freed piece by piece.
    pub fn assemble(&self, keep_program: bool, console: &Console) -> Result<ManuallyDrop<Assembly>> {
        let disk = Disk::default();
        let assembly = ManuallyDrop::new(ea86::assemble(&self.sources, &disk, &self.options).map_err(advice::unread)?);
        console.messages(assembly.messages());

        let beside = self.output_stem.as_deref().unwrap_or(self.first_source());
        let default_path = assembly.format().map(|format| beside.with_extension(arguments::name_of(&FORMATS, &format)));
        let program_path = self.output.clone().or(default_path.filter(|_| keep_program));
        let listings = if self.options.listing.is_some() { assembly.listings() } else { Vec::new() };
        let page = self.html.clone().and_then(|path| Some((path, assembly.html()?)));

        let mut outputs = Vec::new();
        for (index, (source, bytes)) in listings.iter().enumerate() {
            let named = self.first_listing.clone().filter(|_| index == 0);
            outputs.push(Output { path: named.unwrap_or_else(|| self.listing_path(source)), bytes });
        }
        outputs.extend(page.iter().map(|(path, page)| Output { path: path.clone(), bytes: page.as_bytes() }));
        outputs.extend(program_path.clone().zip(assembly.image()).map(|(path, bytes)| Output { path, bytes }));
        output::write_all(&outputs, &disk.paths_read())?;
        if let Some(story) = self.show_passes.then(|| assembly.passes()).flatten() {
            console::print(story.as_bytes())?;
        }
        if assembly.image().is_some() || console.format == MessageFormat::Human {
            console.closing_line(&closing_line(&assembly, program_path.as_deref().unwrap_or(self.first_source())));
        }
        Ok(assembly)
    }
}

fn closing_line(assembly: &Assembly, program: &Path) -> String {
    let dialect = arguments::name_of(&DIALECTS, &assembly.dialect());
    let counted = |count: usize, thing: &str| format!("{count} {thing}{}", if count == 1 { "" } else { "s" });
    if let Some(image) = assembly.image() {
        return format!("{}: {} (dialect {dialect})", program.display(), counted(image.len(), "byte"));
    }
    let is_error = |message: &&ea86::Message| {
        message.severity == Severity::Error && !message.is_consequence && message.name != "too-many-errors"
    };
    match assembly.messages().iter().filter(is_error).count() {
        0 => format!("no program was written: --deny-warnings is set (dialect {dialect})"),
        errors => format!("no program was written: {} (dialect {dialect})", counted(errors, "error")),
    }
}

fn unix_time() -> Result<i64> {
    match std::env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty()) {
        Some(text) => text
            .to_str()
            .and_then(|text| text.parse().ok())
            .ok_or_else(|| Failure(format!("SOURCE_DATE_EPOCH must be a number of seconds, not `{}`", text.display()))),
        None => Ok(SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs() as i64)),
    }
}
