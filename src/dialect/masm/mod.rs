//! The front end for TASM (in both its modes), MASM and emu8086.
//!
//! A line comes from a file or a macro ([`text`]), is taken apart ([`statement`], [`syntax`]), and its operands are
//! worked out ([`expression`]). Then it either declares something ([`declare`]) or is an instruction ([`code`]). All of
//! these are methods of one [`Reader`], which holds what the assembler knows at the current line.
//!
//! The three assemblers are [profiles](Profile) of this one reader.

mod code;
mod declare;
mod expression;
mod listing;
mod names;
mod profile;
mod reader;
mod statement;
mod symbols;
mod syntax;
mod text;

pub use profile::Profile;
use reader::{Lessons, Reader};
use syntax::Word;
pub use syntax::is_reserved_by_masm_alone;

use super::{FrontEnd, Input};
use crate::diagnostic::Diagnostics;
use crate::lex::Names;
use crate::program::Program;
use crate::source::Sources;

pub struct Masm {
    profile: &'static Profile,
    names: Names<Word>,
    /// What the last reading found out about each module.
    lessons: Vec<Lessons>,
}

impl Masm {
    pub fn new(profile: &'static Profile) -> Masm {
        Masm { profile, names: Names::default(), lessons: Vec::new() }
    }
}

impl FrontEnd for Masm {
    fn read(&mut self, input: Input, sources: &mut Sources, program: &mut Program, diagnostics: &mut Diagnostics) {
        self.profile.prepare(program);
        let earlier = std::mem::take(&mut self.lessons);
        for module in 0..input.modules.len() {
            let shared = reader::Shared { input, sources, program, diagnostics, names: &mut self.names };
            self.lessons.push(Reader::new(self.profile, shared, module, earlier.get(module)).read_module());
        }
    }
}
