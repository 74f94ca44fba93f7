//! Rows that several instructions share, and those of the instructions that have many.
//!
//! The 8086's opcodes are regular: the eight arithmetic operations, for one, differ only in a three-bit number, which
//! stands in the opcode or in ModRM's reg field. Each such family is written once, as a function of that number.

use super::slots::*;
use crate::x86::Cpu::{I186, I286, I386, I486, PentiumPro};
use crate::x86::form::{Choice, Form, Slot, Synchrony, row};

pub const MOV: [Form; 23] = [
    row(0xA0, &[AL, MOFFS8]),
    row(0xA1, &[ACC, MOFFS]),
    row(0xA2, &[MOFFS8, AL]),
    row(0xA3, &[MOFFS, ACC]),
    row(0x8B, &[R, RM]).choice(Choice::Direction),
    row(0x89, &[RM, R]),
    row(0xB8, &[PLUS_R, IMM]),
    row(0x8A, &[R8, RM8]).choice(Choice::Direction),
    row(0x88, &[RM8, R8]),
    row(0xB0, &[PLUS_R8, IMM8]),
    row(0xC6, &[RM8, IMM8]).digit(0),
    row(0xC7, &[RM, IMM]).digit(0),
    row(0x8C, &[R_IN_RM, SREG]),
    row(0x8C, &[M16_ONLY, SREG]),
    row(0x8E, &[SREG, R_IN_RM]).choice(Choice::SizedSegmentLoad),
    row(0x8E, &[SREG, RM16]),
    row(0x8E, &[SREG, R32_IN_RM]).since(I386),
    row(0x0F20, &[R32_IN_RM, CR]).since(I386).privileged(),
    row(0x0F21, &[R32_IN_RM, DR]).since(I386).privileged(),
    row(0x0F22, &[CR, R32_IN_RM]).since(I386).privileged(),
    row(0x0F23, &[DR, R32_IN_RM]).since(I386).privileged(),
    row(0x0F24, &[R32_IN_RM, TR]).since(I386).privileged(),
    row(0x0F26, &[TR, R32_IN_RM]).since(I386).privileged(),
];

pub const XCHG: [Form; 6] = [
    row(0x90, &[ACC, PLUS_R]),
    row(0x90, &[PLUS_R, ACC]),
    row(0x86, &[R8, RM8]).choice(Choice::Commutative),
    row(0x87, &[R, RM]).choice(Choice::Commutative),
    row(0x86, &[RM8, R8]),
    row(0x87, &[RM, R]),
];

pub const TEST: [Form; 8] = [
    row(0x84, &[R8, RM8]).choice(Choice::Commutative),
    row(0x85, &[R, RM]).choice(Choice::Commutative),
    row(0x84, &[RM8, R8]),
    row(0x85, &[RM, R]),
    row(0xA8, &[AL, IMM8]),
    row(0xA9, &[ACC, IMM]),
    row(0xF6, &[RM8, IMM8]).digit(0),
    row(0xF7, &[RM, IMM]).digit(0),
];

pub const PUSH: [Form; 10] = [
    row(0x50, &[PLUS_R]),
    row(0xFF, &[RM]).digit(6),
    row(0x6A, &[SIGNED8]).since(I186),
    row(0x68, &[IMM]).since(I186),
    row(0x06, &[ES]),
    row(0x0E, &[CS]),
    row(0x16, &[SS]),
    row(0x1E, &[DS]),
    row(0x0FA0, &[FS]).since(I386),
    row(0x0FA8, &[GS]).since(I386),
];

pub const POP: [Form; 8] = [
    row(0x58, &[PLUS_R]),
    row(0x8F, &[RM]).digit(0),
    row(0x07, &[ES]),
    row(0x0F, &[CS]),
    row(0x17, &[SS]),
    row(0x1F, &[DS]),
    row(0x0FA1, &[FS]).since(I386),
    row(0x0FA9, &[GS]).since(I386),
];

pub const IMUL: [Form; 7] = [
    row(0xF6, &[RM8]).digit(5),
    row(0xF7, &[RM]).digit(5),
    row(0x0FAF, &[R, RM]).since(I386),
    row(0x6B, &[R, RM, SIGNED8]).since(I186),
    row(0x69, &[R, RM, IMM]).since(I186),
    row(0x6B, &[R_TWICE, SIGNED8]).since(I186),
    row(0x69, &[R_TWICE, IMM]).since(I186),
];

