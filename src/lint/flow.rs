//! Where the processor goes from each line, and so which lines it can reach.
//!
//! Only what is sure is followed. A jump through a register, an interrupt that may end the program and a call that may
//! never come back all end a path.

use super::memory::Memory;
use super::registers::DOS;
use crate::x86::Mnemonic::{self, *};
use crate::x86::Operand;

/// Each sweep settles one more level of calls or loops. What is left open counts as not returning.
const MOST_SWEEPS: usize = 12;

/// The ways out of a line.
#[derive(Clone, Copy, Default)]
pub struct Step {
    /// Whether the bytes after it run next; for a call, if that returns.
    pub goes_on: bool,
    /// The line that it jumps to or calls.
    pub target: Option<usize>,
    pub is_call: bool,
}

pub fn is_near_return(mnemonic: Mnemonic) -> bool {
    (Ret..=Retd).contains(&mnemonic)
}

pub fn is_return(mnemonic: Mnemonic) -> bool {
    (Ret..=Retfd).contains(&mnemonic)
}

impl Memory<'_> {
    pub fn goes_on(&self, index: usize) -> bool {
        match self.lines[index].mnemonic {
            None | Some(Jmp | Hlt | Int3 | Int1 | Iret | Iretw | Iretd | Rsm) => false,
            Some(Int) => self.interrupt_returns(index),
            Some(mnemonic) if mnemonic.is_conditional_jump() => !self.completes_a_choice(index),
            Some(mnemonic) => !is_return(mnemonic),
        }
    }

    fn interrupt_returns(&self, index: usize) -> bool {
        match self.interrupt(index) {
            Some(DOS) => self.function(index).is_some_and(|function| !matches!(function, 0x00 | 0x31 | 0x4C)),
            // The screen, the disk, the keyboard, the printer, the clock and the mouse.
            number => matches!(number, Some(0x10 | 0x13 | 0x16 | 0x17 | 0x1A | 0x33)),
        }
    }

    /// Whether this jump and those just above it leave no case over, as JB, JE and JA do.
    fn completes_a_choice(&self, index: usize) -> bool {
        let jumps = self.lines[..=index].iter().rev().take(4).map_while(|line| outcomes_taken(line.mnemonic?));
        let is_inverse =
            index > 0 && self.lines[index - 1].mnemonic == self.lines[index].mnemonic.and_then(Mnemonic::inverse);
        is_inverse || jumps.fold(0, |all, taken| all | taken) == LESS | EQUAL | GREATER
    }

    pub fn step(&self, index: usize) -> Step {
        let line = self.lines[index];
        let may_transfer = line.mnemonic.is_some_and(Mnemonic::is_transfer);
        let destination = match if may_transfer { self.operands_but_registers(index) } else { &[] } {
            [Operand::Target(target)] => Some(target.address),
            [Operand::FarPointer(pointer)] if pointer.segment.anchor.is_some() => Some(pointer.offset),
            _ => None,
        };
        let target = destination.and_then(|value| self.line_at(self.address(value)?));
        Step { goes_on: self.goes_on(index), target, is_call: line.mnemonic == Some(Call) }
    }

    /// Marks the lines that `from` leads to, where `ways_on` gives those that come straight after one.
    pub fn walk(&self, from: usize, mut ways_on: impl FnMut(usize) -> [Option<usize>; 2]) -> Vec<bool> {
        let (mut is_reached, mut waiting) = (vec![false; self.lines.len()], vec![from]);
        while let Some(index) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[index], true) {
                // The last is taken first: straight on, as a reader goes.
                waiting.extend(ways_on(index).into_iter().rev().flatten());
            }
        }
        is_reached
    }
}

const LESS: u8 = 1;
const EQUAL: u8 = 2;
const GREATER: u8 = 4;

fn outcomes_taken(jump: Mnemonic) -> Option<u8> {
    Some(match jump {
        Jb | Jl | Js => LESS,
        Je => EQUAL,
        Ja | Jg => GREATER,
        Jbe | Jle => LESS | EQUAL,
        Jae | Jge | Jns => GREATER | EQUAL,
        Jne => LESS | GREATER,
        _ => return None,
    })
}

/// The steps of a whole program, in which a call goes on only if its procedure can return.
pub struct Flow<'a> {
    memory: &'a Memory<'a>,
    steps: Vec<Step>,
}

impl<'a> Flow<'a> {
    pub fn new(memory: &'a Memory<'a>) -> Flow<'a> {
        let mut steps: Vec<Step> = (0..memory.lines.len()).map(|index| memory.step(index)).collect();
        let mut returns: Vec<bool> = memory.lines.iter().map(|line| line.mnemonic.is_some_and(is_return)).collect();
        for _ in 0..MOST_SWEEPS {
            let mut has_changed = false;
            for (index, step) in steps.iter().enumerate().rev() {
                let by_target = step.target.is_some_and(|target| returns[target]);
                let by_next = step.goes_on && memory.next(index).is_some_and(|next| returns[next]);
                if !returns[index] && if step.is_call { by_target && by_next } else { by_target || by_next } {
                    (returns[index], has_changed) = (true, true);
                }
            }
            if !has_changed {
                break;
            }
        }
        for step in steps.iter_mut().filter(|step| step.is_call) {
            step.goes_on = step.target.is_some_and(|target| returns[target]);
        }
        // A conditional jump just above a procedure is often one that its author knows to be always taken.
        let called: Vec<usize> = steps.iter().filter(|step| step.is_call).filter_map(|step| step.target).collect();
        for above in called.into_iter().filter_map(|procedure| procedure.checked_sub(1)) {
            steps[above].goes_on &= !memory.lines[above].mnemonic.is_some_and(Mnemonic::is_conditional_jump);
        }
        Flow { memory, steps }
    }

    pub fn goes_on(&self, index: usize) -> bool {
        self.steps[index].goes_on
    }

    /// The lines that run, from `entry` on.
    pub fn reached(&self, entry: usize) -> Vec<bool> {
        self.memory.walk(entry, |index| [self.after(index), self.steps[index].target])
    }

    /// The lines that run with no call waiting for them to return.
    pub fn outermost(&self, entry: usize) -> Vec<bool> {
        self.memory
            .walk(entry, |index| [self.after(index), self.steps[index].target.filter(|_| !self.steps[index].is_call)])
    }

    fn after(&self, index: usize) -> Option<usize> {
        self.memory.next(index).filter(|_| self.goes_on(index))
    }
}
