//! From operands as they were written to the typed operands of the encoder.
//!
//! In NASM the spelling says it all: brackets mean memory, and a name without them is its address. A name has no size.

use arrayvec::ArrayVec;

use super::Reader;
use super::address::place_registers;
use super::evaluate::register_in_expression;
use super::keyword::Modifier;
use super::section::Space;
use super::sum::{Sum, Term};
use super::syntax::{self, Node};
use crate::diagnostic::{Problem, Result, codes};
use crate::program::{Branch, Datum, LongForm};
use crate::source::Span;
use crate::value::Value;
use crate::x86::{
    AddressFault, Cpu, FarPointer, Immediate, Instruction, Memory, Mismatch, Mnemonic, Mode, Operand, Prefix, Prefixes,
    Reach, Register, Size, Spelling, Target, Width, Written, encode,
};

/// Beyond this count, TIMES copies an instruction's bytes and does not list each.
const MOST_SEPARATE_COPIES: u64 = 0x1_0000;

/// All of an instruction but its operands.
#[derive(Clone, Copy)]
pub struct Head {
    mnemonic: Mnemonic,
    prefixes: Prefixes,
    mode: Mode,
    span: Span,
}

/// An instruction in the making.
struct Draft {
    instruction: Instruction,
    /// Whether its size depends on a name that has no value yet. It then holds what NASM's first pass would suppose.
    must_wait: bool,
    /// For a jump whose size is left to the passes.
    long_form: Option<LongForm>,
}

