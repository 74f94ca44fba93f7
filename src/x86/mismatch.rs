//! Why an instruction cannot be encoded.
//!
//! Every row that is tried and fails gives a reason. The reasons are ordered by how near the row came to fitting, and
//! the nearest is reported: "this needs a 186" says more than "no such operands".

use super::{Cpu, Extent, Form, Instruction, Mode, Operand, Register, Role, Size, Width};

/// From the vaguest reason to the most specific. An `operand` is a position, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mismatch {
    OperandCount,
    /// No row takes operands of these kinds.
    Operands,
    TwoMemoryOperands,
    /// The operand is of the right kind, in a size that the instruction does not take.
    WrongSize {
        operand: u8,
        expected: Size,
    },
    /// Two operands must be of one size, and are not.
    SizesDiffer {
        first: Size,
        second: Size,
    },
    /// Nothing tells the size of a memory operand.
    SizeMissing,
    /// A prefix asks for one width and the instruction for the other.
    PrefixConflict,
    LoadsCs,
    DestinationNotEs {
        operand: u8,
    },
    /// A constant does not fit a field of this size.
    OutOfRange {
        operand: u8,
        size: Size,
    },
    NeedsPrivilege,
    NeedsCpu(Cpu),
    Address {
        operand: u8,
        fault: AddressFault,
    },
}

/// Why registers cannot form an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum AddressFault {
    NotAnAddressRegister(Register),
    TwoBases,
    TwoIndexes,
    MixedWidths,
    ScaleIn16Bits,
    BadScale,
    EspAsIndex,
}

impl Mismatch {
    /// Adds to the best reason from the rows that were tried those of the rows that were ruled out at a glance.
    #[cold]
    pub(super) fn diagnose(instruction: &Instruction, mode: &Mode, tried: Option<Mismatch>) -> Mismatch {
        let operands = &instruction.operands[..];
        let nearest = match tried {
            Some(reason) if reason > Mismatch::Operands => reason,
            _ => {
                let forms = instruction.mnemonic.forms().iter().filter(|form| form.slots.len() == operands.len());
                let reasons = forms.map(|form| Mismatch::at_a_glance(form, operands, mode));
                reasons.max_by_key(Mismatch::rank_of_glance).unwrap_or(Mismatch::OperandCount)
            }
        };
        // A fault in an address stays whatever else is mended, so it is told first.
        let bad_address = operands.iter().enumerate().find_map(|(position, operand)| {
            let Operand::Memory(memory) = operand else { return None };
            let fault = memory.width(None, mode).and_then(|width| memory.address(width)).err()?;
            Some(Mismatch::Address { operand: position as u8, fault })
        });
        bad_address.unwrap_or(nearest)
    }

    /// Of two rows that want another size, the one that blames the later operand has accepted more; and a word is
    /// likelier to be meant than a doubleword.
    fn rank_of_glance(&self) -> (Mismatch, bool) {
        match *self {
            Mismatch::WrongSize { operand, expected } => {
                (Mismatch::WrongSize { operand, expected: Size::Byte }, expected == Size::Word)
            }
            other => (other, false),
        }
    }

    fn at_a_glance(form: &Form, operands: &[Operand], mode: &Mode) -> Mismatch {
        let pairs = || form.slots.iter().zip(operands);
        if !pairs().all(|(slot, operand)| slot.admits_kind(operand)) {
            let memories = operands.iter().filter(|operand| matches!(operand, Operand::Memory(_))).count();
            let takes_memory = |role| matches!(role, Role::Rm | Role::RmMemory);
            let is_one_too_many = memories > 1 && form.slots.iter().any(|slot| takes_memory(slot.role));
            return if is_one_too_many { Mismatch::TwoMemoryOperands } else { Mismatch::Operands };
        }
        if let ([a, b, ..], [first, second, ..]) = (form.slots, operands)
            && let (Some(first), Some(second)) = (first.size(), second.size())
            && first != second
            && a.extent == b.extent
            && (matches!(a.extent, Extent::Byte | Extent::Full) || form.has(Role::Segment))
        {
            return Mismatch::SizesDiffer { first, second };
        }
        let sets_width = |(slot, operand): (&super::Slot, &Operand)| {
            operand.size().and_then(Width::of).filter(|_| slot.extent == Extent::Full)
        };
        let width = pairs().find_map(sets_width).unwrap_or(mode.width);
        let wrong = pairs().position(|(slot, operand)| operand.size().is_some() && !slot.admits_size(operand));
        let reason = wrong.and_then(|position| {
            Some(Mismatch::WrongSize { operand: position as u8, expected: form.slots[position].size(width)? })
        });
        reason.unwrap_or(Mismatch::Operands)
    }
}
