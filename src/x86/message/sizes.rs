//! Errors about the sizes of operands.

use super::{Line, one_of, upper};
use crate::diagnostic::{Problem, codes};
use crate::source::Span;
use crate::x86::Operand::{Immediate, Register as Reg};
use crate::x86::{Cpu, Memory, Mnemonic, Operand, Register, Size};

impl Line<'_> {
    pub(super) fn sizes_differ(&self, first: Size, second: Size) -> Problem {
        let other = (1..self.operands.len()).find(|&position| self.operands[position].size() == Some(second));
        let other = other.unwrap_or(1);
        let message = format!(
            "the operands differ in size: `{}` is a {}, and `{}` is a {}",
            self.text(0),
            first.noun(),
            self.text(other),
            second.noun()
        );
        let mut problem = codes::SIZE_MISMATCH.at(self.written.statement, message);
        problem = self.with_declaration(self.with_declaration(problem, 0), other);

        if let Some(address) = self.address_of_text() {
            let problem = problem.help(format!("this would load what the text holds; its address is `{address}`"));
            return self.replace(problem, 1, address);
        }
        if let (Mnemonic::Mov, [Reg(to), from @ (Reg(_) | Operand::Memory(_))]) =
            (self.instruction.mnemonic, self.operands)
            && to.is_general()
            && first > second
        {
            problem = self.widen(problem, *to, from);
        } else if first > second && second == Size::Byte {
            problem = problem.help("widen the byte first: move it into AL, then clear AH, or use CBW if it is signed");
        } else if let Some(Reg(wide)) = self.operands.get(other)
            && let Some(narrow) = low_part(*wide, first).filter(|&narrow| self.fits_with(other, Reg(narrow)))
        {
            let help = format!("{} is the low {} of {}", upper(narrow), first.noun(), upper(*wide));
            problem = self.replace(problem.help(help), other, self.register(narrow));
        }

        let Some((position, memory)) = self.instruction.memory() else { return problem };
        let (has, wanted) = if position == 0 { (first, second) } else { (second, first) };
        let resized = self.written.spelling.sized(wanted, &self.text(position));
        if wanted > has {
            let next = if wanted.bytes() - has.bytes() == 1 { "byte" } else { "bytes" };
            problem.help(format!("`{resized}` would be accepted, but would take in the next {next} in memory too"))
        } else if self.fits_with(position, with_size(memory, wanted)) {
            let help = format!("`{resized}` means only its low {}", wanted.noun());
            self.replace(problem.help(help), position, resized)
        } else {
            problem
        }
    }

    /// What `mov dx, message` was meant to load, where `message` is a string.
    fn address_of_text(&self) -> Option<String> {
        let (Mnemonic::Mov, [Reg(to), Operand::Memory(from)]) = (self.instruction.mnemonic, self.operands) else {
            return None;
        };
        let (sources, declaration) = (self.written.sources, (*self.written.declarations.get(1)?)?);
        let rest = sources.text(Span::new(declaration.end, sources.region(declaration).0.end));
        let line = rest.split(|byte| b"\r\n;".contains(byte)).next()?;
        let is_text = line.split(|byte| b"'\"".contains(byte)).nth(1).is_some_and(|string| string.len() > 1);
        let name = self.text(1);
        (is_text && to.is_general() && to.size() == Size::Word && from.is_direct() && from.segment.is_none())
            .then(|| format!("{} {}", self.word("offset"), name.trim_matches(['[', ']'])))
    }

    /// Shows how to load a register from something narrower.
    fn widen(&self, problem: Problem, to: Register, from: &Operand) -> Problem {
        let source = self.text(1);
        if matches!(from, Reg(register) if !register.is_general()) {
            return problem;
        }
        // A dialect with no directive for the processor allows everything, which is no sign that a 386 is there.
        let is_chosen = self.written.spelling.directive(Cpu::I386, false).is_some();
        if self.mode.cpu >= Cpu::I386 && (is_chosen || to.size() == Size::Dword) {
            let problem = problem.help("MOVZX widens a value with zeros, and MOVSX with its sign");
            return self.rewrite(problem, &[self.code("movzx", &[&self.text(0), &source])]);
        }
        match low_part(to, Size::Byte).zip(Register::general(Size::Byte, to.number() + 4)) {
            Some((low, high)) if to.size() == Size::Word => {
                let signed = if to == Register::Ax { "; if it is signed, use CBW for the second step" } else { "" };
                let problem =
                    problem.help(format!("to widen the byte, load {} and clear {}{signed}", upper(low), upper(high)));
                let clear = self.code("mov", &[&self.register(high), "0"]);
                self.rewrite(problem, &[self.code("mov", &[&self.register(low), &source]), clear])
            }
            _ => problem.help(format!("{} has no byte halves: widen the byte in AX, and copy that", upper(to))),
        }
    }

    pub(super) fn wrong_size(&self, position: usize, expected: Size) -> Problem {
        let operand = self.operands[position];
        let has = operand.size().unwrap_or(Size::Byte);
        let message = format!(
            "{} needs a {} here, and `{}` is a {}",
            self.name(),
            expected.noun(),
            self.text(position),
            has.noun()
        );
        let problem = self.with_declaration(codes::SIZE_MISMATCH.at(self.span(position), message), position);
        let problem = match self.instruction.mnemonic {
            Mnemonic::Push | Mnemonic::Pop => problem.help("the stack moves a whole word at a time"),
            Mnemonic::Lds | Mnemonic::Les | Mnemonic::Lss | Mnemonic::Lfs | Mnemonic::Lgs if position == 1 => {
                problem.help("it loads a far pointer, an offset and then a segment, such as DD declares")
            }
            Mnemonic::Lea => problem.help("an address does not fit in a byte"),
            _ => problem,
        };
        match operand {
            Reg(half) if has == Size::Byte => match Register::general(expected, half.number() % 4) {
                Some(whole) if self.fits_with(position, Reg(whole)) => {
                    let problem = problem.help(format!("{} is half of {}", upper(half), upper(whole)));
                    self.replace(problem, position, self.register(whole))
                }
                _ => problem,
            },
            Operand::Memory(memory) if self.fits_with(position, with_size(&memory, expected)) => {
                let resized = self.written.spelling.sized(expected, &self.text(position));
                if expected > has {
                    problem.help(format!("`{resized}` would be accepted, but would take in what follows in memory too"))
                } else {
                    self.replace(problem, position, resized)
                }
            }
            _ => problem,
        }
    }

    pub(super) fn size_missing(&self) -> Problem {
        let (position, memory) = self.instruction.memory().map_or((0, Memory::default()), |(at, memory)| (at, *memory));
        let mut sizes: Vec<Size> =
            Size::ALL.into_iter().filter(|&size| self.fits_with(position, with_size(&memory, size))).collect();
        if sizes.contains(&Size::Byte) && self.mode.width.size() == Size::Word {
            sizes.retain(|&size| size <= Size::Word);
        }
        let nouns: Vec<String> = sizes.iter().map(|size| format!("a {}", size.noun())).collect();
        let text = self.text(position);
        let message = match sizes.len() {
            0 | 1 => format!("the size of `{text}` must be written"),
            _ => format!("is `{text}` {}?", one_of(&nouns)),
        };
        let problem = codes::SIZE_MISSING
            .at(self.span(position), message)
            .help("an address does not say how much lies there, and no register in this instruction does");
        let spelled = |size: &Size| self.written.spelling.sized(*size, &text);
        match &sizes[..] {
            [] => problem,
            [only] => self.replace(problem, position, spelled(only)),
            // Only the author knows which is meant, so no one of them is offered as the fix.
            several => {
                let spellings: Vec<String> = several.iter().map(|size| format!("`{}`", spelled(size))).collect();
                problem.help(format!("write {}", one_of(&spellings)))
            }
        }
    }

    pub(super) fn out_of_range(&self, position: usize, size: Size) -> Problem {
        let (what, number) = match self.operands[position] {
            Immediate(immediate) => ("", immediate.value.number),
            Operand::Memory(memory) => ("the displacement ", memory.displacement.number),
            _ => return codes::VALUE_OUT_OF_RANGE.at(self.span(position), "a part of this far address is too large"),
        };
        let limit = 1i64 << size.bits().min(32);
        let hex = if number > 9 { format!(" ({number:X}h)") } else { String::new() };
        let signed = if size.holds(number) { "signed " } else { "" };
        let message = format!("{what}{number}{hex} does not fit in a {signed}{}", size.noun());
        let problem = codes::VALUE_OUT_OF_RANGE.at(self.span(position), message);
        let dx = self.register(Register::Dx);
        let load = self.code("mov", &[&dx, &self.text(position)]);
        match self.instruction.mnemonic {
            Mnemonic::In | Mnemonic::Out if Size::Word.holds(number) => {
                let (first, second) = if position == 0 { (dx, self.text(1)) } else { (self.text(0), dx) };
                self.rewrite(
                    problem.help("a port above 255 is named through DX"),
                    &[load, self.same(&[&first, &second])],
                )
            }
            _ if size.holds(number) => problem.help("the processor extends this byte's sign, so it holds -128 to 127"),
            _ => {
                let (most, half) = (limit - 1, limit / 2);
                let help = format!("a {} holds 0 to {most}, or -{half} to {} if signed", size.noun(), half - 1);
                self.with_declaration(problem.help(help), 0)
            }
        }
    }

    fn with_declaration(&self, problem: Problem, position: usize) -> Problem {
        match (self.written.declarations.get(position), self.operands.get(position).and_then(Operand::size)) {
            (Some(&Some(declaration)), Some(size)) => {
                problem.label(declaration, format!("declared here as a {}", size.noun()))
            }
            _ => problem,
        }
    }
}

fn with_size(memory: &Memory, size: Size) -> Operand {
    Operand::Memory(Memory { size: Some(size), ..*memory })
}

/// AL of AX, or SI of ESI.
fn low_part(register: Register, size: Size) -> Option<Register> {
    let exists = register.is_general() && size < register.size() && (size != Size::Byte || register.number() < 4);
    Register::general(size, register.number()).filter(|_| exists)
}
