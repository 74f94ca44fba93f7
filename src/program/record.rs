//! The record of a build: each thing that was emitted, with the line that it came from.
//!
//! The listing, the explanations and the warnings about misbehaving programs all read it. It is kept whole only when a
//! report is asked for. Otherwise it covers the 16-bit segments, which are small, and which the warnings are about.

use arrayvec::ArrayVec;

use super::{Datum, Fill, Piece, Program, Segment, Spot};
use crate::growth::LongList;
use crate::source::Span;
use crate::value::{SegmentId, Value};
use crate::x86::{Instruction, Mnemonic, Mode, Operand, Prefixes, Register, Width};

#[derive(Default)]
pub struct Record {
    is_whole: bool,
    /// In a whole record they are in the order of the source, once it is closed.
    pub items: Vec<Item>,
    instructions: Vec<Noted>,
    /// Those that are not registers.
    operands: Vec<Operand>,
    /// Each serves a run of instructions.
    settings: Vec<(Prefixes, Mode)>,
    data: Vec<Vec<Datum>>,
    /// Only in a whole record: each definition of a name, and each use of one above its definition.
    pub symbols: Vec<Symbol>,
    pub forward_references: Vec<Span>,
    pub resizings: Vec<Resizing>,
    /// Each segment's pieces before the jumps were settled.
    pub(super) estimates: Vec<Vec<Piece>>,
}

/// A jump that changed its form while the sizes were being settled.
pub struct Resizing {
    pub span: Span,
    pub sweep: u32,
}

pub struct Item {
    /// See [`Program::sequence`]. The instructions of one slot or one branch share it.
    pub sequence: u32,
    pub span: Span,
    /// Its segment, and where its bytes start among the segment's.
    pub spot: Spot,
    /// Whether it was encoded only after the whole source had been read.
    pub is_late: bool,
    /// Its offset in the segment, once the record is closed.
    pub offset: u32,
    pub size: u32,
    pub content: Content,
}

#[derive(Clone, Copy, Debug)]
pub enum Content {
    Instruction(InstructionId),
    Data(DataId),
    /// NOPs after an instruction that came out shorter than its room.
    Padding,
    Alignment(Fill),
    Org,
}

/// The items of a line that is [repeated](super::Encoded) share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstructionId(u32);

#[derive(Clone, Copy, Debug)]
pub struct DataId(u32);

/// An instruction, kept small. Most operands are registers, which need a byte; the rest lie in a list of their own.
struct Noted {
    mnemonic: Mnemonic,
    setting: u32,
    width: Width,
    registers: [Option<Register>; 3],
    first_operand: u32,
    /// How many of its operands are in that list.
    operand_count: u8,
    is_repeated: bool,
}

pub struct Symbol {
    pub name: Span,
    pub value: Value,
    pub kind: SymbolKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Label,
    /// Data whose items have this many bytes.
    Variable(u32),
    Constant,
}

impl Record {
    /// Far more than the 16-bit segments of any real program hold.
    const MOST_UNASKED_ITEMS: usize = 300_000;

    pub fn new(is_whole: bool) -> Record {
        Record { is_whole, ..Record::default() }
    }

    #[inline]
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    #[inline]
    pub fn wants(&self, width: Width) -> bool {
        self.is_whole || (width == Width::Bits16 && self.items.len() < Record::MOST_UNASKED_ITEMS)
    }

    #[inline]
    pub(super) fn add(&mut self, sequence: u32, span: Span, spot: Spot, is_late: bool, size: u32, content: Content) {
        self.items.add(Item { sequence, span, spot, is_late, offset: 0, size, content });
    }

    #[inline]
    pub(super) fn keep_instruction(&mut self, instruction: &Instruction, mode: &Mode) -> Content {
        let is_same = |(prefixes, last): &(Prefixes, Mode)| {
            prefixes.is_empty() && instruction.prefixes.is_empty() && last == mode
        };
        if !self.settings.last().is_some_and(is_same) {
            self.settings.add((instruction.prefixes, *mode));
        }
        let (first_operand, mut registers) = (self.operands.len(), [None; 3]);
        for (operand, kept) in instruction.operands.iter().zip(&mut registers) {
            match *operand {
                Operand::Register(register) => *kept = Some(register),
                other => _ = self.operands.add(other),
            }
        }
        let id = self.instructions.add(Noted {
            mnemonic: instruction.mnemonic,
            setting: self.settings.len() as u32 - 1,
            width: mode.width,
            registers,
            first_operand: first_operand as u32,
            operand_count: (self.operands.len() - first_operand) as u8,
            is_repeated: false,
        });
        Content::Instruction(InstructionId(id))
    }

