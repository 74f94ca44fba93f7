//! The code that sets up a procedure's stack frame, and that takes it down at each RET.

use super::procedure::Procedure;
use crate::diagnostic::Result;
use crate::dialect::masm::Reader;
use crate::dialect::masm::listing::Role;
use crate::dialect::masm::profile::FrameStyle;
use crate::dialect::masm::syntax::{Cursor, Language};
use crate::lex::span_of;
use crate::x86::{Cpu, Width};

/// A number as TASM writes it in the lines it makes.
pub(super) fn hex(number: u32) -> String {
    format!("0{number:04X}h")
}

impl Procedure {
    fn uses_base_pointer(&self) -> bool {
        !self.signature.arguments.is_empty() || self.local_bytes != 0
    }
}

impl Reader<'_> {
    /// The procedure whose entry and exit code is the assembler's to write.
    fn framed_procedure(&self) -> Option<&Procedure> {
        let is_framed =
            |it: &&Procedure| it.signature.language != Language::None || self.profile.frames == FrameStyle::Microsoft;
        self.procedures.open.last().filter(is_framed)
    }

    /// The names of BP and SP, and the letter on ENTER and LEAVE, at the segment's width.
    pub(super) fn stack_names(&self) -> (&'static str, &'static str, &'static str) {
        if self.context.mode.width == Width::Bits16 { ("BP", "SP", "W") } else { ("EBP", "ESP", "D") }
    }

    /// Called before each label and instruction, since only then is it certain that no ARG or LOCAL is to come.
    #[inline]
    pub fn open_frame(&mut self) {
        if let Some(procedure) = self.procedures.open.last_mut().filter(|procedure| !procedure.is_entered) {
            procedure.is_entered = true;
            self.prologue();
            self.list_after_prologue();
        }
    }

    fn prologue(&mut self) {
        let Some(procedure) = self.framed_procedure().filter(|_| !self.procedures.omitted[0]) else { return };
        let (has_base, locals, saved) = (procedure.uses_base_pointer(), procedure.local_bytes, procedure.saved.clone());
        let ((bp, sp, letter), style) = (self.stack_names(), self.profile.frames);
        if has_base && style == FrameStyle::Borland && self.context.mode.cpu >= Cpu::I186 {
            self.generate(&format!("ENTER{letter}"), format!("{},0", hex(locals)));
        } else if has_base {
            self.generate("PUSH", bp);
            self.generate("MOV", format!("{bp},{sp}"));
            let whole_words = locals.checked_next_multiple_of(self.context.mode.width.size().bytes()).unwrap_or(locals);
            match style {
                _ if locals == 0 => {}
                FrameStyle::Borland => self.generate("SUB", format!("{sp},{}", hex(locals))),
                FrameStyle::Microsoft => self.generate("ADD", format!("{sp},-{}", hex(whole_words))),
            }
        }
        saved.iter().for_each(|register| self.generate("PUSH", register.name().to_uppercase()));
    }

    /// Writes the exit code for a RET. Says whether the procedure has any.
    pub(super) fn return_from_procedure(&mut self, operand: Cursor) -> Result<bool> {
        let style = self.profile.frames;
        let Some(procedure) =
            self.framed_procedure().filter(|_| !self.procedures.is_leaving && !self.procedures.omitted[1])
        else {
            return Ok(false);
        };
        let is_plain = !procedure.uses_base_pointer() && procedure.saved.is_empty();
        if style == FrameStyle::Borland && !operand.rest.is_empty() || style == FrameStyle::Microsoft && is_plain {
            return Ok(false);
        }
        let (has_base, has_locals, saved) =
            (procedure.uses_base_pointer(), procedure.local_bytes != 0, procedure.saved.clone());
        let cleans_up = procedure.signature.language.callee_cleans_up() && !procedure.signature.is_open_ended;
        let count = match span_of(operand.rest) {
            Some(written) => self.sources.quote(written).into_owned(),
            None => hex(if cleans_up { procedure.argument_bytes } else { 0 }),
        };
        self.list_as(Role::Replaced);
        saved.iter().rev().for_each(|register| self.generate("POP", register.name().to_uppercase()));
        let ((bp, sp, letter), cpu) = (self.stack_names(), self.context.mode.cpu);
        if has_base && if style == FrameStyle::Borland { cpu >= Cpu::I186 } else { cpu == Cpu::I286 } {
            self.generate(&format!("LEAVE{letter}"), "");
        } else if has_base {
            if has_locals {
                self.generate("MOV", format!("{sp},{bp}"));
            }
            self.generate("POP", bp);
        }
        self.procedures.is_leaving = true;
        self.generate("RET", count);
        self.procedures.is_leaving = false;
        Ok(true)
    }
}
