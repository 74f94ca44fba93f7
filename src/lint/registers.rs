//! What a register holds at a line, found by reading upwards to the instruction that loaded it.
//!
//! The answer is true of the path that runs straight down to the line. Only instructions whose effects are plain are
//! passed over; any other ends the search with no answer.

use super::memory::Memory;
use crate::value::Value;
use crate::x86::Mnemonic::{self, *};
use crate::x86::{Operand, Register, Size};

pub const DOS: i64 = 0x21;
/// A register is loaded close to its use, and a bound keeps the work linear.
const MOST_LINES_BACK: usize = 24;

#[derive(Clone, Copy)]
pub struct Load {
    pub value: Value,
    pub line: usize,
}

impl Memory<'_> {
    /// The function that an INT asks for, which is the number in AH.
    pub fn function(&self, index: usize) -> Option<i64> {
        let load = self.load_of(Register::Ah, index)?;
        let function = load.value.as_constant()? & 0xFF;
        // Of DOS's functions, only those for the console are sure to leave AH alone.
        let is_kept = (1..=0x0C).contains(&function)
            || self.lines[load.line..index].iter().all(|line| line.mnemonic != Some(Int));
        is_kept.then_some(function)
    }

    /// The constant or address that a register has just before a line.
    pub fn load_of(&self, register: Register, index: usize) -> Option<Load> {
        for line in (index.saturating_sub(MOST_LINES_BACK)..index).rev() {
            self.next(line)?;
            let (mnemonic, operands) = (self.lines[line].mnemonic?, self.operands(line));
            match operands.first() {
                _ if self.interrupt(line) == Some(DOS) && matches!(register, Register::Ah) => {}
                _ if keeps(mnemonic, register) => {}
                _ if !writes_only_first_operand(mnemonic) => return None,
                Some(&Operand::Register(written)) if overlap(written, register) => {
                    let value = part(loaded_value(mnemonic, &operands)?, written, register)?;
                    return Some(Load { value, line });
                }
                _ => {}
            }
        }
        None
    }
}

fn loaded_value(mnemonic: Mnemonic, operands: &[Operand]) -> Option<Value> {
    match (mnemonic, operands) {
        (Mov, [_, Operand::Immediate(immediate)]) => Some(immediate.value),
        (Lea, [_, Operand::Memory(memory)]) if memory.is_direct() => Some(memory.displacement),
        (Xor | Sub, [first, second]) if first == second => Some(Value::ZERO),
        _ => None,
    }
}

/// What `wanted` holds once `written` has been given a value.
fn part(value: Value, written: Register, wanted: Register) -> Option<Value> {
    match wanted.size() {
        _ if written == wanted => Some(value),
        size if size > written.size() => None,
        Size::Byte => Some(Value::constant(value.as_constant()? >> (8 * (wanted.number() / 4)) & 0xFF)),
        _ => Some(value),
    }
}

fn overlap(one: Register, other: Register) -> bool {
    let whole = |register: Register| register.number() % if register.size() == Size::Byte { 4 } else { 8 };
    let are_halves = one.size() == Size::Byte && other.size() == Size::Byte;
    one == other || (one.is_general() && !are_halves && whole(one) == whole(other))
}

fn keeps(mnemonic: Mnemonic, register: Register) -> bool {
    match mnemonic {
        Nop | Cmp | Test | Push | Pushf | Popf | Out | Cmc | Clc | Stc | Cli | Sti | Cld | Std => true,
        _ if mnemonic.is_loop() => !overlap(Register::Cx, register),
        _ => mnemonic.is_conditional_jump(),
    }
}

fn writes_only_first_operand(mnemonic: Mnemonic) -> bool {
    matches!(mnemonic, Mov | Movzx | Movsx | Lea | Pop | In) || (Add..=Neg).contains(&mnemonic) || mnemonic.is_shift()
}