impl Reader<'_> {
    #[inline]
    pub(super) fn instruction(&mut self, mnemonic: Mnemonic, count: u64) -> Result<()> {
        let prefixes = if self.line.prefixes.is_empty() { Prefixes::default() } else { self.written_prefixes()? };
        let head = Head { mnemonic, prefixes, mode: self.mode, span: self.line.span };
        let operands = std::mem::take(&mut self.line.operands);
        let mut draft = Draft::new(&head);
        let done = self.draft(&head, &operands, &mut draft).and_then(|()| match (count, self.sections.space) {
            (1, Space::Stored) => self.emit(&head, &operands, &draft),
            _ => self.emit_copies(&head, &operands, &draft, count),
        });
        self.line.operands = operands;
        done
    }

    /// If a name still has no value, its error has been told.
    pub(super) fn finish_instruction(&mut self, head: &Head, operands: &[syntax::Operand]) -> Result<()> {
        let mut draft = Draft::new(head);
        self.draft(head, operands, &mut draft)?;
        if draft.must_wait { Ok(()) } else { self.emit(head, operands, &draft) }
    }

    /// A prefix that is written twice counts once.
    fn written_prefixes(&self) -> Result<Prefixes> {
        let mut prefixes = Prefixes::default();
        for &prefix in &self.line.prefixes {
            let rival = prefixes.iter().find(|other| other.kind() == prefix.kind());
            match rival {
                None => _ = prefixes.push(prefix),
                Some(other) if other == prefix => {}
                Some(_) => return Err(conflicting_prefixes(self.line.span)),
            }
        }
        Ok(prefixes)
    }

    #[inline(always)]
    fn draft(&mut self, head: &Head, operands: &[syntax::Operand], draft: &mut Draft) -> Result<()> {
        if let Some(extra) = operands.get(3) {
            return Err(codes::OPERAND_COUNT.at(extra.span, "no instruction takes more than three operands"));
        }
        for written in operands {
            let is_plain = written.span == written.value.span;
            match self.line.nodes[written.value.end as usize - 1].0 {
                Node::Register(register) if is_plain => draft.instruction.operands.push(Operand::Register(register)),
                _ => {
                    let operand = self.operand(head, written, draft)?;
                    draft.instruction.operands.push(operand);
                }
            }
        }
        match (operands, head.mnemonic) {
            ([only], _) if only.qualifiers.manner == Some(Modifier::To) => {
                draft.instruction.operands.push(Operand::Register(Register::St0));
            }
            ([], Mnemonic::Fld | Mnemonic::Fst | Mnemonic::Fstp | Mnemonic::Ffree | Mnemonic::Ffreep) => {
                draft.instruction.operands.push(Operand::Register(Register::St1));
            }
            _ => {}
        }
        Ok(())
    }

    #[inline(never)]
    fn operand(&mut self, head: &Head, written: &syntax::Operand, draft: &mut Draft) -> Result<Operand> {
        let qualifiers = &written.qualifiers;
        let sum = self.evaluate(written.value)?;
        let is_memory = written.is_bracketed || qualifiers.segment.is_some();
        let is_transfer = matches!(head.mnemonic, Mnemonic::Jmp | Mnemonic::Call);
        if qualifiers.manner.is_some() || qualifiers.paragraph.is_some() {
            check_manner(head.mnemonic, written, is_memory)?;
        }
        if is_memory {
            return self.memory(head, written, &sum, draft);
        }
        if let Some(register) = sum.register() {
            let is_alone = sum.number == 0 && sum.is_known() && matches!(sum.terms[..], [Term { weight: 1, .. }]);
            return if is_alone { Ok(Operand::Register(register)) } else { Err(self.needs_brackets(written.span)) };
        }
        if head.mnemonic == Mnemonic::Lea {
            return self.memory(head, written, &sum, draft);
        }
        if !sum.is_known() && !qualifiers.is_strict && has_short_immediate(head.mnemonic) {
            draft.must_wait = true;
            return Ok(Operand::Immediate(Immediate {
                value: Value::constant(1),
                size: qualifiers.size,
                strict: false,
            }));
        }
        let is_jump = is_transfer || head.mnemonic.is_conditional_jump() || head.mnemonic.is_loop();
        if !is_jump && !sum.terms.is_empty() {
            self.note_address_in_byte(&draft.instruction, written);
            if let Some(value) = self.multiple_of_address(&sum, written.span) {
                return Ok(Operand::Immediate(Immediate { value, size: qualifiers.size, strict: true }));
            }
        }
        let value = self.value_of_sum(&sum, written.span)?.unwrap_or_else(|| self.value_later(written.value, !is_jump));
        if let Some(paragraph) = qualifiers.paragraph {
            let width = qualifiers.size.and_then(Width::of);
            return Ok(Operand::FarPointer(FarPointer {
                segment: self.value(self.line.expression(paragraph))?,
                offset: value,
                width,
            }));
        }
        if is_jump {
            return self.target(head, written, value, draft);
        }
        Ok(Operand::Immediate(Immediate { value, size: qualifiers.size, strict: qualifiers.is_strict }))
    }

    fn target(&mut self, head: &Head, written: &syntax::Operand, address: Value, draft: &mut Draft) -> Result<Operand> {
        let (mnemonic, qualifiers) = (head.mnemonic, &written.qualifiers);
        if qualifiers.manner == Some(Modifier::Far) {
            let problem =
                codes::INVALID_OPERANDS.at(written.span, "a flat binary does not know the segment of a label");
            return Err(problem.help("write the segment too, as in `jmp 0x07C0:start`"));
        }
        if let Some(size) = qualifiers.size {
            let problem =
                || codes::SIZE_MISMATCH.at(written.span, "the size of a jump is `short`, `near`, `word` or `dword`");
            draft.instruction.prefixes.push(Prefix::OperandSize(Width::of(size).ok_or_else(problem)?));
        }
        let is_short = qualifiers.manner == Some(Modifier::Short) || mnemonic.is_loop();
        let is_near = qualifiers.manner.is_some() || qualifiers.is_strict || qualifiers.size.is_some();
        draft.long_form = match mnemonic {
            _ if is_short => draft.instruction.prefixes.is_empty().then_some(LongForm::None),
            Mnemonic::Call => None,
            _ if is_near => None,
            Mnemonic::Jmp => Some(LongForm::Near),
            _ if head.mode.cpu < Cpu::I386 => Some(LongForm::InverseOverJump),
            _ => Some(LongForm::Near),
        };
        Ok(Operand::Target(Target { address, reach: if is_short { Reach::Short } else { Reach::Near } }))
    }

    #[inline]
    fn memory(&mut self, head: &Head, written: &syntax::Operand, sum: &Sum, draft: &mut Draft) -> Result<Operand> {
        let qualifiers = &written.qualifiers;
        let mut memory = Memory {
            size: qualifiers.size,
            segment: qualifiers.segment,
            displacement_size: qualifiers.displacement_size,
            far: qualifiers.manner.map(|manner| manner == Modifier::Far),
            ..Memory::default()
        };
        if memory.segment.is_some() && head.prefixes.iter().any(|prefix| matches!(prefix, Prefix::Segment(_))) {
            return Err(conflicting_prefixes(head.span));
        }
        place_registers(&mut memory, sum, qualifiers.is_unsplit).ok_or_else(|| {
            codes::INVALID_ADDRESS
                .at(written.span, "an address cannot be formed from these registers")
                .help("it adds at most two: a base, and an index that may be scaled by 2, 4 or 8")
        })?;
        if memory.index.is_some_and(|index| index.size() == Size::Dword) {
            self.order_unscaled(&mut memory, written.value);
        }
        if !sum.is_known() && !memory.is_direct() && memory.displacement_size.is_none() {
            draft.must_wait = true;
            memory.displacement = Value::constant(0x1000);
        } else {
            memory.displacement =
                self.value_of_sum(sum, written.span)?.unwrap_or_else(|| self.value_later(written.value, false));
        }
        Ok(Operand::Memory(memory))
    }

    #[inline(always)]
    fn emit(&mut self, head: &Head, operands: &[syntax::Operand], draft: &Draft) -> Result<()> {
        let (instruction, Head { mode, span, .. }) = (&draft.instruction, head);
        if draft.must_wait {
            self.instruction_later(*head, operands, encode(instruction, mode).map_or(0, |encoding| encoding.len()));
            return Ok(());
        }
        let done = match (draft.long_form, &instruction.operands[..]) {
            (Some(long_form), [Operand::Target(target)]) => self.branch(head, target.address, long_form),
            _ => self.program.instruction(instruction, mode, *span).map(|emitted| {
                if emitted.was_truncated {
                    let message = "a number here is too large for its place, and is cut to fit";
                    self.diagnostics.push(codes::VALUE_TRUNCATED.at(*span, message));
                }
            }),
        };
        done.map_err(|mismatch| self.mismatch(mismatch, head, operands, instruction))
    }

    fn branch(&mut self, head: &Head, target: Value, long_form: LongForm) -> std::result::Result<(), Mismatch> {
        if !head.prefixes.is_empty() {
            self.program.instruction(&Instruction::prefixes_only(head.prefixes), &head.mode, head.span)?;
        }
        let mut branch = Branch::new(head.mnemonic, target, long_form, head.mode, head.span)?;
        if !head.mnemonic.is_loop() {
            branch.advice = &"without `short`, the jump is made as long as it needs to be";
        }
        self.program.branch(branch);
        Ok(())
    }

    /// For TIMES, and for code where nothing is stored.
    #[cold]
    fn emit_copies(&mut self, head: &Head, operands: &[syntax::Operand], draft: &Draft, count: u64) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        let encoding = encode(&draft.instruction, &head.mode);
        let encoding = encoding.map_err(|mismatch| self.mismatch(mismatch, head, operands, &draft.instruction))?;
        let is_closed = !draft.must_wait && encoding.open_fields().next().is_none();
        if self.sections.space != Space::Stored || (is_closed && count > MOST_SEPARATE_COPIES) {
            let mut bytes = Vec::new();
            encoding.write(&mut bytes);
            return self.store(vec![Datum::Bytes(bytes)], count, head.span);
        }
        self.charge(count.try_into().unwrap_or(usize::MAX), 0, head.span)?;
        (0..count).try_for_each(|_| self.emit(head, operands, draft))
    }

    #[cold]
    fn mismatch(
        &mut self,
        mismatch: Mismatch,
        head: &Head,
        operands: &[syntax::Operand],
        instruction: &Instruction,
    ) -> Problem {
        if let Some(problem) = operands.iter().find_map(|operand| self.pasted_mark(operand.value)) {
            return problem;
        }
        let spans: ArrayVec<Span, 3> = operands.iter().map(|operand| operand.span).collect();
        let written = Written {
            sources: self.sources,
            statement: head.span,
            operands: &spans,
            declarations: &[None; 3],
            spelling: &Spelling::NASM,
        };
        let problem = mismatch.explain(instruction, &head.mode, &written);
        let names_variable = |operand: &syntax::Operand| {
            self.line.nodes[operand.value.nodes()].iter().any(|(node, _)| matches!(node, Node::Symbol(_)))
        };
        let sized_inside = operands.iter().find(|operand| operand.qualifiers.displacement_size.is_some());
        match (mismatch, operands, instruction.operands.first()) {
            (Mismatch::SizeMissing, ..) if let Some(operand) = sized_inside => codes::SIZE_MISSING
                .at(operand.span, "a size inside the brackets is that of the address, and not of what lies there")
                .help("write it before them, as in `byte [bx]`"),
            (Mismatch::SizeMissing, ..)
                if operands.iter().any(|operand| operand.is_bracketed && names_variable(operand)) =>
            {
                problem.help("NASM does not remember whether a label was defined with `db` or `dw`")
            }
            (Mismatch::Operands, [first, ..], Some(Operand::Immediate(_))) if names_variable(first) => {
                let text = self.sources.quote(first.value.span);
                problem.help(format!("`{text}` is an address or a number; the memory at that address is `[{text}]`"))
            }
            (Mismatch::Address { fault: AddressFault::BadScale, .. }, ..) => {
                problem.help("3, 5 and 9 will do too, when there is no other register")
            }
            _ => problem,
        }
    }

    #[cold]
    fn needs_brackets(&self, span: Span) -> Problem {
        register_in_expression(span).help(format!("for the memory there, write `[{}]`", self.sources.quote(span)))
    }
}

