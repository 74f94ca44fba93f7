//! The code that sets up a procedure's stack frame, and that takes it down at each RET.

use super::procedure::Procedure;
use crate::diagnostic::{Result, codes, expansion_overflow};
use crate::dialect::masm::Reader;
use crate::dialect::masm::listing::Role;
use crate::dialect::masm::profile::FrameStyle;
use crate::dialect::masm::syntax::{Cursor, Language};
use crate::lex::{Token, span_of};
use crate::x86::{Cpu, Width};

/// A number as TASM writes it in the lines it makes.
pub(super) fn hex(number: u32) -> String {
    format!("0{number:04X}h")
}

/// Who writes the entry code, or the exit code.
#[derive(Clone, Copy, Default)]
pub enum FrameCode {
    #[default]
    Usual,
    None,
    Macro(Token),
}

impl Procedure {
    fn has_option(&self, name: &str) -> bool {
        self.frame_options.iter().any(|option| option.eq_ignore_ascii_case(name))
    }

    fn uses_base_pointer(&self) -> bool {
        !self.signature.arguments.is_empty()
            || self.local_bytes != 0
            || self.has_option("forceframe")
            || self.has_option("loadds")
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
        let procedure = match (self.framed_procedure(), self.procedures.prologue) {
            (Some(procedure), FrameCode::Usual) => procedure,
            (Some(_), FrameCode::Macro(name)) => {
                let called = self.call_frame_macro(name, Moment::Entry);
                self.diagnostics.keep(called);
                return;
            }
            _ => return,
        };
        let loads_ds = procedure.has_option("loadds");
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
        if loads_ds {
            [("PUSH", "DS"), ("MOV", "AX,DGROUP"), ("MOV", "DS,AX")]
                .into_iter()
                .for_each(|(mnemonic, operands)| self.generate(mnemonic, operands));
        }
        saved.iter().for_each(|register| self.generate("PUSH", register.name().to_uppercase()));
    }

    /// Writes the exit code for a RET. Says whether the procedure has any.
    pub(super) fn return_from_procedure(&mut self, operand: Cursor) -> Result<bool> {
        let Some(procedure) = self.framed_procedure().filter(|_| !self.procedures.is_leaving) else { return Ok(false) };
        let is_plain = match self.profile.frames {
            FrameStyle::Borland => !operand.rest.is_empty(),
            FrameStyle::Microsoft => !procedure.uses_base_pointer() && procedure.saved.is_empty(),
        };
        let count = match (self.procedures.epilogue, span_of(operand.rest)) {
            (FrameCode::Macro(name), None) => return self.call_frame_macro(name, Moment::Return).map(|()| true),
            (FrameCode::Usual, Some(written)) if !is_plain => self.sources.quote(written).into_owned(),
            (FrameCode::Usual, None) if !is_plain => {
                hex(if procedure.signature.callee_cleans_up() { procedure.argument_bytes } else { 0 })
            }
            _ => return Ok(false),
        };
        self.list_as(Role::Replaced);
        self.close_frame();
        self.procedures.is_leaving = true;
        self.generate("RET", count);
        self.procedures.is_leaving = false;
        Ok(true)
    }

    /// MASM writes the exit code before an IRET too, though not before IRETF. Says whether the IRET is written as well.
    pub(super) fn return_from_interrupt(&mut self, mnemonic: Token) -> Result<bool> {
        let has_exit_code = self.profile.frames == FrameStyle::Microsoft
            && !self.procedures.is_leaving
            && self.framed_procedure().is_some()
            && !self.lower(mnemonic).ends_with('f');
        match self.procedures.epilogue {
            FrameCode::Usual if has_exit_code => self.close_frame(),
            FrameCode::Macro(name) if has_exit_code => {
                return self.call_frame_macro(name, Moment::InterruptReturn).map(|()| true);
            }
            _ => {}
        }
        Ok(false)
    }

    fn close_frame(&mut self) {
        let Some(procedure) = self.framed_procedure() else { return };
        let (has_base, has_locals, loads_ds) =
            (procedure.uses_base_pointer(), procedure.local_bytes != 0, procedure.has_option("loadds"));
        procedure.saved.clone().iter().rev().for_each(|register| self.generate("POP", register.name().to_uppercase()));
        if loads_ds {
            self.generate("POP", "DS");
        }
        let ((bp, sp, letter), mode) = (self.stack_names(), self.context.mode);
        let prefers_leave = match self.profile.frames {
            FrameStyle::Borland => mode.cpu >= Cpu::I186,
            FrameStyle::Microsoft => matches!(mode.cpu, Cpu::I286 | Cpu::Pentium) || mode.width == Width::Bits32,
        };
        if has_base && prefers_leave {
            self.generate(&format!("LEAVE{letter}"), "");
        } else if has_base {
            if has_locals {
                self.generate("MOV", format!("{sp},{bp}"));
            }
            self.generate("POP", bp);
        }
    }

    /// The program's own macro is given the name, some flags, the bytes of arguments and of locals, the registers to
    /// save and the heading's options.
    fn call_frame_macro(&mut self, name: Token, moment: Moment) -> Result<()> {
        let Some(procedure) = self.framed_procedure() else { return Ok(()) };
        let body = self.symbols.global(self.key(name.name)).and_then(|symbol| symbol.body().cloned());
        let body = body.ok_or_else(|| codes::UNDEFINED_SYMBOL.at(name.span, "no macro has this name"))?;
        let signature = &procedure.signature;
        let flags = signature.language as u32
            | u32::from(!signature.callee_cleans_up()) << 4
            | u32::from(signature.is_far) << 5
            | u32::from(!procedure.is_public) << 6
            | u32::from(moment == Moment::InterruptReturn) << 8;
        let mut saved: Vec<&str> = procedure.saved.iter().map(|register| register.name()).collect();
        if moment != Moment::Entry {
            saved.reverse();
        }
        let locals =
            procedure.local_bytes.checked_next_multiple_of(self.context.mode.width.size().bytes()).unwrap_or(0);
        let numbers = [flags, procedure.argument_bytes, locals].map(hex).join(",");
        let (own_name, options) = (self.sources.quote(procedure.name.span), procedure.frame_options.join(","));
        let text = format!("{own_name},{numbers},<<{}>>,<{options}>", saved.join(","));
        let arguments = self
            .sources
            .add_line(text.as_bytes(), self.line, None)
            .map_err(|overflow| expansion_overflow(name.span, overflow))?;
        self.procedures.is_leaving = true;
        let called = self.call_function(body, arguments, self.line);
        self.procedures.is_leaving = false;
        let room = called?;
        if moment == Moment::Entry && locals != 0 {
            let room = self
                .sources
                .add_line(&room, self.line, None)
                .map_err(|overflow| expansion_overflow(name.span, overflow))?;
            if self.constant_in_text(room)? != i64::from(locals) {
                return Err(codes::UNSUPPORTED
                    .at(name.span, "ea86 needs this macro to give back the bytes of locals that it was given"));
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Moment {
    Entry,
    Return,
    InterruptReturn,
}
