//! A segment: a stream of bytes, interrupted by pieces.
//!
//! Most of a program is bytes whose number is known at once. They go into one stream. What takes up room without being
//! in the stream (a gap, an ORG, padding, a jump of unsettled size) is a [`Piece`]. So when a jump shrinks, only the
//! pieces after it have to move, and nothing is encoded again.

use super::{Branch, Spot};
use crate::source::Span;
use crate::value::{GroupId, SegmentId, Value};
use crate::x86::{Size, Width};

pub struct Segment {
    pub name: String,
    pub class: String,
    /// The position of its source file on the command line.
    pub module: usize,
    /// The linker meets a module's segments by rank, and those of one rank in the order they were added.
    pub rank: u32,
    /// In a flat program: a fixed place for its bytes, and the address that it runs at if that is another.
    pub load_address: Option<i64>,
    pub run_address: Option<i64>,
    /// Or it runs at the end of another segment, rounded up to a multiple of this.
    pub runs_after: Option<(SegmentId, u32)>,
    pub declared_at: Span,
    pub alignment: u32,
    pub combine: Combine,
    pub group: Option<GroupId>,
    pub width: Width,
    /// Whether passing 64 KiB is an error.
    pub is_limited: bool,
    pub has_code: bool,
    /// The stream, and after it what was filled into the slots.
    pub bytes: Vec<u8>,
    /// Where the stream ends, once something has been put after it.
    pub stream_end: Option<u32>,
    pub pieces: Vec<Piece>,
    pub branches: Vec<Branch>,
    pub fixups: Vec<Fixup>,
}

/// What the linker does with segments of one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    Private,
    Public,
    Stack,
    /// The parts overlap.
    Common,
    /// Joined as `Public` is.
    Memory,
    /// No part of the program: it names memory that lies at this paragraph.
    At(u16),
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// How many bytes of the stream come before it.
    pub byte: u32,
    /// Offsets in the segment. They are estimates until the jumps are settled.
    pub start: u32,
    pub end: u32,
    pub kind: PieceKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    /// Room with no bytes given for it.
    Reserve(u32),
    /// Sets the location counter.
    Org(u32),
    Align {
        to: u32,
        fill: Fill,
    },
    /// A jump whose size is open: an index into the segment's branches.
    Branch(u32),
    /// Code that was written after the stream.
    Filled {
        at: u32,
        length: u32,
    },
}

/// What padding is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    Reserved,
    Byte(u8),
    /// Instructions that do nothing, by their place in [`Fill::IDLE`]: as many as fit of the first, then of the next.
    Idle(u8),
    /// The first if the segment turns out to hold an instruction, and otherwise zeros.
    IdleInCode(u8),
}

impl Fill {
    /// `XCHG BX,BX`, and `MOV AX,AX` with and without a prefix. NOP completes each.
    const IDLE: [&[&[u8]]; 2] = [&[&[0x87, 0xDB]], &[&[0x2E, 0x8B, 0xC0], &[0x8B, 0xC0]]];
    pub const EXCHANGES: u8 = 0;
    pub const PREFIXED_MOVES: u8 = 1;

    pub const NOP: u8 = 0x90;

    /// The padding as runs of a pattern. There are none if it is only reserved.
    pub fn runs(self, length: u32, has_code: bool) -> Vec<(u32, Vec<u8>)> {
        let mut runs = Vec::new();
        match self {
            Fill::Reserved => {}
            Fill::Byte(byte) => runs.push((length, vec![byte])),
            Fill::IdleInCode(_) if !has_code => runs.push((length, vec![0])),
            Fill::Idle(style) | Fill::IdleInCode(style) => {
                let mut left = length;
                for pattern in Fill::IDLE[usize::from(style)].iter().chain([&&[Fill::NOP][..]]) {
                    runs.push((left / pattern.len() as u32, pattern.to_vec()));
                    left %= pattern.len() as u32;
                }
            }
        }
        runs.retain(|&(count, _)| count != 0);
        runs
    }
}

