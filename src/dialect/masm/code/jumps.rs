//! Jumps and calls to labels.
//!
//! The label's type says whether the transfer is near or far. A near jump becomes a [`Branch`], whose size the passes
//! settle. A far call within one segment needs no far pointer: pushing CS and calling near leaves the same stack.

use super::instruction::Evaluated;
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Foresight, Halt, Outcome, Term, TermKind, TypeKind};
use crate::program::{Branch, LongForm};
use crate::value::{Frame, Value};
use crate::x86::{Cpu, FarPointer, Instruction, Mnemonic, Operand, Prefix, Reach, Register, Target, encode};

impl Reader<'_> {
    #[inline]
    pub(super) fn is_direct_transfer(&self, line: &Evaluated) -> bool {
        let [target] = &line.terms[..] else { return false };
        line.statement.mnemonic.is_transfer()
            && !target.has_registers()
            && match target.kind {
                _ if target.is_bracketed && self.is_ideal() => false,
                TermKind::Address if target.ty.kind == TypeKind::None => {
                    target.value.anchor.is_some() && target.segment.is_none()
                }
                TermKind::Address => target.ty.is_code() && target.value.anchor.is_some(),
                TermKind::Number => {
                    self.profile.jumps_to_numbers && !target.is_bracketed
                        || target.value.anchor.is_some() && (target.is_placeholder || self.profile.label_is_offset)
                }
                _ => false,
            }
    }

    #[inline]
    pub(super) fn transfer(&mut self, line: &Evaluated) -> Outcome<()> {
        let (target, mnemonic) = (&line.terms[0], line.statement.mnemonic);
        let here = self.program.spot().segment;
        let is_local = self.program.segment_of(target.value) == Some(here)
            || self.profile.is_smart && target.home == Frame::Segment(here);
        let is_assumed =
            !self.profile.needs_assume_cs || self.covers(self.assumed_frame(Register::Cs), Frame::Segment(here));
        if !is_assumed && self.foresight == Foresight::Halt && self.assumes_unknown_name() {
            return Err(Halt::Forward);
        }
        if target.ty.kind == TypeKind::Far && matches!(mnemonic, Mnemonic::Jmp | Mnemonic::Call) && !target.is_short {
            if is_local
                && self.foresight == Foresight::Halt
                && self.was_assumed_early(Register::Cs)
                && self.profile.is_smart
            {
                self.deferred.awaits_second_pass = true;
                return Err(Halt::Forward);
            }
            let may_be_near = self.context.is_smart && !self.deferred.awaits_second_pass
                || (!self.profile.is_smart && !target.is_cast);
            if !(is_local && is_assumed && may_be_near) {
                return self.emit_transfer(self.far_pointer(target), line);
            }
            if mnemonic == Mnemonic::Call {
                self.emit(&Instruction::new(Mnemonic::Push, &[Operand::Register(Register::Cs)]), line)?;
            }
        }
        let keeps_distance = !self.profile.is_smart && self.context.extends_jumps && !target.is_short;
        if target.ty.kind == TypeKind::Far
            && mnemonic.is_conditional_jump()
            && keeps_distance
            && (target.is_cast || !is_local)
        {
            return self.step_over_jump(self.far_pointer(target), line);
        }
        if !(is_local && is_assumed) {
            match self.check_reachable(target, is_local, line) {
                // A GROUP further down may yet join the two segments.
                Err(_) if self.foresight == Foresight::Halt && !self.profile.needs_assume_cs => {
                    return Err(Halt::Forward);
                }
                checked => checked?,
            }
        }
        let long_form = self.long_form(mnemonic, target);
        if target.is_cast && keeps_distance && long_form == LongForm::InverseOverJump {
            return self.step_over_jump(Operand::Target(Target { address: target.value, reach: Reach::Near }), line);
        }
        let must_be_long = target.is_cast && !self.profile.is_smart && long_form == LongForm::Near;
        if mnemonic == Mnemonic::Call || must_be_long || !line.statement.prefixes.is_empty() {
            if let Some(width) =
                target.width.filter(|&width| width != self.context.mode.width && mnemonic == Mnemonic::Call)
            {
                let mut call = Instruction::new(
                    mnemonic,
                    &[Operand::Target(Target { address: target.value, reach: Reach::Near })],
                );
                call.prefixes.push(Prefix::OperandSize(width));
                return Ok(self.emit(&call, line)?);
            }
            let reach = if long_form == LongForm::Near { Reach::Near } else { Reach::Short };
            return self.emit_transfer(Operand::Target(Target { address: target.value, reach }), line);
        }
        let mut branch = self.branch_to(target.value, long_form, line)?;
        branch.room = self.deferred.room;

        self.deferred.has_shrunk =
            self.deferred.has_shrunk || self.foresight == Foresight::Final && self.may_shrink(&branch);
        branch.advice = match mnemonic {
            _ if target.is_short => &"without SHORT, the jump takes its long form if it has one",
            _ if !self.profile.extends_loops => &"",
            _ if mnemonic.is_loop() => &"or write JUMPS at the top of the file, and the assembler will do that for you",
            _ if self.is_ideal() => {
                &"or write JUMPS at the top of the file, and the assembler will do that; with P386 the jump itself can be long"
            }
            _ => {
                &"or write JUMPS at the top of the file, and the assembler will do that; with .386 the jump itself can be long"
            }
        };
        self.program.branch(branch);
        Ok(())
    }

    fn far_pointer(&self, target: &Term) -> Operand {
        let offset = self.offset_value(target);
        let width = target.width.or(self.program.segment_of(offset).map(|home| self.program.segment(home).width));
        Operand::FarPointer(FarPointer { segment: offset.paragraph(), offset, width })
    }

    /// A conditional jump that has no form for its distance: the inverse condition steps over a JMP.
    #[cold]
    fn step_over_jump(&mut self, destination: Operand, line: &Evaluated) -> Outcome<()> {
        const STEP_LENGTH: i64 = 2;
        let (mnemonic, jump) = (line.statement.mnemonic, Instruction::new(Mnemonic::Jmp, &[destination]));
        let length = encode(&jump, &self.context.mode).map_err(|mismatch| self.explain(&jump, mismatch, line))?.len();
        let address = self.program.here().plus(STEP_LENGTH + length as i64);
        let step = Operand::Target(Target { address, reach: Reach::Short });
        self.emit(&Instruction::new(mnemonic.inverse().unwrap_or(mnemonic), &[step]), line)?;
        Ok(self.emit(&jump, line)?)
    }

    #[inline]
    fn may_shrink(&self, branch: &Branch) -> bool {
        let here = i64::from(self.program.current().offset_of(self.program.spot()));
        branch.long_size > branch.short_size
            && self.program.offset_of(branch.target).is_some_and(|(_, to)| to - here < 130)
    }

    #[inline]
    pub(super) fn branch_to(&self, target: Value, long_form: LongForm, line: &Evaluated) -> Result<Branch> {
        let mnemonic = line.statement.mnemonic;
        Branch::new(mnemonic, target, long_form, self.context.mode, line.statement.span).map_err(|mismatch| {
            let operand = Operand::Target(Target { address: target, reach: Reach::Short });
            self.explain(&Instruction::new(mnemonic, &[operand]), mismatch, line)
        })
    }

    #[inline]
    pub(super) fn long_form(&self, mnemonic: Mnemonic, target: &Term) -> LongForm {
        match mnemonic {
            Mnemonic::Call => LongForm::Near,
            _ if target.is_short => LongForm::None,
            Mnemonic::Jmp => LongForm::Near,
            _ if mnemonic.is_conditional_jump() && self.context.mode.cpu >= Cpu::I386 => LongForm::Near,
            _ if mnemonic.is_conditional_jump() && self.context.extends_jumps => LongForm::InverseOverJump,
            _ if self.context.extends_jumps && self.profile.extends_loops => LongForm::LoopAround,
            _ => LongForm::None,
        }
    }

    fn emit_transfer(&mut self, operand: Operand, line: &Evaluated) -> Outcome<()> {
        let instruction = Instruction::new(line.statement.mnemonic, &[operand]);
        Ok(self.emit(&Instruction { prefixes: line.statement.prefixes, ..instruction }, line)?)
    }

    /// A near transfer leaves CS as it is, so CS must reach the label.
    fn check_reachable(&self, target: &Term, is_local: bool, line: &Evaluated) -> Result<()> {
        let own = Frame::Segment(self.program.spot().segment);
        let (at, name) = (self.operand_span(line, 0), self.frame_name(own));
        let Some(home) = self.program.segment_of(target.value).map(Frame::Segment) else { return Ok(()) };
        if is_local {
            let problem =
                codes::MISSING_ASSUME.at(at, format!("CS is not assumed to hold `{name}`, where this label lies"));
            return Err(problem.help(format!("write `assume cs:{name}` at the top of the segment")));
        }
        if self.group_of(own).is_some_and(|group| self.covers(group, home)) {
            return Ok(());
        }
        let message = format!("this label is in `{}`, and a near transfer stays in `{name}`", self.frame_name(home));
        let problem = codes::UNREACHABLE_SEGMENT.at(at, message).help("move it to this segment, or make it FAR");
        Err(match target.symbol {
            Some(symbol) => problem.label(self.symbols[symbol].defined_at, "defined here"),
            None => problem,
        })
    }
}
