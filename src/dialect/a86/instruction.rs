//! From operands to one machine instruction.
//!
//! A name that is not defined yet could be a constant or a variable. A86 decides by where it stands: a destination must
//! be memory, and a source is taken as a constant. Each such guess is noted, for `symbols` to check at the definition.

use arrayvec::ArrayVec;

use super::evaluate::Operand;
use super::reader::Reader;
use super::symbols::Guess;
use super::term::{Address, Kind, Term};
use super::words::Mark;
use crate::diagnostic::{Problem, Result, codes};
use crate::source::Span;
use crate::x86::{
    self, Cpu, Instruction, Memory, Mismatch, Mnemonic, Mode, Prefix, Register, Size, Spelling, Width, Written,
};

/// The instructions whose two operands are of one size.
pub fn is_two_sided(mnemonic: Mnemonic) -> bool {
    use Mnemonic::*;
    matches!(mnemonic, Mov | Xchg | Add | Or | Adc | Sbb | And | Sub | Xor | Cmp | Test)
}

/// Whether an operand in this position cannot be a constant.
fn wants_memory(mnemonic: Mnemonic, position: usize) -> bool {
    use Mnemonic::*;
    match mnemonic {
        Push | Pushw | Pushd | Int | In | Out | Ret | Retn | Retf | Enter | Aam | Aad => false,
        Lss | Lfs | Lgs | Bound | Lar | Lsl | Movzx | Movsx | Bsf | Bsr | Xchg => true,
        _ => position == 0,
    }
}

fn distance_read_as_memory(span: Span) -> Problem {
    codes::DISTANCE_READ_AS_MEMORY
        .at(span, "this is a distance between two addresses, but A86 reads the memory that it points at")
        .help("it takes `x-variable` as a variable while either is not yet known: write `x-OFFSET variable`")
}

