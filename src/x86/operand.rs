//! Operands, as every front end hands them over.

use super::{Register, Size, Width};
use crate::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(Register),
    Memory(Memory),
    Immediate(Immediate),
    Target(Target),
    FarPointer(FarPointer),
}

/// The data at `segment:[base + index * scale + displacement]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memory {
    pub size: Option<Size>,
    pub segment: Option<Register>,
    /// Two 16-bit registers may come in either order.
    pub base: Option<Register>,
    pub index: Option<Register>,
    pub scale: u8,
    pub displacement: Value,
    /// The width of an address that has no register to show it.
    pub address_width: Option<Width>,
    /// Asks for a displacement of one byte, or of full width, whatever its value.
    pub displacement_size: Option<Size>,
    /// Whether a JMP or CALL through this memory also loads CS. Left open, it follows from `size`, which is passed as
    /// the source wrote it: see [`Policy::jump_size_counts_segment`](super::Policy).
    pub far: Option<bool>,
}

/// A number that is part of the instruction. One with an anchor is neither shortened nor checked for range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Immediate {
    pub value: Value,
    /// A size written on the number. Beside a wider operand, a byte asks for the sign-extended form.
    pub size: Option<Size>,
    /// Forbids every form that is shorter because of the number's value.
    pub strict: bool,
}

/// Where a jump or a call goes. The instruction holds the distance, which the caller works out once it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub address: Value,
    pub reach: Reach,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// One signed byte.
    Short,
    /// Anywhere in the segment.
    Near,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FarPointer {
    pub segment: Value,
    pub offset: Value,
    /// The width of the offset.
    pub width: Option<Width>,
}

impl Operand {
    pub const fn immediate(value: Value) -> Operand {
        Operand::Immediate(Immediate { value, size: None, strict: false })
    }

    /// The size that the operand has by itself, without regard to the instruction.
    #[inline]
    pub fn size(&self) -> Option<Size> {
        match self {
            Operand::Register(register) => Some(register.size()),
            Operand::Memory(memory) => memory.size,
            Operand::Immediate(immediate) => immediate.size,
            Operand::Target(_) => None,
            Operand::FarPointer(pointer) => pointer.width.map(Width::size),
        }
    }
}

impl Default for Memory {
    fn default() -> Memory {
        Memory {
            size: None,
            segment: None,
            base: None,
            index: None,
            scale: 1,
            displacement: Value::ZERO,
            address_width: None,
            displacement_size: None,
            far: None,
        }
    }
}

impl Memory {
    /// Whether the displacement is the whole address.
    #[inline]
    pub fn is_direct(&self) -> bool {
        self.base.is_none() && self.index.is_none()
    }
}
