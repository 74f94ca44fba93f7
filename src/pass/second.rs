//! Pass 2: the fields that were left open get their numbers.
//!
//! Every segment now has its place, so every address is a number. One kind is still not final: the paragraph of a
//! segment depends on where DOS loads the program. Those fields are listed as *relocations*, for DOS to adjust.

use crate::diagnostic::{Diagnostics, Problem, Result, codes};
use crate::link::{Address, Layout, Relocation};
use crate::program::{Fill, Fixup, FixupKind, Placement, Program};
use crate::value::{Part, SegmentId};
use crate::x86::Size;

pub fn complete(program: &mut Program, layout: &Layout, diagnostics: &mut Diagnostics) -> Vec<Relocation> {
    let mut relocations = Vec::new();
    // A module with errors would not reach the linker, which in any case names each missing name once.
    let (is_linked, mut missing) = (diagnostics.error_count() == 0, rustc_hash::FxHashSet::default());
    for segment in program.segment_ids() {
        let mut bytes = std::mem::take(&mut program.segment_mut(segment).bytes);
        for fixup in &program.segment(segment).fixups {
            let offset = program.segment(segment).offset_of_byte(fixup.piece, fixup.byte);
            let field = Field { program, layout, segment, offset: offset.into(), fixup };
            if let Err(problem) = field.fill(&mut bytes, &mut relocations)
                && (problem.code != &codes::UNDEFINED_EXTERNAL
                    || (is_linked && missing.insert(problem.message.clone())))
            {
                diagnostics.push(problem);
            }
        }
        program.segment_mut(segment).bytes = bytes;
    }
    relocations
}

struct Field<'a> {
    program: &'a Program,
    layout: &'a Layout,
    segment: SegmentId,
    offset: i64,
    fixup: &'a Fixup,
}

