//! What an explanation is about: one machine instruction, as the build made it.

use crate::report::prose::place;
use crate::x86::{
    Cpu, Encoding, Field, FieldKind, Instruction, Memory, Mode, Operand, Prefix, Register, Role, Size, Spelling, Width,
};

pub struct Subject<'a> {
    pub instruction: &'a Instruction,
    pub mode: &'a Mode,
    pub encoding: Encoding,
    /// The bytes in the program, with every open field filled in.
    pub bytes: &'a [u8],
    /// The offset of the first of them in their segment.
    pub offset: u32,
    /// The assembler whose habits were followed.
    pub assembler: &'static str,
}

impl Subject<'_> {
    pub fn name(&self) -> String {
        self.instruction.mnemonic.name().to_uppercase()
    }

    /// The row of the table as Intel's manual names it, such as `SUB r/m8, imm8`.
    pub fn row_name(&self, encoding: &Encoding) -> String {
        format!("{} {}", self.name(), encoding.form.operand_notation(encoding.operand_width)).trim().to_owned()
    }

    /// The first operand that plays one of these roles in the row that was used.
    pub fn operand_in(&self, roles: &[Role]) -> Option<&Operand> {
        let mut operands = self.encoding.form.slots.iter().zip(&self.instruction.operands);
        operands.find(|(slot, _)| roles.contains(&slot.role)).map(|(_, operand)| operand)
    }

    pub fn register_in(&self, roles: &[Role]) -> Option<Register> {
        match self.operand_in(roles)? {
            Operand::Register(register) => Some(*register),
            _ => None,
        }
    }

    /// The memory operand whose address the instruction spells out, as a string instruction does not.
    pub fn address(&self) -> Option<&Memory> {
        match self.operand_in(&[Role::Rm, Role::RmMemory, Role::NearIndirect, Role::FarIndirect, Role::Direct])? {
            Operand::Memory(memory) => Some(memory),
            _ => None,
        }
    }

    pub fn field(&self, kind: FieldKind) -> Option<Field> {
        self.encoding.parts().find(|field| field.kind == kind)
    }

    pub fn bytes_of(&self, field: &Field) -> &[u8] {
        &self.bytes[usize::from(field.at)..][..field.size.bytes() as usize]
    }

    /// The number that a field holds, without a sign.
    pub fn unsigned(&self, field: &Field) -> i64 {
        self.bytes_of(field).iter().rev().fold(0, |number, &byte| number << 8 | i64::from(byte))
    }

    pub fn signed(&self, field: &Field) -> i64 {
        let unused = 64 - field.size.bits();
        self.unsigned(field) << unused >> unused
    }

    /// The number as its author is likely to have meant it: negative only if written so, or if the processor extends
    /// its sign.
    pub fn number(&self, field: &Field) -> i64 {
        let is_extended = match field.kind {
            FieldKind::Displacement => field.size == Size::Byte,
            FieldKind::Immediate => self.encoding.form.has(Role::SignedByte),
            _ => field.relative,
        };
        let is_negative = field.value.as_constant().is_some_and(|number| number < 0);
        if is_extended || is_negative { self.signed(field) } else { self.unsigned(field) }
    }

    pub fn oldest_processor(&self) -> Cpu {
        let registers = self.instruction.operands.iter().map(|operand| match operand {
            Operand::Register(register) => register.cpu(),
            _ => Cpu::I8086,
        });
        let prefixes = self.encoding.prefixes.iter().map(|prefix| match prefix {
            Prefix::Segment(register) => register.cpu(),
            Prefix::OperandSize(_) | Prefix::AddressSize(_) => Cpu::I386,
            _ => Cpu::I8086,
        });
        let code = if self.mode.width == Width::Bits32 { Cpu::I386 } else { Cpu::I8086 };
        registers.chain(prefixes).fold(self.encoding.form.cpu.max(code), Cpu::max)
    }

    /// The offset of the next instruction.
    pub fn end(&self) -> i64 {
        i64::from(self.offset) + self.bytes.len() as i64
    }

    /// The offset that a jump or a call with this distance reaches.
    pub fn destination(&self, distance: &Field) -> i64 {
        (self.end() + self.signed(distance)).rem_euclid(1 << self.encoding.operand_width.bits())
    }

    /// The instruction in the notation of Intel's manual, with its final numbers.
    pub fn restated(&self) -> String {
        let is_word = |prefix: &Prefix| matches!(prefix, Prefix::Lock | Prefix::Rep | Prefix::Repne);
        let mut words: Vec<String> = self.encoding.prefixes.iter().filter(is_word).map(prefix_name).collect();
        let mut data = self.encoding.parts().filter(|field| field.kind == FieldKind::Immediate);
        let part = |kind| self.field(kind).map_or(0, |field| self.number(&field));
        let operands = self.instruction.operands.iter().map(|operand| match operand {
            Operand::Register(register) => register_name(*register),
            Operand::Memory(memory) => {
                let segment = memory.segment.map(|segment| register_name(segment) + ":").unwrap_or_default();
                let address = match part(FieldKind::Displacement) {
                    number if memory.is_direct() => format!("{segment}[{}]", short_hex(number)),
                    0 => format!("{segment}[{}]", registers_of(memory)),
                    number if number < 0 => format!("{segment}[{}{}]", registers_of(memory), short_hex(number)),
                    number => format!("{segment}[{}+{}]", registers_of(memory), short_hex(number)),
                };
                let is_sized = |other: &Operand| matches!(other, Operand::Register(register) if Some(register.size()) == memory.size);
                match memory.size.filter(|_| !self.instruction.operands.iter().any(is_sized)) {
                    Some(size) => Spelling::MASM.sized(size, &address),
                    None => address,
                }
            }
            Operand::Immediate(written) => short_hex(data.next().map_or(written.value.number, |at| self.number(&at))),
            Operand::Target(_) => place(self.field(FieldKind::Distance).map_or(0, |field| self.destination(&field))),
            Operand::FarPointer(_) => [FieldKind::FarSegment, FieldKind::FarOffset].map(part).map(place).join(":"),
        });
        words.extend([self.name(), operands.collect::<Vec<_>>().join(", ")]);
        words.join(" ").trim().to_owned()
    }
}

