//! The directives that set the assembler's state: the origin, the width of the code, and the processor.

use super::Reader;
use super::evaluate::Lookahead;
use super::keyword::{Directive, Keyword, Setting};
use crate::diagnostic::{Result, codes};
use crate::lex::{Token, span_of};
use crate::source::Span;
use crate::x86::{Cpu, Mode, Width};

impl Reader<'_> {
    fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
        self.repeats.forget();
    }

    pub(super) fn directive(&mut self, directive: Directive, is_bracketed: bool) -> Result<()> {
        let span = self.line.span;
        match directive {
            Directive::Org => {
                let origin = self.number(self.only_operand("org")?, "org", Lookahead::Refused)?;
                origin.map_or(Ok(()), |origin| self.set_origin(origin, span))
            }
            Directive::Bits => {
                let bits = self.number(self.only_operand("bits")?, "bits", Lookahead::Refused)?;
                bits.map_or(Ok(()), |bits| self.set_bits(bits, span))
            }
            Directive::Use(bits) => self.operands_of("use", 0, 0).and_then(|_| self.set_bits(bits.into(), span)),
            Directive::Absolute => self.absolute(self.only_operand("absolute")?, is_bracketed),
            Directive::Resume => self.operands_of("__SECT__", 0, 0).map(|_| self.resume_section()),
            Directive::Struc => self.open_structure(),
            Directive::EndStruc => self.close_structure(),
            Directive::Istruc => self.open_instance(),
            Directive::Iend => self.close_instance(),
            Directive::Equ | Directive::Reserve(_) | Directive::Incbin => {
                Err(codes::SYNTAX.at(span, "`equ` needs a name before it").help("write it as in `SIZE equ 80`"))
            }
        }
    }

    pub(super) fn setting(&mut self, setting: Setting, words: &[Token], is_bracketed: bool) -> Result<()> {
        let span = self.line.span;
        let text = span_of(words).map(|words| self.sources.quote(words).to_ascii_lowercase()).unwrap_or_default();
        match setting {
            // Without its words it is not the directive, but a label.
            _ if words.is_empty() && !is_bracketed => {
                return Err(codes::OPERAND_COUNT.at(span, "this directive needs an operand"));
            }
            Setting::Idle | Setting::Extern
                if words.iter().any(|word| matches!(self.names.keyword(word.name), Keyword::Define(_))) =>
            {
                return Err(codes::RESERVED_WORD
                    .at(span, "this is a directive, and cannot name data")
                    .help("choose another name"));
            }
            Setting::Section => return self.section(words, span, is_bracketed),
            Setting::SectAlign if text == "on" || text == "off" => self.sections.ignores_align = text == "off",
            Setting::SectAlign => {
                let expression = self.parse_expression(words, span)?;
                let alignment = self.alignment(expression, "sectalign")?;
                self.raise_alignment(alignment);
            }
            Setting::Cpu => self.set_mode(Mode { cpu: processor(&text, span_of(words).unwrap_or(span))?, ..self.mode }),
            Setting::Extern => self.waiting.externals.extend(words.iter().map(|word| word.name)),
            Setting::Idle | Setting::IdleInBrackets => {}
        }
        Ok(())
    }

    fn set_bits(&mut self, bits: i64, at: Span) -> Result<()> {
        match bits {
            16 => self.set_mode(Mode { width: Width::Bits16, ..self.mode }),
            32 => self.set_mode(Mode { width: Width::Bits32, ..self.mode }),
            64 => self.refuse_64_bits(at),
            _ => return Err(codes::VALUE_OUT_OF_RANGE.at(at, "code is `bits 16` or `bits 32`")),
        }
        self.note_width();
        Ok(())
    }

    pub(super) fn refuse_64_bits(&mut self, at: Span) {
        let problem = codes::FOREIGN_PROGRAM.at(at, "this is 64-bit code, and ea86 assembles 16-bit and 32-bit code");
        self.refuse(problem.help("build it with NASM itself"));
    }

    pub(super) fn refuse_object_format(&mut self, at: Span, reason: &str) {
        let problem = codes::UNSUPPORTED.at(at, format!("this source is for an object file: {reason}"));
        self.refuse(
            problem.help("ea86 makes NASM's flat binaries (`-f bin`); for `-f obj` or `-f elf`, use NASM and a linker"),
        );
    }
}

/// Every processor after the Pentium Pro allows all that ea86 knows. So does the Pentium Pro, as NASM lets it PAUSE.
fn processor(name: &str, at: Span) -> Result<Cpu> {
    const NEWER: &str = "686 p6 ppro pentiumpro p2 p3 katmai p4 willamette prescott nehalem westmere \
        sandybridge ivybridge x64 x86-64 ia64 ia-64 itanium itanic merced any all default";
    match name {
        "8086" => Ok(Cpu::I8086),
        "186" => Ok(Cpu::I186),
        "286" => Ok(Cpu::I286),
        "386" => Ok(Cpu::I386),
        "486" => Ok(Cpu::I486),
        "586" | "pentium" | "pentiummmx" => Ok(Cpu::Pentium),
        _ if NEWER.split(' ').any(|known| known == name) => Ok(Cpu::Pentium4),
        _ => Err(codes::SYNTAX
            .at(at, format!("`{name}` is not the name of a processor"))
            .help("write 8086, 186, 286, 386, 486, 586 or 686")),
    }
}
