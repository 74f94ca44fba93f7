//! Adding to the program: instructions, jumps, gaps and slots.

use super::{Branch, Content, Fill, Fixup, FixupKind, Piece, PieceKind, Program, Record, Segment, Spot};
use crate::diagnostic::{Result, past_limit};
use crate::limits;
use crate::source::Span;
use crate::value::{Part, SegmentId};
use crate::x86::{FieldKind, Instruction, Mismatch, Mode, Size, Width, encode};

/// Where the next thing goes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    segment: u16,
    /// The slot that is being filled, if any.
    slot: Option<Slot>,
    /// Counts all that has been emitted, so that the record can be put back in the order of the source.
    sequence: u32,
    /// Bytes, and pieces and fixups, in the segments other than the current one.
    bytes_elsewhere: usize,
    open_elsewhere: usize,
}

/// Room kept for a statement that cannot be encoded until the whole source has been read.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub segment: SegmentId,
    pub piece: u32,
    pub sequence: u32,
}

/// What a front end may want to know of an instruction that has been added.
#[derive(Clone, Copy)]
pub struct Emitted {
    pub operand_width: Width,
    pub was_truncated: bool,
}

impl Program {
    pub fn add_segment(&mut self, segment: Segment) -> Result<SegmentId> {
        if self.segments.len() >= limits::SEGMENTS {
            return Err(past_limit(segment.declared_at, limits::SEGMENTS, "segments"));
        }
        self.segments.push(segment);
        Ok(SegmentId(self.segments.len() as u16 - 1))
    }

    /// Sends what follows to a segment. A front end must select one before it emits anything.
    #[inline]
    pub fn select(&mut self, segment: SegmentId) {
        if segment.0 != self.cursor.segment {
            let (left, entered) = (self.current(), self.segment(segment));
            let bytes = self.cursor.bytes_elsewhere + left.bytes.len() - entered.bytes.len();
            let open = self.cursor.open_elsewhere + open_items(left) - open_items(entered);
            self.cursor = Cursor { segment: segment.0, bytes_elsewhere: bytes, open_elsewhere: open, ..self.cursor };
        }
    }

    #[inline]
    pub(super) fn selected(&self) -> SegmentId {
        SegmentId(self.cursor.segment)
    }

    #[inline]
    pub fn current(&self) -> &Segment {
        self.segment(SegmentId(self.cursor.segment))
    }

    #[inline]
    pub(super) fn current_mut(&mut self) -> &mut Segment {
        self.segment_mut(SegmentId(self.cursor.segment))
    }

    /// Where the next thing goes; while a slot is being filled, where the slot starts.
    #[inline]
    pub fn spot(&self) -> Spot {
        let (segment, current) = (SegmentId(self.cursor.segment), self.current());
        match self.cursor.slot {
            Some(Slot { piece, .. }) => Spot { segment, piece, byte: current.pieces[piece as usize].byte },
            None => Spot { segment, piece: current.pieces.len() as u32, byte: current.stream_length() },
        }
    }

    /// How many things have been emitted. Each item in the record has the number that this had when it was.
    #[inline]
    pub fn sequence(&self) -> u32 {
        self.cursor.slot.map_or(self.cursor.sequence, |slot| slot.sequence)
    }

    #[inline]
    pub(super) fn next_sequence(&mut self) -> u32 {
        let sequence = self.sequence();
        self.cursor.sequence += u32::from(self.cursor.slot.is_none());
        sequence
    }

    /// Fails if `bytes` more bytes and `open` more pieces or fixups would pass a limit. Front ends call it after each
    /// line, and before anything that repeats.
    #[inline]
    pub fn check_limits(&self, bytes: u64, open: u64, span: Span) -> Result<()> {
        let Some(current) = self.segments.get(usize::from(self.cursor.segment)) else { return Ok(()) };
        if bytes.saturating_add((self.cursor.bytes_elsewhere + current.bytes.len()) as u64)
            > limits::OUTPUT_BYTES as u64
        {
            return Err(past_limit(span, limits::OUTPUT_BYTES, "bytes of output"));
        }
        if open.saturating_add((self.cursor.open_elsewhere + open_items(current)) as u64) > limits::OPEN_ITEMS as u64 {
            return Err(past_limit(span, limits::OPEN_ITEMS, "addresses, jumps and gaps"));
        }
        Ok(())
    }

    /// Encodes an instruction and adds it.
    #[inline]
    pub fn instruction(
        &mut self,
        instruction: &Instruction,
        mode: &Mode,
        span: Span,
    ) -> std::result::Result<Emitted, Mismatch> {
        let encoded = encode(instruction, mode);
        let encoding = encoded.as_ref().map_err(|&mismatch| mismatch)?;
        let piece = self.spot().piece;
        let segment = self.current_mut();
        let start = segment.bytes.len() as u32;
        segment.has_code = true;
        encoding.write(&mut segment.bytes);
        for field in encoding.open_fields() {
            let (value, size, byte) = (field.value, field.size, start + u32::from(field.at));
            let kind = if field.relative { FixupKind::Relative } else { FixupKind::Plain };
            match segment.fixups.last_mut() {
                // The two halves of one address are one fixup, as they are in an object file.
                Some(offset)
                    if field.kind == FieldKind::FarSegment
                        && offset.byte >= start
                        && offset.value.paragraph() == value =>
                {
                    offset.value = offset.value.with_part(Part::Pointer);
                    offset.size = if offset.size == Size::Word { Size::Dword } else { Size::Fword };
                    offset.kind = FixupKind::FarTransfer;
                }
                _ => segment.fixups.push(Fixup { value, byte, piece, span, size, kind }),
            }
        }
        let length = segment.bytes.len() as u32 - start;
        self.note(piece, start, length, span, |record| record.keep_instruction(instruction, mode));
        Ok(Emitted { operand_width: encoding.operand_width, was_truncated: encoding.was_truncated() })
    }

