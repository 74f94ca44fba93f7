//! Errors about instructions that the selected processor lacks.

use super::{Line, upper};
use crate::diagnostic::{Problem, codes};
use crate::x86::Mnemonic::{Enter, Imul, Insb, Insw, Leave, Movsx, Movzx, Outsb, Outsw, Popa, Push, Pusha};
use crate::x86::Operand::{Immediate, Register as Reg};
use crate::x86::{Cpu, Mismatch, Mode, Operand, Register, Size, encode};

/// What PUSHA saves, but for SP, which POPA skips.
const SAVED: [&str; 7] = ["ax", "cx", "dx", "bx", "bp", "si", "di"];

impl Line<'_> {
    pub(super) fn needs_cpu(&self, cpu: Cpu) -> Problem {
        let (position, what) = self.newer_part(cpu);
        let span = position.map_or(self.written.statement, |position| self.span(position));
        let message = format!("{what} needs a {}, and this code is for the {}", cpu.name(), self.mode.cpu.name());
        let privileged = encode(self.instruction, &Mode { cpu, ..*self.mode }) == Err(Mismatch::NeedsPrivilege);
        let problem = codes::WRONG_PROCESSOR.at(span, message);
        let problem = match self.written.spelling.directive(cpu, privileged) {
            Some(directive) if cpu >= Cpu::I386 && self.written.spelling.processor_sets_width => problem.help(format!(
                "to allow it, put `{directive}` before this line but after .MODEL or SEGMENT, so the code stays 16-bit"
            )),
            Some(directive) => problem.help(format!("to allow it, put `{directive}` before this line")),
            None => problem,
        };
        self.the_older_way(problem)
    }

    pub(super) fn needs_privilege(&self) -> Problem {
        let message = format!("this {} is a privileged instruction, meant for an operating system", self.name());
        let problem = codes::WRONG_PROCESSOR.at(self.written.statement, message);
        match self.written.spelling.directive(self.mode.cpu, true) {
            Some(directive) => problem.help(format!("to allow it, put `{directive}` before this line")),
            None => problem,
        }
    }

    /// Which part of the line is too new, and the operand that shows it.
    fn newer_part(&self, cpu: Cpu) -> (Option<usize>, String) {
        let mnemonic = self.instruction.mnemonic;
        if mnemonic.cpu() >= cpu {
            return (None, self.name());
        }
        for (position, operand) in self.operands.iter().enumerate() {
            let registers = match *operand {
                Reg(register) => [Some(register), None, None],
                Operand::Memory(memory) => [memory.base, memory.index, memory.segment],
                _ => [None; 3],
            };
            if let Some(register) = registers.into_iter().flatten().find(|register| register.cpu() >= cpu) {
                return (Some(position), format!("the register {}", upper(register)));
            }
        }
        let what = match self.operands {
            operands if cpu == Cpu::I386 && operands.iter().any(|operand| operand.size() == Some(Size::Dword)) => {
                "a 32-bit operand".into()
            }
            [_, Immediate(_)] if mnemonic.is_shift() => "a shift by a constant other than 1".into(),
            [.., Immediate(_)] if cpu == Cpu::I186 => format!("{} with a constant", self.name()),
            [_, _] if mnemonic == Imul => "IMUL with two operands".into(),
            [Operand::Target(_)] if mnemonic.is_conditional_jump() => "a conditional jump this long".into(),
            _ => format!("this form of {}", self.name()),
        };
        (None, what)
    }

    /// Shows how the 8086 does the same job.
    fn the_older_way(&self, problem: Problem) -> Problem {
        let mnemonic = self.instruction.mnemonic;
        let (first, second) = (self.text(0), self.text(1));
        let [ax, cl, bp, sp] = [Register::Ax, Register::Cl, Register::Bp, Register::Sp].map(|r| self.register(r));
        let (help, lines) = match (mnemonic, self.operands) {
            (_, [shifted, Immediate(_)]) if mnemonic.is_shift() && self.fits_with(1, Reg(Register::Cl)) => {
                if matches!(shifted, Reg(Register::Cl | Register::Cx)) {
                    return problem.help("on the 8086, shift by 1 that many times");
                }
                ("put the count in CL", vec![self.code("mov", &[&cl, &second]), self.same(&[&first, &cl])])
            }
            (Push, [Immediate(constant)]) if constant.size.is_none() && Size::Word.holds(constant.value.number) => {
                ("push it from a register", vec![self.code("mov", &[&ax, &first]), self.same(&[&ax])])
            }
            (Pusha, []) => ("push them one by one", SAVED.map(|name| self.code("push", &[&self.word(name)])).into()),
            (Popa, []) => {
                ("pop them one by one", SAVED.iter().rev().map(|name| self.code("pop", &[&self.word(name)])).collect())
            }
            (Leave, []) => ("undo the frame by hand", vec![self.code("mov", &[&sp, &bp]), self.code("pop", &[&bp])]),
            (Enter, [_, Immediate(level)]) if level.value.as_constant() == Some(0) => {
                let lines =
                    [self.code("push", &[&bp]), self.code("mov", &[&bp, &sp]), self.code("sub", &[&sp, &first])];
                ("build the frame by hand", lines.into())
            }
            (Movsx, [Reg(Register::Ax), from]) if from.size() == Some(Size::Byte) => {
                let load = self.code("mov", &[&self.register(Register::Al), &second]);
                ("load AL and extend its sign", vec![load, self.word("cbw")])
            }
            (Movzx, [Reg(to @ (Register::Ax | Register::Cx | Register::Dx | Register::Bx)), from])
                if from.size() == Some(Size::Byte) =>
            {
                let [low, high] = ["l", "h"].map(|half| self.word(&to.name().replace('x', half)));
                let lines = vec![self.code("mov", &[&low, &second]), self.code("mov", &[&high, "0"])];
                ("load the low half and clear the high one", lines)
            }
            (Imul, [_, _, ..]) => return problem.help("on the 8086, IMUL has one operand, which multiplies AL or AX"),
            (Insb | Insw | Outsb | Outsw, _) => {
                return problem.help("on the 8086, loop over IN and STOS, or LODS and OUT");
            }
            _ if self.operands.iter().any(|operand| operand.size() == Some(Size::Dword)) && !mnemonic.is_fpu() => {
                return problem.help("on the 8086, a 32-bit number is handled as two words, as in DX:AX");
            }
            _ => return problem,
        };
        self.rewrite(problem.help(format!("on the 8086, {help}")), &lines)
    }
}
