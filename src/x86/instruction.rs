//! What the encoder is given: an instruction, and the state of the assembler at its line.

use arrayvec::ArrayVec;

use super::{Cpu, Memory, Mnemonic, Operand, Policy, Prefixes, Width};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub mnemonic: Mnemonic,
    /// The prefixes written before the mnemonic. The encoder adds those that the operands call for.
    pub prefixes: Prefixes,
    /// In Intel's order: the destination first.
    pub operands: ArrayVec<Operand, 3>,
}

impl Instruction {
    /// No instruction has more than three operands; the caller reports any beyond them.
    #[inline]
    pub fn new(mnemonic: Mnemonic, operands: &[Operand]) -> Instruction {
        debug_assert!(operands.len() <= 3);
        let mut instruction = Instruction { mnemonic, prefixes: Prefixes::default(), operands: ArrayVec::new() };
        operands.iter().take(3).for_each(|&operand| instruction.operands.push(operand));
        instruction
    }

    /// A line with prefixes and nothing after them.
    pub fn prefixes_only(prefixes: Prefixes) -> Instruction {
        Instruction { mnemonic: Mnemonic::Nothing, prefixes, operands: ArrayVec::new() }
    }

    /// The first memory operand and its position.
    pub fn memory(&self) -> Option<(usize, &Memory)> {
        self.operands.iter().enumerate().find_map(|(position, operand)| match operand {
            Operand::Memory(memory) => Some((position, memory)),
            _ => None,
        })
    }
}

#[derive(Clone, Copy, Debug, Eq)]
pub struct Mode {
    /// The width of the code segment: that of operands and addresses when no prefix says otherwise.
    pub width: Width,
    pub cpu: Cpu,
    /// Whether the instructions meant for an operating system are allowed.
    pub privileged: bool,
    pub policy: &'static Policy,
}

impl PartialEq for Mode {
    /// A policy is long, and is nearly always the very same one.
    #[inline]
    fn eq(&self, other: &Mode) -> bool {
        (self.width, self.cpu, self.privileged) == (other.width, other.cpu, other.privileged)
            && (std::ptr::eq(self.policy, other.policy) || self.policy == other.policy)
    }
}
