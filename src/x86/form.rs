//! What a row of the instruction table is made of.
//!
//! A [`Form`] is an opcode and one [`Slot`] for each operand. A slot says what may stand there, and where in the
//! machine instruction it goes. So `80 /5 ib  SUB r/m8, imm8` in Intel's manual is `row(0x80, &[RM8, IMM8]).digit(5)`.

use std::fmt::Write;

use super::class::Classes;
use super::{Cpu, Register, Size, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    /// One byte, or two with the first in the high half.
    pub opcode: u16,
    pub opcode_len: u8,
    /// Three more bits of opcode, kept in ModRM's reg field.
    pub digit: Option<u8>,
    pub slots: &'static [Slot],
    pub cpu: Cpu,
    pub privileged: bool,
    /// A width that the mnemonic itself fixes, as in MOVSD.
    pub operand_width: Option<Width>,
    /// Likewise for addresses and the count in CX, as in JECXZ.
    pub address_width: Option<Width>,
    pub(super) choice: Option<Choice>,
    pub(super) coprocessor: Option<Synchrony>,
    pub(super) admits: Classes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub role: Role,
    pub extent: Extent,
}

/// What an operand must be, and where it is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A general register, in ModRM's reg field.
    Reg,
    /// A general register or memory, in ModRM's mod and r/m fields.
    Rm,
    RmRegister,
    RmMemory,
    /// A register that is both source and destination, and so fills reg and r/m.
    RegAndRm,
    /// The register or memory that holds the offset to jump to.
    NearIndirect,
    /// The memory that holds the offset and segment to jump to.
    FarIndirect,
    /// A general register, added to the opcode.
    InOpcode,
    /// A coprocessor register, added to the opcode.
    StackRegister,
    /// These four kinds of register go in the reg field.
    Segment,
    Control,
    Debug,
    Test,
    /// AL, AX or EAX, which the opcode implies.
    Accumulator,
    /// One register that the opcode implies.
    Fixed(Register),
    /// CX or ECX, named only to choose between them.
    Counter,
    /// Memory with no register, whose address follows the opcode without a ModRM byte.
    Direct,
    /// Memory whose address the opcode implies, as DS:SI. It gives only a size, a width and a segment.
    Source,
    /// Memory at ES:DI, whose segment cannot be changed.
    Destination,
    Immediate,
    /// A number kept in one byte, whose sign the processor extends.
    SignedByte,
    /// One number that the opcode implies.
    Literal(u8),
    /// The six bits that ESC hands to a coprocessor: three in the opcode and three in the reg field.
    Escape,
    /// The distance from the end of the instruction to a target.
    Relative,
    FarPointer,
}

/// The size that an operand must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// A byte, in a row that has a twin for words: some operand has to tell the two apart.
    Byte,
    /// The instruction's operand width: a word or a doubleword.
    Full,
    /// The only size possible, which therefore need not be written.
    Only(Size),
    /// One size of several, which no other operand can tell.
    Stated(Size),
    /// An offset of the operand width, and a segment.
    Pointer,
    /// Two numbers of the operand width.
    Pair,
    Any,
}

/// Marks a row that a [`Policy`](super::Policy) may pass over, because a later row means the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    /// Of two registers, the destination goes in the reg field.
    Direction,
    /// The order of two registers does not matter, and the first goes in the reg field.
    Commutative,
    SignExtendedArithmetic,
    SignExtendedLogic,
    Breakpoint,
    PlainReturn,
    /// With ST(0) twice, the row that names it as the destination.
    TopOfStack,
    /// A store from a system register that heeds the operand width.
    SizedSystemStore,
    /// A load of a segment register that does so.
    SizedSegmentLoad,
}

/// The kinds of coprocessor instruction, as far as the WAITs before them differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Synchrony {
    Ordinary,
    /// The spellings that begin with FN.
    NoWait,
    Control,
    StoreWord,
    SaveState,
    LoadState,
    SetProtectedMode,
}

pub(super) const fn row(opcode: u16, slots: &'static [Slot]) -> Form {
    Form {
        opcode,
        opcode_len: if opcode > 0xFF { 2 } else { 1 },
        digit: None,
        slots,
        cpu: Cpu::I8086,
        privileged: false,
        operand_width: None,
        address_width: None,
        choice: None,
        coprocessor: None,
        admits: Classes::admitted_by(slots),
    }
}

impl Form {
    pub(super) const fn digit(self, digit: u8) -> Form {
        Form { digit: Some(digit), ..self }
    }

    pub(super) const fn since(self, cpu: Cpu) -> Form {
        Form { cpu, ..self }
    }

