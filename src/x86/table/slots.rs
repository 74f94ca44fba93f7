//! The words in which the table describes operands.
//!
//! They are those of Intel's manual. A name with no number has the operand width: `RM` is "r/m16 or r/m32".

use crate::x86::Size::{Byte, Dword, Qword, Tbyte, Word};
use crate::x86::{Extent, Register, Role, Slot};

const fn slot(role: Role, extent: Extent) -> Slot {
    Slot { role, extent }
}

const fn fixed(register: Register) -> Slot {
    slot(Role::Fixed(register), Extent::Any)
}

pub const R8: Slot = slot(Role::Reg, Extent::Byte);
pub const R: Slot = slot(Role::Reg, Extent::Full);
pub const R16: Slot = slot(Role::Reg, Extent::Only(Word));
pub const R32: Slot = slot(Role::Reg, Extent::Only(Dword));
pub const R_TWICE: Slot = slot(Role::RegAndRm, Extent::Full);
pub const PLUS_R8: Slot = slot(Role::InOpcode, Extent::Byte);
pub const PLUS_R: Slot = slot(Role::InOpcode, Extent::Full);
pub const PLUS_R32: Slot = slot(Role::InOpcode, Extent::Only(Dword));

pub const RM8: Slot = slot(Role::Rm, Extent::Byte);
pub const RM: Slot = slot(Role::Rm, Extent::Full);
pub const RM8_ONLY: Slot = slot(Role::Rm, Extent::Only(Byte));
pub const RM16: Slot = slot(Role::Rm, Extent::Only(Word));
pub const RM8_STATED: Slot = slot(Role::Rm, Extent::Stated(Byte));
pub const RM16_STATED: Slot = slot(Role::Rm, Extent::Stated(Word));
pub const RM_ANY: Slot = slot(Role::Rm, Extent::Any);
pub const R_IN_RM: Slot = slot(Role::RmRegister, Extent::Full);
pub const R32_IN_RM: Slot = slot(Role::RmRegister, Extent::Only(Dword));

pub const M: Slot = slot(Role::RmMemory, Extent::Any);
pub const M16: Slot = slot(Role::RmMemory, Extent::Stated(Word));
pub const M32: Slot = slot(Role::RmMemory, Extent::Stated(Dword));
pub const M64: Slot = slot(Role::RmMemory, Extent::Stated(Qword));
pub const M80: Slot = slot(Role::RmMemory, Extent::Stated(Tbyte));
pub const M16_ONLY: Slot = slot(Role::RmMemory, Extent::Only(Word));
pub const M64_ONLY: Slot = slot(Role::RmMemory, Extent::Only(Qword));
pub const M80_ONLY: Slot = slot(Role::RmMemory, Extent::Only(Tbyte));
pub const M_POINTER: Slot = slot(Role::RmMemory, Extent::Pointer);
pub const M_PAIR: Slot = slot(Role::RmMemory, Extent::Pair);
pub const MOFFS8: Slot = slot(Role::Direct, Extent::Byte);
pub const MOFFS: Slot = slot(Role::Direct, Extent::Full);
pub const SOURCE8: Slot = slot(Role::Source, Extent::Byte);
pub const SOURCE: Slot = slot(Role::Source, Extent::Full);
pub const DESTINATION8: Slot = slot(Role::Destination, Extent::Byte);
pub const DESTINATION: Slot = slot(Role::Destination, Extent::Full);
pub const BYTE_TABLE: Slot = slot(Role::Source, Extent::Only(Byte));

pub const AL: Slot = slot(Role::Accumulator, Extent::Byte);
pub const ACC: Slot = slot(Role::Accumulator, Extent::Full);
pub const AX: Slot = fixed(Register::Ax);
pub const CL: Slot = fixed(Register::Cl);
pub const DX: Slot = fixed(Register::Dx);
pub const COUNTER: Slot = slot(Role::Counter, Extent::Any);
pub const ES: Slot = fixed(Register::Es);
pub const CS: Slot = fixed(Register::Cs);
pub const SS: Slot = fixed(Register::Ss);
pub const DS: Slot = fixed(Register::Ds);
pub const FS: Slot = fixed(Register::Fs);
pub const GS: Slot = fixed(Register::Gs);
pub const SREG: Slot = slot(Role::Segment, Extent::Only(Word));
pub const CR: Slot = slot(Role::Control, Extent::Any);
pub const DR: Slot = slot(Role::Debug, Extent::Any);
pub const TR: Slot = slot(Role::Test, Extent::Any);
pub const ST0: Slot = fixed(Register::St0);
pub const STI: Slot = slot(Role::StackRegister, Extent::Any);

pub const IMM8: Slot = slot(Role::Immediate, Extent::Byte);
pub const IMM: Slot = slot(Role::Immediate, Extent::Full);
pub const SIGNED8: Slot = slot(Role::SignedByte, Extent::Full);
/// A count, a port or the like, whose size has nothing to do with the other operands.
pub const IB: Slot = slot(Role::Immediate, Extent::Only(Byte));
pub const IW: Slot = slot(Role::Immediate, Extent::Only(Word));
pub const ZERO: Slot = slot(Role::Literal(0), Extent::Any);
pub const ONE: Slot = slot(Role::Literal(1), Extent::Any);
pub const THREE: Slot = slot(Role::Literal(3), Extent::Any);
pub const ESCAPE: Slot = slot(Role::Escape, Extent::Any);

pub const REL8: Slot = slot(Role::Relative, Extent::Only(Byte));
pub const REL: Slot = slot(Role::Relative, Extent::Full);
pub const PTR: Slot = slot(Role::FarPointer, Extent::Full);
pub const RM_NEAR: Slot = slot(Role::NearIndirect, Extent::Full);
pub const M_FAR: Slot = slot(Role::FarIndirect, Extent::Pointer);
