//! From a [`Mismatch`] to an error that teaches.

use super::{Instruction, Mismatch, Mode, Spelling};
use crate::diagnostic::{Problem, codes};
use crate::source::{Sources, Span};

/// How an instruction stands in the source.
pub struct Written<'a> {
    pub sources: &'a Sources,
    /// From the first prefix or the mnemonic to the end of the last operand.
    pub statement: Span,
    pub operands: &'a [Span],
    /// For each operand, where the variable that gives it its size is declared.
    pub declarations: &'a [Option<Span>],
    pub spelling: &'static Spelling,
}

impl Mismatch {
    pub fn explain(&self, instruction: &Instruction, _mode: &Mode, written: &Written) -> Problem {
        codes::INVALID_OPERANDS.at(written.statement, format!("{}: {self:?}", instruction.mnemonic.name()))
    }
}
