//! Jumps and calls, `IF cc`, and jumps to the nearest RET.
//!
//! The size of a jump is fixed at its line. Backwards it is short if it can be. Forwards it is near, unless the source
//! promises otherwise with SHORT or a `>` label. A conditional jump is always short, except after LONG in A386.

use super::evaluate::Operand;
use super::reader::Reader;
use super::term::{Kind, Term};
use super::unknowns::Unknown;
use super::words::{Mark, Return};
use crate::diagnostic::{Problem, Result, codes};
use crate::source::Span;
use crate::value::Value;
use crate::x86::{self, FarPointer, Instruction, Mnemonic, Reach, Register, Size, Target};

/// The bytes of a short jump with no prefix.
const SHORT_LENGTH: u32 = 2;

/// What it takes to tell whether a short jump reaches, and what to say if it does not.
#[derive(Clone, Copy)]
pub struct ShortJump {
    mnemonic: Mnemonic,
    statement: Span,
    /// The address that its distance is counted from.
    end: u32,
    origin: Origin,
}

/// How a short jump was written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Plain,
    MarkedAhead,
    MarkedShort,
    MarkedLong,
    If,
}

/// For each kind of one-byte return: the address of the latest, and the next, if a jump waits for it.
#[derive(Default)]
pub struct Returns {
    latest: [Option<u32>; 3],
    next: [Option<(Unknown, Span)>; 3],
}

