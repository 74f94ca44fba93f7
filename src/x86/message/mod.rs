//! From a [`Mismatch`] to an error that teaches.
//!
//! The encoder knows which rule was broken; the front end knows how the line was written. Put together they give a
//! message that names the rule, marks the operand and the declaration it clashes with, and shows lines that would do
//! the job, in the words of the file's own dialect.

mod address;
mod operands;
mod processor;
mod sizes;

use super::{Instruction, Mismatch, Mnemonic, Mode, Operand, Register, Size, Spelling, encode};
use crate::diagnostic::{Problem, codes};
use crate::source::{Sources, Span, as_written};

/// How an instruction stands in the source.
pub struct Written<'a> {
    pub sources: &'a Sources,
    /// From the first prefix or the mnemonic to the end of the last operand.
    pub statement: Span,
    pub operands: &'a [Span],
    /// For each operand, where the variable that gives it its size is declared.
    pub declarations: &'a [Option<Span>],
    pub spelling: &'static Spelling,
}

impl Mismatch {
    #[cold]
    pub fn explain(&self, instruction: &Instruction, mode: &Mode, written: &Written) -> Problem {
        let line = Line { instruction, operands: &instruction.operands, mode, written };
        match *self {
            Mismatch::OperandCount => line.operand_count(),
            Mismatch::Operands => line.invalid_operands(),
            Mismatch::TwoMemoryOperands => line.two_memory_operands(),
            Mismatch::WrongSize { operand, expected } => line.wrong_size(operand.into(), expected),
            Mismatch::SizesDiffer { first, second } => line.sizes_differ(first, second),
            Mismatch::SizeMissing => line.size_missing(),
            Mismatch::OutOfRange { operand, size } => line.out_of_range(operand.into(), size),
            Mismatch::NeedsPrivilege => line.needs_privilege(),
            Mismatch::NeedsCpu(cpu) => line.needs_cpu(cpu),
            Mismatch::Address { operand, fault } => line.bad_address(operand.into(), fault),
            Mismatch::PrefixConflict => codes::SIZE_MISMATCH
                .at(written.statement, "this asks for 16 bits and for 32 bits at once")
                .help("the operands already give the width, so nothing else need say it"),
            Mismatch::LoadsCs => codes::INVALID_OPERANDS
                .at(line.span(0), "CS cannot be loaded by itself")
                .help("CS and IP must change together: use a far JMP, a far CALL or RETF"),
            Mismatch::DestinationNotEs { operand } => codes::INVALID_ADDRESS
                .at(line.span(operand.into()), format!("this operand of {} is always at ES:DI", line.name()))
                .help("a prefix cannot change that segment: load ES with the one you mean"),
        }
    }
}

/// The faulty line, with helpers for writing lines like it.
struct Line<'a> {
    instruction: &'a Instruction,
    operands: &'a [Operand],
    mode: &'a Mode,
    written: &'a Written<'a>,
}

impl Line<'_> {
    fn name(&self) -> String {
        self.mnemonic().to_uppercase()
    }

    /// As it was typed, in lower case: JNZ and JNE are one instruction.
    fn mnemonic(&self) -> String {
        let statement = self.written.sources.quote(self.written.statement).to_ascii_lowercase();
        let mut words = statement.split(|character: char| !character.is_ascii_alphanumeric());
        let typed = words.find(|word| Mnemonic::from_name(word.as_bytes()) == Some(self.instruction.mnemonic));
        typed.unwrap_or(self.instruction.mnemonic.name()).to_owned()
    }

    fn span(&self, operand: usize) -> Span {
        self.written.operands.get(operand).copied().unwrap_or(self.written.statement)
    }

    fn text(&self, operand: usize) -> String {
        let (sources, span) = (self.written.sources, self.span(operand));
        let typed = as_written(sources, span);
        sources.quote(if typed.is_exact { typed.span } else { span }).into_owned()
    }

    /// Whether each operand has text of its own, from which other lines can be made.
    fn is_quotable(&self) -> bool {
        self.written.operands.len() == self.operands.len()
    }

    /// A mnemonic or a register, in the letter case of the line.
    fn word(&self, lower_case: &str) -> String {
        let first = self.written.sources.text(self.written.statement).trim_ascii().first();
        if first.is_some_and(u8::is_ascii_uppercase) { lower_case.to_uppercase() } else { lower_case.to_owned() }
    }

    fn register(&self, register: Register) -> String {
        self.word(register.name())
    }

    fn code(&self, mnemonic: &str, operands: &[&str]) -> String {
        format!("{} {}", self.word(mnemonic), operands.join(", ")).trim_end().to_owned()
    }

    /// This line's mnemonic with other operands.
    fn same(&self, operands: &[&str]) -> String {
        self.code(&self.mnemonic(), operands)
    }

    /// Whether the instruction would be encoded with one operand changed.
    fn fits_with(&self, position: usize, operand: Operand) -> bool {
        let mut changed = self.instruction.clone();
        changed.operands[position] = operand;
        encode(&changed, self.mode).is_ok()
    }

    /// A register of this size that no operand uses, the accumulator if possible.
    fn spare_register(&self, size: Size) -> Option<Register> {
        let family = |register: Register| register.number() % if register.size() == Size::Byte { 4 } else { 8 };
        let is_used = |number| {
            self.operands.iter().any(|operand| match *operand {
                Operand::Register(register) => register.is_general() && family(register) == number,
                Operand::Memory(memory) => memory.base.into_iter().chain(memory.index).any(|r| family(r) == number),
                _ => false,
            })
        };
        Register::general(size, (0..4).find(|&number| !is_used(number))?)
    }

    /// Offers lines to stand in place of the statement.
    fn rewrite(&self, problem: Problem, lines: &[String]) -> Problem {
        if !self.is_quotable() || !self.instruction.prefixes.is_empty() {
            return problem;
        }
        let Written { sources, statement, .. } = *self.written;
        let before = sources.text(Span::new(sources.region(statement).0.start, statement.start));
        let margin = before.rsplit(|&byte| byte == b'\n' || byte == b'\r').next().unwrap_or_default();
        let indent: String = margin.iter().take(40).map(|&byte| if byte == b'\t' { '\t' } else { ' ' }).collect();
        let problem = problem.fix(statement, lines.join(&format!("\n{indent}")));
        // A fix within one line is shown as the mended line; a longer one has to be spelled out.
        if lines.len() > 1 { problem.help(format!("write\n    {}", lines.join("\n    "))) } else { problem }
    }

    /// Offers other text for one operand.
    fn replace(&self, problem: Problem, operand: usize, text: String) -> Problem {
        if self.is_quotable() { problem.fix(self.span(operand), text) } else { problem }
    }
}

/// "a, b or c"
fn one_of(choices: &[String]) -> String {
    match choices {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => choices.concat(),
    }
}

fn upper(register: Register) -> String {
    register.name().to_uppercase()
}