impl Field<'_> {
    #[inline]
    fn fill(&self, bytes: &mut [u8], relocations: &mut Vec<Relocation>) -> Result<()> {
        let Fixup { span, size, kind, byte, .. } = *self.fixup;
        let Some(target) = self.layout.address(self.program, self.fixup.value, span)? else { return Ok(()) };
        let (at, length) = (byte as usize, size.bytes() as usize);
        let mut paragraph = |skipped: usize| {
            if target.moves {
                let position = self.layout.placed(self.segment).position + self.offset + skipped as i64;
                relocations.push(Relocation { position, span });
            }
            target.frame.unwrap_or(0) >> 4
        };
        let number = match (kind, target.part) {
            (FixupKind::Relative, _) => self.distance_to(target)?,
            (_, Part::Pointer) if matches!(bytes[..at].last(), Some(0x9A | 0xEA)) && self.can_be_near(target) => {
                // The same five bytes: NOP, PUSH CS and a near CALL, or two NOPs and a near JMP.
                let near = if bytes[at - 1] == 0x9A { [Fill::NOP, 0x0E, 0xE8] } else { [Fill::NOP, Fill::NOP, 0xE9] };
                bytes[at - 1..at + 2].copy_from_slice(&near);
                store(&mut bytes[at + 2..at + 4], self.distance_to(target)?);
                return Ok(());
            }
            (_, Part::Pointer) => {
                let split = length.saturating_sub(2).min(4);
                store(&mut bytes[at..at + split], self.offset_of(target, Size::from_bytes(split as u32))?);
                store(&mut bytes[at + split..at + length], paragraph(split));
                return Ok(());
            }
            (_, Part::Paragraph) => paragraph(0).wrapping_add(target.added),
            (_, Part::Offset) => self.offset_of(target, Some(size))?,
            (_, Part::LowByte) => target.offset() & 0xFF,
            (_, Part::HighByte) => target.offset() >> 8 & 0xFF,
        };
        store(&mut bytes[at..at + length], number);
        Ok(())
    }

    #[inline]
    fn offset_of(&self, target: Address, size: Option<Size>) -> Result<i64> {
        let (offset, size) = (target.offset(), size.unwrap_or(Size::Word));
        if let (Some(frame), Size::Word) = (target.frame, size) {
            self.check_reach(target, frame)?;
        } else if !size.holds(offset) && !self.program.output.truncates {
            let message = format!("this comes to {offset} ({offset:X}h), which does not fit in a {}", size.noun());
            return Err(codes::VALUE_OUT_OF_RANGE.at(self.fixup.span, message));
        }
        Ok(offset)
    }

    /// A word can hold the offset only of what lies in the 64 KiB above its frame.
    #[inline]
    fn check_reach(&self, target: Address, frame: i64) -> Result<()> {
        if (0..=0x1_0000).contains(&(target.place - frame)) || self.program.output.truncates {
            return Ok(());
        }
        let problem = codes::OUT_OF_FRAME.at(self.fixup.span, "this address is beyond the reach of a 16-bit offset");
        Err(problem
            .help("it does not lie in the 64 KiB of the segment or group that the offset is counted from")
            .help("TASM counts `[bx+offset x]` from DS's segment, wherever `x` lies; `x[bx]` takes the right register"))
    }

    /// The processor counts from the end of the instruction, which is the end of this field.
    #[inline]
    fn distance_to(&self, target: Address) -> Result<i64> {
        let (own, size) = (self.layout.placed(self.segment), self.fixup.size);
        let goal = target.place.wrapping_add(target.added).wrapping_add(target.frame.map_or(own.frame, |_| 0));
        let distance = goal.wrapping_sub(own.start + self.offset + i64::from(size.bytes()));
        let is_16_bit = self.program.segment(self.segment).is_limited;
        match size {
            Size::Byte if i8::try_from(if is_16_bit { i64::from(distance as i16) } else { distance }).is_err() => {
                Err(self.out_of_range(distance))
            }
            Size::Word if target.frame.is_some() && self.program.output.placement == Placement::ByClass => {
                self.check_reach(target, self.layout.widest_frame(self.program, self.segment)).map(|()| distance)
            }
            _ => Ok(distance),
        }
    }

    /// The linker sees only bytes, so it does the same to `DB 0EAh` and `DD label`.
    fn can_be_near(&self, target: Address) -> bool {
        let own = self.layout.placed(self.segment);
        self.program.output.shortens_far_transfers
            && self.fixup.size == Size::Dword
            && self.program.segment(self.segment).class.ends_with("CODE")
            && target.segment.is_some_and(|segment| self.layout.placed(segment).first_part == own.first_part)
    }

    #[cold]
    fn out_of_range(&self, distance: i64) -> Problem {
        let (way, reach) = if distance < 0 { ("back", 128) } else { ("ahead", 127) };
        let far = distance.unsigned_abs();
        let message = format!("the label is {far} bytes {way}, and this jump reaches only {reach}");
        let mut problem = codes::JUMP_OUT_OF_RANGE.at(self.fixup.span, message);
        if let Some(label) = self.program.line_at(self.fixup.value) {
            problem = problem.label(label, format!("it lands here, {} bytes too far", far.saturating_sub(reach)));
        }
        let branches = &self.program.segment(self.segment).branches;
        let Some(branch) = branches.iter().find(|branch| branch.piece == self.fixup.piece) else { return problem };
        let name = branch.mnemonic.name().to_ascii_lowercase();
        if let Some(inverse) = branch.mnemonic.inverse() {
            let inverse = inverse.name().to_ascii_lowercase();
            problem = problem.help(format!(
                "JMP reaches the whole segment: write `{inverse} skip`, then a `jmp` to the label, then `skip:`"
            ));
        } else if branch.mnemonic.is_loop() {
            problem = problem.help(format!("`{name}` has only a short form: aim it at a `jmp` that stands nearby"));
        }
        if branch.advice.is_empty() { problem } else { problem.help(*branch.advice) }
    }
}

#[inline]
fn store(field: &mut [u8], number: i64) {
    field.copy_from_slice(&i128::from(number).to_le_bytes()[..field.len()]);
}
