//! What the assembler knows at a line, and the loop that reads a module.

use super::code::{ControlBlock, Deferred, Detours, Procedures};
use super::declare::{Assumed, Generation, Linkage, Segments, Switches, Types};
use super::expression::{Foresight, Term, Type};
use super::listing::Lister;
use super::names::Naming;
use super::profile::Profile;
use super::symbols::{SymbolId, Symbols};
use super::syntax::{Modes, Terminal, Tree, Word};
use super::text::{Conditions, Lines};
use crate::diagnostic::{Diagnostics, Problem, Result, codes};
use crate::dialect::Input;
use crate::dialect::common::Repeats;
use crate::lex::{Names, Token};
use crate::program::Program;
use crate::source::{Sources, Span};
use crate::x86::{Mode, Width};

/// What outlives a module.
pub struct Shared<'a> {
    pub input: Input<'a>,
    pub sources: &'a mut Sources,
    pub program: &'a mut Program,
    pub diagnostics: &'a mut Diagnostics,
    pub names: &'a mut Names<Word>,
}

/// What one reading of a module can tell the next.
pub struct Lessons {
    pub symbols: Symbols,
    /// Whether the module can tell the first pass from the last.
    pub is_pass_dependent: bool,
    pub has_odd_characters: bool,
    /// Which MASM the next reading is to take the module for.
    pub generation: Generation,
}

/// All that decides how a statement is assembled, apart from the symbols. One that is put aside keeps its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Context {
    pub mode: Mode,
    pub syntax: Modes,
    /// By the number of the segment register.
    pub assumed: [Assumed; 6],
    /// The type that each general register is assumed to have.
    pub register_types: [Type; 8],
    pub counts_from_group: bool,
    pub is_smart: bool,
    pub extends_jumps: bool,
}

pub struct Reader<'a> {
    pub profile: &'static Profile,
    pub input: Input<'a>,
    pub sources: &'a mut Sources,
    pub program: &'a mut Program,
    pub diagnostics: &'a mut Diagnostics,
    pub names: &'a mut Names<Word>,
    pub module: usize,
    pub earlier: Option<&'a Lessons>,
    /// Whether a statement with a forward reference gets the room that a single pass would give it.
    pub is_one_pass: bool,
    pub is_pass_dependent: bool,

    pub lines: Lines,
    pub conditions: Conditions,
    /// The line being read, with its comment.
    pub line: Span,
    pub radix: u32,
    pub terminals: Vec<(u32, Terminal, u32)>,
    pub tree: Tree,

    pub symbols: Symbols,
    pub naming: Naming,
    pub switches: Switches,
    pub types: Types,
    pub linkage: Linkage,

    pub foresight: Foresight,
    pub has_recalled: bool,
    /// How deep the evaluator is, and the equates that it is inside.
    pub depth: usize,
    pub open_equates: Vec<SymbolId>,
    pub kept_terms: Vec<Term>,
    /// How far the current data item lies from the start of its statement, for `$`.
    pub item_offset: i64,

    pub context: Context,
    pub segments: Segments,
    pub procedures: Procedures,
    pub control_blocks: Vec<ControlBlock>,
    pub detours: Detours,
    pub deferred: Deferred,
    pub repeats: Repeats,
    pub lister: Option<Box<Lister>>,
}

