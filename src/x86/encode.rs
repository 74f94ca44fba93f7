//! The encoder: from an instruction to its fields.
//!
//! The rows of a mnemonic stand in order of preference, shortest first. For each row that admits operands of these
//! kinds, the encoder settles the operand width, puts every operand where its slot says, and adds the prefixes that
//! the widths and the segment call for. The first row to come through is the answer.

use super::class::Classes;
use super::encoding::Number;
use super::{
    Cpu, Encoding, Extent, FieldKind, Form, Immediate, Instruction, Memory, Mismatch, Mnemonic, ModRm, Mode, Operand,
    Prefix, Register, Role, Size, Slot, Width,
};
use crate::value::Value;

#[inline]
pub fn encode(instruction: &Instruction, mode: &Mode) -> Result<Encoding, Mismatch> {
    let classes = Classes::of(&instruction.operands);
    let mut best_reason = None;
    for form in instruction.mnemonic.forms() {
        if form.admits.contains(classes) && !mode.policy.passes_over(form, &instruction.operands) {
            match Draft::encode(form, instruction, mode) {
                Err(reason) => best_reason = best_reason.max(Some(reason)),
                fitting => return fitting,
            }
        }
    }
    Err(Mismatch::diagnose(instruction, mode, best_reason))
}

impl Instruction {
    /// One encoding for each row that fits, including those that the policy would pass over.
    pub fn encodings(&self, mode: &Mode) -> impl Iterator<Item = Encoding> {
        let classes = Classes::of(&self.operands);
        let forms = self.mnemonic.forms().iter().filter(move |form| form.admits.contains(classes));
        forms.filter_map(|form| Draft::encode(form, self, mode).ok())
    }
}

/// An encoding in the making.
struct Draft<'a> {
    instruction: &'a Instruction,
    mode: &'a Mode,
    encoding: Encoding,
    /// The address width that a prefix, the mnemonic or an earlier operand has settled.
    address_width: Option<Width>,
    /// The override that a memory operand needs.
    segment: Option<Register>,
    cpu: Cpu,
}

