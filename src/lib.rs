//! An 8086/386 assembler for TASM, MASM, emu8086, A86 and NASM source.

mod assembly;
mod detection;
mod diagnostic;
mod dialect;
mod lex;
mod limits;
mod link;
mod options;
mod pass;
mod pipeline;
mod program;
mod report;
mod source;
mod value;
mod x86;

pub use assembly::{Assembly, ReadError, assemble};
pub use diagnostic::Severity;
pub use options::{Dialect, ListingOptions, NameCase, Options};
pub use program::Format;
pub use report::explain::{AddressTable, Bits, Explanation, explain, table};
pub use report::messages::{Fix, Message, MessageStyle, Note};
pub use source::{CodePage, Files, MemoryFiles};
