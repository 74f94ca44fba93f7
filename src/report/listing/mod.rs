//! The listing: each line of a module beside its offset and its bytes, then its symbols, in the form that TASM gives.
//!
//! The front end has left the lines as it read them, and the record has what was emitted. This joins the two. The
//! bytes are spelled by [`bytes`], a line is laid out by [`body`], and [`pages`] wraps the fields and turns the pages.
//! Nothing here knows which dialect was read.

mod body;
mod bytes;
mod digits;
mod pages;
mod remarks;
mod symbols;

use crate::options::{ListingOptions, Options};
use crate::pipeline::Build;
use crate::program::listed::{LineFinder, Listed, Table};
use crate::source::Sources;
use pages::Pages;

/// What a module's listing is made from.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    pub build: &'a Build,
    pub sources: &'a Sources,
    pub listed: &'a Listed,
    /// What stood in the file before its text.
    pub mark: &'a [u8],
}

pub fn write(module: Module, options: &Options, wanted: &ListingOptions) -> Vec<u8> {
    let Module { sources, listed, .. } = module;
    let finder = std::cell::LazyCell::new(|| LineFinder::new(listed, sources));
    let name = sources.path(sources.written_at(listed.file).0).to_string_lossy();
    let mut pages = Pages::new(&name, options.unix_time, listed.file.len() + 48 * listed.lines.len());
    let mut remarks = remarks::Remarks::new(module, options, |span| finder.find(span));
    let numbers = body::write(module, &mut remarks, &mut pages);
    if wanted.symbols && listed.table != Table::None {
        let references = wanted.cross_reference.then(|| symbols::References::new(listed, &finder, &numbers));
        symbols::write(module, references.as_ref(), &mut pages);
    }
    remarks.summarise(&mut pages);
    pages.finish()
}