impl Reader<'_> {
    pub fn jump(&mut self, mnemonic: Mnemonic, target: &Operand) -> Result<()> {
        let Operand { term, span, marks } = *target;
        let is_unconditional = matches!(mnemonic, Mnemonic::Jmp | Mnemonic::Call);
        if !matches!(term.kind, Kind::Number | Kind::Far) {
            return self.plain_instruction(mnemonic, &[*target]);
        }
        if is_unconditional && marks.reach == Some(Mark::Far) && term.kind == Kind::Number {
            let problem =
                codes::INVALID_OPERANDS.at(span, "this is a near label, and a .COM has no segment to give it");
            return Err(problem.help("drop FAR; a far address is written `segment:offset`, or kept in a DD"));
        }
        let is_said_to_be_label = matches!(marks.reach, Some(Mark::Near | Mark::Short))
            || (marks.is_marked_ahead && marks.reach.is_none() && mnemonic == Mnemonic::Jmp);
        if is_unconditional && !is_said_to_be_label {
            self.note_guess(target);
        }
        match (mnemonic, term.kind, term.paragraph) {
            (Mnemonic::Jmp | Mnemonic::Call, Kind::Far, Some(paragraph)) => {
                let (segment, offset) = (Value::constant(paragraph.into()), self.value(term, span));
                let width = (!Size::Word.holds(offset.number)).then_some(x86::Width::Bits32);
                let pointer = x86::Operand::FarPointer(FarPointer { segment, offset, width });
                return self.emit(Instruction::new(mnemonic, &[pointer]), &[*target]);
            }
            // A far procedure of this program needs CS on the stack, and no more.
            (Mnemonic::Call, Kind::Far, None) => {
                self.plain_instruction(Mnemonic::Push, &[self.implied(Term::of(Kind::Register(Register::Cs)))])?;
            }
            _ => {}
        }
        let origin = match marks.reach {
            Some(Mark::Short) => Origin::MarkedShort,
            Some(Mark::Long) => Origin::MarkedLong,
            None if marks.is_marked_ahead => Origin::MarkedAhead,
            _ => Origin::Plain,
        };
        let is_short = match mnemonic {
            Mnemonic::Call => false,
            Mnemonic::Jmp if term.unknown.is_none() => self.reaches(self.short_jump_end(), term.number),
            Mnemonic::Jmp => matches!(origin, Origin::MarkedShort | Origin::MarkedAhead) && !marks.has_operator,
            _ => !(self.is_a386 && origin == Origin::MarkedLong && mnemonic.is_conditional_jump()),
        };
        if is_short {
            return self.short_jump(mnemonic, target, origin);
        }
        let near = x86::Operand::Target(Target { address: self.value(term, span), reach: Reach::Near });
        self.emit(Instruction::new(mnemonic, &[near]), &[*target])
    }

    fn short_jump_end(&self) -> u32 {
        self.code_counter().saturating_add(self.prefixes.len() as u32 + SHORT_LENGTH)
    }

    fn distance(&self, from: u32, to: i128) -> i32 {
        let width = if self.program.current().is_limited { x86::Width::Bits16 } else { x86::Width::Bits32 };
        width.signed((to as i64).wrapping_sub(from.into()))
    }

    fn reaches(&self, from: u32, to: i128) -> bool {
        i8::try_from(self.distance(from, to)).is_ok()
    }

    fn short_jump(&mut self, mnemonic: Mnemonic, target: &Operand, origin: Origin) -> Result<()> {
        let jump = ShortJump { mnemonic, statement: self.statement, end: self.short_jump_end(), origin };
        let address = match target.term.unknown {
            None if self.reaches(jump.end, target.term.number) => Value::constant(target.term.number as i64),
            _ => self.open_field(target.term, target.span, Some(jump)),
        };
        let short = x86::Operand::Target(Target { address, reach: Reach::Short });
        self.emit(Instruction::new(mnemonic, &[short]), &[*target])
    }

    pub fn check_reach(&mut self, jump: &ShortJump, to: i128, target: Span) -> Result<()> {
        if self.reaches(jump.end, to) {
            return Ok(());
        }
        if jump.origin == Origin::MarkedLong && jump.mnemonic.is_conditional_jump() {
            self.lessons.note_a386(target);
        }
        Err(self.out_of_reach(jump, to, target))
    }

    #[cold]
    fn out_of_reach(&self, jump: &ShortJump, to: i128, target: Span) -> Problem {
        let distance = self.distance(jump.end, to);
        let (far, (way, reach)) = (distance.unsigned_abs(), if distance < 0 { ("back", 128) } else { ("ahead", 127) });
        if jump.origin == Origin::If {
            let message = format!("the statement after this IF is {far} bytes long, and IF can skip only {reach}");
            return codes::JUMP_OUT_OF_RANGE.at(jump.statement, message).help("make it a subroutine, and CALL that");
        }
        let message = format!("the label is {far} bytes {way}, and this jump reaches only {reach}");
        let mut problem = codes::JUMP_OUT_OF_RANGE.at(jump.statement, message);
        if let Some(&(_, label)) = self.location.labels.iter().find(|&&(address, _)| address == to) {
            problem = problem.label(label, format!("it lands here, {} bytes too far", far - reach));
        }
        let (name, label) = (jump.mnemonic.name().to_uppercase(), self.sources.quote(target));
        let statement = self.sources.quote(jump.statement);
        let in_its_case = |words: &str| match statement.starts_with(|first: char| first.is_ascii_lowercase()) {
            true => words.to_lowercase(),
            false => words.to_owned(),
        };
        let long = in_its_case(if jump.origin == Origin::MarkedAhead { "LONG " } else { "" });
        match (jump.mnemonic, jump.origin) {
            (Mnemonic::Jmp, Origin::MarkedAhead) => {
                problem.help("a JMP to a `>` label is short, unless it says LONG").fix(target, format!("{long}{label}"))
            }
            (Mnemonic::Jmp, _) => {
                problem.help("without SHORT, or with LONG in its place, JMP reaches the whole segment")
            }
            _ if jump.mnemonic.is_loop() => {
                problem.help(format!("{name} has only a short form: aim it at a JMP nearby"))
            }
            (_, Origin::Plain | Origin::MarkedAhead) if statement.starts_with(['j', 'J']) => {
                let condition =
                    statement[1..].split(|next: char| !next.is_ascii_alphabetic()).next().unwrap_or_default();
                let (start, then) = (in_its_case("IF"), in_its_case("JMP"));
                let mended = match label.eq_ignore_ascii_case("ret") {
                    true => format!("{start} {condition} {label}"),
                    false => format!("{start} {condition} {then} {long}{label}"),
                };
                problem.help("IF skips over a JMP, which reaches the whole segment").fix(jump.statement, mended)
            }
            _ => problem.help(format!("`IF {} JMP` reaches the whole segment", &name[1..])),
        }
    }

    /// `skip` jumps over the rest of the line, which may be a whole macro.
    pub fn open_if(&mut self, skip: Mnemonic, span: Span) -> Result<()> {
        self.require_code()?;
        let end = self.unknowns.add();
        self.open_ifs.push((self.frames.len(), end));
        self.short_jump(skip, &Operand::new(Term::unknown(end), span), Origin::If)
    }

    pub fn close_ifs(&mut self) {
        let depth = self.frames.len();
        while let Some((_, end)) = self.open_ifs.pop_if(|(opened_in, _)| *opened_in >= depth) {
            self.settle(end, Term::number(self.code_counter()));
        }
    }

    /// RET as an operand: the latest one if a short jump is sure to reach it, and otherwise the next.
    pub fn nearest_return(&mut self, kind: Return, span: Span) -> Term {
        let from = self.code_counter().saturating_add(SHORT_LENGTH);
        match self.returns.latest[kind as usize] {
            Some(latest) if (-127..=0).contains(&self.distance(from, latest.into())) => Term::number(latest),
            _ => Term::unknown(self.returns.next[kind as usize].get_or_insert_with(|| (self.unknowns.add(), span)).0),
        }
    }

    /// To be called with each instruction, once it has been emitted.
    pub fn note_return(&mut self, instruction: &Instruction) {
        let kind = match instruction.mnemonic {
            _ if !instruction.operands.is_empty() => return,
            Mnemonic::Ret | Mnemonic::Retn => Return::Near,
            Mnemonic::Retf => Return::Far,
            Mnemonic::Iret => Return::Interrupt,
            _ => return,
        };
        let address = self.code_counter() - 1;
        self.returns.latest[kind as usize] = Some(address);
        if let Some((next, _)) = self.returns.next[kind as usize].take() {
            self.location.labels.push((address.into(), self.statement));
            self.settle(next, Term::number(address));
        }
    }

    pub fn report_missing_returns(&mut self) {
        for (next, span) in std::mem::take(&mut self.returns.next).into_iter().flatten() {
            let name = self.sources.quote(span).to_uppercase();
            let problem = codes::UNDEFINED_SYMBOL.at(span, format!("there is no {name} nearby for this to jump to"));
            self.diagnostics.push(problem.help(format!("`IF cc {name}` needs none")));
            self.settle(next, Term::BROKEN);
        }
    }
}
