//! Choosing between .COM, .EXE and .BIN, and making the file.
//!
//! A .COM is only memory: DOS copies it to offset 100h of one segment and jumps there. A program that needs more (an
//! entry point elsewhere, its own stack, a segment's address) has to be an .EXE, whose header can say so.

use std::ops::Range;

use super::exe::Header;
use super::{Layout, Relocation, image};
use crate::diagnostic::{Diagnostics, Problem, Result, codes, past_limit};
use crate::limits;
use crate::program::{Combine, Format, Placement, Program};
use crate::source::Span;

const COM_ORIGIN: i64 = 0x100;
/// All that a paragraph number can reach.
const REAL_MODE_MEMORY: i64 = 0x10_0000;

pub struct Executable {
    pub format: Format,
    pub bytes: Vec<u8>,
}

/// `whole` is where to report a fault of the program as a whole.
pub fn write(
    program: &Program,
    layout: &Layout,
    relocations: &[Relocation],
    wanted: Option<Format>,
    whole: Span,
    diagnostics: &mut Diagnostics,
) -> Result<Executable> {
    let written = image::written_range(program, layout);
    let entry = match program.entry {
        Some((value, span)) => layout.address(program, value, span)?,
        None => None,
    };
    let entry = entry.map(|entry| ((entry.frame.unwrap_or(0) >> 4) as u16, entry.offset() as u16));
    let linked = Linked { program, layout, relocations, written, entry, whole };
    let format = wanted.or(program.output.format).unwrap_or_else(|| linked.natural_format());
    if entry.is_none() && format != Format::Bin && program.output.placement == Placement::ByClass {
        let problem = codes::NO_ENTRY_POINT.at(whole, "END names no label, so the program starts at its first byte");
        diagnostics
            .push(problem.help("put a label such as `start:` on the first instruction, and end with `end start`"));
    }
    let range = linked.range(format);
    if range.end - range.start > limits::OUTPUT_BYTES as i64 {
        return Err(past_limit(linked.line_at(range.end - 1), limits::OUTPUT_BYTES, "bytes of output"));
    }
    let mut bytes = match format {
        Format::Com => linked.check_com(&range).map(|()| Vec::new())?,
        Format::Exe => linked.header(&range)?,
        Format::Bin => linked.check_unrelocated("a raw binary").map(|()| Vec::new())?,
    };
    image::append(program, layout, range, &mut bytes);
    Ok(Executable { format, bytes })
}

struct Linked<'a> {
    program: &'a Program,
    layout: &'a Layout,
    relocations: &'a [Relocation],
    written: Range<i64>,
    entry: Option<(u16, u16)>,
    whole: Span,
}

impl Linked<'_> {
    fn natural_format(&self) -> Format {
        match self.program.output.placement {
            Placement::Flat { origin: COM_ORIGIN } => Format::Com,
            Placement::Flat { .. } => Format::Bin,
            Placement::ByClass if self.obstacle_to_com().is_none() => Format::Com,
            Placement::ByClass => Format::Exe,
        }
    }

    /// The part of memory that goes into the file.
    fn range(&self, format: Format) -> Range<i64> {
        let start = match (&self.program.output.placement, format) {
            (&Placement::Flat { origin }, _) => origin,
            (_, Format::Com) => COM_ORIGIN,
            (_, Format::Exe) => 0,
            (_, Format::Bin) => self.written.start,
        };
        match self.program.output.cut {
            Some((from, to)) => from..self.program.offset_of(to).map_or(from, |(_, end)| end.max(from)),
            None => start..self.written.end.max(start),
        }
    }

    fn check_com(&self, range: &Range<i64>) -> Result<()> {
        if self.program.output.placement == Placement::ByClass
            && let Some(obstacle) = self.obstacle_to_com()
        {
            return Err(obstacle.help("an .EXE has no such rule: leave the choice of format to ea86"));
        }
        if range.end - range.start > 0x1_0000 - COM_ORIGIN {
            let message = "this line passes 64 KiB, which is all that a .COM program can be";
            return Err(codes::SEGMENT_TOO_LARGE.at(self.line_at(range.start + 0x1_0000 - COM_ORIGIN), message));
        }
        self.check_unrelocated("a .COM")
    }

    fn obstacle_to_com(&self) -> Option<Problem> {
        if let Err(problem) = self.check_unrelocated("a .COM") {
            return Some(problem.help("in a .COM every segment register already points at the program"));
        }
        if let Some(stack) = self.program.segments.iter().find(|segment| segment.combine == Combine::Stack) {
            let problem = codes::NOT_A_COM.at(stack.declared_at, "a .COM cannot have a stack segment");
            return Some(problem.help("DOS gives it a stack at the top of its one segment"));
        }
        let (segment, offset) = self.entry.unwrap_or((0, self.written.start as u16));
        if (segment, i64::from(offset)) != (0, COM_ORIGIN) {
            let message = format!("a .COM starts at 0000:0100, and this program at {segment:04X}:{offset:04X}");
            let problem = codes::NOT_A_COM.at(self.program.entry.map_or(self.whole, |(_, span)| span), message);
            return Some(problem.help("write `org 100h` just above the first instruction, in the first segment"));
        }
        (!self.written.is_empty() && self.written.start < COM_ORIGIN).then(|| {
            codes::NOT_A_COM.at(self.line_at(self.written.start), "this lies below 100h, where a .COM holds nothing")
        })
    }

    fn check_unrelocated(&self, file: &str) -> Result<()> {
        let Some(first) = self.relocations.first() else { return Ok(()) };
        let message = format!("this needs the address of a segment, and {file} has no header to ask DOS for it");
        Err(codes::NOT_A_COM.at(first.span, message))
    }

    fn header(&self, range: &Range<i64>) -> Result<Vec<u8>> {
        let image_length = range.end - range.start;
        if image_length > REAL_MODE_MEMORY || self.relocations.len() > 0xFFFF {
            let problem = codes::PROGRAM_TOO_LARGE.at(self.whole, "this program is too large for DOS to load");
            return Err(problem.help("an .EXE holds 1 MiB and 65,535 relocations at most; `--format bin` has no limit"));
        }
        let (entry, stack, end) = match self.program.output.placement {
            Placement::ByClass => {
                (self.entry.unwrap_or_default(), self.layout.stack.unwrap_or_default(), self.layout.end)
            }
            // The segment begins below the image, so that each byte has the offset it was assembled for.
            Placement::Flat { .. } if range.start % 16 == 0 && range.end <= 0x1_0000 => {
                let segment = (-range.start >> 4) as u16;
                ((segment, range.start as u16), (segment, 0xFFFE), 0x1_0000)
            }
            Placement::Flat { .. } => {
                let message = "a flat program can be an .EXE only if it starts on a paragraph and ends within 64 KiB";
                return Err(codes::UNSUPPORTED.at(self.whole, message));
            }
        };
        let (image_length, extra_memory) = (image_length as usize, (end - range.end).max(0) as usize);
        Ok(Header { entry, stack, relocations: self.relocations, image_length, extra_memory }.to_bytes())
    }

    /// The line that reaches a position in the image.
    fn line_at(&self, position: i64) -> Span {
        let start_of = |id| self.layout.placed(id).position;
        let segment = self.layout.order.iter().rfind(|&&id| start_of(id) <= position);
        segment.map_or(self.whole, |&id| self.program.line_that_passes(id, (position - start_of(id)) as u32))
    }
}
