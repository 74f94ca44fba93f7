//! Instructions that TASM turns into others: shorter ones, or ones that the 8086 has.

use super::frame::hex;
use super::instruction::{Evaluated, Statement};
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind};
use crate::dialect::masm::symbols::Class;
use crate::dialect::masm::syntax::Cursor;
use crate::lex::{Kind, span_of};
use crate::source::Span;
use crate::value::Value;
use crate::x86::Mnemonic::{self, *};
use crate::x86::{Cpu, Immediate, Instruction, Memory, Operand, Prefix, Prefixes, Register, Size, Width};

impl Reader<'_> {
    /// Changes the instruction, or else emits what stands for it and says so.
    #[inline]
    pub(super) fn rewrite(&mut self, instruction: &mut Instruction, line: &Evaluated) -> Result<bool> {
        let (mnemonic, cpu) = (instruction.mnemonic, self.context.mode.cpu);
        match (mnemonic, &instruction.operands[..]) {
            (Lea, _) => self.address_as_number(instruction),
            (Mov, [Operand::Register(register), Operand::Memory(memory)])
            | (Mov, [Operand::Memory(memory), Operand::Register(register)])
                if register.is_segment() && memory.size.is_some() && cpu >= Cpu::I386 =>
            {
                self.selector_in_memory(instruction)
            }
            (Push, &[number @ Operand::Immediate(immediate)]) if cpu < Cpu::I386 && self.profile.has_extended_push => {
                return self.push_number(number, immediate, line);
            }
            (Push | Pop, &[Operand::Memory(memory)])
                if memory.size == Some(Size::Dword) && cpu < Cpu::I386 && self.profile.has_extended_push =>
            {
                return self.in_words(mnemonic, memory, line).map(|()| true);
            }
            (_, &[destination, Operand::Immediate(count)])
                if mnemonic.is_shift() && self.profile.repeats_shifts_below.is_some_and(|first| cpu < first) =>
            {
                let most = self.profile.most_repeated_shifts;
                let Some(count) = count.value.as_constant().filter(|count| (2..=most).contains(count)) else {
                    return Ok(false);
                };
                instruction.operands = [destination, Operand::immediate(Value::constant(1))].into_iter().collect();
                for _ in 0..count {
                    self.emit(instruction, line)?;
                }
                return Ok(true);
            }
            (_, [_, ..]) if self.profile.has_operands_on_sized_strings => without_size_letter(instruction),
            (Fld | Fst | Fstp | Ffree, []) if self.profile.has_default_stack_operand => {
                instruction.operands.push(Operand::Register(Register::St1))
            }
            _ => {}
        }
        Ok(false)
    }

    /// A segment register goes to or from a word, or the low word of a doubleword. MASM says which by a needless 66h.
    fn selector_in_memory(&self, instruction: &mut Instruction) {
        let Some((position, &memory)) = instruction.memory() else { return };
        let width = match memory.size {
            Some(Size::Word) => Width::Bits16,
            Some(Size::Dword) => Width::Bits32,
            _ => return,
        };
        instruction.operands[position] = Operand::Memory(Memory { size: Some(Size::Word), ..memory });
        if self.profile.policy.sizes_segment_loads && width != self.context.mode.width {
            instruction.prefixes.push(Prefix::OperandSize(width));
        }
    }

    /// What the original makes of an instruction with 32 bits where there is room for 16.
    pub(super) fn narrowed(&self, instruction: &Instruction) -> Option<Instruction> {
        let mut narrowed = instruction.clone();
        let is_on_word = instruction.operands.first()?.size() == Some(Size::Word);
        let cut = |value: &mut Value| {
            *value = value
                .as_constant()
                .filter(|&number| !Size::Word.holds(number))
                .map(|number| Value::constant((number as i16).into()))?;
            Some(())
        };
        let changes = narrowed.operands.iter_mut().filter_map(|operand| match operand {
            Operand::Immediate(number) if is_on_word && self.profile.cuts_wide_numbers => cut(&mut number.value),
            Operand::Memory(memory)
                if memory.address_width == Some(Width::Bits16) && self.profile.cuts_wide_numbers =>
            {
                cut(&mut memory.displacement)
            }
            Operand::Memory(memory) if memory.size == Some(Size::Dword) && self.profile.reads_doubleword_as_word => {
                memory.size.replace(Size::Word).map(drop)
            }
            _ => None,
        });
        (changes.count() != 0).then_some(narrowed)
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
        if self.context.mode.cpu > Cpu::I8086
            || immediate.size == Some(Size::Dword)
            || !Size::Word.holds(immediate.value.number)
        {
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

    /// A doubleword goes in two halves, so that the low one lies lowest on the stack.
    fn in_words(&mut self, mnemonic: Mnemonic, memory: Memory, line: &Evaluated) -> Result<()> {
        let offsets = if mnemonic == Push { [2, 0] } else { [0, 2] };
        offsets.into_iter().try_for_each(|offset| {
            let half = Memory { size: Some(Size::Word), displacement: memory.displacement.plus(offset), ..memory };
            self.emit(&Instruction::new(mnemonic, &[Operand::Memory(half)]), line)
        })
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
            if let (byte, None) = (touched.next().unwrap_or(0), touched.next())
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
        let (to, from) = (self.field_operand(to)?, self.field_operand(from)?);
        // A field that lies within one byte is moved as that byte.
        let whole = if gets { &from } else { &to };
        let byte = Some(shift / 8).filter(|&byte| shift % 8 + width <= 8 && whole.byte(byte).is_some());
        let (to_byte, from_byte) = if gets {
            (to.byte(0), byte.and_then(|byte| from.byte(byte)))
        } else {
            (byte.and_then(|byte| to.byte(byte)), from.byte(0))
        };
        let ((destination, source), bits) = match to_byte.zip(from_byte) {
            Some(bytes) => (bytes, 8),
            None => ((to.text.clone(), from.text.clone()), if gets { to.bits } else { from.bits }),
        };
        if gets && !destination.eq_ignore_ascii_case(&source) {
            self.generate("MOV", format!("{destination},{source}"));
        }
        let (turned, left) = if gets { (&destination, (bits - shift % bits) % bits) } else { (&source, shift % bits) };
        match left {
            0 => {}
            _ if left <= bits / 2 => self.generate("ROL", format!("{turned},{}", hex(left))),
            _ => self.generate("ROR", format!("{turned},{}", hex(bits - left))),
        }
        match gets {
            true => self.generate("AND", format!("{},{}", to.text, hex(((1u64 << width) - 1) as u32))),
            false => self.generate("OR", format!("{destination},{source}")),
        }
        Ok(())
    }

    fn field_operand(&mut self, span: Span) -> Result<FieldOperand> {
        let mut tokens = Vec::new();
        self.lex(span, &mut tokens);
        let node = self.parse_expression(&tokens, span)?;
        let (register, size) = match self.evaluate_now(node)?.unwrap_or(Term::ZERO) {
            Term { kind: TermKind::Register(register), .. } => (Some(register), register.size().bytes()),
            term => (None, term.ty.size.clamp(1, 4)),
        };
        Ok(FieldOperand { text: self.sources.quote(span).into_owned(), register, bits: 8 * size })
    }
}

struct FieldOperand {
    text: String,
    register: Option<Register>,
    bits: u32,
}

impl FieldOperand {
    fn byte(&self, byte: u32) -> Option<String> {
        match self.register {
            None => Some(format!("BYTE PTR {}+{byte}", self.text)),
            Some(_) if self.bits == 8 => (byte == 0).then(|| self.text.clone()),
            Some(register) => half_of(register, byte).map(|half| half.name().to_uppercase()),
        }
    }
}

fn half_of(register: Register, byte: u32) -> Option<Register> {
    let has_halves = register.is_general() && register.size() != Size::Byte && register.number() < 4 && byte < 2;
    Register::general(Size::Byte, register.number() + 4 * byte as u8).filter(|_| has_halves)
}

/// `LODSB es:[si]` is `LODS BYTE PTR es:[si]`.
#[inline]
fn without_size_letter(instruction: &mut Instruction) {
    let mnemonic = instruction.mnemonic;
    if !mnemonic.is_string() && mnemonic != Xlatb {
        return;
    }
    let (stem, letter) = mnemonic.name().split_at(mnemonic.name().len() - 1);
    let size = match letter {
        "b" => Size::Byte,
        "w" => Size::Word,
        "d" => Size::Dword,
        _ => return,
    };
    let agrees = instruction.operands.iter_mut().all(|operand| match operand {
        Operand::Memory(memory) => *memory.size.get_or_insert(size) == size,
        _ => true,
    });
    instruction.mnemonic = Mnemonic::from_name(stem.as_bytes()).filter(|_| agrees).unwrap_or(mnemonic);
}

fn byte_of(operand: Operand, byte: u32) -> Option<Operand> {
    match operand {
        Operand::Memory(memory) => Some(Operand::Memory(Memory {
            size: Some(Size::Byte),
            displacement: memory.displacement.plus(byte.into()),
            ..memory
        })),
        Operand::Register(register) => half_of(register, byte).map(Operand::Register),
        _ => None,
    }
}
