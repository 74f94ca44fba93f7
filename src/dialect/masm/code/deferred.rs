//! Statements that name something further down.
//!
//! Such an instruction is given a slot, and is kept with its context until the module has been read; then it is
//! assembled like any other. An item of data has a known size, so only its value waits.
//!
//! A single pass cannot wait. It has to give the instruction its room at once, on the guess that the name is a word
//! variable, and pads with NOPs if it turns out to need less.

use super::instruction::{Evaluated, Statement};
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Foresight, Halt, TermKind, TypeKind};
use crate::dialect::masm::reader::Context;
use crate::dialect::masm::syntax::{Head, NodeId};
use crate::growth::LongList;
use crate::lex::{Token, span_of};
use crate::program::Slot;
use crate::value::{Frame, PlaceId, Value};
use crate::x86::{Instruction, Mnemonic, Operand, Prefixes, Register, Size, encode};

#[derive(Default)]
pub struct Deferred {
    instructions: Vec<LateInstruction>,
    items: Vec<LateItem>,
    contexts: Vec<Context>,
    is_context_saved: bool,
    /// The room of the instruction that is being completed, if it is fixed.
    pub(super) room: Option<u8>,
    /// With ASSUME above its segment, TASM's first pass does not know that a far transfer can be near. It finds out only
    /// if something else has shrunk, and so caused a second pass.
    pub(super) awaits_second_pass: bool,
    pub(super) has_shrunk: bool,
}

struct LateInstruction {
    statement: Statement,
    slot: Slot,
    context: u32,
    room: Option<u8>,
    awaits_second_pass: bool,
}

struct LateItem {
    node: NodeId,
    place: PlaceId,
    size: Size,
    context: u32,
}

impl Deferred {
    #[inline]
    pub fn context_may_change(&mut self) {
        self.is_context_saved = false;
    }

    #[inline]
    fn save(&mut self, context: &Context) -> u32 {
        if !self.is_context_saved && self.contexts.last() != Some(context) {
            self.contexts.push(*context);
        }
        self.is_context_saved = true;
        self.contexts.len() as u32 - 1
    }
}