/// The segment register that a prefix names. Of several, the processor heeds the last.
pub fn segment_prefix(encoding: &Encoding) -> Option<Register> {
    encoding.prefixes.iter().fold(None, |last, prefix| match prefix {
        Prefix::Segment(register) => Some(register),
        _ => last,
    })
}

pub fn prefix_name(prefix: Prefix) -> String {
    match prefix {
        Prefix::Lock => "LOCK".into(),
        Prefix::Rep => "REP".into(),
        Prefix::Repne => "REPNE".into(),
        Prefix::Segment(register) => register_name(register) + ":",
        Prefix::OperandSize(_) => "operand size".into(),
        Prefix::AddressSize(_) => "address size".into(),
    }
}

pub fn register_name(register: Register) -> String {
    match register.size() {
        Size::Tbyte => format!("ST({})", register.number()),
        _ => register.name().to_uppercase(),
    }
}

/// The registers of an address, such as `BX+SI` or `EAX+ECX*4`.
pub fn registers_of(memory: &Memory) -> String {
    let scale = if memory.scale == 1 { String::new() } else { format!("*{}", memory.scale) };
    let index = memory.index.map(|index| register_name(index) + &scale);
    let mut names: Vec<String> = memory.base.map(register_name).into_iter().chain(index).collect();
    if matches!(memory.base, Some(Register::Si | Register::Di)) {
        names.reverse();
    }
    names.join("+")
}

pub fn width_name(width: Width) -> String {
    format!("{}-bit", width.bits())
}

/// As it would be typed: `5`, `11h`, `0FFh`, `-80h`.
fn short_hex(number: i64) -> String {
    let (sign, digits) = (if number < 0 { "-" } else { "" }, format!("{:X}", number.unsigned_abs()));
    match digits.as_bytes() {
        [b'0'..=b'9'] => format!("{sign}{digits}"),
        [b'A'..=b'F', ..] => format!("{sign}0{digits}h"),
        _ => format!("{sign}{digits}h"),
    }
}
