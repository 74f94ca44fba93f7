//! Immediates that reckon with a label's address, where what is stored there was probably meant.
//!
//! To TASM a variable's name is its value, and NASM lets that habit pass in silence.

use super::Reader;
use super::sum::{Base, Sum, Term};
use super::syntax::{self, Label, Node};
use crate::diagnostic::codes;
use crate::source::Span;
use crate::value::Value;
use crate::x86::{Instruction, Operand, Size};

impl Reader<'_> {
    /// `x+width` or `2*table`. NASM reckons with the offsets in the section, and so loses the origin.
    #[inline]
    pub(super) fn multiple_of_address(&mut self, sum: &Sum, span: Span) -> Option<Value> {
        let [Term { base: Base::Place(place), weight: weight @ (..-1 | 2..), .. }] = sum.terms[..] else { return None };
        let offset = sum.is_known().then(|| self.program.offset_as_number(Value::offset_of(place), span))??;
        let problem =
            codes::LABEL_AS_NUMBER.at(span, "this adds or multiplies addresses, and not what is stored there");
        self.diagnostics.push(problem.help("NASM takes each for its offset in the section, without the `org`"));
        Some(Value::constant(sum.number.wrapping_add(offset.wrapping_mul(weight.into()))))
    }

    /// `mov al, count`. `so_far` has the operands before this one.
    #[inline]
    pub(super) fn note_address_in_byte(&mut self, so_far: &Instruction, written: &syntax::Operand) {
        if matches!(so_far.operands[..], [Operand::Register(register)] if register.size() == Size::Byte)
            && let Some((Node::Symbol(name), span)) = self.line.lone_node(written.value)
            && span == written.span
        {
            self.waiting.in_bytes.push(Label { name, span });
        }
    }

    pub(super) fn warn_of_addresses_in_bytes(&mut self, uses: Vec<Label>) {
        const MOST_WARNINGS: usize = 100;
        for label in uses.iter().filter(|label| self.symbols.is_variable(label.name)).take(MOST_WARNINGS) {
            let name = self.sources.quote(label.span);
            let problem =
                codes::LABEL_AS_NUMBER.at(label.span, format!("this is the low byte of the address of `{name}`"));
            let problem =
                problem.help("brackets give what is stored there; if the address is meant, put `byte` before it");
            self.diagnostics.push(problem.fix(label.span, format!("[{name}]")));
        }
    }
}