/// A field that pass 2 fills in.
#[derive(Clone, Copy, Debug)]
pub struct Fixup {
    pub value: Value,
    /// Where the field is in the segment's bytes, and how many pieces come before it.
    pub byte: u32,
    pub piece: u32,
    pub span: Span,
    pub size: Size,
    pub kind: FixupKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FixupKind {
    Plain,
    /// The distance to the value from the end of the field.
    Relative,
    /// The pointer in a far JMP or CALL, which a linker may make near.
    FarTransfer,
}

impl Segment {
    pub fn new(name: impl Into<String>, width: Width, declared_at: Span) -> Segment {
        Segment {
            name: name.into(),
            class: String::new(),
            module: 0,
            rank: 0,
            load_address: None,
            run_address: None,
            runs_after: None,
            declared_at,
            alignment: 1,
            combine: Combine::Private,
            group: None,
            width,
            is_limited: width == Width::Bits16,
            has_code: false,
            bytes: Vec::new(),
            stream_end: None,
            pieces: Vec::new(),
            branches: Vec::new(),
            fixups: Vec::new(),
        }
    }

    #[inline]
    pub fn stream_length(&self) -> u32 {
        self.stream_end.unwrap_or(self.bytes.len() as u32)
    }

    /// The offset of a byte of the stream that has `piece` pieces before it.
    #[inline]
    pub fn offset_in_stream(&self, piece: u32, byte: u32) -> u32 {
        match piece.checked_sub(1).and_then(|last| self.pieces.get(last as usize)) {
            Some(last) => last.end.saturating_add(byte - last.byte),
            None => byte,
        }
    }

    #[inline]
    pub fn offset_of(&self, spot: Spot) -> u32 {
        self.offset_in_stream(spot.piece, spot.byte)
    }

    /// The offset of any of the segment's bytes. One that lies after the stream belongs to the piece `piece` itself.
    #[inline]
    pub fn offset_of_byte(&self, piece: u32, byte: u32) -> u32 {
        match self.pieces.get(piece as usize) {
            Some(&Piece { start, kind: PieceKind::Filled { at, .. }, .. }) if byte >= self.stream_length().max(at) => {
                start.saturating_add(byte - at)
            }
            _ => self.offset_in_stream(piece, byte),
        }
    }

    /// The location counter at the end of the source so far.
    #[inline]
    pub fn counter(&self) -> u32 {
        self.offset_in_stream(self.pieces.len() as u32, self.stream_length())
    }

    /// The highest value that the counter reached.
    pub fn size(&self) -> u32 {
        self.pieces.iter().map(|piece| piece.start.max(piece.end)).fold(self.counter(), u32::max)
    }

    /// Whether it starts at offset 0 however it is linked.
    pub fn is_fixed(&self) -> bool {
        let stands_alone = self.combine == Combine::Private && self.alignment >= 16;
        self.group.is_none() && (stands_alone || matches!(self.combine, Combine::At(_)))
    }

    /// Where a piece that starts at `start` ends.
    #[inline]
    pub fn end_of(&self, kind: PieceKind, start: u32) -> u32 {
        match kind {
            PieceKind::Reserve(length) | PieceKind::Filled { length, .. } => start.saturating_add(length),
            PieceKind::Org(offset) => offset,
            PieceKind::Align { to, .. } => start.checked_next_multiple_of(to).unwrap_or(u32::MAX),
            PieceKind::Branch(index) => start.saturating_add(self.branches[index as usize].size()),
        }
    }

    /// Works out every piece's offsets from the sizes that they have now.
    pub fn lay_out(&mut self) {
        for index in 0..self.pieces.len() {
            let Piece { byte, kind, .. } = self.pieces[index];
            let start = self.offset_in_stream(index as u32, byte);
            self.pieces[index] = Piece { byte, start, end: self.end_of(kind, start), kind };
        }
    }
}
