//! Source files as bytes.
//!
//! Files come in through the [`Files`] trait and are kept, undecoded, in [`Sources`]. Everything later refers to them
//! by [`Span`].

mod code_page;
mod decode;
mod files;
mod finder;
mod foreign;
mod prepare;
mod sources;
mod span;
mod stray;
mod written;

pub use code_page::{CodePage, string_bytes};
pub use decode::Charset;
pub use files::{Files, MemoryFiles};
pub use finder::Finder;
pub use foreign::foreign_program;
pub use prepare::{CTRL_Z, not_assembly, prepare};
pub use sources::{FileId, NewLine, Origin, Overflow, Sources};
pub use span::Span;
pub use stray::stray_character;
pub use written::{as_written, statement};