pub const JMP: [Form; 5] = [
    row(0xEB, &[REL8]),
    row(0xE9, &[REL]),
    row(0xEA, &[PTR]),
    row(0xFF, &[RM_NEAR]).digit(4),
    row(0xFF, &[M_FAR]).digit(5),
];

pub const CALL: [Form; 4] =
    [row(0xE8, &[REL]), row(0x9A, &[PTR]), row(0xFF, &[RM_NEAR]).digit(2), row(0xFF, &[M_FAR]).digit(3)];

pub const fn arithmetic(operation: u8) -> [Form; 9] {
    let opcode = 8 * operation as u16;
    let is_logic = matches!(operation, 1 | 4 | 6);
    let sign_extended = if is_logic { Choice::SignExtendedLogic } else { Choice::SignExtendedArithmetic };
    [
        row(opcode + 3, &[R, RM]).choice(Choice::Direction),
        row(opcode + 1, &[RM, R]),
        row(0x83, &[RM, SIGNED8]).digit(operation).choice(sign_extended),
        row(opcode + 5, &[ACC, IMM]),
        row(0x81, &[RM, IMM]).digit(operation),
        row(opcode + 2, &[R8, RM8]).choice(Choice::Direction),
        row(opcode, &[RM8, R8]),
        row(opcode + 4, &[AL, IMM8]),
        row(0x80, &[RM8, IMM8]).digit(operation),
    ]
}

/// INC and DEC.
pub const fn step(operation: u8) -> [Form; 3] {
    [row(0x40 + 8 * operation as u16, &[PLUS_R]), row(0xFE, &[RM8]).digit(operation), row(0xFF, &[RM]).digit(operation)]
}

pub const fn unary(operation: u8) -> [Form; 2] {
    [row(0xF6, &[RM8]).digit(operation), row(0xF7, &[RM]).digit(operation)]
}

pub const fn shift(operation: u8) -> [Form; 6] {
    [
        row(0xD0, &[RM8, ONE]).digit(operation),
        row(0xD1, &[RM, ONE]).digit(operation),
        row(0xD2, &[RM8, CL]).digit(operation),
        row(0xD3, &[RM, CL]).digit(operation),
        row(0xC0, &[RM8, IB]).digit(operation).since(I186),
        row(0xC1, &[RM, IB]).digit(operation).since(I186),
    ]
}

pub const fn double_shift(opcode: u16) -> [Form; 2] {
    [row(opcode, &[RM, R, IB]).since(I386), row(opcode + 1, &[RM, R, CL]).since(I386)]
}

pub const fn bit_test(operation: u8) -> [Form; 2] {
    [row(0x0F83 + 8 * operation as u16, &[RM, R]).since(I386), row(0x0FBA, &[RM, IB]).digit(operation).since(I386)]
}

/// MOVZX and MOVSX. Into a word register the source can only be a byte.
pub const fn extend(opcode: u16) -> [Form; 3] {
    [
        row(opcode, &[R, RM8_STATED]).since(I386),
        row(opcode, &[R16, RM8_ONLY]).o16().since(I386),
        row(opcode + 1, &[R32, RM16_STATED]).o32(),
    ]
}

/// XADD and CMPXCHG.
pub const fn exchange_and(opcode: u16) -> [Form; 2] {
    [row(opcode, &[RM8, R8]).since(I486), row(opcode + 1, &[RM, R]).since(I486)]
}

pub const fn jump_if(condition: u16) -> [Form; 2] {
    [row(0x70 + condition, &[REL8]), row(0x0F80 + condition, &[REL]).since(I386)]
}

pub const fn set_if(condition: u16) -> [Form; 1] {
    [row(0x0F90 + condition, &[RM8_ONLY]).digit(0).since(I386)]
}

pub const fn move_if(condition: u16) -> [Form; 1] {
    [row(0x0F40 + condition, &[R, RM]).since(PentiumPro)]
}

