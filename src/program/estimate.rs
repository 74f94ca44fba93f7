//! The offsets that pass 1 went by while it read, before any size was settled.
//!
//! They are kept only in a whole record, for the story of the passes. An offset depends on nothing but the end of the
//! last piece before it, so a copy of the pieces is all that it takes.

use super::{Item, Piece, Place, Program, Spot};
use crate::value::{SegmentId, Value};

impl Program {
    /// To be called once the source has been read, and before the jumps are settled.
    pub fn note_estimates(&mut self) {
        if self.record.is_whole() {
            self.record.estimates = self.segments.iter().map(|segment| segment.pieces.clone()).collect();
        }
    }

    /// The location counter when an item's line was met.
    pub fn estimated_offset(&self, item: &Item) -> i64 {
        i64::from(item.offset) - self.drift(item.spot)
    }

    /// The room that an item's statement was given then.
    pub fn estimated_size(&self, item: &Item) -> u32 {
        let slot = self.estimated_piece(item.spot.segment, item.spot.piece).filter(|_| item.is_late);
        slot.map_or(item.size, |piece| piece.end - piece.start)
    }

    /// What an address came to when its label was met.
    pub fn estimated_offset_of(&self, value: Value) -> Option<(SegmentId, i64)> {
        let Place::At(spot) = self.place(value.anchor?.place) else { return None };
        self.offset_of(value).map(|(segment, offset)| (segment, offset.wrapping_sub(self.drift(spot))))
    }

    /// How far a spot has moved since.
    fn drift(&self, spot: Spot) -> i64 {
        let Some(last) = spot.piece.checked_sub(1) else { return 0 };
        let ends = self.estimated_piece(spot.segment, last).zip(self.segment(spot.segment).pieces.get(last as usize));
        ends.map_or(0, |(then, now)| i64::from(now.end) - i64::from(then.end))
    }

    fn estimated_piece(&self, segment: SegmentId, piece: u32) -> Option<&Piece> {
        self.record.estimates.get(usize::from(segment.0))?.get(piece as usize)
    }
}
