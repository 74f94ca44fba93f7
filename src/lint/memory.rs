//! The 16-bit part of a program as it lies in memory: its instructions and data in the order of their addresses.

use std::cell::OnceCell;
use std::ops::Range;

use arrayvec::ArrayVec;

use crate::link::{Executable, Layout};
use crate::program::{Combine, Content, Datum, Fill, Format, Item, Placement, Program};
use crate::source::{Sources, Span};
use crate::value::{Part, Value};
use crate::x86::{Mnemonic, Operand, Width};

pub struct Memory<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub executable: &'a Executable,
    pub sources: &'a Sources,
    /// The lints name a line by its index here.
    pub lines: Vec<Line<'a>>,
    mentions: OnceCell<Vec<Mention>>,
}

/// One instruction, or one statement of data. It is small, so that a search need not touch the items.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub start: u32,
    /// Data has none.
    pub mnemonic: Option<Mnemonic>,
    pub item: &'a Item,
}

/// An address that a line names, other than to jump there.
#[derive(Clone, Copy)]
pub struct Mention {
    pub address: u32,
    pub line: usize,
}

impl Line<'_> {
    pub fn end(&self) -> u32 {
        self.start.saturating_add(self.item.size)
    }

    pub fn span(&self) -> Span {
        self.item.span
    }
}

impl<'a> Memory<'a> {
    pub fn new(program: &'a Program, layout: &'a Layout, executable: &'a Executable, sources: &'a Sources) -> Self {
        let start_of = |id| {
            let segment = program.segment(id);
            let is_loaded = segment.width == Width::Bits16 && !matches!(segment.combine, Combine::At(_));
            u32::try_from(layout.placed(id).start).ok().filter(|_| is_loaded)
        };
        let starts: Vec<Option<u32>> = program.segment_ids().map(start_of).collect();
        let mut lines = Vec::with_capacity(program.record.items.len());
        for item in program.record.items.iter().filter(|item| item.size != 0) {
            let mnemonic = match item.content {
                Content::Instruction(id) if program.record.width(id) != Width::Bits16 => continue,
                Content::Instruction(id) => Some(program.record.mnemonic(id)),
                Content::Padding | Content::Alignment(Fill::Idle(_) | Fill::IdleInCode(_) | Fill::Byte(Fill::NOP)) => {
                    Some(Mnemonic::Nop)
                }
                _ => None,
            };
            if let Some(start) = starts[usize::from(item.spot.segment.0)] {
                lines.push(Line { start: start.saturating_add(item.offset), mnemonic, item });
            }
        }
        lines.sort_by_key(|line| line.start);
        Memory { program, layout, executable, sources, lines, mentions: OnceCell::new() }
    }

    /// Data has none.
    pub fn operands(&self, index: usize) -> ArrayVec<Operand, 3> {
        match self.lines[index].item.content {
            Content::Instruction(id) => self.program.record.operands(id),
            _ => ArrayVec::new(),
        }
    }

    pub fn operands_but_registers(&self, index: usize) -> &'a [Operand] {
        match self.lines[index].item.content {
            Content::Instruction(id) => self.program.record.operands_but_registers(id),
            _ => &[],
        }
    }

    pub fn data(&self, line: &Line) -> Option<&'a [Datum]> {
        match line.item.content {
            Content::Data(id) => Some(self.program.record.data(id)),
            _ => None,
        }
    }

    /// The numbers and addresses in a line's operands, but for those of a jump.
    pub fn values(&self, index: usize) -> impl Iterator<Item = Value> + 'a {
        self.operands_but_registers(index).iter().filter_map(|operand| match operand {
            Operand::Immediate(immediate) => Some(immediate.value),
            Operand::Memory(memory) => Some(memory.displacement),
            _ => None,
        })
    }

    /// The number of the interrupt, if a line is an INT.
    #[inline]
    pub fn interrupt(&self, index: usize) -> Option<i64> {
        match (self.lines[index].mnemonic == Some(Mnemonic::Int)).then(|| self.operands_but_registers(index))? {
            [Operand::Immediate(number)] => number.value.as_constant(),
            _ => None,
        }
    }

    pub fn is_flat(&self) -> bool {
        self.program.output.placement != Placement::ByClass
    }

    /// Whether code and data share one group and there is no stack, as in the model that is made for a .COM.
    pub fn is_tiny(&self) -> bool {
        self.program.segments.iter().all(|segment| segment.group.is_some() && segment.combine != Combine::Stack)
    }

    /// The line at which the program starts. An .EXE that names none is most often a library's module.
    pub fn entry(&self) -> Option<usize> {
        let address = match (self.program.entry, self.executable.format, &self.program.output.placement) {
            (Some((entry, _)), _, Placement::ByClass) => self.address(entry)?,
            (_, _, Placement::Flat { origin }) if self.program.output.cut.is_none() => u32::try_from(*origin).ok()?,
            (_, Format::Com, _) => 0x100,
            (_, Format::Bin, _) => 0,
            (_, Format::Exe, _) => return None,
        };
        self.line_at(address)
    }

    /// Where a value points. A plain number is an address only in a flat program, where a label may be one.
    pub fn address(&self, value: Value) -> Option<u32> {
        let address = self.layout.address(self.program, value, Span::default()).ok()??;
        let is_address = address.part == Part::Offset && (address.frame.is_some() || self.is_flat());
        u32::try_from(address.place.wrapping_add(address.added)).ok().filter(|_| is_address)
    }

    pub fn line_at(&self, address: u32) -> Option<usize> {
        self.line_around(address).filter(|&index| self.lines[index].start == address)
    }

    pub fn line_around(&self, address: u32) -> Option<usize> {
        let index = self.lines.partition_point(|line| line.start <= address).checked_sub(1)?;
        (address < self.lines[index].end()).then_some(index)
    }

    /// The line that follows with no gap.
    pub fn next(&self, index: usize) -> Option<usize> {
        (self.lines.get(index + 1)?.start == self.lines[index].end()).then_some(index + 1)
    }

    /// The INT instructions, each with its number.
    pub fn interrupts(&self) -> impl Iterator<Item = (usize, i64)> {
        (0..self.lines.len()).filter_map(|index| Some((index, self.interrupt(index)?)))
    }

    /// The lines that name an address in a range.
    pub fn mentions_of(&self, range: Range<u32>) -> &[Mention] {
        let all = self.mentions.get_or_init(|| self.all_mentions());
        let position = |bound| all.partition_point(|mention| mention.address < bound);
        &all[position(range.start)..position(range.end)]
    }

    fn all_mentions(&self) -> Vec<Mention> {
        let mut mentions = Vec::new();
        for index in 0..self.lines.len() {
            let addresses = self.values(index).filter_map(|value| self.address(value));
            mentions.extend(addresses.map(|address| Mention { address, line: index }));
        }
        mentions.sort_by_key(|mention| mention.address);
        mentions
    }
}
