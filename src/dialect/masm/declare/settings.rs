//! Directives that change how the lines after them are read.

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::profile::Linker;
use crate::dialect::masm::syntax::{Cursor, Language, Modes, Setting};
use crate::lex::Kind;
use crate::x86::{Cpu, Policy};

impl Reader<'_> {
    pub fn processor(&mut self, cpu: Cpu, privileged: bool, cursor: Cursor) -> Result<()> {
        (self.context.mode.cpu, self.context.mode.privileged) = (cpu, privileged);
        self.segments.widened_at = (cpu >= Cpu::I386).then_some(cursor.last);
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
            processors & if self.profile.linker == Linker::Tlink { 0x1F } else { 0xF }
        };
        self.predefine_text(
            "@cpu",
            format!("{:04X}H", coprocessors << 8 | processors | u16::from(self.context.mode.privileged) << 7),
        );
        if self.profile.linker == Linker::Tlink {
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

    /// MASM 6's OPTION.
    pub fn options(&mut self, cursor: Cursor) -> Result<()> {
        self.each_in_list(cursor, |reader, cursor| {
            let option = reader.expect_name(cursor)?;
            let values = if cursor.eat(Kind::Colon).is_some() { cursor.take_until(&[Kind::Comma]) } else { &[] };
            let value = values.first().map_or(String::new(), |&first| reader.lower(first).to_owned());
            match (reader.lower(option).to_owned().as_str(), value.as_str()) {
                ("casemap", _) => reader.naming.keeps_case = value == "none",
                ("nokeyword", _) => {
                    let words =
                        values.iter().filter(|word| word.kind == Kind::Word).map(|word| reader.names.folded(word.name));
                    reader.naming.retired_words.extend(words);
                }
                (name @ ("scoped" | "noscoped"), _) => reader.naming.has_private_labels = name == "scoped",
                (name @ ("oldstructs" | "nooldstructs"), _) => reader.naming.has_private_fields = name != "oldstructs",
                (name @ ("ljmp" | "noljmp"), _) => reader.context.extends_jumps = name == "ljmp",
                ("m510", _) => (reader.naming.has_private_fields, reader.naming.has_private_labels) = (false, false),
                ("offset", "segment" | "group") => reader.context.counts_from_group = value == "group",
                ("proc", _) => reader.linkage.hides_procedures = value == "private",
                ("language", _) => reader.segments.language = Language::named(&value).unwrap_or(Language::None),
                ("segment", "use16" | "use32") => {
                    reader.segments.widened_at = (value == "use32").then_some(option.span)
                }
                ("prologue" | "epilogue", "none" | "prologuedef" | "epiloguedef") => {
                    let is_prologue = reader.lower(option) == "prologue";
                    reader.procedures.omitted[usize::from(!is_prologue)] = value == "none";
                }
                (
                    "dotname" | "nodotname" | "noemulator" | "expr32" | "nom510" | "nooldmacros" | "readonly"
                    | "noreadonly" | "setif2",
                    _,
                ) => {}
                _ => return Err(codes::UNSUPPORTED.at(option.span, "ea86 does not have this option")),
            }
            Ok(())
        })
    }
}
