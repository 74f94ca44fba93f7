//! An 8086/386 assembler for TASM, MASM, emu8086, A86 and NASM source.
//!
//! The library does no I/O and prints nothing. [`assemble`] gets its sources through [`Files`], and gives an
//! [`Assembly`]: the program and the [`Message`]s. [`explain`] tells how one instruction is encoded.
//!
//! # Assembling from memory
//!
//! ```
//! use ea86::{Dialect, Format, MemoryFiles, Options};
//!
//! let mut files = MemoryFiles::new();
//! files.insert("exit.asm", ".model tiny\n.code\norg 100h\nstart: mov ax, 4C00h\nint 21h\nend start");
//! let assembly = ea86::assemble(&["exit.asm".into()], &files, &Options::default())?;
//!
//! assert_eq!(assembly.dialect(), Dialect::Tasm);
//! assert_eq!(assembly.format(), Some(Format::Com));
//! assert_eq!(assembly.image(), Some(&[0xB8, 0x00, 0x4C, 0xCD, 0x21][..]));
//! # Ok::<(), ea86::ReadError>(())
//! ```
//!
//! # Reading the messages
//!
//! A faulty source is not an `Err`. It has messages, and no image.
//!
//! ```
//! use ea86::{Dialect, MemoryFiles, MessageStyle, Options, Severity};
//!
//! let mut files = MemoryFiles::new();
//! files.insert("slip.asm", "org 100h\njmp nowhere");
//! let mut options = Options::default();
//! options.dialect = Some(Dialect::Nasm);
//! let assembly = ea86::assemble(&["slip.asm".into()], &files, &options)?;
//!
//! assert_eq!(assembly.image(), None);
//! let message = &assembly.messages()[0];
//! assert_eq!((message.severity, message.name, message.line), (Severity::Error, "undefined-symbol", 2));
//! eprint!("{}", message.render(MessageStyle::Human));
//! # Ok::<(), ea86::ReadError>(())
//! ```
//!
//! # Explaining an instruction
//!
//! ```
//! let explanation = ea86::explain("mov ax, [bp]", None, ea86::Bits::Sixteen).expect("it is valid");
//! assert_eq!(explanation.bytes(), [0x8B, 0x46, 0x00]);
//! print!("{}", explanation.text(false));
//! ```

#![warn(missing_docs)]

mod assembly;
mod clock;
mod detection;
mod diagnostic;
mod dialect;
mod growth;
mod lex;
mod limits;
mod link;
mod lint;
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