    /// Adds a jump whose size is left to the passes. In a slot it must be the only thing.
    pub fn branch(&mut self, mut branch: Branch) {
        branch.piece = self.spot().piece;
        branch.sequence = self.next_sequence();
        let kind = PieceKind::Branch(self.current().branches.len() as u32);
        let is_in_slot = self.cursor.slot.is_some();
        let segment = self.current_mut();
        segment.has_code = true;
        segment.branches.push(branch);
        if is_in_slot {
            segment.pieces[branch.piece as usize].kind = kind;
        } else {
            // A label that is behind us is usually close, and a good estimate saves reading the source again.
            let counter = i64::from(self.current().counter());
            let is_far = match self.offset_of(branch.target) {
                Some((segment, offset)) => {
                    segment != self.spot().segment || !(-126..=129).contains(&offset.wrapping_sub(counter))
                }
                None => branch.target.anchor.is_none(),
            };
            self.add_elastic_piece(kind, if is_far { branch.long_size } else { branch.short_size }.into());
        }
    }

    pub fn org(&mut self, offset: u32, span: Span) {
        self.add_noted_piece(PieceKind::Org(offset), span, Content::Org);
    }

    /// Pads to a multiple of `to`, counted from the start of the segment.
    pub fn align(&mut self, to: u32, fill: Fill, span: Span) {
        self.add_noted_piece(PieceKind::Align { to: to.max(1), fill }, span, Content::Alignment(fill));
    }

    /// Keeps a place for a statement, whose size is estimated until [`Program::fill`] is called for it.
    #[inline]
    pub fn slot(&mut self, estimate: u32) -> Slot {
        let slot = Slot { segment: self.spot().segment, piece: self.spot().piece, sequence: self.next_sequence() };
        self.current_mut().has_code = true;
        self.add_elastic_piece(PieceKind::Reserve(estimate), estimate);
        slot
    }

    /// Sends instructions, or one branch, to a slot until [`Program::end_fill`]. The stream takes no more after this.
    #[inline]
    pub fn fill(&mut self, slot: Slot) {
        self.select(slot.segment);
        self.cursor.slot = Some(slot);
        let segment = self.current_mut();
        let at = segment.bytes.len() as u32;
        segment.stream_end.get_or_insert(at);
        segment.pieces[slot.piece as usize].kind = PieceKind::Filled { at, length: 0 };
    }

    /// The bytes that the slot being filled has been given, if it does not hold a branch.
    #[inline]
    pub fn filled_length(&self) -> Option<u32> {
        match self.current().pieces[self.cursor.slot?.piece as usize].kind {
            PieceKind::Filled { at, .. } => Some(self.current().bytes.len() as u32 - at),
            _ => None,
        }
    }

    /// Follows what is in the slot with NOPs.
    pub fn pad(&mut self, count: u32, span: Span) {
        if count != 0 {
            let (piece, bytes) = (self.spot().piece, &mut self.current_mut().bytes);
            let start = bytes.len();
            bytes.resize(start + count as usize, Fill::NOP);
            self.note(piece, start as u32, count, span, |_| Content::Padding);
        }
    }

    #[inline]
    pub fn end_fill(&mut self) {
        if let (Some(filled), Some(slot)) = (self.filled_length(), self.cursor.slot)
            && let PieceKind::Filled { length, .. } = &mut self.current_mut().pieces[slot.piece as usize].kind
        {
            *length = filled;
        }
        self.cursor.slot = None;
    }

    pub(super) fn add_piece(&mut self, kind: PieceKind) {
        let segment = self.current_mut();
        let start = segment.counter();
        segment.pieces.push(Piece { byte: segment.stream_length(), start, end: segment.end_of(kind, start), kind });
    }

    /// The size that a piece had in the last reading is a better estimate than any other.
    #[inline]
    fn add_elastic_piece(&mut self, kind: PieceKind, estimate: u32) {
        let size = self.guesses.earlier_size(self.spot()).unwrap_or(estimate);
        let segment = self.current_mut();
        let start = segment.counter();
        segment.pieces.push(Piece { byte: segment.stream_length(), start, end: start.saturating_add(size), kind });
    }

    fn add_noted_piece(&mut self, kind: PieceKind, span: Span, content: Content) {
        let Spot { piece, byte, .. } = self.spot();
        self.note(piece, byte, 0, span, |_| content);
        self.add_piece(kind);
    }

    #[inline]
    pub(super) fn note(
        &mut self,
        piece: u32,
        byte: u32,
        size: u32,
        span: Span,
        content: impl FnOnce(&mut Record) -> Content,
    ) {
        let (sequence, is_in_slot) = (self.next_sequence(), self.cursor.slot.is_some());
        if self.record.wants(self.current().width) {
            let (segment, content) = (SegmentId(self.cursor.segment), content(&mut self.record));
            self.record.add(sequence, span, Spot { segment, piece, byte }, is_in_slot, size, content);
        }
    }
}

fn open_items(segment: &Segment) -> usize {
    segment.pieces.len() + segment.fixups.len()
}
