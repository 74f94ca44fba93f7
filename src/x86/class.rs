//! A quick way to rule out most rows of the table.
//!
//! Each operand belongs to one class, such as "a byte register" or "memory holding a word", and each class is a bit.
//! A slot is the set of classes that it admits. With the three operands side by side in one number, a single AND
//! tells whether a row is worth a closer look.

use super::form::{Extent, Role, Slot};
use super::register::Bank;
use super::{Operand, Reach, Register, Size};

const ABSENT: u32 = 1;
const AL: u32 = 1 << 1;
const OTHER_BYTE_REGISTER: u32 = 1 << 2;
const AX: u32 = 1 << 3;
const OTHER_WORD_REGISTER: u32 = 1 << 4;
const EAX: u32 = 1 << 5;
const OTHER_DWORD_REGISTER: u32 = 1 << 6;
const SEGMENT: u32 = 1 << 7;
const CONTROL: u32 = 1 << 8;
const DEBUG: u32 = 1 << 9;
const TEST: u32 = 1 << 10;
const STACK_REGISTER: u32 = 1 << 11;
const IMMEDIATE: u32 = 1 << 12;
const SHORT_TARGET: u32 = 1 << 13;
const NEAR_TARGET: u32 = 1 << 14;
const FAR_POINTER: u32 = 1 << 15;
/// Memory of no stated size. The bit of each size lies as many places above this one as the size has bytes.
const UNSIZED_MEMORY: u32 = 1 << 16;
/// Set beside the class of a memory operand whose address uses a register.
const INDIRECT: u32 = 1 << 31;

const ACCUMULATORS: u32 = AL | AX | EAX;
const GENERAL_REGISTERS: u32 = ACCUMULATORS | OTHER_BYTE_REGISTER | OTHER_WORD_REGISTER | OTHER_DWORD_REGISTER;
const MEMORY: u32 = !(UNSIZED_MEMORY - 1);

/// A set of classes for each of three operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Classes(u128);

impl Classes {
    #[inline]
    pub fn of(operands: &[Operand]) -> Classes {
        let class = |position: usize| operands.get(position).map_or(ABSENT, class_of);
        Classes::side_by_side([class(0), class(1), class(2)])
    }

    pub const fn admitted_by(slots: &[Slot]) -> Classes {
        let mut sets = [ABSENT; 3];
        let mut position = 0;
        while position < slots.len() {
            sets[position] = admitted_by_role(slots[position].role) & admitted_by_extent(slots[position]);
            position += 1;
        }
        Classes::side_by_side(sets)
    }

    #[inline]
    pub fn contains(self, operands: Classes) -> bool {
        operands.0 & !self.0 == 0
    }

    #[inline]
    const fn side_by_side(sets: [u32; 3]) -> Classes {
        Classes(sets[0] as u128 | (sets[1] as u128) << 32 | (sets[2] as u128) << 64)
    }
}

impl Slot {
    /// Whether the operand is of the right kind, whatever its size.
    pub(super) fn admits_kind(self, operand: &Operand) -> bool {
        match self.role {
            Role::Fixed(register) => *operand == Operand::Register(register),
            _ => class_of(operand) & !admitted_by_role(self.role) == 0,
        }
    }

    pub(super) fn admits_size(self, operand: &Operand) -> bool {
        class_of(operand) & !admitted_by_extent(self) == 0
    }
}

#[inline]
fn class_of(operand: &Operand) -> u32 {
    match operand {
        Operand::Register(register) => REGISTER_CLASSES[*register as usize],
        Operand::Memory(memory) => {
            memory.size.map_or(UNSIZED_MEMORY, memory_of) | if memory.is_direct() { 0 } else { INDIRECT }
        }
        Operand::Immediate(_) => IMMEDIATE,
        Operand::Target(target) if target.reach == Reach::Short => SHORT_TARGET,
        Operand::Target(_) => NEAR_TARGET,
        Operand::FarPointer(_) => FAR_POINTER,
    }
}

static REGISTER_CLASSES: [u32; 64] = {
    let mut classes = [0; 64];
    let mut position = 0;
    while position < Register::ALL.len() {
        let register = Register::ALL[position];
        classes[register as usize] = class_of_register(register);
        position += 1;
    }
    classes
};

const fn class_of_register(register: Register) -> u32 {
    match (register.bank(), register.number()) {
        (Bank::Byte, 0) => AL,
        (Bank::Byte, _) => OTHER_BYTE_REGISTER,
        (Bank::Word, 0) => AX,
        (Bank::Word, _) => OTHER_WORD_REGISTER,
        (Bank::Dword, 0) => EAX,
        (Bank::Dword, _) => OTHER_DWORD_REGISTER,
        (Bank::Segment, _) => SEGMENT,
        (Bank::Control, _) => CONTROL,
        (Bank::Debug, _) => DEBUG,
        (Bank::Test, _) => TEST,
        (Bank::Stack, _) => STACK_REGISTER,
    }
}

const fn memory_of(size: Size) -> u32 {
    UNSIZED_MEMORY << size.bytes()
}

const fn admitted_by_role(role: Role) -> u32 {
    match role {
        Role::Reg | Role::RmRegister | Role::RegAndRm | Role::InOpcode | Role::Counter => GENERAL_REGISTERS,
        Role::Rm | Role::NearIndirect => GENERAL_REGISTERS | MEMORY,
        Role::RmMemory | Role::FarIndirect | Role::Source | Role::Destination => MEMORY,
        Role::Direct => MEMORY & !INDIRECT,
        Role::Accumulator => ACCUMULATORS,
        Role::Fixed(register) => class_of_register(register),
        Role::StackRegister => STACK_REGISTER,
        Role::Segment => SEGMENT,
        Role::Control => CONTROL,
        Role::Debug => DEBUG,
        Role::Test => TEST,
        Role::Immediate | Role::SignedByte | Role::Literal(_) | Role::Escape => IMMEDIATE,
        Role::Relative => SHORT_TARGET | NEAR_TARGET,
        Role::FarPointer => FAR_POINTER,
    }
}

const fn admitted_by_extent(slot: Slot) -> u32 {
    const fn of_size(size: Size) -> u32 {
        memory_of(size)
            | match size {
                Size::Byte => AL | OTHER_BYTE_REGISTER | SHORT_TARGET,
                Size::Word => AX | OTHER_WORD_REGISTER | SEGMENT | NEAR_TARGET,
                Size::Dword => EAX | OTHER_DWORD_REGISTER,
                _ => 0,
            }
    }
    let sized = match (slot.role, slot.extent) {
        (_, Extent::Any) => u32::MAX,
        // One dialect gives a far pointer the size of its offset alone.
        (Role::FarIndirect, _) => of_size(Size::Word) | of_size(Size::Dword) | of_size(Size::Fword),
        (_, Extent::Byte) => of_size(Size::Byte),
        (_, Extent::Full) => of_size(Size::Word) | of_size(Size::Dword),
        (_, Extent::Only(size) | Extent::Stated(size)) => of_size(size),
        (_, Extent::Pointer) => of_size(Size::Dword) | of_size(Size::Fword),
        (_, Extent::Pair) => of_size(Size::Dword) | of_size(Size::Qword),
    };
    sized | UNSIZED_MEMORY | INDIRECT | IMMEDIATE | FAR_POINTER
}
