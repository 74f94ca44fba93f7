//! What the caller can choose about a build.

use std::path::PathBuf;

use crate::program::Format;
use crate::source::CodePage;

/// The assembler that a source was written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Borland's Turbo Assembler, in MASM mode or Ideal mode.
    Tasm,
    /// Microsoft's Macro Assembler, 5 or 6.
    Masm,
    /// The assembler of the emu8086 emulator.
    Emu8086,
    /// A86 and A386.
    A86,
    /// The Netwide Assembler, for flat binaries.
    Nasm,
}

impl Dialect {
    /// The assembler's name, as its makers write it.
    pub fn name(self) -> &'static str {
        match self {
            Dialect::Tasm => "TASM",
            Dialect::Masm => "MASM",
            Dialect::Emu8086 => "emu8086",
            Dialect::A86 => "A86",
            Dialect::Nasm => "NASM",
        }
    }
}

/// Whether letter case tells names apart, in the dialects where that is a choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameCase {
    /// `Total` and `TOTAL` are one name.
    #[default]
    Ignored,
    /// They are one name within a module, and two names to the linker (TASM's `/mx`).
    KeptInPublics,
    /// They are two names (TASM's `/ml`).
    Kept,
}

/// How to build. Start from [`Options::default`], and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The kind of file to make. With none, it follows from the program.
    pub format: Option<Format>,
    /// The dialect to read. With none, it is told from the file's name and text.
    pub dialect: Option<Dialect>,
    /// Gives the bytes of TASM without `/m`, which pads forward references with NOPs.
    pub one_pass: bool,
    /// Where else to look for include files.
    pub include_folders: Vec<PathBuf>,
    /// Names to define before the first line, each with its value if it has one.
    pub defines: Vec<(String, Option<String>)>,
    /// Whether letter case tells names apart.
    pub case: NameCase,
    /// The DOS code page to convert UTF-8 strings to.
    pub code_page: Option<CodePage>,
    /// The names of warnings to leave out.
    pub allowed: Vec<String>,
    /// Whether a warning fails the build.
    pub deny_warnings: bool,
    /// Keeps what [`Assembly::html`](crate::Assembly::html) and [`Assembly::passes`](crate::Assembly::passes) need.
    pub record: bool,
    /// The time for `??date` and for the headings of a listing, in seconds since 1970.
    pub unix_time: i64,
    /// Asks for a listing of each module.
    pub listing: Option<ListingOptions>,
}

/// What goes into a listing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ListingOptions {
    /// Lists every line, generated code included, whatever the source asks (TASM's `/la`).
    pub all: bool,
    /// Adds the lines that use each symbol (TASM's `/c`).
    pub cross_reference: bool,
    /// Whether the symbol table follows the source.
    pub symbols: bool,
}

impl Default for ListingOptions {
    fn default() -> ListingOptions {
        ListingOptions { all: false, cross_reference: false, symbols: true }
    }
}
