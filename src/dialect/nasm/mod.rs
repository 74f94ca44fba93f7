//! NASM source, for flat binaries.
//!
//! A line comes out of the [preprocessor](preprocess), is parsed by `grammar/nasm.lalrpop`, and is carried out at once.
//! Most lines hold no macro, and go straight from the lexer to the parser.
//!
//! NASM itself reads the source again and again until its labels stop moving. Here a name from further down is given a
//! stand-in, and the few statements whose size depends on one [wait](waiting) for the end of the source.

mod address;
mod data;
mod directive;
mod evaluate;
mod instruction;
mod keyword;
mod label_as_number;
mod literal;
mod placement;
mod preprocess;
mod section;
mod slip;
mod statement;
mod structure;
mod sum;
mod symbols;
mod syntax;
mod terminal;
mod waiting;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/nasm.rs"
);

use rustc_hash::FxHashMap;

use super::common::{Lister, Repeats};
use super::{FrontEnd, Input};
use crate::diagnostic::{Diagnostics, Problem, codes};
use crate::lex::{self, Names};
use crate::program::{JumpSizing, Program};
use crate::source::{Sources, Span};
use crate::value::Value;
use crate::x86::{Cpu, Mode, Policy, Width};
use keyword::Keyword;

const SPELLING: lex::Spelling = lex::Spelling { dotted_names: true };

/// What lasts from one reading of the source to the next.
#[derive(Default)]
pub struct Nasm {
    names: Names<Keyword>,
    earlier_symbols: symbols::Symbols,
    /// The files that INCBIN has asked for, by the name that it gave.
    binaries: FxHashMap<Vec<u8>, Vec<u8>>,
}

/// One reading of the source.
struct Reader<'a> {
    input: Input<'a>,
    sources: &'a mut Sources,
    program: &'a mut Program,
    diagnostics: &'a mut Diagnostics,
    names: &'a mut Names<Keyword>,
    earlier_symbols: &'a symbols::Symbols,
    binaries: &'a mut FxHashMap<Vec<u8>, Vec<u8>>,
    preprocessor: preprocess::Preprocessor,
    symbols: symbols::Symbols,
    sections: section::Sections,
    structures: Vec<structure::Open>,
    waiting: waiting::Waiting,
    mode: Mode,
    line: syntax::Line,
    /// The value of `$` on this line, once it has been asked for.
    line_start: Option<Value>,
    stack: Vec<sum::Sum>,
    lister: Lister,
    repeats: Repeats,
}

impl FrontEnd for Nasm {
    fn read(&mut self, input: Input, sources: &mut Sources, program: &mut Program, diagnostics: &mut Diagnostics) {
        program.jump_sizing = JumpSizing::PassByPass;
        program.output.truncates = true;
        let width = input.lone_instruction.unwrap_or(Width::Bits16);
        let mut reader = Reader {
            input,
            sources,
            program,
            diagnostics,
            names: &mut self.names,
            earlier_symbols: &self.earlier_symbols,
            binaries: &mut self.binaries,
            preprocessor: Default::default(),
            symbols: Default::default(),
            sections: Default::default(),
            structures: Vec::new(),
            waiting: Default::default(),
            mode: Mode { width, cpu: Cpu::Pentium4, privileged: true, policy: &Policy::NASM },
            line: Default::default(),
            line_start: None,
            stack: Vec::new(),
            lister: Lister::new(input.options, true),
            repeats: Repeats::default(),
        };
        reader.read();
        reader.lister.close(reader.program, reader.sources);
        self.earlier_symbols = reader.symbols;
    }
}

impl Reader<'_> {
    fn read(&mut self) {
        let file = self.input.modules[0];
        self.open_first_section(Span::new(file.start, file.start));
        if let Some(second) = self.input.modules.get(1) {
            let problem = codes::UNSUPPORTED.at(Span::new(second.start, second.start), "a flat binary has one source");
            return self.refuse(problem.help("bring this file into the first with `%include`"));
        }
        self.lister.open_module(file);
        self.start_preprocessor(file);
        let mut tokens = Vec::new();
        while !self.diagnostics.is_stopped() {
            let done = match self.next_statement(&mut tokens) {
                Ok(true) => self.remembered_statement(&tokens),
                Ok(false) => break,
                Err(problem) => Err(problem),
            };
            self.diagnostics.keep(done);
        }
        self.check_structures_closed();
        self.place_sections();
        self.finish_waiting();
    }

    /// Gives up with one error, for a source that is not a flat 16-bit or 32-bit program at all.
    fn refuse(&mut self, problem: Problem) {
        if !self.diagnostics.is_stopped() {
            *self.diagnostics = Diagnostics::default();
            self.diagnostics.push(problem);
            self.diagnostics.stop();
        }
    }
}
