//! Where TASM and ea86 differ about what deserves a warning, the listing follows TASM, so that its lines are TASM's.
//! The messages of the build stay as they are.

use crate::diagnostic::{Code, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind};
use crate::dialect::masm::symbols::Class;
use crate::dialect::masm::syntax::{Head, Modes, Role};
use crate::lex::Token;
use crate::source::Span;
use crate::x86::{Cpu, Instruction, Mnemonic, Operand};

const OTHER_RESERVED_WORDS: [&str; 9] =
    ["abs", "alias", "nothing", "popstate", "procdesc", "proctype", "pushstate", "retcode", "table"];

impl Reader<'_> {
    fn list_warning(&mut self, code: &'static Code, at: Span, message: &str) {
        if let Some(lister) = self.lister.as_mut().filter(|_| self.profile.syntax == Modes::TASM) {
            lister.listed.warnings.push(*code.at(at, message));
        }
    }

    /// TASM says nothing about the slip at this place.
    pub fn list_no_warning(&mut self, at: Span) {
        self.list_no_such_warning(&codes::TOLERATED, at);
    }

    pub fn list_no_such_warning(&mut self, code: &'static Code, at: Span) {
        self.lister.iter_mut().for_each(|it| it.listed.moved.extend([((at, code.name), None)]));
    }

    pub(super) fn list_coprocessor(&mut self, its_processor: Cpu, at: Span) {
        if its_processor != self.context.mode.cpu {
            self.list_warning(&codes::TOLERATED, at, "this coprocessor goes with another processor");
        }
    }

    /// In `[ds:si]` the override is dropped like any other, though nothing is lost.
    pub fn list_idle_override(&mut self, at: Span) {
        self.list_warning(&codes::LOST_OVERRIDE, at, "a segment register inside the brackets is passed over");
    }

    /// Below the 386 the stack settles the size, and outside Ideal mode so does a number too big for a byte.
    pub fn list_guessed_size(&mut self, instruction: &Instruction, at: Span) {
        let is_ideal = self.is_ideal();
        let is_vague = |operand: &Operand| matches!(operand, Operand::Immediate(it) if is_ideal || (-0x100..0).contains(&it.value.number));
        let is_open = self.context.mode.cpu >= Cpu::I386 || instruction.operands.iter().any(is_vague);
        if is_open && !matches!(instruction.mnemonic, Mnemonic::Jmp | Mnemonic::Call) {
            self.list_warning(&codes::SIZE_GUESSED, at, "nothing gives this operand a size, so one is assumed");
        }
    }

    /// ea86 lets a segment or a macro have any name, and has no use for some of TASM's words.
    pub(super) fn list_reserved_name(&mut self, name: Token, class: Class) {
        let is_reserved = match (self.head(name), self.names.keyword(name.name).role(self.context.syntax)) {
            (Head::None, Role::None) => OTHER_RESERVED_WORDS.contains(&self.lower(name)),
            _ => matches!(class, Class::Macro | Class::Segment),
        };
        if is_reserved {
            let message = format!("`{}` is a reserved word, and is used as a name", self.sources.quote(name.span));
            self.list_warning(&codes::RESERVED_NAME, name.span, &message);
        }
    }

    /// In Ideal mode TASM also wants brackets after LEA, and an override inside them.
    pub fn list_unbracketed(&mut self, term: &Term, at: Span) {
        let text = self.sources.text(at);
        if term.kind == TermKind::Address && (!text.contains(&b'[') || matches!(text, [_, _, b':', b'[', ..])) {
            self.list_warning(&codes::MISSING_BRACKETS, at, "Ideal mode writes the whole of an address in brackets");
        }
    }

    #[inline]
    pub fn list_bracketed_numbers(&mut self, instruction: &Instruction, terms: &[Term], at: Span) {
        let is_number = |(term, operand): (&Term, &Operand)| {
            term.is_bracketed && matches!(operand, Operand::Immediate(it) if it.value.anchor.is_none())
        };
        if self.lister.is_some()
            && instruction.mnemonic != Mnemonic::Int
            && terms.iter().zip(&instruction.operands).any(is_number)
        {
            self.list_warning(&codes::BRACKETED_CONSTANT, at, "a number in brackets is read as a plain number");
        }
    }
}