    #[inline]
    pub(super) fn keep_again(&mut self, id: InstructionId) -> Content {
        self.instructions[id.0 as usize].is_repeated = true;
        Content::Instruction(id)
    }

    pub(super) fn keep_data(&mut self, items: Vec<Datum>) -> Content {
        Content::Data(DataId(self.data.add(items)))
    }

    /// Given this and its mode, the encoder makes the same fields again whenever they are wanted.
    #[inline]
    pub fn instruction(&self, id: InstructionId) -> (Instruction, &Mode) {
        let Noted { mnemonic, setting, .. } = self.instructions[id.0 as usize];
        let (prefixes, ref mode) = self.settings[setting as usize];
        (Instruction { mnemonic, prefixes, operands: self.operands(id) }, mode)
    }

    #[inline]
    pub fn mnemonic(&self, id: InstructionId) -> Mnemonic {
        self.instructions[id.0 as usize].mnemonic
    }

    #[inline]
    pub fn width(&self, id: InstructionId) -> Width {
        self.instructions[id.0 as usize].width
    }

    #[inline]
    pub fn operands(&self, id: InstructionId) -> ArrayVec<Operand, 3> {
        let (mut operands, mut others) = (ArrayVec::new(), self.operands_but_registers(id).iter().copied());
        for register in self.instructions[id.0 as usize].registers {
            let Some(operand) = register.map(Operand::Register).or_else(|| others.next()) else { break };
            operands.push(operand);
        }
        operands
    }

    #[inline]
    pub fn operands_but_registers(&self, id: InstructionId) -> &[Operand] {
        let noted = &self.instructions[id.0 as usize];
        &self.operands[noted.first_operand as usize..][..noted.operand_count.into()]
    }

    #[inline]
    pub fn is_repeated(&self, id: InstructionId) -> bool {
        self.instructions[id.0 as usize].is_repeated
    }

    pub fn data(&self, id: DataId) -> &[Datum] {
        &self.data[id.0 as usize]
    }

    /// Gives every item its final offset.
    pub fn close(&mut self, segments: &[Segment]) {
        for item in &mut self.items {
            let segment = &segments[usize::from(item.spot.segment.0)];
            item.offset = match item.is_late {
                true => segment.offset_of_byte(item.spot.piece, item.spot.byte),
                false => segment.offset_of(item.spot),
            };
            if let Content::Alignment(_) = item.content {
                item.size = segment.pieces[item.spot.piece as usize].end - item.offset;
            }
        }
        if self.is_whole {
            self.items.sort_by_key(|item| item.sequence);
        }
    }
}

impl Item {
    /// The bytes of an instruction or of padding; final after pass 2.
    pub fn bytes<'a>(&self, program: &'a Program) -> &'a [u8] {
        let start = self.spot.byte as usize;
        program.segment(self.spot.segment).bytes.get(start..start + self.size as usize).unwrap_or_default()
    }
}

impl Program {
    /// Whether what is emitted here may be kept in the record.
    #[inline]
    pub fn is_recorded(&self) -> bool {
        self.record.is_whole || self.current().width == Width::Bits16
    }

    /// The first line of a segment to go beyond an offset.
    pub fn line_that_passes(&self, segment: SegmentId, offset: u32) -> Span {
        let pieces = &self.segment(segment).pieces;
        let end_of = |item: &Item| match item.content {
            Content::Org => pieces[item.spot.piece as usize].end,
            _ => item.offset.saturating_add(item.size),
        };
        self.first_line(|item| item.spot.segment == segment && end_of(item) > offset)
            .unwrap_or(self.segment(segment).declared_at)
    }

    /// The line whose bytes start at an address.
    pub fn line_at(&self, address: Value) -> Option<Span> {
        let (segment, offset) = self.offset_of(self.resolve(address))?;
        self.first_line(|item| item.spot.segment == segment && i64::from(item.offset) == offset && item.size != 0)
    }

    fn first_line(&self, is_wanted: impl Fn(&&Item) -> bool) -> Option<Span> {
        self.record.items.iter().filter(is_wanted).min_by_key(|item| item.sequence).map(|item| item.span)
    }

    #[inline]
    pub fn note_symbol(&mut self, name: Span, value: Value, kind: SymbolKind) {
        if self.record.is_whole {
            self.record.symbols.push(Symbol { name, value, kind });
        }
    }

    #[inline]
    pub fn note_forward_reference(&mut self, name: Span) {
        if self.record.is_whole {
            self.record.forward_references.push(name);
        }
    }
}