pub const fn count_down(opcode: u16) -> [Form; 2] {
    [row(opcode, &[REL8]), row(opcode, &[REL8, COUNTER])]
}

/// `opcode` is the return that also pops arguments.
pub const fn ret(opcode: u16) -> [Form; 3] {
    [row(opcode + 1, &[]), row(opcode + 1, &[ZERO]).choice(Choice::PlainReturn), row(opcode, &[IW])]
}

/// SLDT, STR and SMSW.
pub const fn system_store(opcode: u16, digit: u8) -> [Form; 2] {
    [
        row(opcode, &[R_IN_RM]).digit(digit).since(I286).choice(Choice::SizedSystemStore),
        row(opcode, &[RM16]).digit(digit).since(I286),
    ]
}

/// LAR and LSL, which read a selector whatever the size of the register that holds it.
pub const fn descriptor_query(opcode: u16) -> [Form; 2] {
    [row(opcode, &[R, RM16]).since(I286), row(opcode, &[R, RM]).since(I286)]
}

/// The same rows for a spelling that fixes the operand width, such as RETW.
pub const fn all_o16<const N: usize>(mut rows: [Form; N]) -> [Form; N] {
    let mut position = 0;
    while position < N {
        rows[position] = rows[position].o16();
        position += 1;
    }
    rows
}

pub const fn all_o32<const N: usize>(mut rows: [Form; N]) -> [Form; N] {
    let mut position = 0;
    while position < N {
        rows[position] = rows[position].o32();
        position += 1;
    }
    rows
}

/// A row for the coprocessor.
pub const fn fpu(opcode: u16, slots: &'static [Slot]) -> Form {
    row(opcode, slots).waits(Synchrony::Ordinary)
}

/// The second byte of an operation whose result goes to ST(i). There, Intel swapped each subtraction and division
/// with its reverse.
const fn to_other_register(operation: u8) -> u16 {
    0xC0 + 8 * if operation >= 4 { operation ^ 1 } else { operation } as u16
}

pub const fn real_arithmetic(operation: u8) -> [Form; 6] {
    let to_top = 0xD8C0 + 8 * operation as u16;
    [
        fpu(0xD8, &[M32]).digit(operation),
        fpu(0xDC, &[M64]).digit(operation),
        fpu(to_top, &[ST0, STI]).choice(Choice::TopOfStack),
        fpu(0xDC00 + to_other_register(operation), &[STI, ST0]),
        fpu(to_top, &[STI]),
        fpu(0xDE01 + to_other_register(operation), &[]),
    ]
}

pub const fn popping_arithmetic(operation: u8) -> [Form; 3] {
    let opcode = 0xDE00 + to_other_register(operation);
    [fpu(opcode, &[STI, ST0]), fpu(opcode, &[STI]), fpu(opcode + 1, &[])]
}

pub const fn integer_arithmetic(operation: u8) -> [Form; 2] {
    [fpu(0xDE, &[M16]).digit(operation), fpu(0xDA, &[M32]).digit(operation)]
}

pub const fn real_comparison(operation: u8) -> [Form; 5] {
    let opcode = 0xD8C0 + 8 * operation as u16;
    [
        fpu(0xD8, &[M32]).digit(operation),
        fpu(0xDC, &[M64]).digit(operation),
        fpu(opcode, &[STI]),
        fpu(opcode, &[ST0, STI]),
        fpu(opcode + 1, &[]),
    ]
}

pub const fn unordered_comparison(opcode: u16) -> [Form; 3] {
    [fpu(opcode, &[STI]).since(I386), fpu(opcode, &[ST0, STI]).since(I386), fpu(opcode + 1, &[]).since(I386)]
}

pub const fn on_two_of_stack(opcode: u16) -> [Form; 3] {
    [
        fpu(opcode, &[STI]).since(PentiumPro),
        fpu(opcode, &[ST0, STI]).since(PentiumPro),
        fpu(opcode + 1, &[]).since(PentiumPro),
    ]
}

pub const fn store_status(synchrony: Synchrony) -> [Form; 2] {
    [row(0xDD, &[M16_ONLY]).digit(7).waits(synchrony), row(0xDFE0, &[AX]).since(I286).waits(synchrony)]
}
