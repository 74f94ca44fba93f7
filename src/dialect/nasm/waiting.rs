//! What could not be finished on its own line, because it names something further down.
//!
//! A bare name, or a name plus a number, needs nothing here: its stand-in goes into the instruction, and pass 2 fills it
//! in. What is kept is an EQU, an expression such as `(end-start)/2`, and an instruction such as `add ax,SIZE`, which is
//! a byte shorter if SIZE turns out to be a small number.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use super::evaluate::{not_one_address, register_in_expression};
use super::instruction::Head;
use super::sum::{Base, Sum, Term};
use super::symbols::State;
use super::syntax::{Expression, Label, Node, Operand};
use crate::diagnostic::{Result, codes};
use crate::growth::LongList;
use crate::lex::Name;
use crate::program::{Slot, SymbolKind};
use crate::source::Span;
use crate::value::{PlaceId, SegmentId, Value};

#[derive(Default)]
pub struct Waiting {
    equates: Vec<Equate>,
    /// Each with whether it is an instruction's immediate.
    values: Vec<(PlaceId, Expression, SegmentId, bool)>,
    /// Each with the position of its first operand, and their number.
    instructions: Vec<(Slot, Head, u32, u8)>,
    operands: Vec<Operand>,
    /// Words that stood alone on a line, and so were taken for labels.
    pub lone_words: Vec<Label>,
    /// Names whose address was taken for a byte.
    pub in_bytes: Vec<Label>,
    pub externals: FxHashSet<Name>,
}

#[derive(Clone, Copy)]
struct Equate {
    label: Label,
    value: Expression,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    NotBegun,
    Begun,
    Done,
}

impl Reader<'_> {
    pub(super) fn equate(&mut self, label: Label, value: Result<Expression>) -> Result<()> {
        let label = Label { name: self.full_name(label.name), ..label };
        let known = value.and_then(|value| {
            let sum = self.evaluate(value)?;
            if !sum.is_known() {
                self.line.keep_nodes();
                self.waiting.equates.push(Equate { label, value, progress: Progress::NotBegun });
            }
            value_of_equate(&sum, value)
        });
        // It is defined even after an error, so that its uses draw no more.
        let defined = self.define(label.name, label.span, *known.as_ref().unwrap_or(&None), SymbolKind::Constant);
        known.and(defined)
    }

    /// What waits takes memory, so it counts against the limit on expanded text.
    fn keep_line(&mut self, at: Span) {
        const BYTES_CHARGED: usize = 64;
        self.line.keep_nodes();
        let charged = self.charge(0, BYTES_CHARGED, at);
        self.diagnostics.keep(charged);
    }

    /// A stand-in for an expression that is worked out at the end.
    pub(super) fn value_later(&mut self, expression: Expression, is_immediate: bool) -> Value {
        let stand_in = self.program.later();
        self.keep_line(expression.span);
        self.waiting.values.push((stand_in, expression, self.program.spot().segment, is_immediate));
        Value::offset_of(stand_in)
    }

    /// Keeps room for the line's instruction.
    pub(super) fn instruction_later(&mut self, head: Head, operands: &[Operand], estimate: u32) {
        let first = self.waiting.operands.len() as u32;
        self.keep_line(self.line.span);
        self.waiting.operands.extend_from_slice(operands);
        self.waiting.instructions.add((self.program.slot(estimate), head, first, operands.len() as u8));
    }

    pub(super) fn finish_waiting(&mut self) {
        if let Some(at) = self.symbols.first_use_without_definition(|name| self.waiting.externals.contains(&name)) {
            self.refuse_object_format(at, "this name is `extern`, and only a linker could find it");
        }
        self.report_missing_symbols();
        self.warn_of_lone_words();
        self.finish_equates();
        let waiting = std::mem::take(&mut self.waiting);
        for (stand_in, expression, segment, is_immediate) in waiting.values {
            self.program.select(segment);
            let value = self.evaluate(expression).and_then(|sum| {
                match is_immediate.then(|| self.multiple_of_address(&sum, expression.span)).flatten() {
                    Some(value) => Ok(Some(value)),
                    None => self.value_of_sum(&sum, expression.span),
                }
            });
            if let Some(Some(value)) = self.diagnostics.keep(value) {
                self.program.supply(stand_in, value);
            }
        }
        for (slot, head, first, count) in waiting.instructions {
            self.program.fill(slot);
            let done = self.finish_instruction(&head, &waiting.operands[first as usize..][..count.into()]);
            self.diagnostics.keep(done);
            self.program.end_fill();
        }
        let in_bytes = std::mem::take(&mut self.waiting.in_bytes);
        self.warn_of_addresses_in_bytes([waiting.in_bytes, in_bytes].concat());
    }

    /// Each is worked out after those that it names. A chain may be very long, so the search keeps its own stack.
    fn finish_equates(&mut self) {
        let mut equates = std::mem::take(&mut self.waiting.equates);
        let by_name: FxHashMap<Name, usize> =
            equates.iter().map(|equate| equate.label.name).zip(0..equates.len()).rev().collect();
        let mut stack: Vec<usize> = (0..equates.len()).rev().collect();
        while let Some(&index) = stack.last() {
            let Equate { label, value, progress } = equates[index];
            if progress != Progress::NotBegun {
                stack.pop();
                equates[index].progress = Progress::Done;
                if progress == Progress::Begun {
                    let done = self.finish_equate(label, value);
                    self.diagnostics.keep(done);
                }
                continue;
            }
            equates[index].progress = Progress::Begun;
            for &(node, span) in &self.line.nodes[value.nodes()] {
                let Node::Symbol(name) = node else { continue };
                match by_name.get(&name).filter(|_| self.symbols.state(name) == State::Waiting) {
                    Some(&needed) if equates[needed].progress == Progress::Begun => {
                        let message = format!("`{}` is defined in terms of itself", self.names.quote(name));
                        let problem = codes::CIRCULAR_DEFINITION.at(span, message);
                        let problem = problem.label(equates[needed].label.span, "its definition leads here");
                        self.diagnostics.push(problem.help("an `equ` never changes; for a counter, use `%assign`"));
                    }
                    Some(&needed) => stack.push(needed),
                    None => {}
                }
            }
        }
    }

    fn finish_equate(&mut self, label: Label, expression: Expression) -> Result<()> {
        let Some(value) = value_of_equate(&self.evaluate(expression)?, expression)? else { return Ok(()) };
        if self.symbols.state(label.name) == State::Known {
            return self.check_same_value(label.name, label.span, value);
        }
        self.give_value(label.name, value, SymbolKind::Constant);
        Ok(())
    }
}

pub fn value_of_equate(sum: &Sum, expression: Expression) -> Result<Option<Value>> {
    match sum.terms[..] {
        _ if sum.register().is_some() => {
            Err(register_in_expression(expression.span).help("to give a register another name, use `%define`"))
        }
        _ if !sum.is_known() => Ok(None),
        [] => Ok(Some(Value::constant(sum.number))),
        [Term { base: Base::Place(place), weight: 1, .. }] => Ok(Some(Value::offset_of(place).plus(sum.number))),
        _ => Err(not_one_address(expression.span)),
    }
}
