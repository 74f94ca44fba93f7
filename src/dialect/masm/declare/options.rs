//! MASM 6's OPTION and PUSHCONTEXT, and reading MASM 5 source.
//!
//! MASM 6 broke old programs in a few ways: labels and fields became private, and spaces stopped separating a macro's
//! arguments. OPTION M510 undoes that. A module that has errors is read once more as if it began with that option.

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::code::FrameCode;
use crate::dialect::masm::profile::Profile;
use crate::dialect::masm::reader::Context;
use crate::dialect::masm::syntax::{Cursor, Language};
use crate::lex::{Kind, Token};
use crate::x86::Policy;

static WITHOUT_SIGN_EXTENSION: Policy = Policy { sign_extends_logic: false, ..Policy::MASM };

pub struct Switches {
    pub spaces_separate_arguments: bool,
    /// The bits that SHR, EQ and a product work on.
    pub number_mask: i64,
    /// Whether the width of new segments no longer follows the processor.
    pub has_fixed_width: bool,
    pub is_masm_5: bool,
    /// Whether the module has a statement that rules MASM 5 out.
    pub has_met_masm_6: bool,
    /// What PUSHCONTEXT has put aside, with the radix, for each of [`PARTS`].
    saved: [Vec<(Context, u32)>; PARTS.len()],
}

const PARTS: [&str; 4] = ["assumes", "radix", "cpu", "listing"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Generation {
    Untried,
    Masm5,
    /// It has errors either way, and MASM 6's are the ones to report.
    Masm6,
}

impl Switches {
    pub fn new(profile: &Profile) -> Switches {
        Switches {
            spaces_separate_arguments: !profile.has_microsoft_macros(),
            number_mask: 0xFFFF_FFFF,
            has_fixed_width: false,
            is_masm_5: false,
            has_met_masm_6: false,
            saved: Default::default(),
        }
    }
}

impl Reader<'_> {
    pub fn adopt_generation(&mut self) -> Generation {
        let generation = self.earlier.map_or(Generation::Untried, |earlier| earlier.generation);
        if generation == Generation::Masm5 {
            self.read_as_masm_5(true);
        }
        generation
    }

    pub fn next_generation(&mut self, current: Generation, has_errors: bool) -> Generation {
        let may_change = has_errors && self.profile.falls_back_to_masm_5 && !self.diagnostics.is_stopped();
        let next = match current {
            // Errors do not count while the reading still rests on a guess.
            _ if !may_change || !self.program.unsettled().is_empty() => return current,
            Generation::Untried if !self.switches.has_met_masm_6 => Generation::Masm5,
            Generation::Masm5 => Generation::Masm6,
            _ => return current,
        };
        self.program.read_again(self.line);
        next
    }

    fn read_as_masm_5(&mut self, is_on: bool) {
        (self.naming.has_private_fields, self.naming.has_private_labels) = (!is_on, !is_on);
        (self.switches.is_masm_5, self.switches.spaces_separate_arguments) = (is_on, is_on);
        self.switches.number_mask = if is_on { 0xFFFF } else { 0xFFFF_FFFF };
        self.context.counts_from_group = !is_on || self.segments.model.is_some();
    }

    pub fn options(&mut self, cursor: Cursor) -> Result<()> {
        self.switches.has_met_masm_6 = true;
        self.each_in_list(cursor, |reader, cursor| {
            let option = reader.expect_name(cursor)?;
            let values = if cursor.eat(Kind::Colon).is_some() { cursor.take_until(&[Kind::Comma]) } else { &[] };
            reader.option(option, values)
        })
    }

    fn option(&mut self, option: Token, values: &[Token]) -> Result<()> {
        let name = self.lower(option).to_owned();
        let value = values.first().map_or(String::new(), |&first| self.lower(first).to_owned());
        let (is_on, name) = name.strip_prefix("no").map_or((true, name.as_str()), |name| (false, name));
        match (name, value.as_str()) {
            ("casemap", "none" | "notpublic" | "all") => self.naming.keeps_case = value == "none",
            ("keyword", _) => {
                let words = values.iter().filter(|word| word.kind == Kind::Word);
                self.naming.retired_words.extend(words.map(|word| self.names.folded(word.name)));
            }
            ("m510", _) => self.read_as_masm_5(is_on),
            ("scoped", _) => self.naming.has_private_labels = is_on,
            ("oldstructs", _) => self.naming.has_private_fields = !is_on,
            ("oldmacros", _) => self.switches.spaces_separate_arguments = is_on,
            ("expr16", _) => self.switches.number_mask = 0xFFFF,
            ("expr32", _) => self.switches.number_mask = 0xFFFF_FFFF,
            ("ljmp", _) => self.context.extends_jumps = is_on,
            ("signextend", _) if !is_on => self.context.mode.policy = &WITHOUT_SIGN_EXTENSION,
            ("offset", "segment" | "group") => self.context.counts_from_group = value == "group",
            ("proc", "private" | "public" | "export") => self.linkage.hides_procedures = value == "private",
            ("language", _) => self.segments.language = Language::named(&value).unwrap_or(Language::None),
            ("segment", "use16" | "use32") => {
                self.segments.widened_at = (value == "use32").then_some(option.span);
                self.switches.has_fixed_width = true;
            }
            ("prologue", _) => self.procedures.prologue = self.frame_code(option, values)?,
            ("epilogue", _) => self.procedures.epilogue = self.frame_code(option, values)?,
            ("emulator", _) if !is_on => {}
            ("dotname" | "readonly" | "setif2", _) => {}
            _ => return Err(codes::UNSUPPORTED.at(option.span, "ea86 does not have this option")),
        }
        Ok(())
    }

    fn frame_code(&self, option: Token, values: &[Token]) -> Result<FrameCode> {
        let name = self.expect_name(&mut Cursor::after(option.span, values))?;
        Ok(match self.lower(name) {
            "none" => FrameCode::None,
            "prologuedef" | "epiloguedef" => FrameCode::Usual,
            _ => FrameCode::Macro(name),
        })
    }

    /// PUSHCONTEXT and POPCONTEXT.
    pub fn context_directive(&mut self, pushes: bool, cursor: Cursor) -> Result<()> {
        self.each_in_list(cursor, |reader, cursor| {
            let parts = reader.eat_with(cursor, |word| match word {
                "all" => Some(0..PARTS.len()),
                _ => PARTS.iter().position(|part| *part == word).map(|part| part..part + 1),
            });
            for part in parts.ok_or_else(|| reader.expected(cursor, "ASSUMES, RADIX, CPU, LISTING or ALL"))? {
                if pushes {
                    reader.switches.saved[part].push((reader.context, reader.radix));
                    continue;
                }
                let unmatched = || codes::UNBALANCED_BLOCK.at(cursor.last, "no PUSHCONTEXT has saved this");
                let (saved, radix) = reader.switches.saved[part].pop().ok_or_else(unmatched)?;
                let context = &mut reader.context;
                match PARTS[part] {
                    "assumes" => (context.assumed, context.register_types) = (saved.assumed, saved.register_types),
                    "radix" => reader.radix = radix,
                    "cpu" => {
                        reader.processor(saved.mode.cpu, saved.mode.privileged, Cursor::after(cursor.last, &[]))?
                    }
                    _ => {}
                }
            }
            Ok(())
        })
    }
}
