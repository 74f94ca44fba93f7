//! The warnings that TASM prints where ea86 says less, or nothing. They go into the listing alone, so that its lines
//! are TASM's.

use crate::diagnostic::{Code, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::Term;
use crate::dialect::masm::syntax::Modes;
use crate::source::Span;
use crate::x86::{Instruction, Mnemonic, Operand};

impl Reader<'_> {
    fn list_warning(&mut self, code: &'static Code, at: Span, message: &str) {
        if let Some(lister) = self.lister.as_mut().filter(|_| self.profile.syntax == Modes::TASM) {
            lister.listed.warnings.push(*code.at(at, message));
        }
    }

    pub fn list_guessed_size(&mut self, at: Span) {
        self.list_warning(&codes::SIZE_GUESSED, at, "nothing gives this operand a size, so one is assumed");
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
