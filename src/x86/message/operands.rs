//! Errors about operands of the wrong number or kind.

use super::{Line, one_of, upper};
use crate::diagnostic::{Problem, codes};
use crate::x86::Mnemonic::{Add, Call, Cmp, Div, Idiv, Imul, In, Jmp, Lea, Mov, Mul, Out, Push, Test, Xchg, Xor};
use crate::x86::Operand::{Immediate, Memory, Register as Reg};
use crate::x86::{Operand, Register, Size};

impl Line<'_> {
    pub(super) fn operand_count(&self) -> Problem {
        let mnemonic = self.instruction.mnemonic;
        let is_possible = |count: &usize| mnemonic.forms().iter().any(|form| form.slots.len() == *count);
        let counts: Vec<usize> = (0..=3).filter(is_possible).collect();
        let in_words = |count: usize| ["no", "one", "two", "three"][count].to_owned();
        let takes = match counts[..] {
            [0, 1] => "at most one".to_owned(),
            _ => one_of(&counts.iter().copied().map(in_words).collect::<Vec<_>>()),
        };
        let plural = if counts.last() == Some(&1) { "" } else { "s" };
        let has = if self.operands.is_empty() { "none".into() } else { in_words(self.operands.len()) };
        let message = format!("{} takes {takes} operand{plural}, and this line has {has}", self.name());
        let problem = codes::OPERAND_COUNT.at(self.written.statement, message);
        match (mnemonic, self.operands) {
            (Mul | Div | Idiv, [Reg(first), second]) if first.number() == 0 && !matches!(second, Immediate(_)) => {
                let problem = problem.help(self.implied_accumulator());
                if first.is_general() && second.size().is_some() {
                    return self.rewrite(problem, &[self.same(&[&self.text(1)])]);
                }
                problem
            }
            (Mul | Div | Idiv, _) => problem.help(self.implied_accumulator()),
            (_, [only]) if mnemonic.is_shift() => {
                let problem = problem.help("the second operand says by how many bits: a constant, or CL");
                match only {
                    Reg(register) if register.is_general() => {
                        self.rewrite(problem, &[self.same(&[&self.text(0), "1"])])
                    }
                    _ => problem,
                }
            }
            _ if counts == [0] => problem,
            _ if counts == [2] && (mnemonic == Mov || (Add..=Xor).contains(&mnemonic)) => problem.help(format!(
                "the destination comes first, then a comma and the source, as in `{}`",
                self.same(&[&self.word("ax"), &self.word("bx")])
            )),
            _ => problem.help(self.forms()),
        }
    }

    pub(super) fn invalid_operands(&self) -> Problem {
        let mnemonic = self.instruction.mnemonic;
        let error = |operand, message: String| codes::INVALID_OPERANDS.at(self.span(operand), message);
        let (first, second, name) = (self.text(0), self.text(1), self.name());
        let is_segment = |operand: &Operand| matches!(operand, Reg(register) if register.is_segment());
        match (mnemonic, self.operands) {
            (Mov, [Reg(segment), Immediate(_)]) if segment.is_segment() => {
                let problem = error(1, format!("a constant cannot be moved straight into {}", upper(*segment)))
                    .help("a segment register is loaded from a general register or from memory");
                let ax = self.register(Register::Ax);
                let lines = [self.code("mov", &[&ax, &second]), self.same(&[&first, &ax])];
                if *segment == Register::Cs { problem } else { self.rewrite(problem, &lines) }
            }
            (Mov, [Reg(to), Reg(from)]) if to.is_segment() && from.is_segment() => {
                let problem = error(1, "one segment register cannot be moved straight into another".into())
                    .help("go by way of the stack or a general register");
                let lines = [self.code("push", &[&second]), self.code("pop", &[&first])];
                if *to == Register::Cs { problem } else { self.rewrite(problem, &lines) }
            }
            (Mul | Imul | Div | Idiv, [Immediate(constant)]) => {
                let fits_byte = constant.value.as_constant().is_some_and(|number| (0..128).contains(&number));
                let register = self.register(if fits_byte { Register::Bl } else { Register::Bx });
                let problem = error(0, format!("{name} cannot take a constant"))
                    .help("put it in a register, whose size then decides the size of the operation")
                    .help(self.implied_accumulator());
                self.rewrite(problem, &[self.code("mov", &[&register, &first]), self.same(&[&register])])
            }
            (In | Out, [_, _]) => {
                let message = format!("{name} moves AL or AX, and its port is DX or a constant below 256");
                codes::INVALID_OPERANDS.at(self.written.statement, message).help(self.forms())
            }
            (Cmp | Test, [Immediate(_), other]) => {
                let problem = error(0, format!("the first operand of {name} cannot be a constant"));
                match other {
                    Immediate(_) => problem.help("load one of the two into a register"),
                    _ if mnemonic == Cmp => problem.help("swap the operands, and turn the jump round too: JA for JB"),
                    _ => problem.help("swap the operands: the result is the same"),
                }
            }
            (Jmp | Call, [Immediate(_)]) => error(0, format!("{name} needs a label here, and this is a plain number"))
                .help("put a label on the line to go to, or count from this line, as in `$+10`"),
            (_, [Reg(_) | Memory(_)]) if mnemonic.is_conditional_jump() || mnemonic.is_loop() => {
                let problem = error(0, format!("{name} takes only the label to go to"));
                problem.help(match mnemonic.is_loop() {
                    true => "the register that it looks at is always CX",
                    false => "it looks at the flags, which an instruction such as CMP sets before it",
                })
            }
            (_, [Immediate(_), ..]) if self.fits_with(0, self.stand_in()) && mnemonic != Push => {
                error(0, format!("{name} cannot store into a constant"))
                    .help("the destination comes first, and must be a register or memory")
            }
            (_, [_, count]) if mnemonic.is_shift() && !matches!(count, Immediate(_) | Reg(Register::Cl)) => {
                let problem = error(1, "a shift's count is a constant or CL".into());
                let cl = self.register(Register::Cl);
                let uses_cx = matches!(self.operands[0], Reg(Register::Cl | Register::Cx | Register::Ecx));
                match count {
                    _ if uses_cx || !self.fits_with(1, Reg(Register::Cl)) => problem,
                    Reg(Register::Cx | Register::Ecx) => self.replace(problem, 1, cl),
                    _ if count.size() == Some(Size::Byte) => {
                        self.rewrite(problem, &[self.code("mov", &[&cl, &second]), self.same(&[&first, &cl])])
                    }
                    _ => problem,
                }
            }
            (Lea, [Reg(to), from @ (Reg(_) | Immediate(_))]) if to.is_general() => {
                let problem = error(1, "LEA takes the address of a memory operand, and this is not one".into())
                    .help("to copy a register or a number, use MOV");
                let fits = to.size() != Size::Byte && from.size().is_none_or(|size| size == to.size());
                if fits { self.rewrite(problem, &[self.code("mov", &[&first, &second])]) } else { problem }
            }
            (Xchg, [_, Immediate(_)]) => error(1, "XCHG cannot store into a constant".into())
                .help("it writes to both operands, so each must be a register or memory"),
            _ if mnemonic != Mov && self.operands.iter().any(is_segment) => {
                let position = self.operands.iter().position(is_segment).unwrap_or_default();
                error(position, format!("{name} cannot work on a segment register"))
                    .help("only MOV, PUSH and POP take one: copy it into a general register and work on that")
            }
            _ => {
                let kinds: Vec<&str> = self.operands.iter().map(describe).collect();
                let message = format!("{name} has no form that takes {}", kinds.join(" and "));
                codes::INVALID_OPERANDS.at(self.written.statement, message).help(self.forms())
            }
        }
    }

    pub(super) fn two_memory_operands(&self) -> Problem {
        let problem = codes::INVALID_OPERANDS
            .at(self.written.statement, format!("{} can have only one operand in memory", self.name()))
            .help("an instruction has room for one address, so take the other operand through a register");
        let [Memory(to), Memory(from)] = self.operands else { return problem };
        let size = to.size.or(from.size).unwrap_or(Size::Word);
        let Some(spare) = self.spare_register(size) else { return problem };
        if let Some(other) = from.size.filter(|&other| other != size) {
            return problem.help(format!(
                "their sizes differ too: one is a {}, the other a {}",
                size.noun(),
                other.noun()
            ));
        }
        if !self.fits_with(1, Reg(spare)) {
            return problem;
        }
        let (first, second, spare) = (self.text(0), self.text(1), self.register(spare));
        let mut lines = vec![self.code("mov", &[&spare, &second]), self.same(&[&first, &spare])];
        if self.instruction.mnemonic == Xchg {
            lines.push(self.code("mov", &[&second, &spare]));
        }
        self.rewrite(problem, &lines)
    }

    /// A register that could be the destination, given the other operand.
    fn stand_in(&self) -> Operand {
        let size = self.operands.get(1).and_then(Operand::size);
        Reg(size.and_then(|size| Register::general(size, 0)).unwrap_or(Register::Ax))
    }

    fn implied_accumulator(&self) -> &'static str {
        match self.instruction.mnemonic {
            Mul | Imul => "it multiplies AL by a byte, giving AX, or AX by a word, giving DX:AX",
            _ => "it divides AX by a byte, giving AL and the remainder in AH, or DX:AX by a word, giving AX and DX",
        }
    }

    /// The rows that this processor has, as the manual lists them.
    fn forms(&self) -> String {
        let mut rows: Vec<String> = Vec::new();
        let newest = self.mode.cpu.max(self.instruction.mnemonic.cpu());
        for form in self.instruction.mnemonic.forms().iter().filter(|form| form.cpu <= newest) {
            let operands = form.operand_notation(form.operand_width.unwrap_or(self.mode.width));
            let row = format!("`{}`", format!("{} {operands}", self.name()).trim_end());
            if !rows.contains(&row) {
                rows.push(row);
            }
        }
        format!("its forms are {} (r is a register, m is memory, imm a constant, rel a label)", one_of(&rows))
    }
}

fn describe(operand: &Operand) -> &'static str {
    match operand {
        Reg(register) if register.is_segment() => "a segment register",
        Reg(register) if register.is_general() => "a general register",
        Reg(register) if register.size() == Size::Tbyte => "a coprocessor register",
        Reg(_) => "a system register",
        Memory(_) => "a memory operand",
        Immediate(_) => "a constant",
        Operand::Target(_) => "a label at this distance",
        Operand::FarPointer(_) => "a far address",
    }
}