impl Draft {
    #[inline]
    fn new(head: &Head) -> Draft {
        let instruction = Instruction { mnemonic: head.mnemonic, prefixes: head.prefixes, operands: ArrayVec::new() };
        Draft { instruction, must_wait: false, long_form: None }
    }
}

/// Whether the instruction has a shorter form for a small number.
#[inline]
fn has_short_immediate(mnemonic: Mnemonic) -> bool {
    (Mnemonic::Add..=Mnemonic::Cmp).contains(&mnemonic)
        || mnemonic.is_shift()
        || matches!(mnemonic, Mnemonic::Push | Mnemonic::Imul)
}

/// SHORT, NEAR, FAR, TO and `segment:offset` each suit only some instructions.
fn check_manner(mnemonic: Mnemonic, written: &syntax::Operand, is_memory: bool) -> Result<()> {
    let is_transfer = matches!(mnemonic, Mnemonic::Jmp | Mnemonic::Call);
    if written.qualifiers.paragraph.is_some() && (is_memory || !is_transfer) {
        let problem = codes::INVALID_ADDRESS.at(written.span, "only a segment register can stand before this colon");
        return Err(problem.help("load the segment into ES, and write `[es:…]`"));
    }
    let suits = match written.qualifiers.manner {
        None => true,
        Some(Modifier::Short) => !is_memory && (mnemonic == Mnemonic::Jmp || mnemonic.is_conditional_jump()),
        Some(Modifier::Near) => is_transfer || mnemonic.is_conditional_jump(),
        Some(Modifier::Far) => is_transfer,
        Some(Modifier::To) => mnemonic.is_fpu(),
        Some(_) => false,
    };
    let message =
        || format!("{} does not take the word that stands before this operand", mnemonic.name().to_uppercase());
    if suits { Ok(()) } else { Err(codes::INVALID_OPERANDS.at(written.span, message())) }
}

fn conflicting_prefixes(span: Span) -> Problem {
    codes::INVALID_OPERANDS.at(span, "this instruction has two prefixes of one kind, and the processor heeds only one")
}
