//! The front ends. Each reads one family of source text and writes it into a [`Program`].
//!
//! All that makes a dialect what it is (its macros, its directives, what a bare name means) stays in its folder. What
//! comes out is the same for all: typed instructions, data, and the policies that say which encodings to prefer.

mod a86;
mod common;
mod masm;
mod nasm;

pub use masm::is_reserved_by_masm_alone;
use masm::{Masm, Profile};

use crate::diagnostic::Diagnostics;
use crate::options::{Dialect, Options};
use crate::program::Program;
use crate::source::{Finder, Sources, Span};
use crate::x86::Width;

/// What there is to read.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// The text of each file on the command line. There is at least one.
    pub modules: &'a [Span],
    pub options: &'a Options,
    pub finder: &'a Finder<'a>,
    /// Set when the text is one instruction to be explained. It needs no frame around it: it stands in code of this
    /// width, on the newest processor.
    pub lone_instruction: Option<Width>,
}

/// One value serves a whole build. If the source has to be read again it is called again, with an empty program, and
/// may use what it learnt the time before: see [`Program::recall`].
pub trait FrontEnd {
    fn read(&mut self, input: Input, sources: &mut Sources, program: &mut Program, diagnostics: &mut Diagnostics);
}

pub fn front_end(dialect: Dialect) -> Box<dyn FrontEnd> {
    match dialect {
        Dialect::Tasm => Box::new(Masm::new(&Profile::TASM)),
        Dialect::Masm => Box::new(Masm::new(&Profile::MASM)),
        Dialect::Emu8086 => Box::new(Masm::new(&Profile::EMU8086)),
        Dialect::A86 => Box::new(a86::A86),
        Dialect::Nasm => Box::new(nasm::Nasm::default()),
    }
}
