//! Directives that change how the lines after them are read.

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::profile::{Linker, ModelStyle};
use crate::dialect::masm::syntax::{Cursor, Modes, Setting};
use crate::lex::Kind;
use crate::x86::{Cpu, Policy};

impl Reader<'_> {
    pub fn processor(&mut self, cpu: Cpu, privileged: bool, cursor: Cursor) -> Result<()> {
        (self.context.mode.cpu, self.context.mode.privileged) = (cpu, privileged);
        let is_too_late = self.profile.models == ModelStyle::Microsoft && self.segments.is_open();
        if !self.switches.has_fixed_width && !is_too_late {
            self.segments.widened_at = (cpu >= Cpu::I386).then_some(cursor.last);
        }
        self.predefine_processor();
        self.finish(cursor)
    }

    /// `@Cpu` has a bit for each processor whose instructions are allowed, and the same for the coprocessor above.
    pub(super) fn predefine_processor(&mut self) {
        let cpu = self.context.mode.cpu;
        let processors = (2u16 << cpu as u8) - 1;
        let coprocessors = if cpu <= Cpu::I186 {
            1
        } else {
            processors & if self.profile.models == ModelStyle::Borland { 0x1F } else { 0xD }
        };
        let bits = match (self.profile.models == ModelStyle::Borland && cpu > Cpu::I486, self.context.mode.privileged) {
            // TASM 4.1 has no true value for the Pentium.
            (true, false) => 0,
            (true, true) => 0x5250,
            (false, privileged) => coprocessors << 8 | processors | u16::from(privileged) << 7,
        };
        self.predefine_text("@cpu", format!("{bits:04X}H"));
        if self.profile.models == ModelStyle::Borland {
            self.predefine_text("@wordsize", if cpu >= Cpu::I386 { "4" } else { "2" });
        } else if self.segments.open.is_empty() {
            self.predefine_text("@wordsize", if self.widening().is_some() { "4" } else { "2" });
        }
    }

    pub fn setting(&mut self, setting: Setting, cursor: Cursor) -> Result<()> {
        match setting {
            Setting::Ideal(is_ideal) => {
                self.context.syntax = if is_ideal { Modes::IDEAL } else { Modes::TASM };
                self.context.counts_from_group = is_ideal || self.segments.model.is_some();
                self.naming.local_prefix = is_ideal.then_some(*b"@@");
            }
            Setting::Jumps(is_on) => self.context.extends_jumps = is_on,
            Setting::Smart(is_on) => {
                self.context.is_smart = is_on;
                self.context.mode.policy = if is_on { &Policy::TASM } else { &Policy::TASM_NOSMART };
            }
            Setting::Masm51(is_on) => self.imitate_masm(is_on, self.naming.has_quirks),
            Setting::Quirks => self.imitate_masm(self.naming.is_masm51, true),
            Setting::NoLocals => self.naming.local_prefix = None,
            Setting::Alphabetical(is_on) => self.segments.is_alphabetical = is_on,
            Setting::DosOrder => self.program.output.has_dos_order = self.profile.linker == Linker::Link,
        }
        self.finish(cursor)
    }

    fn imitate_masm(&mut self, is_masm51: bool, has_quirks: bool) {
        (self.naming.is_masm51, self.naming.has_quirks) = (is_masm51, has_quirks);
        self.naming.has_anonymous_labels = is_masm51 && has_quirks;
    }

    pub fn version(&mut self, mut cursor: Cursor) -> Result<()> {
        let version = self.expect_name(&mut cursor)?;
        if let Some(number) = self.lower(version).strip_prefix('m') {
            self.imitate_masm(number >= "510", true);
        }
        self.finish(cursor)
    }

    pub fn radix_directive(&mut self, cursor: Cursor) -> Result<()> {
        let before = std::mem::replace(&mut self.radix, 10);
        let radix = self.constant_at(cursor);
        self.radix =
            radix.as_ref().ok().filter(|radix| (2..=16).contains(*radix)).map_or(before, |&radix| radix as u32);
        match radix? {
            2..=16 => Ok(()),
            _ => Err(codes::VALUE_OUT_OF_RANGE.at(cursor.span(), "a radix lies between 2 and 16")),
        }
    }

    pub fn locals_directive(&mut self, mut cursor: Cursor) -> Result<()> {
        let prefix = cursor.eat(Kind::Word).map_or(&b"@@"[..], |word| self.names.text(self.key(word.name)));
        let not_two = |_| codes::SYNTAX.at(cursor.last, "the prefix of local names has two characters");
        self.naming.local_prefix = Some(prefix.try_into().map_err(not_two)?);
        self.finish(cursor)
    }
}