impl Reader<'_> {
    /// One instruction, with operands that the processor could take as they are.
    pub fn plain_instruction(&mut self, mnemonic: Mnemonic, operands: &[Operand]) -> Result<()> {
        let Ok(mut operands) = ArrayVec::<Operand, 3>::try_from(operands) else {
            return Err(codes::OPERAND_COUNT.at(self.statement, "no instruction takes this many operands"));
        };
        for (position, operand) in operands.iter_mut().enumerate() {
            let is_pointer = position == 1 && matches!(mnemonic, Mnemonic::Lds | Mnemonic::Les);
            let is_memory = is_pointer || (operand.marks.is_open && wants_memory(mnemonic, position));
            if operand.term.kind == Kind::Number && is_memory {
                operand.term.kind = Kind::Memory(Address::default());
                operand
                    .lone_guess()
                    .filter(|_| !is_pointer)
                    .into_iter()
                    .for_each(|name| self.guess(name, Guess::Memory));
            }
        }
        if let (true, [first, second]) = (is_two_sided(mnemonic), &mut operands[..]) {
            self.size_by_other(first, second);
            self.size_by_other(second, first);
        }
        let mut instruction = Instruction::new(mnemonic, &[]);
        for operand in &operands {
            self.note_guess(operand);
            instruction.operands.push(self.machine_operand(mnemonic, operand)?);
        }
        self.emit(instruction, &operands)
    }

    /// Memory takes its size from a register beside it, or from a constant that is more than a byte.
    fn size_by_other(&mut self, operand: &mut Operand, other: &Operand) {
        let name = operand.lone_guess().filter(|_| operand.marks.size.is_none());
        let Kind::Memory(address) = &mut operand.term.kind else { return };
        if let Some(register) = other.term.register() {
            if address.size_yields {
                address.size = None;
                name.into_iter().for_each(|name| self.guess(name, Guess::Memory));
            } else if let (None, Some(name)) = (address.size, name) {
                self.guess(name, Guess::Variable(register.size()));
            }
        } else if address.size.is_none() && other.term.constant().is_some() {
            let number = self.value(other.term, other.span).number;
            address.size = Size::ALL.into_iter().find(|size| size.holds(number)).filter(|&size| size != Size::Byte);
        }
    }

    pub fn note_guess(&mut self, operand: &Operand) {
        let Some(name) = operand.lone_guess() else { return };
        // A size from a letter or a constant binds nothing; one that an earlier line gave the name does.
        let remembered = self.symbol(name).awaited.as_ref().and_then(|awaited| awaited.size);
        match remembered.filter(|&size| operand.term.size() == Some(size) && operand.marks.size.is_none()) {
            Some(size) => self.guess(name, Guess::Variable(size)),
            None if operand.term.kind == Kind::Number => self.guess(name, Guess::Constant),
            None => {}
        }
    }

    fn machine_operand(&mut self, mnemonic: Mnemonic, operand: &Operand) -> Result<x86::Operand> {
        let Operand { term, span, marks } = *operand;
        match term.kind {
            Kind::Register(register) => {
                marks.segment.map_or(Ok(()), |segment| self.add_prefix(Prefix::Segment(segment)))?;
                Ok(x86::Operand::Register(register))
            }
            Kind::Memory(address) => {
                if address.is_distance && mnemonic != Mnemonic::Lea && marks.size.is_none() {
                    self.warn(distance_read_as_memory(span));
                }
                Ok(x86::Operand::Memory(self.memory(mnemonic, operand, address)))
            }
            Kind::Far if term.paragraph.is_some() => {
                let problem =
                    codes::INVALID_OPERANDS.at(span, "a far address can only be jumped to, called or stored by DD");
                Err(problem.help("to read memory there, load ES with the segment and write `ES:` before the offset"))
            }
            Kind::Number | Kind::Far => Ok(x86::Operand::immediate(self.value(term, span))),
            kind => {
                let problem = codes::INVALID_OPERANDS.at(span, format!("{} cannot be an operand", kind.noun()));
                Err(match kind {
                    Kind::Text => problem.help("store the string with DB, and use its address"),
                    Kind::Structure => problem.help("TYPE before it gives its length"),
                    _ => problem,
                })
            }
        }
    }

    fn memory(&mut self, mnemonic: Mnemonic, operand: &Operand, address: Address) -> Memory {
        use Mnemonic::*;
        let is_far = operand.marks.reach == Some(Mark::Far);
        let far_size = if self.mode.width == Width::Bits16 { Size::Dword } else { Size::Fword };
        let size = match (mnemonic, address.size) {
            (Lea, _) | (Lds | Les | Lss | Lfs | Lgs | Bound, Some(Size::Word)) => None,
            (Push | Pop, None) => Some(self.mode.width.size()),
            (Push | Pop, Some(Size::Byte)) if address.size_yields => Some(self.mode.width.size()),
            _ if is_far && operand.marks.size.is_none() => Some(far_size),
            (_, size) => size,
        };
        let mut memory = Memory {
            size,
            segment: operand.marks.segment,
            base: address.base,
            index: address.index.map(|(register, _)| register),
            scale: address.index.map_or(1, |(_, scale)| scale),
            displacement: self.value(operand.term, operand.span),
            far: is_far.then_some(true),
            ..Memory::default()
        };
        if memory.is_direct() && !Size::Word.holds(memory.displacement.number) {
            memory.address_width = Some(Width::Bits32);
        }
        // For a bare `>L1` of unknown size, A86 leaves room for a ModR/M byte. A byte displacement asks for one.
        if memory.is_direct()
            && size.is_none()
            && operand.lone_guess().is_some()
            && matches!(self.sources.text(operand.span), [b'>', ..] | [b'[', b'>', ..])
        {
            memory.displacement_size = Some(Size::Byte);
        }
        if matches!(memory.scale, 3 | 5 | 9) {
            memory.split_index();
        }
        memory
    }

    /// Encodes an instruction, after the prefixes that are waiting for one. `operands` are as they were written.
    pub fn emit(&mut self, mut instruction: Instruction, operands: &[Operand]) -> Result<()> {
        instruction.prefixes = std::mem::take(&mut self.prefixes);
        match self.program.instruction(&instruction, &self.mode, self.statement) {
            Ok(encoding) => {
                if encoding.operand_width == Width::Bits32 {
                    self.lessons.note_a386(self.statement);
                }
                self.note_return(&instruction);
                Ok(())
            }
            Err(mismatch) => Err(self.explain(mismatch, &instruction, operands)),
        }
    }

    #[cold]
    fn explain(&self, mismatch: Mismatch, instruction: &Instruction, operands: &[Operand]) -> Problem {
        let spans: Vec<Span> = operands.iter().map(|operand| operand.span).collect();
        let declaration = |operand: &Operand| operand.marks.declared_at.filter(|_| operand.marks.size.is_none());
        let declarations: Vec<Option<Span>> = operands.iter().map(declaration).collect();
        let written = Written {
            sources: self.sources,
            statement: self.statement,
            operands: &spans,
            declarations: &declarations,
            spelling: &Spelling::A86,
        };
        // Advice keeps to the instructions that the source's own assembler has.
        let mode = Mode { cpu: if self.is_a386 { self.mode.cpu } else { Cpu::I286 }, ..self.mode };
        let mut problem = mismatch.explain(instruction, &mode, &written);
        match (mismatch, instruction.mnemonic, operands) {
            (Mismatch::OutOfRange { operand, .. }, ..) => spans
                .get(usize::from(operand))
                .into_iter()
                .fold(problem, |problem, &at| self.with_note_on_hex(problem, at)),
            (Mismatch::SizesDiffer { first: Size::Word, second: Size::Byte }, Mnemonic::Mov, [destination, source])
                if source.term.address().is_some_and(|address| !address.has_registers())
                    && source.marks.size.is_none() =>
            {
                let address = format!("OFFSET {}", self.sources.quote(source.span));
                problem.help.insert(0, format!("for its address, write `{address}`"));
                if matches!(
                    destination.term.register(),
                    Some(Register::Dx | Register::Si | Register::Di | Register::Bx)
                ) {
                    problem.fixes.clear();
                    problem = problem.fix(source.span, address);
                }
                problem
            }
            _ => problem,
        }
    }

    /// `0200` does not look too large for a byte.
    pub fn with_note_on_hex(&self, problem: Problem, number: Span) -> Problem {
        let text = self.sources.quote(number);
        match text.strip_prefix('0') {
            Some(digits) if self.radix.is_none() && digits.bytes().all(|digit| digit.is_ascii_digit()) => {
                problem.help(format!("its leading zero makes `{text}` hexadecimal"))
            }
            _ => problem,
        }
    }

    pub fn add_prefix(&mut self, prefix: Prefix) -> Result<()> {
        self.require_code()?;
        if !self.prefixes.push(prefix) {
            self.flush_prefixes()?;
            self.prefixes.push(prefix);
        }
        Ok(())
    }

    /// Emits the prefixes that no instruction has come for.
    pub fn flush_prefixes(&mut self) -> Result<()> {
        if self.prefixes.is_empty() { Ok(()) } else { self.emit(Instruction::new(Mnemonic::Nothing, &[]), &[]) }
    }

    /// An operand's override, unless it only names the segment that the address uses anyway.
    pub fn needed_override(&self, operand: &Operand) -> Option<Register> {
        let address = operand.term.address().unwrap_or_default();
        let memory = Memory { base: address.base, index: address.index.map(|(index, _)| index), ..Memory::default() };
        operand.marks.segment.filter(|&segment| segment != memory.default_segment(self.mode.policy))
    }

    /// An operand that the source did not write.
    pub fn implied(&self, term: Term) -> Operand {
        Operand::new(term, self.statement)
    }
}