impl Reader<'_> {
    pub(super) fn defer(&mut self, statement: &Statement) -> Result<()> {
        let room =
            if self.is_one_pass || self.was_assumed_early(Register::Cs) { self.room_for(statement) } else { None };
        self.defer_in(statement, room)
    }

    /// A line that is one instruction and nothing more.
    pub fn plain_statement(&mut self, tokens: &[Token]) -> Option<Statement> {
        let Head::Mnemonic(mnemonic) = self.head(*tokens.first()?) else { return None };
        let operands = self.parse_list(&tokens[1..]).ok().filter(|operands| operands.len() <= 3)?;
        let is_plain = mnemonic != Mnemonic::Ret && (operands.len() == 1 || mnemonic != Mnemonic::Call);
        is_plain.then_some(Statement::new(mnemonic, Prefixes::default(), &operands, span_of(tokens)?))
    }

    pub fn instruction_in_room(&mut self, tokens: &[Token], room: u8) -> Result<()> {
        let Some(statement) = self.plain_statement(tokens) else { return self.statement(tokens) };
        self.enter_code(statement.span)?;
        if self.conditions.drops(statement.span) { Ok(()) } else { self.defer_in(&statement, Some(room)) }
    }

    #[inline]
    fn defer_in(&mut self, statement: &Statement, room: Option<u8>) -> Result<()> {
        let awaits_second_pass = std::mem::take(&mut self.deferred.awaits_second_pass);
        statement.operands().for_each(|operand| self.keep_expression(operand));
        // As in TASM's first pass, so that an instruction whose size depends on itself ends as it does there.
        let usual_size = match statement.mnemonic {
            Mnemonic::Jmp | Mnemonic::Call => 3,
            mnemonic if mnemonic.is_conditional_jump() || mnemonic.is_loop() => 2,
            _ => 4,
        };
        let slot = self.program.slot(room.unwrap_or(usual_size).into());
        let context = self.deferred.save(&self.context);
        self.deferred.instructions.add(LateInstruction {
            statement: *statement,
            slot,
            context,
            room,
            awaits_second_pass,
        });
        Ok(())
    }

    /// The value to store for an item of data that cannot be worked out yet.
    pub fn defer_item(&mut self, node: NodeId, size: Size) -> Value {
        self.keep_expression(node);
        let (place, context) = (self.program.later(), self.deferred.save(&self.context));
        self.deferred.items.push(LateItem { node, place, size, context });
        Value::offset_of(place)
    }

    pub fn room_for(&mut self, statement: &Statement) -> Option<u8> {
        self.with_foresight(Foresight::Placeholder, |reader| {
            let mut line = reader.evaluated(statement).ok()?;
            if reader.is_direct_transfer(&line) {
                return reader.room_for_transfer(&line);
            }
            // The variable is taken to be one that DS reaches, so beside BP it may need an override.
            for term in line
                .terms
                .iter_mut()
                .filter(|term| term.is_placeholder && term.has_registers() && term.home == Frame::Own)
            {
                term.home = reader.assumed_frame(Register::Ds);
            }
            // Where memory is not allowed, the name must be a number.
            (0..=line.terms.len()).rev().find_map(|position| {
                if let Some(term) =
                    line.terms.get_mut(position).filter(|term| term.is_placeholder && !term.has_registers())
                {
                    term.kind = TermKind::Number;
                }
                let mut instruction = reader.instruction_for(&line).ok()?;
                reader.address_as_number(&mut instruction);
                reader.length_of(instruction)
            })
        })
    }

    fn length_of(&self, instruction: Instruction) -> Option<u8> {
        let length = |instruction: &Instruction| encode(instruction, &self.context.mode).ok().map(|it| it.len() as u8);
        length(&instruction).or_else(|| length(&self.with_guessed_size(&instruction)?)).or_else(|| {
            // The 8086's only shift by a number is by one, and its push of a number is ten bytes.
            let [destination, Operand::Immediate(_)] = instruction.operands[..] else {
                return (instruction.mnemonic == Mnemonic::Push).then_some(10);
            };
            let by_one = [destination, Operand::immediate(Value::constant(1))];
            length(&Instruction::new(instruction.mnemonic, &by_one)).filter(|_| instruction.mnemonic.is_shift())
        })
    }

    fn room_for_transfer(&self, line: &Evaluated) -> Option<u8> {
        let (target, mnemonic) = (&line.terms[0], line.statement.mnemonic);
        let near = 1 + self.context.mode.width.size().bytes() as u8;
        match mnemonic {
            Mnemonic::Jmp | Mnemonic::Call if target.ty.kind == TypeKind::Far => Some(near + 2),
            Mnemonic::Call => Some(near),
            _ => Some(self.branch_to(target.value, self.long_form(mnemonic, target), line).ok()?.long_size),
        }
    }

    pub fn complete_deferred(&mut self) {
        let Deferred { mut instructions, items, contexts, .. } = std::mem::take(&mut self.deferred);
        for item in items {
            self.context = contexts[item.context as usize];
            match self.evaluate(item.node).and_then(|term| Ok(self.stored_value(&term, item.size, item.node)?)) {
                Ok(value) => self.program.supply(item.place, value),
                Err(halt) => self.report(halt),
            }
        }
        let mut current = u32::MAX;
        if instructions.iter().any(|late| late.awaits_second_pass) {
            instructions.sort_by_key(|late| late.awaits_second_pass);
        }
        instructions.reverse();
        while let Some(late) = &instructions.pop() {
            // The program grows as these are done with, and can have their memory.
            if instructions.len().is_multiple_of(1 << 14) {
                instructions.shrink_to_fit();
            }
            if self.diagnostics.is_stopped() {
                break;
            }
            if late.context != current {
                (current, self.context) = (late.context, contexts[late.context as usize]);
            }
            self.deferred.room = late.room.filter(|_| self.is_one_pass);
            self.deferred.awaits_second_pass =
                late.awaits_second_pass && (self.is_one_pass || !self.deferred.has_shrunk);
            self.program.fill(late.slot);
            match self.assemble(&late.statement) {
                Ok(()) => self.fit_room(late),
                Err(halt) => self.report(halt),
            }
            self.program.end_fill();
        }
    }

    #[inline]
    fn fit_room(&mut self, late: &LateInstruction) {
        let (Some(room), span) = (late.room.map(u32::from), late.statement.span) else { return };
        match self.program.filled_length() {
            Some(length) if !self.is_one_pass => self.deferred.has_shrunk |= length != room,
            Some(length) if length <= room => self.program.pad(room - length, span),
            Some(length) => {
                let message = format!("one pass keeps {room} bytes for this instruction, and it needs {length}");
                let mut problem = codes::PHASE.at(span, message);
                let terms = self.evaluated(&late.statement).map(|line| line.terms).unwrap_or_default();
                for symbol in terms.iter().filter_map(|term| term.symbol) {
                    problem =
                        problem.label(self.symbols[symbol].defined_at, "its segment and type are not known until here");
                }
                self.diagnostics
                    .push(problem.help("define the name above its use, or write out the override or FAR PTR"));
            }
            None => {}
        }
    }

    pub fn report(&mut self, halt: Halt) {
        if let Halt::Failed(problem) = halt {
            self.diagnostics.push(problem);
        }
    }
}
