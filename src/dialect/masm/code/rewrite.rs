//! Instructions that TASM turns into others: shorter ones, or ones that the 8086 has.

use super::instruction::{Evaluated, Statement};
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::TermKind;
use crate::dialect::masm::symbols::Class;
use crate::dialect::masm::syntax::Cursor;
use crate::lex::{Kind, span_of};
use crate::value::Value;
use crate::x86::Mnemonic::{self, *};
use crate::x86::{Cpu, Immediate, Instruction, Memory, Operand, Prefixes, Register, Size, Width};

impl Reader<'_> {
    /// Changes the instruction, or else emits what stands for it and says so.
    #[inline]
    pub(super) fn rewrite(&mut self, instruction: &mut Instruction, line: &Evaluated) -> Result<bool> {
        let (mnemonic, cpu) = (instruction.mnemonic, self.context.mode.cpu);
        match (mnemonic, &instruction.operands[..]) {
            (Lea, _) => self.address_as_number(instruction),
            (Push, &[number @ Operand::Immediate(immediate)]) if cpu < Cpu::I386 && self.profile.has_extended_push => {
                return self.push_number(number, immediate, line);
            }
            (Push | Pop, &[Operand::Memory(memory)])
                if memory.size > Some(Size::Word) && self.profile.has_extended_push =>
            {
                return self.in_words(mnemonic, memory, line);
            }
            (_, &[destination, Operand::Immediate(count)])
                if mnemonic.is_shift() && self.profile.repeats_shifts_below.is_some_and(|first| cpu < first) =>
            {
                let Some(count @ 2..=255) = count.value.as_constant() else { return Ok(false) };
                instruction.operands = [destination, Operand::immediate(Value::constant(1))].into_iter().collect();
                for _ in 0..count {
                    self.emit(instruction, line)?;
                }
                return Ok(true);
            }
            (Fld | Fst | Fstp | Ffree, []) if self.profile.has_borland_operators => {
                instruction.operands.push(Operand::Register(Register::St1))
            }
            _ => {}
        }
        Ok(false)
    }

    /// `LEA dx, text` computes nothing, and `MOV dx, OFFSET text` is a byte shorter.
    pub(super) fn address_as_number(&self, instruction: &mut Instruction) {
        let (Lea, [Operand::Register(register), Operand::Memory(memory)]) =
            (instruction.mnemonic, &instruction.operands[..])
        else {
            return;
        };
        let by_value = memory
            .displacement
            .as_constant()
            .map(|number| if Size::Word.holds(number) { Width::Bits16 } else { Width::Bits32 });
        let width = memory.address_width.or(by_value).unwrap_or(self.context.mode.width);
        if memory.is_direct() && self.context.is_smart && register.size() == width.size() {
            instruction.operands[1] = Operand::immediate(memory.displacement);
            instruction.mnemonic = Mov;
        }
    }

    /// The 8086 cannot push a constant. This pushes AX, and then writes over it, changing no register.
    fn push_number(&mut self, number: Operand, immediate: Immediate, line: &Evaluated) -> Result<bool> {
        if immediate.size == Some(Size::Dword) || !Size::Word.holds(immediate.value.number) {
            let Some(whole) = immediate.value.as_constant().filter(|_| immediate.size.is_some()) else {
                return Ok(false);
            };
            for half in [whole >> 16 & 0xFFFF, whole & 0xFFFF] {
                let mut push = Instruction::new(Push, &[Operand::immediate(Value::constant(half))]);
                if !self.rewrite(&mut push, line)? {
                    self.emit(&push, line)?;
                }
            }
            return Ok(true);
        }
        if self.context.mode.cpu > Cpu::I8086 {
            return Ok(false);
        }
        let [ax, bp, sp] = [Register::Ax, Register::Bp, Register::Sp].map(Operand::Register);
        let slot = Memory {
            size: Some(Size::Word),
            base: Some(Register::Bp),
            displacement: Value::constant(2),
            ..Memory::default()
        };
        let steps: [(Mnemonic, &[Operand]); 5] =
            [(Push, &[ax]), (Push, &[bp]), (Mov, &[bp, sp]), (Mov, &[Operand::Memory(slot), number]), (Pop, &[bp])];
        steps
            .into_iter()
            .try_for_each(|(mnemonic, operands)| self.emit(&Instruction::new(mnemonic, operands), line))?;
        Ok(true)
    }

    /// What is too big to be pushed at once goes in parts, the highest first.
    fn in_words(&mut self, mnemonic: Mnemonic, memory: Memory, line: &Evaluated) -> Result<bool> {
        let (total, is_386) = (memory.size.map_or(0, Size::bytes), self.context.mode.cpu >= Cpu::I386);
        if is_386 && total == 4 {
            return Ok(false);
        }
        let step = if is_386 { 4 } else { 2 };
        let mut parts: Vec<u32> = (0..total).step_by(step as usize).collect();
        if mnemonic == Push {
            parts.reverse();
        }
        for offset in parts {
            let size = Size::from_bytes(step.min(total - offset));
            let part = Memory { size, displacement: memory.displacement.plus(offset.into()), ..memory };
            self.emit(&Instruction::new(mnemonic, &[Operand::Memory(part)]), line)?;
        }
        Ok(true)
    }

    /// SETFLAG and its kin work on a single byte, if the mask leaves the others alone.
    pub fn flag_instruction(&mut self, mnemonic: Mnemonic, cursor: Cursor) -> Result<()> {
        let span = cursor.last.to(span_of(cursor.rest).unwrap_or(cursor.last));
        self.enter_code(span)?;
        let statement = Statement::new(mnemonic, Prefixes::default(), &self.parse_list(cursor.rest)?, span);
        let Ok(line) = self.evaluated(&statement) else { return self.assemble_or_defer(&statement) };
        let Ok(mut instruction) = self.instruction_for(&line) else { return self.assemble_or_defer(&statement) };
        if let [destination, Operand::Immediate(mask)] = instruction.operands[..]
            && let (Some(mask), Some(size)) = (mask.value.as_constant(), destination.size())
        {
            let changed = if mnemonic == And { !mask } else { mask };
            let mut touched = (0..size.bytes().min(4)).filter(|byte| changed >> (8 * byte) & 0xFF != 0);
            if let (Some(byte), None) = (touched.next(), touched.next())
                && let Some(part) = byte_of(destination, byte)
            {
                instruction =
                    Instruction::new(mnemonic, &[part, Operand::immediate(Value::constant(mask >> (8 * byte) & 0xFF))]);
            }
        }
        self.emit(&instruction, &line)
    }

    /// `GETFIELD field to, from` and `SETFIELD field to, from` move a record's field to and from the lowest bits.
    pub fn field_instruction(&mut self, gets: bool, mut cursor: Cursor) -> Result<()> {
        let name = self.expect_name(&mut cursor)?;
        let field = self.symbols.global(self.key(name.name)).filter(|symbol| symbol.class == Class::BitField);
        let bits = field.and_then(|field| Some((field.term()?.value.number as u32, field.extent.length)));
        let (shift, width) = bits.ok_or_else(|| codes::BAD_EXPRESSION.at(name.span, "this is no field of a RECORD"))?;
        let to = span_of(cursor.take_until(&[Kind::Comma])).unwrap_or(name.span);
        self.expect(&mut cursor, Kind::Comma, "a comma")?;
        let from = span_of(cursor.rest).unwrap_or(name.span);
        let [to_text, from_text] = [to, from].map(|span| self.sources.quote(span).into_owned());
        let turned = if gets { &to_text } else { &from_text };
        let mut tokens = Vec::new();
        self.lex(if gets { to } else { from }, &mut tokens);
        let node = self.parse_expression(&tokens, name.span)?;
        let Some(TermKind::Register(register)) = self.evaluate_now(node)?.map(|term| term.kind) else {
            return Err(codes::INVALID_OPERANDS.at(self.tree.span(node), "the field's value must be in a register"));
        };
        if gets && !to_text.eq_ignore_ascii_case(&from_text) {
            self.generate("MOV", format!("{to_text},{from_text}"));
        }
        let bits = register.size().bits();
        let left = if gets { bits - shift % bits } else { shift } % bits;
        match left {
            0 => {}
            _ if left <= bits / 2 => self.generate("ROL", format!("{turned},0{left:04X}h")),
            _ => self.generate("ROR", format!("{turned},0{:04X}h", bits - left)),
        }
        match gets {
            true => self.generate("AND", format!("{to_text},0{:04X}h", (1u64 << width) - 1)),
            false => self.generate("OR", format!("{to_text},{from_text}")),
        }
        Ok(())
    }
}

fn byte_of(operand: Operand, byte: u32) -> Option<Operand> {
    match operand {
        Operand::Memory(memory) => Some(Operand::Memory(Memory {
            size: Some(Size::Byte),
            displacement: memory.displacement.plus(byte.into()),
            ..memory
        })),
        Operand::Register(register)
            if register.is_general() && register.size() != Size::Byte && register.number() < 4 && byte < 2 =>
        {
            Register::general(Size::Byte, register.number() + 4 * byte as u8).map(Operand::Register)
        }
        _ => None,
    }
}
