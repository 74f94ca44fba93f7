//! What A86 lets one line say that the processor needs several instructions, or another instruction, for: lists of
//! operands, MOV between segment registers, LEA of a constant, and the like.

use super::evaluate::Operand;
use super::instruction::is_two_sided;
use super::operator::real_of;
use super::reader::Reader;
use super::term::{Address, Kind, Term};
use super::tree::Id;
use crate::diagnostic::{Problem, Result, codes};
use crate::program::Datum;
use crate::x86::{Mnemonic, Prefix, Register, Size, Width};
use rustc_apfloat::Float;

impl Reader<'_> {
    pub fn instruction(&mut self, mnemonic: Mnemonic, ids: &[Id]) -> Result<()> {
        use Mnemonic::*;
        self.require_code()?;
        if matches!(mnemonic, Push | Pushw | Pushd | Pop | Inc | Dec) && ids.len() > 1 {
            return self.one_for_each(mnemonic, ids).map_err(without_fixes);
        }
        let operands = ids.iter().map(|&id| self.instruction_operand(id)).collect::<Result<Vec<_>>>()?;
        if operands.iter().any(|operand| operand.term.kind == Kind::Broken) {
            return Ok(());
        }
        match (mnemonic, &operands[..]) {
            (_, [first, rest @ ..]) if is_two_sided(mnemonic) && rest.len() > 1 => {
                let mut moves = rest.windows(2).rev();
                let moved = moves.try_for_each(|pair| self.two_sided(Mov, pair[0], pair[1]));
                moved.and_then(|()| self.two_sided(mnemonic, *first, rest[0])).map_err(without_fixes)
            }
            (_, &[first, second]) if is_two_sided(mnemonic) => self.two_sided(mnemonic, first, second),
            (Test, &[only]) => {
                let all_ones = self.implied(Term::number(-1));
                let other = if only.term.register().is_some() { only } else { all_ones };
                self.plain_instruction(Test, &[only, other]).map_err(without_fixes)
            }
            (Lea, &[destination, source]) => self.load_address(destination, source),
            (_, [target]) if matches!(mnemonic, Jmp | Call) || mnemonic.is_conditional_jump() || mnemonic.is_loop() => {
                self.jump(mnemonic, target)
            }
            (Ret | Retn | Retf, [zero]) if zero.term.constant() == Some(0) => self.instruction(mnemonic, &[]),
            (Ret, _) if self.procedures.last() == Some(&true) => self.plain_instruction(Retf, &operands),
            (Enter, &[size]) => self.plain_instruction(Enter, &[size, self.implied(Term::number(0))]),
            (Stosb | Stosw | Stosd | Movsb | Movsw | Movsd, [count]) if count.term.kind == Kind::Number => {
                (0..self.copies(count, 1)?).try_for_each(|_| self.plain_instruction(mnemonic, &[]))
            }
            (Movs | Cmps | Ins | Outs, [_, _]) | (Stos | Lods | Scas | Xlat, [_]) => {
                self.string_form(mnemonic, &operands)
            }
            (Feni | Fneni | Fdisi | Fndisi, []) => Ok(()),
            _ if mnemonic.is_fpu() => self.coprocessor(mnemonic, operands),
            _ => {
                self.check_small_constant(mnemonic, &operands)?;
                self.plain_instruction(mnemonic, &operands)
            }
        }
    }

    /// In a flat program, every segment that has a name is the one in CS.
    fn instruction_operand(&mut self, id: Id) -> Result<Operand> {
        let mut operand = self.operand(id)?;
        if operand.term.kind == Kind::Segment {
            operand.term = Term::of(Kind::Register(Register::Cs));
        }
        Ok(operand)
    }

    /// `PUSH AX,BX`; and `INC SI,DI,2`, in which the number repeats all since the last number.
    fn one_for_each(&mut self, mnemonic: Mnemonic, ids: &[Id]) -> Result<()> {
        let mut group = Vec::new();
        for &id in ids {
            let operand = self.instruction_operand(id)?;
            let is_step = matches!(mnemonic, Mnemonic::Inc | Mnemonic::Dec);
            if is_step && !group.is_empty() && operand.term.constant().is_some() {
                for _ in 1..self.copies(&operand, group.len())? {
                    group.iter().try_for_each(|&earlier| self.plain_instruction(mnemonic, &[earlier]))?;
                }
                group.clear();
            } else if operand.term.kind != Kind::Broken {
                self.plain_instruction(mnemonic, &[operand])?;
                group.push(operand);
            }
        }
        Ok(())
    }

    /// A count of repetitions, each of so many instructions. They count as expanded lines.
    fn copies(&mut self, count: &Operand, instructions: usize) -> Result<usize> {
        let Ok(copies) = usize::try_from(self.constant_of(count, "a count")?) else {
            return Err(codes::VALUE_OUT_OF_RANGE.at(count.span, "a count cannot be less than none"));
        };
        self.charge(copies.saturating_mul(instructions), 0, count.span).map(|()| copies)
    }

    /// What MOV and XCHG cannot do by themselves goes by way of the stack.
    fn two_sided(&mut self, mnemonic: Mnemonic, first: Operand, second: Operand) -> Result<()> {
        use Mnemonic::*;
        let is_segment = |operand: &Operand| operand.term.register().is_some_and(Register::is_segment);
        let is_word = |operand: &Operand| operand.term.size().is_none_or(|size| size == Size::Word);
        let is_memory = |operand: &Operand| operand.term.address().is_some() && self.needed_override(operand).is_none();
        let is_constant = |operand: &Operand| matches!(operand.term.kind, Kind::Number | Kind::Far);
        let are_alike = is_word(&first)
            && is_word(&second)
            && ((is_segment(&first) && is_segment(&second)) || (is_memory(&first) && is_memory(&second)));
        let ax = self.implied(Term::of(Kind::Register(Register::Ax)));
        let steps: &[(Mnemonic, &[Operand])] = match mnemonic {
            Mov if are_alike => &[(Push, &[second]), (Pop, &[first])],
            Mov if is_segment(&first) && is_constant(&second) => {
                &[(Push, &[ax]), (Mov, &[ax, second]), (Mov, &[first, ax]), (Pop, &[ax])]
            }
            Xchg if are_alike => &[(Push, &[first]), (Push, &[second]), (Pop, &[first]), (Pop, &[second])],
            Xchg if (is_segment(&first) || is_segment(&second)) && !is_constant(&first) && !is_constant(&second) => {
                &[(Push, &[first]), (Mov, &[first, second]), (Pop, &[second])]
            }
            _ => return self.plain_instruction(mnemonic, &[first, second]),
        };
        steps.iter().try_for_each(|&(step, operands)| self.plain_instruction(step, operands)).map_err(without_fixes)
    }

    /// LEA becomes MOV where there is nothing to add.
    fn load_address(&mut self, destination: Operand, source: Operand) -> Result<()> {
        let kind = match source.term.kind {
            Kind::Memory(Address { base: None, index: None, .. }) | Kind::Number | Kind::Far => Kind::Number,
            Kind::Memory(Address { base: Some(register), index: None, .. })
                if source.term.unknown.is_none()
                    && source.term.number == 0
                    && destination.term.size() == Some(register.size())
                    && (register.size() == Size::Dword
                        || matches!(register, Register::Bx | Register::Bp | Register::Si | Register::Di)) =>
            {
                Kind::Register(register)
            }
            Kind::Register(register) => Kind::Register(register),
            _ => return self.plain_instruction(Mnemonic::Lea, &[destination, source]),
        };
        self.needed_override(&source).map_or(Ok(()), |segment| self.add_prefix(Prefix::Segment(segment)))?;
        let source = Operand::new(Term { kind, paragraph: None, ..source.term }, source.span);
        self.two_sided(Mnemonic::Mov, destination, source).map_err(without_fixes)
    }

    /// The operands of MOVS and its kin give only a size and an override, of which the last one counts.
    fn string_form(&mut self, mnemonic: Mnemonic, operands: &[Operand]) -> Result<()> {
        let sized = match mnemonic {
            Mnemonic::Ins => &operands[..1],
            Mnemonic::Outs => &operands[1..],
            _ => operands,
        };
        let mut sizes = sized.iter().filter_map(|operand| operand.term.size());
        let size = sizes.next().filter(|&first| sizes.all(|other| other == first));
        let letter = match size {
            _ if mnemonic == Mnemonic::Xlat => "b",
            Some(Size::Byte) => "b",
            Some(Size::Word) => "w",
            Some(Size::Dword) => "d",
            _ => {
                let name = mnemonic.name().to_uppercase();
                let problem =
                    codes::SIZE_MISSING.at(self.statement, format!("these operands do not give {name} one size"));
                return Err(problem.help(format!("write `{name}B` for bytes or `{name}W` for words, with no operands")));
            }
        };
        let mut overrides = operands.iter().filter(|operand| operand.marks.segment.is_some());
        let segment = match (overrides.next_back(), overrides.next()) {
            (Some(last), Some(_)) => last.marks.segment,
            (last, _) => last.and_then(|only| self.needed_override(only)),
        };
        segment.map_or(Ok(()), |segment| self.add_prefix(Prefix::Segment(segment)))?;
        let base = operands.iter().find_map(|operand| operand.term.address()?.base);
        if let Some(width) = base.and_then(|base| Width::of(base.size())).filter(|&width| width != self.mode.width) {
            size.and_then(Width::of).map_or(Ok(()), |width| self.add_prefix(Prefix::OperandSize(width)))?;
            self.add_prefix(Prefix::AddressSize(width))?;
        }
        let lettered = Mnemonic::from_name([mnemonic.name(), letter].concat().as_bytes());
        self.plain_instruction(lettered.unwrap_or(mnemonic), &[])
    }

    /// The coprocessor's registers are the numbers 0 to 7.
    fn coprocessor(&mut self, mnemonic: Mnemonic, mut operands: Vec<Operand>) -> Result<()> {
        for operand in &mut operands {
            let depth = operand.term.constant().and_then(|number| u8::try_from(number).ok());
            if let Some(register) = depth.and_then(Register::st) {
                operand.term = Term::of(Kind::Register(register));
            }
        }
        let is_number = |operand: &&Operand| operand.term.constant().is_some() || operand.term.kind == Kind::Real;
        match (mnemonic, operands.iter().find(is_number)) {
            (Mnemonic::Fld, Some(number)) if operands.len() == 1 => self.load_real(number.term),
            (_, Some(number)) => Err(codes::INVALID_OPERANDS
                .at(number.span, "the coprocessor's registers are 0 to 7, and only FLD takes another number")
                .help("store the number with DD, DQ or DT, and name that variable")),
            (_, None) => self.plain_instruction(mnemonic, &operands),
        }
    }

    /// `FLD 12.3` keeps its number in the code, and jumps over it.
    fn load_real(&mut self, term: Term) -> Result<()> {
        self.flush_prefixes()?;
        // The override, the opcode, ModRM and the address; then the jump.
        let stored_at = self.code_counter() + 3 + self.mode.width.size().bytes() + 2;
        let address = Address { size: Some(Size::Tbyte), ..Address::default() };
        self.add_prefix(Prefix::Segment(Register::Cs))?;
        self.plain_instruction(Mnemonic::Fld, &[self.implied(Term::number(stored_at).as_kind(Kind::Memory(address)))])?;
        self.jump(Mnemonic::Jmp, &self.implied(Term::number(stored_at + Size::Tbyte.bytes())))?;
        self.program.data(vec![Datum::Wide { bits: real_of(term).to_bits(), size: Size::Tbyte }], self.statement)
    }

    /// A86 chooses the form of these instructions by the number, which it must therefore know.
    fn check_small_constant(&self, mnemonic: Mnemonic, operands: &[Operand]) -> Result<()> {
        let (operand, what, most) = match (mnemonic, operands) {
            (Mnemonic::Int, [number]) => (number, "the number of an interrupt", 255),
            (Mnemonic::In, [_, port]) | (Mnemonic::Out, [port, _]) => (port, "the number of a port", 255),
            (Mnemonic::Aam | Mnemonic::Aad, [base]) => (base, "a base", 255),
            (_, [_, count]) if mnemonic.is_shift() => (count, "the count of a shift", 31),
            _ => return Ok(()),
        };
        if operand.term.kind != Kind::Number {
            return Ok(());
        }
        match self.constant_of(operand, what)? {
            // What no byte holds is left to the encoder, which has better advice.
            number if (0..=most).contains(&number) || (256..0xFF00).contains(&number) => Ok(()),
            _ => Err(codes::VALUE_OUT_OF_RANGE.at(operand.span, format!("{what} must be from 0 to {most}"))),
        }
    }
}

/// A fix that is made for one instruction would wreck a line that stands for several.
fn without_fixes(mut problem: Problem) -> Problem {
    if matches!(problem.code.name, "invalid-operands" | "operand-count" | "size-mismatch") {
        problem.fixes.clear();
    }
    problem
}
