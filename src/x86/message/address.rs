//! Errors about the registers in brackets.

use super::{Line, upper};
use crate::diagnostic::{Problem, codes};
use crate::x86::{AddressFault, Cpu, Memory, Operand, Register, Size};

const RULE_16: &str = "a 16-bit address is made of BX or BP, plus SI or DI, plus a constant; any part may be left out";

impl Line<'_> {
    pub(super) fn bad_address(&self, operand: usize, fault: AddressFault) -> Problem {
        let memory = match self.operands.get(operand) {
            Some(Operand::Memory(memory)) => *memory,
            _ => Memory::default(),
        };
        let [base, index] = [memory.base, memory.index].map(|register| register.map(upper).unwrap_or_default());
        let error = |message: String| codes::INVALID_ADDRESS.at(self.span(operand), message);
        match fault {
            AddressFault::NotAnAddressRegister(register) => {
                let problem = error(format!("{} cannot form an address", upper(register))).help(RULE_16);
                match register {
                    Register::Sp => problem.help("to reach the stack, copy SP into BP and use [BP]"),
                    _ if register.is_segment() => {
                        problem.help(format!("to choose the segment, write a colon after it: {}:", upper(register)))
                    }
                    _ if register.size() == Size::Byte => {
                        problem.help("an address is 16 bits: widen the byte into BX, by way of BL and a zero in BH")
                    }
                    _ => self.through_another_register(problem, operand, memory, register),
                }
            }
            AddressFault::TwoBases | AddressFault::TwoIndexes => {
                let kind = if fault == AddressFault::TwoBases { "base" } else { "index" };
                let problem =
                    error(format!("{base} and {index} are both {kind} registers, and an address has only one"));
                match memory.index.filter(|_| memory.index != memory.base) {
                    Some(register) => self.through_another_register(problem.help(RULE_16), operand, memory, register),
                    None => problem.help(RULE_16),
                }
            }
            AddressFault::MixedWidths => error("this address mixes 16 and 32 bits".into())
                .help("an address is either 16-bit, as [BX+SI], or 32-bit, as [EBX+ESI]"),
            AddressFault::ScaleIn16Bits => {
                let problem = error(format!("{index} cannot be multiplied in an address"))
                    .help(format!("multiply it beforehand: `shl {}, 1` doubles it", index.to_lowercase()));
                let needs = if self.mode.cpu < Cpu::I386 { ", which needs a 386" } else { "" };
                problem.help(format!("only a 32-bit address can scale its index, as [ESI*2] does{needs}"))
            }
            AddressFault::BadScale => error("an index can be multiplied only by 1, 2, 4 or 8".into())
                .help("the SIB byte has two bits for the scale"),
            AddressFault::EspAsIndex => error("ESP cannot be an index".into())
                .help("it may appear once, not multiplied: in the SIB byte, ESP's number as the index means \"none\""),
        }
    }

    /// Offers to copy the register that is out of place into one that may stand there.
    fn through_another_register(&self, problem: Problem, operand: usize, memory: Memory, wrong: Register) -> Problem {
        let swapped = |better| {
            let swap = |register: Option<Register>| register.map(|old| if old == wrong { better } else { old });
            Operand::Memory(Memory { base: swap(memory.base), index: swap(memory.index), ..memory })
        };
        let is_free = |register: Register| {
            let halves = [Register::Bl, Register::Bh].into_iter().filter(|_| register == Register::Bx);
            halves.chain([register]).all(|part| !self.operands.contains(&Operand::Register(part)))
        };
        let mut candidates = [Register::Bx, Register::Si, Register::Di].into_iter();
        let Some(better) = candidates.find(|&better| is_free(better) && self.fits_with(operand, swapped(better)))
        else {
            return problem;
        };
        let mut texts: Vec<String> = (0..self.operands.len()).map(|position| self.text(position)).collect();
        let Some(address) = replace_word(&texts[operand], wrong.name(), &self.register(better)) else { return problem };
        texts[operand] = address;
        let copy = self.code("mov", &[&self.register(better), &self.register(wrong)]);
        let problem = problem.help(format!("copy {} into {}, if that is free", upper(wrong), upper(better)));
        self.rewrite(problem, &[copy, self.same(&texts.iter().map(String::as_str).collect::<Vec<_>>())])
    }
}

fn replace_word(text: &str, lower_case: &str, replacement: &str) -> Option<String> {
    let is_in_name = |c: char| c.is_alphanumeric() || "_@$?".contains(c);
    let (start, _) = text.to_ascii_lowercase().match_indices(lower_case).find(|&(start, word)| {
        !text[..start].ends_with(is_in_name) && !text[start + word.len()..].starts_with(is_in_name)
    })?;
    Some([&text[..start], replacement, &text[start + lower_case.len()..]].concat())
}