impl Draft<'_> {
    #[inline(never)]
    fn encode(form: &'static Form, instruction: &Instruction, mode: &Mode) -> Result<Encoding, Mismatch> {
        let (mut operand_width, mut address_width) = (form.operand_width, form.address_width);
        if !instruction.prefixes.is_empty() {
            for prefix in instruction.prefixes.iter() {
                match prefix {
                    Prefix::OperandSize(width) => operand_width = agree(operand_width, width)?,
                    Prefix::AddressSize(width) => address_width = agree(address_width, width)?,
                    _ => {}
                }
            }
        }
        let encoding = Encoding {
            form,
            waits: 0,
            prefixes: Default::default(),
            opcode: form.opcode,
            modrm: form.digit.map(|reg| ModRm { reg, ..ModRm::default() }),
            sib: None,
            operand_width: settle_width(form, instruction, mode, operand_width)?,
            address_width: mode.width,
            numbers: [None; 2],
            truncated: false,
        };
        let mut draft = Draft { instruction, mode, encoding, address_width, segment: None, cpu: form.cpu };
        for (position, (&slot, operand)) in form.slots.iter().zip(&instruction.operands).enumerate() {
            draft.place(position as u8, slot, operand)?;
        }
        draft.finish()
    }

    #[inline(always)]
    fn place(&mut self, position: u8, slot: Slot, operand: &Operand) -> Result<(), Mismatch> {
        let width = self.encoding.operand_width;
        match operand {
            Operand::Register(register) => self.place_register(position, slot.role, *register),
            Operand::Memory(memory) => self.place_memory(position, slot.role, memory),
            Operand::Immediate(immediate) => self.place_immediate(position, slot, immediate),
            Operand::Target(target) => {
                self.add_number(FieldKind::Distance, slot.size(width).unwrap_or(Size::Byte), target.address);
                Ok(())
            }
            Operand::FarPointer(pointer) => {
                self.check_range(position, pointer.offset, width.size())?;
                self.check_range(position, pointer.segment, Size::Word)?;
                self.add_number(FieldKind::FarOffset, width.size(), pointer.offset);
                self.add_number(FieldKind::FarSegment, Size::Word, pointer.segment);
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn place_register(&mut self, position: u8, role: Role, register: Register) -> Result<(), Mismatch> {
        if register > Register::Di {
            self.cpu = self.cpu.max(register.cpu());
            let is_written = position == 0 && matches!(self.instruction.mnemonic, Mnemonic::Mov | Mnemonic::Pop);
            if register == Register::Cs && is_written && !self.mode.policy.loads_cs {
                return Err(Mismatch::LoadsCs);
            }
        }
        let number = register.number();
        match role {
            Role::Reg | Role::Segment | Role::Control | Role::Debug | Role::Test => self.modrm().reg = number,
            Role::Rm | Role::RmRegister | Role::NearIndirect => {
                *self.modrm() = ModRm { mode: ModRm::REGISTER, rm: number, ..*self.modrm() };
            }
            Role::RegAndRm => *self.modrm() = ModRm { mode: ModRm::REGISTER, reg: number, rm: number },
            Role::InOpcode | Role::StackRegister => self.encoding.opcode += u16::from(number),
            Role::Fixed(implied) if implied != register => return Err(Mismatch::Operands),
            Role::Counter => match register {
                Register::Cx => self.address_width = agree(self.address_width, Width::Bits16)?,
                Register::Ecx => self.address_width = agree(self.address_width, Width::Bits32)?,
                _ => return Err(Mismatch::Operands),
            },
            _ => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn place_memory(&mut self, operand: u8, role: Role, memory: &Memory) -> Result<(), Mismatch> {
        let policy = self.mode.policy;
        let bad_address = |fault| Mismatch::Address { operand, fault };
        let width = memory.width(self.address_width, self.mode).map_err(bad_address)?;
        let address = memory.address(width).map_err(bad_address)?;
        self.address_width = Some(width);

        let is_implied = matches!(role, Role::Source | Role::Destination);
        if let Some(segment) = memory.segment {
            let default = if is_implied { Register::Ds } else { memory.default_segment(policy) };
            let is_dropped = match role {
                Role::Destination if segment != Register::Es => return Err(Mismatch::DestinationNotEs { operand }),
                Role::Destination => !policy.keeps_destination_override,
                _ if self.instruction.mnemonic == Mnemonic::Lea && policy.drops_override_on_lea => true,
                _ => segment == default && policy.drops_default_override,
            };
            if !is_dropped {
                self.segment = Some(segment);
            }
        }
        if is_implied {
            return Ok(());
        }
        if role == Role::Direct && memory.displacement_size == Some(Size::Byte) {
            return Err(Mismatch::Operands);
        }
        if role != Role::Direct {
            *self.modrm() = ModRm { mode: address.mode, rm: address.rm, ..*self.modrm() };
            self.encoding.sib = address.sib;
        }
        self.check_range(operand, memory.displacement, width.size())?;
        if let Some(size) = address.displacement {
            if memory.displacement_size == Some(Size::Byte) && size == Size::Byte {
                self.check_signed_byte(operand, memory.displacement, width)?;
            }
            self.add_number(FieldKind::Displacement, size, memory.displacement);
        }
        Ok(())
    }

    #[inline(always)]
    fn place_immediate(&mut self, operand: u8, slot: Slot, immediate: &Immediate) -> Result<(), Mismatch> {
        let width = self.encoding.operand_width;
        let value = immediate.value;
        let shortenable = value.as_constant().filter(|_| !immediate.strict);
        match slot.role {
            Role::Literal(implied) if shortenable == Some(i64::from(implied)) && immediate.size.is_none() => {}
            Role::Literal(_) => return Err(Mismatch::Operands),
            Role::SignedByte => {
                if immediate.size == Some(Size::Byte) {
                    self.check_signed_byte(operand, value, width)?;
                } else if !shortenable.is_some_and(|number| width.fits_signed_byte(number)) {
                    return Err(Mismatch::Operands);
                }
                self.check_range(operand, value, width.size())?;
                self.add_number(FieldKind::Immediate, Size::Byte, value);
            }
            Role::Escape => {
                let code = value.as_constant().filter(|code| (0..64).contains(code)).ok_or(Mismatch::Operands)?;
                self.encoding.opcode += code as u16 >> 3;
                self.modrm().reg = code as u8 & 7;
            }
            _ => {
                let size = slot.size(width).unwrap_or(Size::Byte);
                self.check_range(operand, value, size)?;
                self.add_number(FieldKind::Immediate, size, value);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn finish(mut self) -> Result<Encoding, Mismatch> {
        let (form, mode) = (self.encoding.form, self.mode);
        self.encoding.address_width = self.address_width.unwrap_or(mode.width);
        let has_other_width = self.encoding.operand_width != mode.width || self.encoding.address_width != mode.width;
        if has_other_width || self.segment.is_some() || !self.instruction.prefixes.is_empty() {
            self.add_prefixes();
        }
        if let Some(synchrony) = form.coprocessor {
            self.encoding.waits = mode.policy.waits_before(synchrony, mode.cpu);
            if !mode.policy.checks_coprocessor && self.cpu == form.cpu {
                self.cpu = Cpu::I8086;
            }
        }
        if self.cpu > mode.cpu {
            Err(Mismatch::NeedsCpu(self.cpu))
        } else if form.privileged && !mode.privileged {
            Err(Mismatch::NeedsPrivilege)
        } else {
            Ok(self.encoding)
        }
    }

    #[inline]
    fn add_prefixes(&mut self) {
        let Encoding { prefixes, operand_width, address_width, form, .. } = &mut self.encoding;
        let policy = self.mode.policy;
        let is_size = |prefix: &Prefix| matches!(prefix, Prefix::OperandSize(_) | Prefix::AddressSize(_));
        let needed = [Prefix::OperandSize(*operand_width), Prefix::AddressSize(*address_width)];
        let idle = [Prefix::OperandSize(self.mode.width), Prefix::AddressSize(self.mode.width)];
        for prefix in self.instruction.prefixes.iter() {
            let is_spare =
                is_size(&prefix) && (idle.contains(&prefix) || prefixes.iter().any(|earlier| earlier == prefix));
            if !is_spare {
                prefixes.add(prefix);
            }
        }
        let [has_operand_size, has_address_size] = needed.map(|size| prefixes.iter().any(|written| written == size));
        let first_sorted = if policy.sorts_written_prefixes { 0 } else { prefixes.len() };
        if let Some(segment) = self.segment {
            prefixes.add(Prefix::Segment(segment));
        }
        if *operand_width != self.mode.width {
            if !has_operand_size {
                prefixes.add(Prefix::OperandSize(*operand_width));
            }
            if form.slots.iter().any(|slot| slot.extent == Extent::Full) {
                self.cpu = self.cpu.max(Cpu::I386);
            }
        }
        if *address_width != self.mode.width && !has_address_size {
            prefixes.add(Prefix::AddressSize(*address_width));
        }
        if prefixes.len() > first_sorted + 1 {
            prefixes.sort_from(first_sorted, &policy.prefix_order);
        }
        let is_new = |prefix| is_size(&prefix) || matches!(prefix, Prefix::Segment(Register::Fs | Register::Gs));
        if self.mode.cpu < Cpu::I386 && policy.checks_prefix_cpu && prefixes.iter().any(is_new) {
            self.cpu = self.cpu.max(Cpu::I386);
        }
    }

    #[inline(always)]
    fn modrm(&mut self) -> &mut ModRm {
        self.encoding.modrm.get_or_insert_default()
    }

    #[inline(always)]
    fn add_number(&mut self, kind: FieldKind, size: Size, value: Value) {
        match &mut self.encoding.numbers {
            [next @ None, _] | [_, next] => *next = Some(Number { kind, size, value }),
        }
    }

    #[inline(always)]
    fn check_range(&mut self, operand: u8, value: Value, size: Size) -> Result<(), Mismatch> {
        match value.as_constant() {
            Some(number) if !size.holds(number) => self.cut(operand, size),
            _ => Ok(()),
        }
    }

    /// For a byte that the source insists on, and that the processor will extend to `width`.
    fn check_signed_byte(&mut self, operand: u8, value: Value, width: Width) -> Result<(), Mismatch> {
        match value.as_constant() {
            Some(number) if !width.fits_signed_byte(number) => self.cut(operand, Size::Byte),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn cut(&mut self, operand: u8, size: Size) -> Result<(), Mismatch> {
        self.encoding.truncated = true;
        if self.mode.policy.truncates { Ok(()) } else { Err(Mismatch::OutOfRange { operand, size }) }
    }
}

fn agree(settled: Option<Width>, asked: Width) -> Result<Option<Width>, Mismatch> {
    if settled.is_none_or(|width| width == asked) { Ok(Some(asked)) } else { Err(Mismatch::PrefixConflict) }
}

/// Finds the operand width: what the operands agree on, or else what was `asked` for, or else the segment's.
#[inline(always)]
fn settle_width(form: &Form, instruction: &Instruction, mode: &Mode, asked: Option<Width>) -> Result<Width, Mismatch> {
    let default = asked.unwrap_or(mode.width);
    let mut settled: Option<Size> = None;
    let mut needs_size = false;
    for (position, (slot, operand)) in form.slots.iter().zip(&instruction.operands).enumerate() {
        let size = match (slot.extent, operand) {
            (Extent::Byte | Extent::Full, Operand::Register(register)) => Some(register.size()),
            (_, Operand::Memory(memory)) if matches!(slot.role, Role::NearIndirect | Role::FarIndirect) => {
                offset_size(memory, slot.role == Role::FarIndirect, default, mode)?
            }
            (Extent::Byte | Extent::Full, Operand::Memory(memory)) => {
                needs_size = true;
                memory.size
            }
            (Extent::Full, Operand::Immediate(immediate)) if slot.role == Role::SignedByte => {
                immediate.size.filter(|&size| size != Size::Byte)
            }
            (Extent::Byte | Extent::Full, _) => operand.size(),
            (Extent::Stated(_), Operand::Memory(Memory { size: None, .. })) => return Err(Mismatch::SizeMissing),
            (Extent::Pointer | Extent::Pair, Operand::Memory(Memory { size: Some(size), .. })) => {
                match slot.size(settled.and_then(Width::of).unwrap_or(default)) {
                    Some(expected) if expected != *size => {
                        return Err(Mismatch::WrongSize { operand: position as u8, expected });
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        let Some(size) = size else { continue };
        match settled {
            Some(first) if first != size => return Err(Mismatch::SizesDiffer { first, second: size }),
            // The classes have vouched for the size of everything but a number.
            None if (size == Size::Byte) != (slot.extent == Extent::Byte) || size > Size::Dword => {
                return Err(Mismatch::Operands);
            }
            _ => settled = Some(size),
        }
    }
    match settled.map(Width::of) {
        Some(Some(width)) => agree(asked, width).map(|_| width),
        Some(None) => Ok(default),
        None if needs_size && form.operand_width.is_none() => Err(Mismatch::SizeMissing),
        None => Ok(match &instruction.operands[..] {
            [Operand::Immediate(Immediate { value: Value { number, anchor: None }, .. })]
                if !Size::Word.holds(*number) && instruction.mnemonic == Mnemonic::Push =>
            {
                let widens = mode.policy.widens_push && mode.cpu >= Cpu::I386 && asked.is_none();
                if widens { Width::Bits32 } else { default }
            }
            _ => default,
        }),
    }
}

/// The size of the offset that an indirect jump loads, if this row, near or far, is the one that is meant.
fn offset_size(memory: &Memory, row_is_far: bool, default: Width, mode: &Mode) -> Result<Option<Size>, Mismatch> {
    let counts_segment = mode.policy.jump_size_counts_segment;
    let is_far = memory.far.unwrap_or(match memory.size {
        Some(Size::Dword) => counts_segment && default == Width::Bits16,
        size => size == Some(Size::Fword),
    });
    match memory.size {
        _ if is_far != row_is_far => Err(Mismatch::Operands),
        Some(Size::Fword) => Ok(Some(Size::Dword)),
        Some(Size::Dword) if is_far && counts_segment => Ok(Some(Size::Word)),
        size => Ok(size),
    }
}