impl<'a> Reader<'a> {
    pub fn new(
        profile: &'static Profile,
        shared: Shared<'a>,
        module: usize,
        earlier: Option<&'a Lessons>,
    ) -> Reader<'a> {
        let Shared { input, sources, program, diagnostics, names } = shared;
        let was_pass_dependent = earlier.is_some_and(|earlier| earlier.is_pass_dependent);
        let context = Context {
            mode: Mode { width: Width::Bits16, cpu: profile.cpu, privileged: false, policy: profile.policy },
            syntax: profile.syntax,
            assumed: [Assumed::Nothing; 6],
            register_types: [Type::NONE; 8],
            counts_from_group: profile.offsets_count_from_group,
            is_smart: profile.is_smart,
            extends_jumps: profile.extends_jumps,
        };
        let text = input.modules[module];
        Reader {
            profile,
            input,
            sources,
            program,
            diagnostics,
            names,
            module,
            earlier,
            is_one_pass: profile.has_compatibility_pass && (input.options.one_pass || was_pass_dependent),
            is_pass_dependent: false,
            lines: Lines::of_file(text, earlier.is_some_and(|earlier| earlier.has_odd_characters)),
            conditions: Conditions::default(),
            line: Span::new(text.start, text.start),
            radix: 10,
            terminals: Vec::new(),
            tree: Tree::default(),
            symbols: Symbols::default(),
            naming: Naming::new(profile, input.options.case),
            switches: Switches::new(profile),
            types: Types::default(),
            linkage: Linkage::default(),
            foresight: Foresight::Halt,
            has_recalled: false,
            depth: 0,
            open_equates: Vec::new(),
            kept_terms: Vec::new(),
            item_offset: 0,
            context,
            segments: Segments::default(),
            procedures: Procedures::default(),
            control_blocks: Vec::new(),
            detours: Detours::default(),
            deferred: Deferred::default(),
            repeats: Repeats::default(),
            lister: (input.options.listing.as_ref())
                .map(|wanted| Lister::new(text, wanted, was_pass_dependent && !input.options.one_pass)),
        }
    }

    pub fn read_module(mut self) -> Lessons {
        let (errors, generation) = (self.diagnostics.error_count(), self.adopt_generation());
        self.foresee_names();
        self.predefine();
        let opened = self.open_module();
        self.diagnostics.keep(opened);
        self.read_lines(0);
        if !self.diagnostics.is_stopped() {
            self.close_module();
            self.foresight = Foresight::Final;
            self.adopt_externals();
            self.complete_deferred();
            self.export();
        }
        self.close_listing();
        let generation = self.next_generation(generation, self.diagnostics.error_count() > errors);
        Lessons {
            generation,
            has_odd_characters: self.lines.has_odd_characters,
            symbols: self.symbols,
            is_pass_dependent: self.is_pass_dependent || self.is_one_pass,
        }
    }

    /// Reads until only `floor` files and macros are open.
    pub fn read_lines(&mut self, floor: usize) {
        let mut tokens = Vec::new();
        while !self.diagnostics.is_stopped() && self.next_line(floor, &mut tokens) {
            self.read_line(&tokens);
        }
    }

    #[inline]
    pub fn read_line(&mut self, tokens: &[Token]) {
        if self.lister.is_some() { self.read_listed_line(tokens) } else { self.assemble_line(tokens) }
    }

    /// An error costs its own line and no more.
    #[inline]
    pub(super) fn assemble_line(&mut self, tokens: &[Token]) {
        let mark = self.tree.mark();
        let result = if self.conditions.is_skipping() { self.skip_line(tokens) } else { self.statement(tokens) };
        self.tree.drop_after(mark);
        if let Err(problem) = result.and_then(|()| self.program.check_limits(0, 0, self.line)) {
            self.report_line(problem, tokens);
        }
    }

    #[inline]
    pub fn is_ideal(&self) -> bool {
        self.context.syntax == Modes::IDEAL
    }

    /// Fails with an error, unless the original lets the fault pass: then it is a warning.
    pub fn tolerate(&mut self, is_tolerated: bool, mut problem: Problem) -> Result<()> {
        if !is_tolerated {
            return Err(problem);
        }
        problem.code = &codes::TOLERATED;
        self.diagnostics.push(problem);
        Ok(())
    }

    /// Asks for a second reading, in which what has just been found out is known from the start.
    pub fn read_again(&mut self, reason: Span) {
        if self.earlier.is_none() {
            self.program.read_again(reason);
        }
    }

    /// TASM gives such a module the sizes of one pass, whatever `/m` says.
    pub fn depends_on_pass(&mut self, reason: Span) {
        if self.profile.has_compatibility_pass && !self.input.options.one_pass && !self.is_pass_dependent {
            self.is_pass_dependent = true;
            if !self.is_one_pass {
                self.program.read_again(reason);
            }
            let problem = codes::PASS_DEPENDENT.at(reason, "this reads differently in the first pass and in the last");
            self.diagnostics.push(problem.help("so forward references get the sizes of one pass, padded with NOPs"));
        }
    }
}