    pub(super) const fn privileged(self) -> Form {
        Form { privileged: true, ..self }
    }

    pub(super) const fn o16(self) -> Form {
        Form { operand_width: Some(Width::Bits16), ..self }
    }

    pub(super) const fn o32(self) -> Form {
        Form { operand_width: Some(Width::Bits32), cpu: Cpu::I386, ..self }
    }

    pub(super) const fn a16(self) -> Form {
        Form { address_width: Some(Width::Bits16), ..self }
    }

    pub(super) const fn a32(self) -> Form {
        Form { address_width: Some(Width::Bits32), cpu: Cpu::I386, ..self }
    }

    pub(super) const fn choice(self, choice: Choice) -> Form {
        Form { choice: Some(choice), ..self }
    }

    pub(super) const fn waits(self, synchrony: Synchrony) -> Form {
        Form { coprocessor: Some(synchrony), ..self }
    }

    pub fn has(&self, role: Role) -> bool {
        self.slots.iter().any(|slot| slot.role == role)
    }

    /// The opcode column of Intel's manual, such as `80 /5 ib`.
    pub fn notation(&self, width: Width) -> String {
        let bytes = &self.opcode.to_be_bytes()[2 - usize::from(self.opcode_len)..];
        let mut text = bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ");
        if let Some(digit) = self.digit {
            let _ = write!(text, " /{digit}");
        }
        for slot in self.slots {
            let letter = match slot.size(width) {
                Some(Size::Byte) => 'b',
                Some(Size::Word) => 'w',
                _ => 'd',
            };
            let _ = match slot.role {
                Role::Reg | Role::RegAndRm | Role::Segment | Role::Control | Role::Debug | Role::Test => {
                    write!(text, " /r")
                }
                Role::InOpcode => write!(text, "+r{letter}"),
                Role::StackRegister => write!(text, "+i"),
                Role::Immediate => write!(text, " i{letter}"),
                Role::SignedByte => write!(text, " ib"),
                Role::Relative => write!(text, " c{letter}"),
                Role::FarPointer => write!(text, " c{}", if width == Width::Bits16 { 'd' } else { 'p' }),
                _ => Ok(()),
            };
        }
        text
    }

    /// The operand column of Intel's manual, such as `r/m8, imm8`.
    pub fn operand_notation(&self, width: Width) -> String {
        self.slots.iter().map(|slot| slot.notation(width)).collect::<Vec<_>>().join(", ")
    }
}

impl Slot {
    /// The size of this operand in an instruction of the given operand width.
    #[inline]
    pub fn size(self, width: Width) -> Option<Size> {
        match (self.extent, width) {
            (Extent::Byte, _) => Some(Size::Byte),
            (Extent::Full, _) => Some(width.size()),
            (Extent::Only(size) | Extent::Stated(size), _) => Some(size),
            (Extent::Pointer | Extent::Pair, Width::Bits16) => Some(Size::Dword),
            (Extent::Pointer, Width::Bits32) => Some(Size::Fword),
            (Extent::Pair, Width::Bits32) => Some(Size::Qword),
            (Extent::Any, _) => None,
        }
    }

    fn notation(self, width: Width) -> String {
        let bits = match self.extent {
            Extent::Pointer => format!("16:{}", width.bits()),
            Extent::Pair => format!("{0}&{0}", width.bits()),
            _ => self.size(width).map(|size| size.bits().to_string()).unwrap_or_default(),
        };
        match self.role {
            Role::Reg | Role::RmRegister | Role::RegAndRm | Role::InOpcode => format!("r{bits}"),
            Role::Rm | Role::NearIndirect => format!("r/m{bits}"),
            Role::RmMemory | Role::FarIndirect | Role::Source | Role::Destination => format!("m{bits}"),
            Role::Direct => format!("moffs{bits}"),
            Role::Immediate => format!("imm{bits}"),
            Role::Relative => format!("rel{bits}"),
            Role::FarPointer => format!("ptr16:{bits}"),
            Role::SignedByte => "imm8".into(),
            Role::Escape => "imm6".into(),
            Role::Literal(number) => number.to_string(),
            Role::StackRegister => "ST(i)".into(),
            Role::Segment => "Sreg".into(),
            Role::Control => "CRn".into(),
            Role::Debug => "DRn".into(),
            Role::Test => "TRn".into(),
            Role::Counter => "CX or ECX".into(),
            Role::Fixed(Register::St0) => "ST(0)".into(),
            Role::Fixed(register) => register.name().to_uppercase(),
            Role::Accumulator => {
                let register = self.size(width).and_then(|size| Register::general(size, 0));
                register.map(|register| register.name().to_uppercase()).unwrap_or_default()
            }
        }
    }
}
