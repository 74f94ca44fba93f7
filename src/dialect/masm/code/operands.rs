//! From terms to the encoder's operands.
//!
//! The hard part is the segment. A variable lies in a segment, and ASSUME has said which register points there: that
//! register becomes the override, unless it is the one the processor would use anyway.

use super::instruction::Evaluated;
use crate::diagnostic::{Problem, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Foresight, Halt, Outcome, Term, TermKind, TypeKind};
use crate::dialect::masm::profile::{FrameStyle, OffsetInAddress};
use crate::dialect::masm::symbols::Class;
use crate::source::Span;
use crate::value::{Frame, Part, Value};
use crate::x86::Register::{self, Cs, Ds, Es, Fs, Gs, Ss};
use crate::x86::{Cpu, Immediate, Instruction, Memory, Mnemonic, Operand, Prefix, Size, Width};

impl Reader<'_> {
    pub(super) fn instruction_for(&mut self, line: &Evaluated) -> Outcome<Instruction> {
        let mut instruction = Instruction::new(line.statement.mnemonic, &[]);
        self.add_operands(line, &mut instruction).map(|()| instruction)
    }

    #[inline]
    pub(super) fn add_operands(&mut self, line: &Evaluated, instruction: &mut Instruction) -> Outcome<()> {
        instruction.prefixes = line.statement.prefixes;
        for (position, term) in line.terms.iter().enumerate() {
            instruction.operands.push(match term.kind {
                TermKind::Register(register) => Operand::Register(register),
                TermKind::Address if !self.is_offset_of_label(term, position, line) => {
                    Operand::Memory(self.memory(term, position, line)?)
                }
                _ if term.is_bracketed && (self.is_ideal() || self.profile.brackets_mean_memory) => {
                    Operand::Memory(self.memory(term, position, line)?)
                }
                _ if position == 1 && self.is_offset_for_lea(term, line) => {
                    Operand::Memory(self.memory(term, position, line)?)
                }
                _ => Operand::Immediate(self.immediate(term, instruction, line)),
            });
        }
        if self.is_ideal() {
            self.shorten_fixed_offsets(instruction, line);
        }
        if let Some(width) = line.terms.first().and_then(|term| term.width) {
            self.apply_width(instruction, width);
        }
        if line.terms.iter().any(|term| term.is_bracketed || term.has_lost_override || term.is_overridden_number())
            || self.is_ideal()
        {
            self.warn_of_brackets(instruction, line);
        }
        Ok(())
    }

    /// Such an offset becomes a plain number, wherever a small one has a shorter form.
    fn shorten_fixed_offsets(&mut self, instruction: &mut Instruction, line: &Evaluated) {
        use Mnemonic::{Add, Cmp, Imul, Push};
        let extends_sign = (Add..=Cmp).contains(&instruction.mnemonic) || matches!(instruction.mnemonic, Push | Imul);
        for (position, operand) in instruction.operands.iter_mut().enumerate() {
            let value = match operand {
                Operand::Memory(memory) if !memory.is_direct() => &mut memory.displacement,
                Operand::Immediate(number) if extends_sign => &mut number.value,
                _ => continue,
            };
            if self.is_fixed_offset(*value) && !line.terms[position].is_placeholder {
                let offset = self.program.offset_as_number(*value, self.operand_span(line, position));
                *value = offset.filter(|&offset| i8::try_from(offset).is_ok()).map_or(*value, Value::constant);
            }
        }
    }

    /// SMALL and LARGE choose the width where the operand's size does not.
    fn apply_width(&self, instruction: &mut Instruction, width: Width) {
        use Mnemonic::*;
        match (instruction.mnemonic, &mut instruction.operands[0]) {
            (Jmp | Call, Operand::Memory(memory)) => {
                let size = *memory.size.get_or_insert(self.context.mode.width.size());
                memory.far = (size == Size::Dword).then_some(width == Width::Bits16);
            }
            (Lgdt | Lidt | Sgdt | Sidt | Fsave | Fnsave | Frstor | Fstenv | Fnstenv | Fldenv, _)
            | (Push | Pop, Operand::Register(_)) => {
                instruction.prefixes.push(Prefix::OperandSize(width));
            }
            _ => {}
        }
    }

    #[inline]
    fn is_offset_of_label(&self, term: &Term, position: usize, line: &Evaluated) -> bool {
        term.ty.is_code()
            && self.profile.label_is_offset
            && !term.has_registers()
            && match self.profile.ignores_override_on_offset {
                true => position > 0 || line.statement.mnemonic == Mnemonic::Push,
                false => !term.is_bracketed && term.segment.is_none(),
            }
            && line.statement.mnemonic != Mnemonic::Lea
            && !matches!(line.terms[0].kind, TermKind::Register(register) if register.size() == Size::Byte)
    }

    #[inline]
    fn is_offset_for_lea(&self, term: &Term, line: &Evaluated) -> bool {
        line.statement.mnemonic == Mnemonic::Lea
            && self.profile.lea_takes_offset
            && (term.is_placeholder || term.value.anchor.is_some_and(|anchor| anchor.part == Part::Offset))
    }

    #[inline]
    fn immediate(&self, term: &Term, before: &Instruction, line: &Evaluated) -> Immediate {
        let mut value = if term.value.anchor.is_some() { self.offset_value(term) } else { term.value };
        let destination = before.operands.first().and_then(Operand::size);
        if destination.is_some() || before.mnemonic != Mnemonic::Push {
            value = Term { value, ..*term }.signed_value();
        } else if value.number >= 0xFFFF_0000 && self.context.mode.cpu < Cpu::I386 {
            value = term.signed_value();
        }
        if destination == Some(Size::Byte) || before.mnemonic == Mnemonic::Int {
            value = self.as_byte(value);
        }
        // The assembler sees only the offset within the module's own segment, and the linker does not check.
        if destination == Some(Size::Byte)
            && value.anchor.is_some_and(|anchor| anchor.part == Part::Offset)
            && self.program.offset_of(value).is_none_or(|(_, offset)| Size::Byte.holds(offset))
        {
            value = value.with_part(Part::LowByte);
        }
        let stated = Size::from_bytes(term.ty.size).filter(|_| term.is_cast).or(term.width.map(|width| width.size()));
        // A size on a number matters only where nothing else gives one.
        let size = stated.filter(|_| destination.is_none());
        Immediate {
            value,
            size: size.filter(|&size| before.mnemonic != Mnemonic::Push || size != Size::Byte),
            strict: self.profile.has_strict_casts
                && (is_strict(term, before.mnemonic)
                    || destination.is_some() && self.ends_in_byte_of_number(line.statement)),
        }
    }

    #[inline]
    fn memory(&mut self, term: &Term, position: usize, line: &Evaluated) -> Outcome<Memory> {
        // In Ideal mode the brackets alone make an address of `[OFFSET v]`.
        let is_offset_in_address = term.is_offset && (term.has_registers() || self.is_ideal());
        let recounted = if is_offset_in_address { self.recounted(*term) } else { None };
        let term = recounted.as_ref().unwrap_or(term);
        let mnemonic = line.statement.mnemonic;
        let mut memory = Memory {
            size: Size::from_bytes(term.ty.size),
            segment: term.segment,
            base: term.base,
            index: term.index,
            scale: term.scale.max(1),
            displacement: term.signed_value(),
            address_width: term.address_width,
            ..Memory::default()
        };
        if (0xFF80..=0xFFFF).contains(&term.value.number)
            && self.profile.sizes_displacement_as_written
            && term.base.is_some_and(|base| base.size() == Size::Word)
        {
            memory.displacement_size = Some(Size::Word);
        }
        if memory.size.is_none() && term.ty.kind != TypeKind::None {
            self.size_from_odd_type(&mut memory, term, position, line)?;
        }
        // In `local[esi]` EBP is only the index, and so does not choose SS by itself.
        if term.index == Some(Register::Ebp) && mnemonic != Mnemonic::Lea && self.is_in_stack_frame(term) {
            memory.segment.get_or_insert(Ss);
        }
        if term.segment.is_some() && term.has_named_frame {
            self.warn_of_recounted(term, self.operand_span(line, position));
        }
        if term.segment.is_some() || self.profile.needs_no_frame {
            memory.displacement = self.offset_value(&Term { value: memory.displacement, ..*term });
        } else if term.home != Frame::Own {
            let is_destination = is_string_destination(mnemonic, position);
            let usual = if mnemonic.is_string() { Ds } else { memory.default_segment(self.context.mode.policy) };
            let choices = if is_destination { &[Es][..] } else { &[usual, Ds, Ss, Es, Cs, Fs, Gs] };
            match choices.iter().find(|&&register| self.covers(self.assumed_frame(register), term.home)) {
                Some(&register) => {
                    memory.segment =
                        (register != usual && !is_destination && mnemonic != Mnemonic::Lea).then_some(register);
                    let frame = self.assumed_frame(register);
                    if !self.keeps_its_frame(term, frame) {
                        memory.displacement = memory.displacement.in_frame(frame);
                    }
                }
                None if self.foresight == Foresight::Halt && self.assumes_unknown_name() => return Err(Halt::Forward),
                None if self.needs_no_assume(term, mnemonic) => memory.displacement = self.offset_value(term),
                None => {
                    return Err(self.unreachable_variable(term, choices[0], self.operand_span(line, position)).into());
                }
            }
        }
        if term.value.anchor.is_some() && memory.is_direct() && memory.address_width.is_none() {
            memory.address_width = self
                .program
                .segment_of(term.value)
                .and_then(|home| self.program.segments.get(usize::from(home.0)))
                .map(|home| home.width);
        }
        if self.profile.sizes_address_by_segment
            && self.context.mode.cpu >= Cpu::I386
            && memory.is_direct()
            && memory.address_width.is_none()
            && term.value.anchor.is_none()
        {
            if self.foresight == Foresight::Halt && self.assumes_unknown_name() {
                return Err(Halt::Forward);
            }
            memory.address_width = Some(self.width_behind(term));
        }
        Ok(memory)
    }

    /// Whether an address stays counted as it is, though its segment register holds `frame`. A fixed offset that was
    /// [recounted](Self::recounted) is still counted from its own segment, and must stay so.
    #[inline]
    fn keeps_its_frame(&self, term: &Term, frame: Frame) -> bool {
        term.has_named_frame
            && (self.profile.offset_in_address != OffsetInAddress::Recounted
                || frame == term.home && self.is_fixed_offset(term.value))
    }

    fn is_in_stack_frame(&self, term: &Term) -> bool {
        self.profile.frames == FrameStyle::Microsoft
            && term.symbol.is_some_and(|symbol| self.symbols[symbol].class == Class::OnStack)
    }

    /// In `cs:[bx+OFFSET t]` the offset has been counted from DS's segment before the override is seen.
    #[cold]
    fn warn_of_recounted(&mut self, term: &Term, at: Span) {
        let Some((register, own)) = term.segment.zip(self.program.segment_of(term.value)) else { return };
        if self.profile.offset_in_address == OffsetInAddress::Recounted
            && self.foresight != Foresight::Placeholder
            && term.value.anchor.is_some_and(|anchor| anchor.frame == term.home)
            && term.home != Frame::Own
            && term.home != self.assumed_frame(register)
            && !self.covers(term.home, Frame::Segment(own))
        {
            let (frame, register) = (self.frame_name(term.home), register.name());
            let message = format!("TASM counts this offset from `{frame}`, whatever {} holds", register.to_uppercase());
            let problem =
                codes::TOLERATED.at(at, message).help(format!("leave out OFFSET, as in `{register}:table[bx]`"));
            self.diagnostics.push(problem);
            self.list_no_warning(at);
        }
    }

    /// MASM 5 asks for none where the address is an OFFSET, and its programs rely on that.
    fn needs_no_assume(&self, term: &Term, mnemonic: Mnemonic) -> bool {
        mnemonic == Mnemonic::Lea
            || mnemonic.is_string() && !self.profile.checks_string_operands
            || term.is_offset && self.profile.offset_in_address == OffsetInAddress::Kept
    }

    /// The width of the segment that an override names, or else the one that a new segment would have.
    fn width_behind(&self, term: &Term) -> Width {
        let frame = term.segment.map_or(term.home, |register| self.assumed_frame(register));
        let member = match frame {
            Frame::Segment(segment) => Some(segment),
            Frame::Group(_) => self.program.segment_ids().find(|&id| self.covers(frame, Frame::Segment(id))),
            Frame::Own => None,
        };
        member.map_or(self.usual_width(), |id| self.program.segment(id).width)
    }

    /// A label or a structure has no size that an instruction could use.
    fn size_from_odd_type(
        &mut self,
        memory: &mut Memory,
        term: &Term,
        position: usize,
        line: &Evaluated,
    ) -> Outcome<()> {
        use Mnemonic::*;
        match line.statement.mnemonic {
            Jmp | Call if term.ty.is_code() && self.profile.label_is_offset => {
                let offset = term.width.unwrap_or(self.context.mode.width).size();
                memory.size =
                    if term.ty.kind == TypeKind::Far { Size::from_bytes(offset.bytes() + 2) } else { Some(offset) };
                return Ok(());
            }
            Lea | Lgdt | Lidt | Sgdt | Sidt | Invlpg | Esc | Fldenv | Frstor | Fstenv | Fnstenv | Fsave | Fnsave => {
                return Ok(());
            }
            _ => {}
        }
        let at = self.operand_span(line, position);
        let text = self.sources.quote(at);
        let mut problem = match term.ty.is_code() {
            true => codes::SIZE_MISMATCH
                .at(at, format!("`{text}` is a label of code, so it has no size"))
                .help(format!("its address is `offset {text}`, and the memory there is `word ptr {text}`"))
                .help("a variable's name has no colon after it"),
            false => codes::SIZE_MISMATCH
                .at(at, format!("`{text}` has {} bytes, and no instruction works on that many", term.ty.size))
                .help("name one of its fields"),
        };
        if let Some(symbol) = term.symbol {
            problem = problem.label(self.symbols[symbol].defined_at, "defined here");
        }
        Ok(self.tolerate(self.profile.label_is_offset && term.ty.is_code(), problem)?)
    }

    #[cold]
    fn unreachable_variable(&self, term: &Term, register: Register, at: Span) -> Problem {
        let (frame, register) = (self.frame_name(term.home), register.name());
        let message =
            format!("`{}` lies in `{frame}`, and no segment register is assumed to hold that", self.sources.quote(at));
        let mut problem = codes::MISSING_ASSUME.at(at, message);
        if let Some(symbol) = term.symbol {
            problem = problem.label(self.symbols[symbol].defined_at, "defined here");
        }
        problem
            .help(format!("write `assume {register}:{frame}` above this line"))
            .help(format!("ASSUME loads nothing: the program still needs `mov ax, {frame}` and `mov {register}, ax`"))
    }

    fn warn_of_brackets(&mut self, instruction: &Instruction, line: &Evaluated) {
        if self.foresight == Foresight::Placeholder {
            return;
        }
        self.list_bracketed_numbers(instruction, &line.terms, line.statement.span);
        for (position, (term, operand)) in line.terms.iter().zip(&instruction.operands).enumerate() {
            let at = self.operand_span(line, position);
            let text = || self.sources.quote(at);
            let problem = match operand {
                Operand::Immediate(_) if term.is_overridden_number() => {
                    self.list_no_such_warning(&codes::LOST_OVERRIDE, at);
                    codes::LOST_OVERRIDE
                        .at(at, "TASM drops the override: after OFFSET the operand is a number, and not memory")
                        .help("leave out OFFSET to read the variable")
                }
                Operand::Immediate(Immediate { value: Value { anchor: None, .. }, .. })
                    if term.is_bracketed && (position > 0 || instruction.mnemonic == Mnemonic::Push) =>
                {
                    // `[SIZE]` is as often a habit of bracketing every name.
                    if !text()
                        .trim_start_matches(|c: char| c != '[')
                        .trim_start_matches(['[', ' '])
                        .starts_with(|c: char| c.is_ascii_digit())
                        || !text().ends_with(']')
                    {
                        continue;
                    }
                    let problem = codes::BRACKETED_CONSTANT
                        .at(at, format!("`{}` is read as a plain number, not as memory", text()));
                    problem
                        .help("name the segment to read the memory at that address")
                        .fix(at, text().replacen('[', "ds:[", 1))
                }
                Operand::Memory(memory) if term.has_lost_override => {
                    // In `[ds:si]` nothing is lost.
                    let used = memory.segment.unwrap_or(memory.default_segment(self.context.mode.policy));
                    let before_colon = text().split(':').next().unwrap_or_default().trim_end().to_ascii_lowercase();
                    if before_colon.ends_with(used.name()) || instruction.mnemonic == Mnemonic::Lea {
                        self.list_idle_override(at);
                        continue;
                    }
                    let problem =
                        codes::LOST_OVERRIDE.at(at, "TASM drops a segment register that stands inside the brackets");
                    let written = text();
                    let parts =
                        written.split_once('[').and_then(|(before, inside)| Some((before, inside.split_once(':')?)));
                    let problem = problem.help("write it before them");
                    match parts {
                        Some((before, (segment, rest))) => {
                            problem.fix(at, format!("{before}{}:[{rest}", segment.trim()))
                        }
                        None => problem,
                    }
                }
                Operand::Memory(_)
                    if self.is_ideal()
                        && !term.is_bracketed
                        && !text().contains('[')
                        && instruction.mnemonic != Mnemonic::Lea =>
                {
                    let problem =
                        codes::MISSING_BRACKETS.at(at, "this is read as memory, which Ideal mode writes in brackets");
                    problem.help("for its address, write OFFSET before it").fix(at, format!("[{}]", text()))
                }
                Operand::Memory(_) if self.is_ideal() && self.lister.is_some() => {
                    self.list_unbracketed(term, at);
                    continue;
                }
                _ => continue,
            };
            self.diagnostics.push(problem);
        }
    }
}

fn is_strict(number: &Term, mnemonic: Mnemonic) -> bool {
    match mnemonic {
        Mnemonic::Pushw | Mnemonic::Pushd => true,
        Mnemonic::Push => number.is_cast && number.ty.size > 1 || number.is_distance,
        _ if (Mnemonic::Add..=Mnemonic::Cmp).contains(&mnemonic) => number.is_cast || number.is_distance,
        _ => number.is_cast && !mnemonic.is_shift(),
    }
}

/// The operand at ES:DI, which no override can move.
fn is_string_destination(mnemonic: Mnemonic, position: usize) -> bool {
    use Mnemonic::*;
    match mnemonic {
        Cmps | Cmpsb | Cmpsw | Cmpsd => position == 1,
        Lods | Lodsb | Lodsw | Lodsd | Outs | Outsb | Outsw | Outsd => false,
        _ => mnemonic.is_string() && position == 0,
    }
}
